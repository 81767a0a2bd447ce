// The HTML report. The page is complete without its script, which adds the viewer.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/files.h"
#include "report/page_sources.h"
#include "report/report.h"
#include "report/text.h"

namespace graycard {
namespace {

std::string image_element(std::string_view png, std::string_view alternative) {
  if (png.empty()) return "";
  return fmt::format(R"(<img loading="lazy" alt="{}" src="data:image/png;base64,{}">)", alternative,
                     escape_markup(png));
}

std::string_view label_of(std::string_view role, CaseKind kind) {
  if (role == "reference") return "Reference";
  if (role == "capture") return kind == CaseKind::render ? "Render" : "Capture";
  if (role == "heat_map")
    return kind == CaseKind::validate ? "Heat map; teal is loose" : "Heat map";
  return role == "low" ? "Lowest legal" : "Highest legal";
}

/// A line of advice that starts with a name and a colon, as those for each API do, becomes a row.
std::string advice_html(std::string_view advice) {
  std::string html;
  while (!advice.empty()) {
    const std::string_view line = advice.substr(0, advice.find('\n'));
    advice.remove_prefix(std::min(line.size() + 1, advice.size()));
    const std::size_t colon = line.find(": ");
    if (colon < line.find(' ', line.find_first_not_of(' '))) {
      html +=
          fmt::format(R"(<p class="fix"><b>{}</b><span>{}</span></p>)",
                      escape_markup(line.substr(0, colon)), escape_markup(line.substr(colon + 2)));
    } else {
      html += fmt::format("<p>{}</p>", escape_markup(line));
    }
  }
  return html;
}

std::string notes_html(const CaseResult& result) {
  std::string html;
  for (const Explanation& explanation : result.diagnosis) {
    html += fmt::format(
        R"(<details class="diagnosis"{}><summary>{} <code>{}</code></summary>{}</details>)",
        html.empty() ? " open" : "", html.empty() ? "Looks like" : "Or like",
        escape_markup(title_of(explanation)), advice_html(explanation.advice));
  }
  if (result.status == Status::failed && html.empty()) {
    html = fmt::format(R"(<p class="diagnosis">{}</p>)", unexplained);
  }
  for (const std::string& warning : result.warnings) {
    html += fmt::format(R"(<p class="warning">{}</p>)", escape_markup(warning));
  }
  return html;
}

std::string measures_html(const CaseResult& result) {
  std::string html;
  for (const Measure& measure : result.measures) {
    const double value = measure.values.front();
    if (measure.name.starts_with("worst/") || !std::isfinite(value)) continue;
    html += fmt::format("<div><dt>{}</dt><dd>{:.{}g}</dd></div>", measure.name, value,
                        value == std::floor(value) ? 12 : 4);
  }
  return html.empty() ? html : fmt::format(R"(<dl class="measures">{}</dl>)", html);
}

std::string pictures_html(const CaseResult& result) {
  const Pictures& pictures = result.pictures;
  if (pictures.full.empty()) {
    return fmt::format(R"(<div class="preview">{}</div>)",
                       pictures.trimmed ? "<p>Its pictures were left out to bound this file's "
                                          "size. To see them, run the case alone with --filter.</p>"
                                        : "");
  }
  std::string html = fmt::format(R"(<div class="pictures" data-x="{}" data-y="{}">)",
                                 pictures.focus_x, pictures.focus_y);
  for (const Picture& picture : pictures.full) {
    const std::string_view label = label_of(picture.role, result.kind);
    html += fmt::format(
        R"(<figure data-role="{}" data-format="{}" data-values="{}"><figcaption>{}</figcaption>{}</figure>)",
        escape_markup(picture.role), escape_markup(picture.format), escape_markup(picture.values),
        label, image_element(picture.png, label));
  }
  return html + "</div>";
}

std::string section_html(const CaseResult& result, std::size_t number) {
  return fmt::format(
      R"(<section class="case {0}" id="case-{1}"><h2><span class="badge">{0}</span> <span class="name">{2}</span> )"
      R"(<small>{3}</small></h2><p class="summary">{4}</p>{5}{6}{7}</section>)"
      "\n",
      name_of(result.status), number, escape_markup(result.name), name_of(result.kind),
      escape_markup(result.summary), notes_html(result), pictures_html(result),
      measures_html(result));
}

std::string link_html(const CaseResult& result, std::size_t number) {
  return fmt::format(
      R"(<a class="{}" href="#case-{}"><span class="thumb">{}</span><span class="name">{}</span><small>{}</small></a>)"
      "\n",
      name_of(result.status), number, image_element(result.pictures.preview, ""),
      escape_markup(result.name),
      escape_markup(result.diagnosis.empty() ? std::string(name_of(result.status))
                                             : title_of(result.diagnosis.front())));
}

using Fields = std::initializer_list<std::pair<std::string_view, std::string_view>>;

/// Replaces each {{name}} of the page in one pass, so that no field is ever searched itself.
std::string fill(std::string_view page, Fields fields) {
  std::string html;
  for (std::size_t open = page.find("{{"); open != page.npos; open = page.find("{{")) {
    const std::size_t close = page.find("}}", open);
    html += page.substr(0, open);
    for (const auto& [name, value] : fields) {
      if (name == page.substr(open + 2, close - open - 2)) html += value;
    }
    page.remove_prefix(close + 2);
  }
  html += page;
  return html;
}

}  // namespace

std::string html_report(const SuiteResult& result) {
  std::string links;
  std::string sections;
  for (const Status status : {Status::failed, Status::error, Status::updated, Status::passed}) {
    for (std::size_t i = 0; i < result.cases.size(); ++i) {
      if (result.cases[i].status != status) continue;
      links += link_html(result.cases[i], i + 1);
      sections += section_html(result.cases[i], i + 1);
    }
  }
  return fill(report_html, {{"title", escape_markup(result.name)},
                            {"verdict", result.passed() ? "passed" : "failed"},
                            {"tally", tally_of(result)},
                            {"links", links},
                            {"sections", sections},
                            {"style", report_css},
                            {"script", report_js}});
}

void write_html_report(const std::filesystem::path& file, const std::string& name,
                       CaseResult result) {
  SuiteResult single{.name = name};
  result.name = name;
  single.cases.push_back(std::move(result));
  write_file(file, html_report(single));
}

}  // namespace graycard

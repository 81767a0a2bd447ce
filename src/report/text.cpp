#include "report/text.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.h"
#include "report/diff_summary.h"
#include "report/report.h"

namespace graycard {

std::string printable(std::string_view text) {
  std::string plain(text);
  std::replace_if(
      plain.begin(), plain.end(), [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; },
      '?');
  // The space keeps the first bytes from being taken for a byte order mark.
  plain = decode_text("  " + plain).substr(2);
  for (const std::string_view not_xml : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (auto at = plain.find(not_xml); at != std::string::npos; at = plain.find(not_xml, at)) {
      plain.replace(at, not_xml.size(), "\uFFFD");
    }
  }
  return plain;
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    switch (c) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case '\'':
        escaped += "&#39;";
        break;
      default:
        escaped += c;
    }
  }
  return escaped;
}

std::string title_of(const Explanation& explanation) {
  std::string title;
  for (const std::string& fault : explanation.faults) title += (title.empty() ? "" : " + ") + fault;
  return title;
}

std::string tally_of(const SuiteResult& result) {
  std::string tally;
  for (const Status status : {Status::failed, Status::error, Status::updated}) {
    const std::size_t count = result.count(status);
    if (count == 0) continue;
    tally += fmt::format("{} {}{}, ", count, name_of(status),
                         status == Status::error && count > 1 ? "s" : "");
  }
  tally += fmt::format("{} passed", result.count(Status::passed));
  if (result.unfinished.empty()) return tally;
  return fmt::format("{}; interrupted with {} unfinished", tally, result.unfinished.size());
}

std::string account_of(const CaseResult& result) {
  std::string text = result.summary + '\n' + describe_diagnosis(result.diagnosis);
  if (result.status == Status::failed && result.diagnosis.empty()) text += unexplained;
  if (text.ends_with('\n')) text.pop_back();
  return printable(text);
}

}  // namespace graycard

#include "program/glsl_sources.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <sstream>

#include "graycard/error.h"
#include "program/limits.h"

namespace graycard {
namespace {

/// glslang walks an expression by recursion, and each operator may be a level.
constexpr int most_operators_in_a_row = 20'000;

/// WebGL's own extensions, which glslang does not know and whose features it has anyway.
constexpr std::array web_extensions = {"GL_EXT_draw_buffers", "GL_ANGLE_multi_draw"};

void check_expressions(const SourceText& source) {
  int operators = 0;
  for (const char letter : source.text) {
    if (letter == ';' || letter == ',') operators = 0;
    if (std::string_view("+-*/%&|^?([").find(letter) != std::string_view::npos) ++operators;
    if (operators <= most_operators_in_a_row) continue;
    throw Error(source.name, fmt::format("an expression has more than {} operators; split it",
                                         most_operators_in_a_row));
  }
}

/// Blanks the directives that ask for them, so that every other line keeps its number. A shader
/// cannot be given their macros, so a test for one becomes a test for one that glslang defines.
void accept_web_extensions(std::string& text) {
  for (const std::string_view name : web_extensions) {
    for (std::size_t at = text.find(name); at != std::string::npos; at = text.find(name, at + 1)) {
      const std::size_t line = text.rfind('\n', at) + 1;
      const std::size_t directive =
          std::string_view(text).substr(line, at - line).find("#extension");
      if (directive != std::string::npos) {
        text.replace(line + directive, 2, "//");
      } else {
        text.replace(at, name.size(), "GL_GOOGLE_include_directive");
      }
    }
  }
}

}  // namespace

GlslSources::GlslSources(const SourceText& main, const GlslOptions& options) : options_(options) {
  add(main);
}

const SourceText& GlslSources::add(SourceText source) {
  // An empty file costs something too, or files that include each other twice would never end.
  bytes_ += source.text.size() + (texts_.empty() ? 0 : 1024);
  if (bytes_ > limits::max_shader_bytes) {
    throw Error(texts_.empty() ? source.name : main().name,
                fmt::format("a shader may have at most {} MiB, with what it includes",
                            limits::max_shader_bytes >> 20));
  }
  check_expressions(source);
  accept_web_extensions(source.text);
  return texts_.emplace_back(std::move(source));
}

GlslSources::IncludeResult* GlslSources::includeLocal(const char* written, const char* from,
                                                      std::size_t depth) {
  try {
    if (!options_.include) throw Error("this shader cannot include files");
    if (depth > limits::max_include_depth) {
      throw Error(fmt::format("includes nest more than {} deep; does a file include itself?",
                              limits::max_include_depth));
    }
    const SourceText& kept = add(options_.include(written, from));
    return &results_.emplace_back(kept.name, kept.text.data(), kept.text.size(), nullptr);
  } catch (const Error& error) {
    if (failure_.empty()) failure_ = error.what();
    // A result without a name is a failure.
    return &results_.emplace_back("", failure_.data(), failure_.size(), nullptr);
  }
}

Complaint GlslSources::first_complaint(const std::string& log) const {
  constexpr std::string_view mark = "ERROR: ";
  const std::size_t at = log.find(mark);
  std::string entry = at == std::string::npos ? log : log.substr(at + mark.size());
  // The linker names the function that it means on the next line.
  const std::size_t line_end = entry.find('\n');
  const std::string next = line_end == std::string::npos ? "" : entry.substr(line_end + 1);
  entry.erase(std::min(entry.size(), line_end));
  entry.erase(entry.find_last_not_of(' ') + 1);
  if (entry.ends_with(':') && next.starts_with("    "))
    entry += next.substr(3, next.find_first_of("(\n") - 3);

  Complaint complaint = {main().name, 0, entry, log};
  // After "#line 2 1", a number stands for the file.
  std::size_t name_length = entry.find_first_not_of("0123456789");
  for (const SourceText& each : texts_) {
    if (!entry.starts_with(each.name + ":")) continue;
    complaint.file = each.name;
    name_length = each.name.size();
  }
  if (name_length > 0 && name_length < entry.size() && entry[name_length] == ':') {
    const char* end = entry.data() + entry.size();
    const char* rest = std::from_chars(&entry[name_length + 1], end, complaint.line).ptr;
    complaint.cause.assign(end - rest > 2 ? rest + 2 : end, end);
  }
  if (complaint.cause.starts_with("'' : ")) complaint.cause.erase(0, 5);
  complaint.cause.erase(0, complaint.cause.find_first_not_of(' '));
  if (complaint.cause.starts_with("'#include'") && !failure_.empty()) complaint.cause = failure_;
  return complaint;
}

std::string GlslSources::line_of(const Complaint& complaint) const {
  const auto is_it = [&](const SourceText& each) { return each.name == complaint.file; };
  const std::string& text = std::find_if(texts_.begin(), texts_.end(), is_it)->text;
  // The numbers are then not those of the text.
  if (text.find("#line") != std::string::npos) return "";
  std::istringstream lines(text);
  std::string line;
  for (int number = 0; number < complaint.line; ++number) {
    if (!std::getline(lines, line)) return "";
  }
  line.erase(line.find_last_not_of(" \t\r") + 1);
  return line.erase(0, line.find_first_not_of(" \t"));
}

void GlslSources::fail(const Complaint& complaint) const {
  if (complaint.line <= 0) throw Error(complaint.file, complaint.cause);
  const std::string line = line_of(complaint).substr(0, 200);
  throw Error(fmt::format("{}:{}", complaint.file, complaint.line),
              complaint.cause + (line.empty() ? "" : "\n    " + line));
}

}  // namespace graycard

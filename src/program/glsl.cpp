#include "program/glsl.h"

#include <fmt/core.h>
#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include <algorithm>
#include <charconv>
#include <deque>
#include <mutex>
#include <optional>
#include <sstream>

#include "graycard/error.h"
#include "program/limits.h"

namespace graycard {
namespace {

/// glslang declares these for an extension even where it is off, and OpenGL ES lets no shader
/// define a built-in function. three.js has its own `average`.
constexpr std::array taken_names = {"absoluteDifference", "addSaturate",       "average",
                                    "averageRounded",     "countLeadingZeros", "countTrailingZeros",
                                    "multiply32x16",      "subtractSaturate"};

struct Complaint {
  std::string file;
  int line = 0;
  std::string cause;
};

/// Serves includes, and keeps every text for the messages.
class Sources : public glslang::TShader::Includer {
 public:
  Sources(const SourceText& main, const GlslOptions& options)
      : options_(options), texts_{main}, bytes_(main.text.size()) {}

  IncludeResult* includeLocal(const char* written, const char* from, std::size_t depth) override {
    try {
      if (!options_.include) throw Error("this shader cannot include files");
      if (depth > limits::max_include_depth) {
        throw Error(fmt::format("includes nest more than {} deep; does a file include itself?",
                                limits::max_include_depth));
      }
      SourceText included = options_.include(written, from);
      // An empty file costs something too, or files that include each other twice would never end.
      bytes_ += included.text.size() + 1024;
      check_size();
      const SourceText& kept = texts_.emplace_back(std::move(included));
      return &results_.emplace_back(kept.name, kept.text.data(), kept.text.size(), nullptr);
    } catch (const Error& error) {
      // A result without a name is a failure, and its text the reason.
      const SourceText& kept = texts_.emplace_back(SourceText{"", error.what()});
      if (failure_.empty()) failure_ = kept.text;
      return &results_.emplace_back("", kept.text.data(), kept.text.size(), nullptr);
    }
  }

  IncludeResult* includeSystem(const char* written, const char* from, std::size_t depth) override {
    return includeLocal(written, from, depth);
  }

  void releaseInclude(IncludeResult* /*result*/) override {}

  void check_size() const {
    if (bytes_ <= limits::max_shader_bytes) return;
    throw Error(texts_[0].name,
                fmt::format("a shader may have at most {} MiB, with what it includes",
                            limits::max_shader_bytes >> 20));
  }

  /// The first in a log of lines such as "ERROR: lit.frag:12: 'x' : undeclared identifier".
  Complaint first_complaint(const std::string& log) const {
    constexpr std::string_view mark = "ERROR: ";
    const std::size_t at = log.find(mark);
    std::string entry = at == std::string::npos ? log : log.substr(at + mark.size());
    entry.erase(std::min(entry.size(), entry.find('\n')));
    entry.erase(entry.find_last_not_of(' ') + 1);
    Complaint complaint = {texts_[0].name, 0, entry};
    for (const SourceText& each : texts_) {
      if (each.name.empty() || !entry.starts_with(each.name + ":")) continue;
      const char* end = entry.data() + entry.size();
      const char* rest = std::from_chars(&entry[each.name.size() + 1], end, complaint.line).ptr;
      complaint.file = each.name;
      complaint.cause.assign(std::min(rest + 2, end), end);
    }
    if (complaint.cause.starts_with("'' : ")) complaint.cause.erase(0, 5);
    complaint.cause.erase(0, complaint.cause.find_first_not_of(' '));
    if (complaint.cause.starts_with("'#include'") && !failure_.empty()) complaint.cause = failure_;
    return complaint;
  }

  /// Without its indentation. Empty if there is no such line.
  std::string line_of(const Complaint& complaint) const {
    const auto is_it = [&](const SourceText& each) { return each.name == complaint.file; };
    std::istringstream lines(std::find_if(texts_.begin(), texts_.end(), is_it)->text);
    std::string line;
    for (int number = 0; number < complaint.line; ++number) {
      if (!std::getline(lines, line)) return "";
    }
    line.erase(line.find_last_not_of(" \t\r") + 1);
    return line.erase(0, line.find_first_not_of(" \t"));
  }

  [[noreturn]] void fail(const Complaint& complaint) const {
    if (complaint.line <= 0) throw Error(complaint.file, complaint.cause);
    const std::string line = line_of(complaint).substr(0, 200);
    throw Error(fmt::format("{}:{}", complaint.file, complaint.line),
                complaint.cause + (line.empty() ? "" : "\n    " + line));
  }

 private:
  const GlslOptions& options_;
  std::deque<SourceText> texts_;
  std::deque<IncludeResult> results_;
  std::uint64_t bytes_;
  std::string failure_;
};

/// Returns whether the `line` that failed has a taken name that the preamble did not yet replace.
bool rename_taken_name(const std::string& line, std::string& preamble) {
  for (const char* name : taken_names) {
    const std::string renaming = fmt::format("#define {0} {0}_\n", name);
    if (line.find(name) == std::string::npos || preamble.find(renaming) != std::string::npos)
      continue;
    preamble += renaming;
    return true;
  }
  return false;
}

/// Returns what is wrong, if anything is.
std::optional<Complaint> compile_as(bool vulkan, const SourceText& source, Stage stage,
                                    const std::string& preamble, Sources& sources,
                                    std::vector<std::uint32_t>& words) {
  const EShLanguage language = stage == Stage::vertex ? EShLangVertex : EShLangFragment;
  glslang::TShader shader(language);
  const char* text = source.text.data();
  const char* name = source.name.c_str();
  const auto length = static_cast<int>(source.text.size());
  shader.setStringsWithLengthsAndNames(&text, &length, &name, 1);
  shader.setPreamble(preamble.c_str());
  shader.setAutoMapLocations(true);
  shader.setAutoMapBindings(true);
  int rules = EShMsgDefault;
  if (vulkan) {
    shader.setEnvInput(glslang::EShSourceGlsl, language, glslang::EShClientVulkan, 100);
    shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_1);
    shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_3);
    shader.setEnvInputVulkanRulesRelaxed();
    rules = EShMsgSpvRules | EShMsgVulkanRules;
  }
  const auto messages = static_cast<EShMessages>(rules);
  if (!shader.parse(GetDefaultResources(), 100, false, messages, sources)) {
    return sources.first_complaint(shader.getInfoLog());
  }
  glslang::TProgram program;
  program.addShader(&shader);
  if (!program.link(messages)) return sources.first_complaint(program.getInfoLog());

  glslang::SpvOptions lines;
  lines.generateDebugInfo = true;
  lines.disableOptimizer = true;
  spv::SpvBuildLogger logger;
  glslang::GlslangToSpv(*program.getIntermediate(language), words, &logger, &lines);
  const std::string log = logger.getAllMessages();
  if (log.find("Missing functionality") == std::string::npos) return std::nullopt;
  return sources.first_complaint(log);
}

}  // namespace

std::vector<std::uint32_t> compile_glsl(const SourceText& source, Stage stage,
                                        const GlslOptions& options) {
  static std::once_flag started;
  std::call_once(started, glslang::InitializeProcess);

  Sources sources(source, options);
  sources.check_size();
  std::string preamble = "#extension GL_GOOGLE_include_directive : enable\n";
  for (const auto& [name, value] : options.defines) {
    preamble += fmt::format("#define {} {}\n", name, value);
  }
  std::vector<std::uint32_t> words;
  // Nothing in a shader says which API it is for. OpenGL's rules take the most, and where both
  // fail, those that came further are likelier to be the author's.
  std::optional<Complaint> opengl;
  do {
    opengl = compile_as(false, source, stage, preamble, sources, words);
  } while (opengl && rename_taken_name(sources.line_of(*opengl), preamble));
  if (!opengl) return words;
  words.clear();
  const std::optional<Complaint> vulkan = compile_as(true, source, stage, preamble, sources, words);
  if (!vulkan) return words;
  const bool for_vulkan = opengl->cause.find("Vulkan") != std::string::npos ||
                          opengl->cause.find("SPIR-V") != std::string::npos ||
                          (vulkan->file == opengl->file && vulkan->line > opengl->line);
  sources.fail(for_vulkan ? *vulkan : *opengl);
}

}  // namespace graycard

#include "program/glsl.h"

#include <fmt/core.h>
#include <glslang/Public/ResourceLimits.h>
#include <glslang/SPIRV/GlslangToSpv.h>
#include <pthread.h>

#include <exception>
#include <mutex>
#include <optional>
#include <system_error>

#include "core/run_files.h"
#include "program/glsl_sources.h"
#include "program/spirv/module.h"

namespace graycard {
namespace {

/// glslang recurses by some 700 bytes an operator, and a worker thread's stack is small.
constexpr std::size_t compiler_stack = std::size_t{32} << 20;

void on_a_large_stack(const std::function<void()>& work) {
  std::exception_ptr failure;
  std::function<void()> guarded = [&, context = file_context()] {
    try {
      const FileContextScope scope(context);
      work();
    } catch (...) {
      failure = std::current_exception();
    }
  };
  const auto start = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, compiler_stack);
  pthread_t thread{};
  const int status = pthread_create(&thread, &attributes, start, &guarded);
  pthread_attr_destroy(&attributes);
  if (status != 0) throw std::system_error(status, std::generic_category(), "starting a thread");
  pthread_join(thread, nullptr);
  if (failure) std::rethrow_exception(failure);
}

std::string preamble_for(const SourceText& source, const GlslOptions& options) {
  // Browsers let a global's initializer read uniforms.
  std::string preamble =
      "#extension GL_GOOGLE_include_directive : enable\n"
      "#ifdef GL_ES\n#extension GL_EXT_shader_non_constant_global_initializers : enable\n#endif\n";
  if (source.text.find("GL_ANGLE_multi_draw") != std::string::npos)
    preamble += "#define gl_DrawID 0\n";
  for (const auto& [name, value] : options.defines)
    preamble += fmt::format("#define {} {}\n", name, value);
  return preamble;
}

/// glslang declares an extension's functions even where it is off, and OpenGL ES lets no shader
/// define a built-in function; three.js has its own `average`. Returns whether the complaint is of
/// such a name, which the preamble then replaces.
bool rename_taken_name(const Complaint& complaint, std::string& preamble) {
  const std::size_t end = complaint.log.find("' : function name is redeclaration of existing name");
  if (end == std::string::npos) return false;
  const std::size_t start = complaint.log.rfind('\'', end - 1) + 1;
  const std::string name = complaint.log.substr(start, end - start);
  const std::string renaming = fmt::format("#define {0} {0}{1}\n", name, spirv::renamed_suffix);
  if (name.ends_with(spirv::renamed_suffix) || preamble.find(renaming) != std::string::npos)
    return false;
  preamble += renaming;
  return true;
}

/// glslang declares some built-in functions that it cannot translate, such as texture2D() in the
/// core profile, and crashes on a call of one.
struct UntranslatedCall : glslang::TIntermTraverser {
  bool visitAggregate(glslang::TVisit /*visit*/, glslang::TIntermAggregate* node) override {
    const bool has_no_body = node->getOp() == glslang::EOpFunctionCall && !node->isUserDefined();
    if (first == nullptr && (has_no_body || node->getOp() == glslang::EOpFtransform)) first = node;
    return true;
  }

  const glslang::TIntermAggregate* first = nullptr;
};

/// Returns what is wrong, if anything is. With a `compatible_version`, the shader is compiled for
/// that version's compatibility profile.
std::optional<Complaint> compile_as(bool vulkan, Stage stage, const std::string& preamble,
                                    GlslSources& sources, std::vector<std::uint32_t>& words,
                                    std::optional<int> compatible_version = std::nullopt) {
  const EShLanguage language = stage == Stage::vertex ? EShLangVertex : EShLangFragment;
  glslang::TShader shader(language);
  const SourceText& source = sources.main();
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
  if (!shader.parse(GetDefaultResources(), compatible_version.value_or(100),
                    compatible_version ? ECompatibilityProfile : ENoProfile,
                    compatible_version.has_value(), false, messages, sources)) {
    return sources.first_complaint(shader.getInfoLog());
  }
  glslang::TProgram program;
  program.addShader(&shader);
  if (!program.link(messages)) return sources.first_complaint(program.getInfoLog());

  const glslang::TIntermediate& tree = *program.getIntermediate(language);
  UntranslatedCall call;
  if (tree.getTreeRoot() != nullptr) tree.getTreeRoot()->traverse(&call);
  if (call.first != nullptr) {
    if (!vulkan && tree.getProfile() == ECoreProfile)
      return compile_as(false, stage, preamble, sources, words, tree.getVersion());
    const std::string_view function = call.first->getOp() == glslang::EOpFtransform
                                          ? "ftransform"
                                          : call.first->getName().c_str();
    const glslang::TSourceLoc& place = call.first->getLoc();
    return sources.first_complaint(fmt::format("{}:{}: the built-in function {} is not supported",
                                               place.getStringNameOrNum(false), place.line,
                                               function.substr(0, function.find('('))));
  }

  glslang::SpvOptions lines;
  lines.generateDebugInfo = true;
  lines.disableOptimizer = true;
  spv::SpvBuildLogger logger;
  glslang::GlslangToSpv(tree, words, &logger, &lines);
  const std::string log = logger.getAllMessages();
  if (log.find("Missing functionality") == std::string::npos) return std::nullopt;
  return sources.first_complaint(log);
}

/// Whether the shader is likelier to be meant for Vulkan, given how it fails by both rules.
bool is_meant_for_vulkan(const Complaint& opengl, const Complaint& vulkan) {
  for (const char* sign : {"Vulkan", "SPIR-V", "gl_VertexIndex", "gl_InstanceIndex"}) {
    if (opengl.cause.find(sign) != std::string::npos) return true;
  }
  return vulkan.file == opengl.file && vulkan.line > opengl.line;
}

std::vector<std::uint32_t> compile_by_either_rules(const SourceText& source, Stage stage,
                                                   const GlslOptions& options) {
  GlslSources sources(source, options);
  std::string preamble = preamble_for(source, options);
  std::vector<std::uint32_t> words;
  // Nothing in a shader says which API it is for, and OpenGL's rules take the most.
  std::optional<Complaint> opengl;
  do {
    opengl = compile_as(false, stage, preamble, sources, words);
  } while (opengl && rename_taken_name(*opengl, preamble));
  if (!opengl) return words;
  words.clear();
  const std::optional<Complaint> vulkan = compile_as(true, stage, preamble, sources, words);
  if (!vulkan) return words;
  Complaint complaint = is_meant_for_vulkan(*opengl, *vulkan) ? *vulkan : *opengl;
  if (const std::size_t at = complaint.cause.find(spirv::renamed_suffix); at != std::string::npos) {
    complaint.cause.erase(at, spirv::renamed_suffix.size());
  }
  sources.fail(complaint);
}

}  // namespace

std::vector<std::uint32_t> compile_glsl(const SourceText& source, Stage stage,
                                        const GlslOptions& options) {
  static std::once_flag started;
  std::call_once(started, glslang::InitializeProcess);
  std::vector<std::uint32_t> words;
  on_a_large_stack([&] { words = compile_by_either_rules(source, stage, options); });
  return words;
}

}  // namespace graycard

#include "support/spirv_tools.h"

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>
#include <spirv-tools/optimizer.hpp>

#include <array>
#include <map>
#include <stdexcept>

namespace graycard::test {

Words vulkan_spirv(const std::string& glsl, int minor, const std::string& stage) {
  [[maybe_unused]] static const bool started = glslang::InitializeProcess();
  const std::map<std::string, EShLanguage> languages = {
      {"vert", EShLangVertex},      {"frag", EShLangFragment},       {"geom", EShLangGeometry},
      {"tesc", EShLangTessControl}, {"tese", EShLangTessEvaluation}, {"comp", EShLangCompute},
      {"mesh", EShLangMesh},        {"rgen", EShLangRayGen}};
  constexpr std::array vulkan_minor = {0, 1, 1, 1, 2, 2, 3};
  const EShLanguage language = languages.at(stage);
  glslang::TShader shader(language);
  const char* text = glsl.c_str();
  shader.setStrings(&text, 1);
  shader.setEnvInput(glslang::EShSourceGlsl, language, glslang::EShClientVulkan, 100);
  shader.setEnvClient(glslang::EShClientVulkan,
                      glslang::EShTargetClientVersion(1 << 22 | vulkan_minor.at(minor) << 12));
  shader.setEnvTarget(glslang::EShTargetSpv,
                      glslang::EShTargetLanguageVersion(1 << 16 | minor << 8));
  const auto rules = static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules);
  glslang::TProgram program;
  program.addShader(&shader);
  if (!shader.parse(GetDefaultResources(), 450, false, rules) || !program.link(rules)) {
    throw std::logic_error(std::string(shader.getInfoLog()) + program.getInfoLog());
  }
  Words words;
  glslang::GlslangToSpv(*program.getIntermediate(language), words);
  return words;
}

Words optimized(const Words& words, const std::vector<std::string>& flags) {
  spvtools::Optimizer optimizer(SPV_ENV_UNIVERSAL_1_6);
  optimizer.SetMessageConsumer([](auto&&...) {});
  if (!optimizer.RegisterPassesFromFlags(flags)) throw std::logic_error("no such pass");
  Words result;
  const bool has_run = optimizer.Run(words.data(), words.size(), &result);
  return has_run && spvtools::SpirvTools(SPV_ENV_UNIVERSAL_1_6).Validate(result) ? result : Words();
}

Words assembled(const std::string& text) {
  spvtools::SpirvTools tools(SPV_ENV_UNIVERSAL_1_3);
  std::string message;
  tools.SetMessageConsumer([&](auto, auto, auto, const char* cause) { message = cause; });
  Words words;
  if (!tools.Assemble(text, &words)) throw std::logic_error(message);
  return words;
}

std::string disassembled(const Words& words) {
  std::string text;
  spvtools::SpirvTools(SPV_ENV_UNIVERSAL_1_6).Disassemble(words, &text);
  return text;
}

}  // namespace graycard::test

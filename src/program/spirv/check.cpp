#include "program/spirv/check.h"

#include <fmt/core.h>
#include <spirv-tools/libspirv.hpp>

#include <cstring>

#include "graycard/error.h"
#include "program/limits.h"
#include "program/spirv/module.h"

namespace graycard {
namespace {

std::uint32_t first_word(std::span<const std::uint8_t> bytes) {
  std::uint32_t word = 0;
  if (bytes.size() >= sizeof word) std::memcpy(&word, bytes.data(), sizeof word);
  return word;
}

}  // namespace

bool is_spirv(std::span<const std::uint8_t> bytes) {
  const std::uint32_t word = first_word(bytes);
  return word == spv::MagicNumber || __builtin_bswap32(word) == spv::MagicNumber;
}

std::vector<std::uint32_t> check_spirv(std::span<const std::uint8_t> bytes,
                                       const std::string& name) {
  if (bytes.size() > limits::max_shader_bytes) {
    throw Error(name,
                fmt::format("a shader may have at most {} MiB", limits::max_shader_bytes >> 20));
  }
  if (!is_spirv(bytes) || bytes.size() % 4 != 0) {
    throw Error(name, "it is not valid SPIR-V: it is not a whole number of words");
  }
  std::vector<std::uint32_t> words(bytes.size() / 4);
  std::memcpy(words.data(), bytes.data(), bytes.size());
  if (words[0] != spv::MagicNumber) {
    for (std::uint32_t& word : words) word = __builtin_bswap32(word);
  }

  std::string finding;
  spvtools::SpirvTools tools(SPV_ENV_UNIVERSAL_1_6);
  tools.SetMessageConsumer([&](spv_message_level_t level, const char* /*source*/,
                               const spv_position_t& /*position*/, const char* message) {
    if (level <= SPV_MSG_ERROR && finding.empty()) finding = message;
  });
  spvtools::ValidatorOptions options;
  options.SetSkipBlockLayout(true);  // Any offsets will do.
  if (tools.Validate(words.data(), words.size(), options)) return words;
  finding.erase(finding.find_last_not_of(" \n") + 1);
  throw Error(name, "it is not valid SPIR-V: " + finding);
}

}  // namespace graycard

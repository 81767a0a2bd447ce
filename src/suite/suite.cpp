#include "suite/suite.h"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <utility>

#include "core/files.h"
#include "core/text.h"
#include "graycard/error.h"
#include "suite/read_cases.h"

namespace graycard {
namespace {

/// FNV-1a. It guards against mixing up runs, not against forgery.
std::uint64_t hash_text(std::string_view text, std::uint64_t hash = 0xCBF29CE484222325) {
  for (const unsigned char byte : text) hash = (hash ^ byte) * 0x100000001B3;
  return hash;
}

bool matches(const std::string& glob, const std::string& name) {
  return name == glob || fnmatch(glob.c_str(), name.c_str(), 0) == 0;
}

}  // namespace

Suite load_suite(const std::filesystem::path& file) {
  const Bytes bytes = read_file(file);
  std::string text = decode_text(bytes);
  Suite suite{.file = file, .text_hash = hash_text(text)};
  const JsonDocument document(std::move(text), file.string(), file.parent_path());
  suite.cases = read_cases(document.root());
  const std::optional<EncodingGuess> encoding = guess_encoding(bytes, file.string());
  for (std::size_t i = 0; i < suite.cases.size(); ++i) {
    suite.cases[i].index = i;
    suite.cases[i].encoding = encoding;
  }
  return suite;
}

void filter_suite(Suite& suite, const std::vector<std::string>& globs) {
  for (const std::string& glob : globs) {
    if (std::none_of(suite.cases.begin(), suite.cases.end(),
                     [&](const Case& entry) { return matches(glob, entry.name); })) {
      throw Error(suite.file.string(), "--filter",
                  fmt::format("no case matches {}; --list shows the names, and * matches any text",
                              json_string(glob)));
    }
  }
  if (globs.empty()) return;
  for (Case& entry : std::exchange(suite.cases, {})) {
    const bool is_kept = std::any_of(globs.begin(), globs.end(), [&](const std::string& glob) {
      return matches(glob, entry.name);
    });
    (is_kept ? suite.cases : suite.filtered_out).push_back(std::move(entry));
  }
}

std::string fingerprint_of(const Suite& suite) {
  std::uint64_t hash = suite.text_hash;
  for (const Case& entry : suite.cases) hash = hash_text(entry.name + '\n', hash);
  return fmt::format("{:016x}", hash);
}

}  // namespace graycard

// A suite file: many comparisons, each with the options of its command. See docs/suites.md.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/encoding_guess.h"
#include "graycard/diff.h"
#include "graycard/scene.h"

namespace graycard {

enum class CaseKind {
  render,    ///< A scene and its reference.
  validate,  ///< A scene and a capture of it.
  diff,      ///< A reference and a capture.
};

/// Paths that a case does not have are empty.
struct Case {
  std::string name;
  std::size_t index = 0;  ///< In the file, whatever a filter leaves out.
  CaseKind kind = CaseKind::render;
  std::filesystem::path scene;
  std::filesystem::path reference;
  std::filesystem::path capture;
  std::filesystem::path mask;
  std::filesystem::path heat_map;
  LoadOptions load;
  std::optional<Rect> region;
  std::optional<PixelFormat> format;      ///< Of the render. Absent: as the reference has it.
  std::optional<ReadBackLayout> raw;      ///< Of the capture.
  bool bottom_up = false;                 ///< Of a capture that is not raw.
  std::string layer;                      ///< Of the capture, and of a reference that has several.
  DiffOptions diff;                       ///< Its `ignore` serves every kind, and lacks the mask.
  std::string profile = "portable";       ///< A name, or the path of a file.
  std::optional<EncodingGuess> encoding;  ///< Of the suite's file, if that is not Unicode.
  std::vector<std::string> warnings;      ///< About its entry in the file.
};

struct Suite {
  std::filesystem::path file;
  std::uint64_t text_hash = 0;
  std::vector<Case> cases;         ///< At least one; names are unique.
  std::vector<Case> filtered_out;  ///< They do not run, but their files are still the suite's.
};

/// Checks the file itself. What its cases name is not opened until they run.
Suite load_suite(const std::filesystem::path& file);

/// Keeps the cases whose names match any of the globs. Throws for a glob that matches none.
void filter_suite(Suite& suite, const std::vector<std::string>& globs);

/// The same for two suites with the same text and the same cases left by filters.
std::string fingerprint_of(const Suite& suite);

/// Cases are dealt out in turn, so that slow neighbors land in different shards.
struct Shard {
  int number = 1;  ///< From 1.
  int count = 1;

  bool holds(std::size_t case_index) const {
    return static_cast<int>(case_index % count) == number - 1;
  }
};

}  // namespace graycard

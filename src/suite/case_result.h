// What one comparison found, in the form that reports take.
#pragma once

#include <array>

#include "graycard/validate.h"
#include "suite/pictures.h"
#include "suite/suite.h"

namespace graycard {

enum class Status {
  failed,  ///< The images do not match.
  error,   ///< They could not be compared.
  updated,
  passed,
};

/// Indexed by the enumerations.
inline constexpr std::array<std::string_view, 4> status_names = {"failed", "error", "updated",
                                                                 "passed"};
inline constexpr std::array<std::string_view, 3> case_kind_names = {"render", "validate", "diff"};

inline std::string_view name_of(Status status) { return status_names[static_cast<int>(status)]; }
inline std::string_view name_of(CaseKind kind) { return case_kind_names[static_cast<int>(kind)]; }

/// Under the name that it has in the JSON of `diff` or `validate`: "rmse", "flip/mean",
/// "worst/low".
struct Measure {
  std::string name;
  std::vector<double> values;  ///< One, or one a channel.
};

struct CaseResult {
  std::string name;
  CaseKind kind = CaseKind::diff;
  Status status = Status::error;
  std::string summary;  ///< One line: what was measured, what was written, or the error.
  std::vector<Measure> measures;
  Diagnosis diagnosis;
  std::vector<std::string> warnings;
  Pictures pictures;

  bool passed() const { return status == Status::passed || status == Status::updated; }
};

/// Which pictures a result is to carry.
enum class Illustrate { never, failures, always };

/// `difference` is what diff(reference, capture, options) gave, with a heat map if pictures are
/// wanted. With `failures`, a case that passes gets a preview only. The name is left empty.
CaseResult case_result_of(const Image& reference, const Image& capture, const DiffOptions& options,
                          const DiffResult& difference, Illustrate illustrate);
/// The same for what validate() gave, with its pictures if any are wanted.
CaseResult case_result_of(const Image& capture, const ValidateResult& validation,
                          Illustrate illustrate);

}  // namespace graycard

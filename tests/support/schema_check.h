#pragma once

#include <functional>
#include <string>
#include <vector>

namespace graycard::test {

/// Applies one "/json/pointer=value" to a valid document, reads it, and returns the error or "".
using Probe = std::function<std::string(const std::string& assignment)>;

/// Expects a reader to agree with a file of docs/schema on every object's keys, every enumeration
/// and every stated limit of a number. Where a probe says that a key "does not apply", the next one
/// is asked. Named definitions are probed under the name "a".
void expect_reader_matches_schema(const std::string& schema_file, const std::vector<Probe>& probes);

/// The same for one of its $defs, at a `pointer`: for those under an allOf, which is not followed.
void expect_reader_matches_definition(const std::string& schema_file, const std::string& definition,
                                      const std::string& pointer, const std::vector<Probe>& probes);

}  // namespace graycard::test

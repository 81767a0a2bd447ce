#include "program/program.h"

#include <fmt/core.h>

namespace graycard {

std::string Program::describe(SourceLine line) const {
  if (line.number == 0) return name;
  return fmt::format("{}:{}", files[line.file].empty() ? name : files[line.file], line.number);
}

Register Program::output(Builtin builtin, int component) const {
  for (const Wire& wire : outputs) {
    if (output_ports[wire.port].builtin == builtin && wire.component == component) return wire.at;
  }
  return no_register;
}

}  // namespace graycard

// From a graph to steps: drops what no result needs, fuses products into sums, assigns registers.
#pragma once

#include <vector>

#include "program/graph.h"
#include "program/program.h"

namespace graycard {

/// `program` comes with every input that Op::input may number and keeps those that matter.
/// `outputs` are the values of its output wires. Returns which nodes some result depends on.
std::vector<bool> schedule(Graph& graph, std::vector<Value> outputs, Program& program);

}  // namespace graycard

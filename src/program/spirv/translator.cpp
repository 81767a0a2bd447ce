// The module as a whole: its entry point, its constants, and what each id stands for.
#include "program/spirv/translator.h"

#include <fmt/core.h>
#include <spirv-tools/libspirv.h>

#include <algorithm>
#include <cmath>

#include "color/pixel_format.h"
#include "graycard/error.h"
#include "program/limits.h"
#include "program/schedule.h"

namespace graycard::spirv {
namespace {

/// In words that are copied and instructions that are read. It bounds the time that calls take
/// which make no operations.
constexpr std::uint64_t most_translation_work = 1 << 26;

std::string_view name_of_stage(std::uint32_t model) {
  switch (model) {
    case spv::ExecutionModelVertex:
      return "vertex";
    case spv::ExecutionModelFragment:
      return "fragment";
    case spv::ExecutionModelTessellationControl:
    case spv::ExecutionModelTessellationEvaluation:
      return "tessellation";
    case spv::ExecutionModelGeometry:
      return "geometry";
    case spv::ExecutionModelGLCompute:
    case spv::ExecutionModelKernel:
      return "compute";
    case spv::ExecutionModelTaskNV:
    case spv::ExecutionModelMeshNV:
    case spv::ExecutionModelTaskEXT:
    case spv::ExecutionModelMeshEXT:
      return "mesh";
    default:
      return "ray";
  }
}

/// Whether the pointer, or one that it comes from, has an index that is no constant.
bool is_indexed(const Module& module, Id pointer) {
  const Instruction* in = module.definition(pointer);
  for (int depth = 0; in != nullptr && depth < limits::max_shader_nesting; ++depth) {
    if (in->op != spv::OpAccessChain && in->op != spv::OpInBoundsAccessChain) break;
    for (std::size_t i = 1; i < in->size(); ++i) {
      const Instruction* index = module.definition((*in)[i]);
      if (index != nullptr && index->op != spv::OpConstant) return true;
    }
    in = module.definition((*in)[0]);
  }
  return false;
}

}  // namespace

Translator::Translator(const Module& module, Stage stage, const ProgramOptions& options,
                       Program& program)
    : module_(module),
      options_(options),
      program_(program),
      types_(module),
      graph_(options.keeps_errors) {
  program.stage = stage;
  for (const Instruction& in : module.instructions) {
    if (in.op == spv::OpStore && is_indexed(module, in[0]))
      indexed_stores_.insert(root_of(module, in[0]));
  }
}

void Translator::run() {
  const Id entry = choose_entry_point();
  for (const Instruction& in : module_.globals) {
    if (in.op == spv::OpExecutionMode && in[0] == entry) {
      program_.tests_depth_first |= in[1] == spv::ExecutionModeEarlyFragmentTests;
      program_.origin_upper_left |=
          in[1] == spv::ExecutionModeOriginUpperLeft && module_.is_opengl_glsl;
      program_.integer_pixel_centers |= in[1] == spv::ExecutionModePixelCenterInteger;
    }
    declare(in);
  }
  call(entry, {});
  graph_.line = {};
  finish_interface(schedule(graph_, collect_outputs(), program_));
}

Id Translator::choose_entry_point() {
  const std::string_view wanted = program_.stage == Stage::vertex ? "vertex" : "fragment";
  std::string_view other;
  for (const Instruction& in : module_.globals) {
    if (in.op != spv::OpEntryPoint) continue;
    if (!options_.entry_point.empty() && in.text_at(2) != options_.entry_point) continue;
    if (name_of_stage(in[0]) == wanted) {
      const std::size_t name_end = std::min(3 + in.text_at(2).size() / 4, in.size());
      entry_interface_.insert(in.operands.begin() + name_end, in.operands.end());
      return in[1];
    }
    other = name_of_stage(in[0]);
  }
  if (other.empty()) throw Fault{fmt::format("it has no entry point {}", options_.entry_point)};
  if (other == "vertex" || other == "fragment") {
    throw Fault{fmt::format("it is a {} shader, and a {} shader is needed here", other, wanted)};
  }
  throw Fault{fmt::format("{} shaders are not supported; graycard runs vertex and fragment shaders",
                          other)};
}

void Translator::declare(const Instruction& in) {
  spend(1);
  if (in.op >= spv::OpTypeVoid && in.op <= spv::OpTypeFunction) {
    types_.add(in, in.op == spv::OpTypeArray ? constant(in[1]) : 0);
  } else if (in.op == spv::OpSpecConstantOp) {
    const auto op = static_cast<spv::Op>(in[0] & spv::OpCodeMask);
    const Instruction inner = {op, in.type, in.result, in.operands.subspan(1)};
    if (!execute_composite(inner) && !execute_arithmetic(inner)) refuse(inner);
  } else if (in.op >= spv::OpConstantTrue && in.op <= spv::OpSpecConstantComposite) {
    declare_constant(in);
  } else if (in.op == spv::OpVariable) {
    declare_variable(in);
  } else if (in.op == spv::OpUndef) {
    define(in, zeros(types_[in.type]));
  } else if (in.op == spv::OpTypeForwardPointer) {
    throw Fault{"buffer addresses are not supported"};
  }
}

std::optional<double> Translator::specialization_of(const Instruction& in) {
  const std::optional<std::uint32_t> id = module_.decoration(spv::DecorationSpecId, in.result);
  if (!id) return std::nullopt;
  std::optional<double> value;
  for (const std::string& name : {module_.name_of(in.result), std::to_string(*id)}) {
    if (!name.empty()) program_.constant_names.push_back(name);
    if (options_.constants.contains(name)) value = options_.constants.at(name);
  }
  return value;
}

void Translator::declare_constant(const Instruction& in) {
  const Type& type = types_[in.type];
  if (in.op == spv::OpConstantNull) return define(in, Numbers(zeros(type).size(), word(0)));
  if (in.op == spv::OpConstantComposite || in.op == spv::OpSpecConstantComposite) {
    execute_composite({spv::OpCompositeConstruct, in.type, in.result, in.operands});
    return;
  }
  const std::optional<double> given = specialization_of(in);
  if (type.scalar == Scalar::boolean) {
    const bool is_true = in.op == spv::OpConstantTrue || in.op == spv::OpSpecConstantTrue;
    return define(in, {of(given.value_or(is_true) != 0 ? always : never)});
  }
  Number value = word(in[0]);
  if (type.scalar != Scalar::floating) {
    if (given && !(*given == std::floor(*given) && *given >= INT32_MIN && *given <= UINT32_MAX)) {
      throw Fault{fmt::format("the constant {} is an integer, and cannot be {}",
                              program_.constant_names.back(), *given)};
    }
    if (given) value = word(static_cast<std::int64_t>(*given));
    return define(in, {narrowed(value, type)});
  }
  if (type.bits == 16) value = value(Op::from_half_bits);
  define(in, {given ? narrowed(number(static_cast<float>(*given)), type) : value});
}

void Translator::execute(const Instruction& in) {
  spend(1);
  graph_.relaxed = module_.decoration(spv::DecorationRelaxedPrecision, in.result).has_value();
  if (in.op == spv::OpFunctionCall) {
    std::vector<Object> arguments;
    for (std::size_t i = 1; i < in.size(); ++i) arguments.push_back(object(in[i]));
    const SourceLine line = graph_.line;
    define(in, call(in[0], arguments));
    graph_.line = line;
  } else if (in.op == spv::OpDemoteToHelperInvocation) {
    graph_.make(Op::discard, {path_.mask});
  } else if (in.op == spv::OpIsHelperInvocationEXT) {
    define(in,
           {read_builtin(Builtin::helper_invocation, 1)[0] | of(graph_.make(Op::discarded, {}))});
  } else if (execute_debugging(in) || execute_memory(in) || execute_composite(in) ||
             execute_arithmetic(in) || execute_matrix(in) || execute_image(in)) {
    return;
  } else if (in.op == spv::OpExtInst) {
    execute_extended(in);
  } else {
    refuse(in);
  }
}

/// Also takes those that change no result.
bool Translator::execute_debugging(const Instruction& in) {
  if (in.op == spv::OpLine) {
    const auto [file, is_new] = file_of_string_.try_emplace(in[0], program_.files.size());
    const Instruction* name = module_.definition(in[0]);
    if (is_new) program_.files.push_back(name != nullptr ? name->text_at(0) : "");
    graph_.line = {file->second, in[1]};
    return true;
  }
  if (in.op == spv::OpExtInst) {
    const Instruction* set = module_.definition(in[0]);
    return set != nullptr && set->text_at(0).starts_with("NonSemantic.");
  }
  return in.op == spv::OpNop || in.op == spv::OpNoLine || in.op == spv::OpSelectionMerge ||
         in.op == spv::OpLoopMerge || in.op == spv::OpPhi || in.op == spv::OpMemoryBarrier;
}

void Translator::refuse(const Instruction& in) {
  const std::string name = spvOpcodeString(in.op);
  std::string_view family;
  if (name.starts_with("Atomic") || in.op == spv::OpImageTexelPointer) family = "atomic operations";
  if (name.starts_with("Group") || name.starts_with("Subgroup")) family = "subgroup operations";
  if (name.starts_with("Ray")) family = "ray queries";
  if (name.starts_with("ImageSparse")) family = "sparse images";
  if (in.op == spv::OpImageWrite) family = "writes to images";
  if (family.empty()) throw Fault{fmt::format("Op{} is not supported", name)};
  throw Fault{fmt::format("{} are not supported (Op{})", family, name)};
}

void Translator::spend(std::size_t work) {
  spent_ += work;
  if (spent_ > most_translation_work || graph_.nodes.size() > limits::max_shader_operations ||
      graph_.operands.size() > most_translation_work) {
    throw Fault{fmt::format("it is too large: with its calls inlined, the limit is {} operations",
                            limits::max_shader_operations)};
  }
}

Object Translator::object(Id id) {
  const auto found = objects_.find(id);
  if (found == objects_.end()) throw Fault{fmt::format("%{} is used where it has no value", id)};
  Object copy = found->second;
  spend(copy.words.size() + (copy.place ? copy.place->starts.size() : 0));
  if (!calls_.empty() && calls_.back()->variable_of_id.contains(id)) {
    copy.words = read_variable(path_, calls_.back()->variable_of_id.at(id));
  }
  return copy;
}

std::uint32_t Translator::constant(Id id) {
  const std::optional<std::uint32_t> value = graph_.constant_of(scalar(id).value);
  if (!value) throw Fault{fmt::format("%{} must be an integer constant", id)};
  return *value;
}

void Translator::define(const Instruction& in, Numbers words, std::optional<Place> place) {
  const Type& type = types_[in.type];
  if (type.op == spv::OpTypePointer && !place) throw Fault{"variable pointers are not supported"};
  if (words.size() != zeros(type).size())
    throw Fault{"a result does not have the size of its type"};
  if (!calls_.empty() && calls_.back()->variable_of_id.contains(in.result)) {
    write_variable(path_, calls_.back()->variable_of_id.at(in.result), words);
  }
  objects_[in.result] = {&type, std::move(words), std::move(place)};
}

Numbers Translator::zeros(const Type& type) {
  if (type.words > limits::max_shader_scalars) {
    throw Fault{fmt::format("a value has more than {} scalars; keep it in a uniform block",
                            limits::max_shader_scalars)};
  }
  spend(type.words);
  return Numbers(type.words, of(unset));
}

}  // namespace graycard::spirv

namespace graycard {

Program make_program(std::span<const std::uint32_t> words, Stage stage, const std::string& name,
                     const ProgramOptions& options) {
  Program program = {.name = name};
  std::optional<spirv::Module> module;
  std::optional<spirv::Translator> translator;
  const auto error = [&](const std::string& cause) {
    const SourceLine line = translator ? translator->line() : SourceLine{};
    return Error(program.describe(line), cause);
  };
  try {
    translator.emplace(module.emplace(words), stage, options, program).run();
  } catch (const spirv::Fault& fault) {
    throw error(fault.cause);
  } catch (const std::out_of_range&) {
    throw error("the operands of an instruction do not fit it");
  }
  return program;
}

}  // namespace graycard

// Putting vectors, arrays and structs together and taking them apart, and matrix products.
#include <algorithm>
#include <utility>

#include "program/spirv/translator.h"

namespace graycard::spirv {
namespace {

/// The words of the part that the instruction's operands from `first` on lead to.
std::span<Number> part_of(Object& composite, const Instruction& in, std::size_t first) {
  const Type* type = composite.type;
  std::uint32_t start = 0;
  for (std::size_t i = first; i < in.size(); ++i) {
    const auto [part, offset] = type->part(in[i]);
    type = part;
    start += offset;
  }
  return std::span(composite.words).subspan(start, type->words);
}

Numbers every_nth(const Numbers& words, std::size_t first, std::size_t step, std::size_t count) {
  Numbers chosen;
  for (std::size_t i = 0; i < count; ++i) chosen.push_back(words.at(first + i * step));
  return chosen;
}

/// Both are column-major, and `inner` is the number of the first's columns.
Numbers product(const Numbers& a, const Numbers& b, std::size_t inner) {
  const std::size_t rows = a.size() / std::max<std::size_t>(inner, 1);
  Numbers result;
  for (std::size_t column = 0; inner > 0 && column < b.size() / inner; ++column) {
    for (std::size_t row = 0; row < rows; ++row) {
      result.push_back(
          dot_product(every_nth(a, row, rows, inner), every_nth(b, column * inner, 1, inner)));
    }
  }
  return result;
}

}  // namespace

bool Translator::execute_composite(const Instruction& in) {
  Numbers result;
  const auto append = [&](Id id) {
    const Numbers more = words(id);
    result.insert(result.end(), more.begin(), more.end());
  };
  const auto index_within = [&](Id id, std::size_t count) {
    return scalar(id)(Op::int_maximum, 0)(Op::int_minimum, count - 1);
  };
  switch (in.op) {
    case spv::OpUndef:
      result = zeros(types_[in.type]);
      break;
    case spv::OpCopyObject:
    case spv::OpCopyLogical:
      define(in, words(in[0]), object(in[0]).place);
      return true;
    case spv::OpCompositeConstruct:
    case spv::OpSampledImage:
      for (const Id id : in.operands) append(id);
      break;
    case spv::OpImage:
      result = {scalar(in[0])};
      break;
    case spv::OpCompositeExtract: {
      Object composite = object(in[0]);
      const std::span<Number> part = part_of(composite, in, 1);
      result.assign(part.begin(), part.end());
      break;
    }
    case spv::OpCompositeInsert: {
      Object composite = object(in[1]);
      const Numbers inserted = words(in[0]);
      const std::span<Number> part = part_of(composite, in, 2);
      for (std::size_t i = 0; i < part.size(); ++i) part[i] = inserted.at(i);
      result = composite.words;
      break;
    }
    case spv::OpVectorShuffle: {
      append(in[0]);
      append(in[1]);
      const Numbers both = std::exchange(result, {});
      for (std::size_t i = 2; i < in.size(); ++i) {
        result.push_back(in[i] == ~0U ? of(unset) : both.at(in[i]));
      }
      break;
    }
    case spv::OpVectorExtractDynamic: {
      const Numbers vector = words(in[0]);
      std::vector<Value> operands = {index_within(in[1], vector.size()).value, vector.at(0).value};
      for (std::size_t i = 1; i < vector.size(); ++i) operands.push_back(vector[i].value);
      result = {of(graph_.append(Op::pick, operands))};
      break;
    }
    case spv::OpVectorInsertDynamic:
      result = words(in[0]);
      for (std::uint32_t i = 0; i < result.size(); ++i) {
        const Number chosen = index_within(in[2], result.size())(Op::int_equal, i);
        result[i] = choose(chosen, scalar(in[1]), result[i]);
      }
      break;
    case spv::OpSelect: {
      const Numbers condition = words(in[0]);
      const Numbers otherwise = words(in[2]);
      result = words(in[1]);
      for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] = choose(condition.at(condition.size() > 1 ? i : 0), result[i], otherwise.at(i));
      }
      break;
    }
    default:
      return false;
  }
  define(in, std::move(result));
  return true;
}

bool Translator::execute_matrix(const Instruction& in) {
  Numbers result;
  switch (in.op) {
    case spv::OpTranspose: {
      const Numbers matrix = words(in[0]);
      const std::uint32_t rows = types_[in.type].count;
      for (std::uint32_t row = 0; row < rows; ++row) {
        for (const Number& each : every_nth(matrix, row, rows, matrix.size() / rows))
          result.push_back(each);
      }
      define(in, std::move(result));
      return true;
    }
    case spv::OpVectorTimesScalar:
    case spv::OpMatrixTimesScalar:
    case spv::OpOuterProduct:
      result = product(words(in[0]), words(in[1]), 1);
      break;
    case spv::OpDot:
    case spv::OpVectorTimesMatrix:
    case spv::OpMatrixTimesVector:
    case spv::OpMatrixTimesMatrix:
      result = product(words(in[0]), words(in[1]), object(in[0]).type->count);
      break;
    default:
      return false;
  }
  for (Number& each : result) each = narrowed(each, types_[in.type]);
  define(in, std::move(result));
  return true;
}

}  // namespace graycard::spirv

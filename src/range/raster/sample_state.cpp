#include "range/raster/sample_state.h"

namespace graycard {
namespace {

int after_stencil_op(StencilOp op, const StencilFace& face, int value) {
  // In StencilOp's order.
  const std::array<int, 8> results = {
      value,  0,         face.reference, std::min(value + 1, 255), std::max(value - 1, 0),
      ~value, value + 1, value - 1};
  return (results[static_cast<int>(op)] & face.write_mask) | (value & ~face.write_mask);
}

}  // namespace

Outcome run_stencil(const StencilFace& face, Outcome reached, Outcome depth, StencilRange& stored) {
  StencilRange after = reached == Outcome::always ? StencilRange{255, 0} : stored;
  bool may_pass = false;
  bool may_fail = false;
  for (int value = stored.least; value <= stored.most; ++value) {
    const auto apply = [&](StencilOp op) {
      const auto result = static_cast<std::uint8_t>(after_stencil_op(op, face, value));
      after = {std::min(after.least, result), std::max(after.most, result)};
    };
    const int order = (face.reference & face.read_mask) - (value & face.read_mask);
    if (outcome_of(face.test, order < 0, order == 0, 0 < order) == Outcome::never) {
      may_fail = true;
      apply(face.fail);
      continue;
    }
    may_pass = true;
    if (depth != Outcome::always) apply(face.depth_fail);
    if (depth != Outcome::never) apply(face.pass);
  }
  if (reached != Outcome::never) stored = after;
  return !may_pass ? Outcome::never : may_fail ? Outcome::maybe : Outcome::always;
}

}  // namespace graycard

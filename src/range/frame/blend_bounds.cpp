#include "range/frame/blend_bounds.h"

namespace graycard {
namespace {

constexpr Float4 unit = {1, 1, 1, 1};

Bounds alpha_of(const Bounds& color) { return {unit * color.low[3], unit * color.high[3]}; }
Bounds one_minus(const Bounds& value) { return {unit - value.high, unit - value.low}; }

Bounds product_of(const Bounds& a, const Bounds& b) {
  const std::array corners = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
  return {least_of(least_of(corners[0], corners[1]), least_of(corners[2], corners[3])),
          most_of(most_of(corners[0], corners[1]), most_of(corners[2], corners[3]))};
}

Bounds weighted(const Bounds& value, BlendFactor factor, const BlendTerms& terms) {
  if (factor == BlendFactor::zero) return {Float4{}, Float4{}};
  if (factor == BlendFactor::one) return value;
  if (factor == BlendFactor::src_alpha_saturate) {
    const Bounds own = alpha_of(terms.source);
    const Bounds room = one_minus(alpha_of(terms.destination));
    Bounds weight = {least_of(own.low, room.low), least_of(own.high, room.high)};
    weight.low[3] = weight.high[3] = 1;
    return product_of(value, weight);
  }
  // The rest come in pairs, in BlendFactor's order: a value, and one minus it.
  const std::array weights = {terms.source,           terms.destination,
                              alpha_of(terms.source), alpha_of(terms.destination),
                              terms.constant,         alpha_of(terms.constant),
                              terms.second_source,    alpha_of(terms.second_source)};
  const int number = static_cast<int>(factor) - static_cast<int>(BlendFactor::src_color);
  return product_of(value, number % 2 == 0 ? weights[number / 2] : one_minus(weights[number / 2]));
}

Bounds combined(const BlendEquation& equation, const BlendTerms& terms) {
  const Bounds& source = terms.source;
  const Bounds& stored = terms.destination;
  if (equation.op == BlendOp::min)
    return {least_of(source.low, stored.low), least_of(source.high, stored.high)};
  if (equation.op == BlendOp::max)
    return {most_of(source.low, stored.low), most_of(source.high, stored.high)};
  const Bounds top = weighted(source, equation.src, terms);
  const Bounds below = weighted(stored, equation.dst, terms);
  if (equation.op == BlendOp::add) return {top.low + below.low, top.high + below.high};
  if (equation.op == BlendOp::subtract) return {top.low - below.high, top.high - below.low};
  return {below.low - top.high, below.high - top.low};
}

}  // namespace

Bounds blend_bounds(const Blend& blend, BlendTerms terms) {
  // The source's alpha often weights both terms, and is the same in each.
  const auto with_alpha = [&](float alpha) {
    terms.source.low[3] = terms.source.high[3] = alpha;
    Bounds result = combined(blend.color, terms);
    const Bounds of_alpha = blend.alpha == blend.color ? result : combined(blend.alpha, terms);
    result.low[3] = of_alpha.low[3];
    result.high[3] = of_alpha.high[3];
    return result;
  };
  const float least = terms.source.low[3];
  const float most = terms.source.high[3];
  return hull(with_alpha(least), with_alpha(most));
}

}  // namespace graycard

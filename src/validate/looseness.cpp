#include "validate/looseness.h"

#include <fmt/core.h>

#include <algorithm>

namespace graycard {
namespace {

/// A share of 4% is then known to within half a point.
constexpr std::uint64_t loose_sample_pixels = 2048;
/// Shares of the checked pixels that earn a warning. Every picture has some edges.
constexpr double many_loose = 0.02;
constexpr double many_loose_edges = 0.1;

std::string reason_for(const Doubt& doubt, const RangeRenderer& renderer, bool is_recording) {
  switch (doubt.kind) {
    case Doubt::earlier_passes:
      return "come so from the passes before the last step; validate an earlier image to see which";
    case Doubt::edge:
      return "are near an edge, where a GPU may cover them or not; a larger image has fewer";
    case Doubt::depth:
      return fmt::format(
          "are where {} may or may not pass the depth{} test; part the surfaces, move the near "
          "plane out, or try the profile typical",
          renderer.name_of(doubt.state), is_recording ? " or stencil" : "");
    case Doubt::cutoff:
      return fmt::format("are where {} may or may not be discarded", renderer.name_of(doubt.state));
    default:
      return fmt::format(
          "come from the shading of {}: from {}minified detail, or from arithmetic that magnifies "
          "rounding errors, as a hash of sin() does",
          renderer.name_of(doubt.state), is_recording ? "the range of earlier passes, from " : "");
  }
}

}  // namespace

Looseness::Looseness(const PixelSet& checked, int channels)
    : checked_(checked.count()),
      channels_(channels),
      sample_(checked.sampled(loose_sample_pixels)) {
  sample_.for_each([&](int x, int y) { doubts_[{x, y}] = {}; });
}

RangeRenderer::Witness Looseness::witness() {
  return [this](int x, int y, Doubt doubt) {
    if (sample_.has(x, y)) doubts_.at({x, y}) = doubt;
  };
}

void Looseness::after_first(const LegalRange& range) {
  // What only other rasterizers make loose is an edge.
  for (auto& [pixel, doubt] : doubts_) {
    if (!is_loose(range, pixel.first, pixel.second)) doubt.kind = Doubt::edge;
  }
}

std::uint64_t Looseness::estimate(const LegalRange& range) const {
  std::uint64_t loose = 0;
  sample_.for_each([&](int x, int y) { loose += is_loose(range, x, y) ? 1 : 0; });
  return doubts_.empty() ? 0 : (loose * checked_ + doubts_.size() / 2) / doubts_.size();
}

std::optional<std::string> Looseness::warning(const LegalRange& range, std::uint64_t loose_pixels,
                                              const RangeRenderer& renderer,
                                              bool is_recording) const {
  std::map<std::pair<Doubt::Kind, std::uint32_t>, int> counts;
  int total = 0;
  for (const auto& [pixel, doubt] : doubts_) {
    if (!is_loose(range, pixel.first, pixel.second)) continue;
    ++counts[{doubt.kind, doubt.kind <= Doubt::edge ? 0 : doubt.state}];
    ++total;
  }
  const auto share = [&](int count) { return count / static_cast<double>(doubts_.size()); };
  const auto edges = counts.extract({Doubt::edge, 0});
  const int on_edges = edges ? edges.mapped() : 0;
  if (total == 0 || (share(total - on_edges) < many_loose && share(on_edges) < many_loose_edges))
    return std::nullopt;
  if (share(on_edges) >= many_loose_edges) counts[{Doubt::edge, 0}] = on_edges;

  const auto& [cause, count] =
      *std::max_element(counts.begin(), counts.end(),
                        [](const auto& a, const auto& b) { return a.second < b.second; });
  return fmt::format(
      "about {} pixels ({:.0f}%) are loose: their legal range is over {} codes wide, so a fault "
      "there can pass. {:.0f}% of them {}",
      loose_pixels, 100.0 * static_cast<double>(loose_pixels) / static_cast<double>(checked_),
      loose_width, 100.0 * count / total,
      reason_for({cause.first, cause.second}, renderer, is_recording));
}

}  // namespace graycard

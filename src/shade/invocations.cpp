#include "shade/invocations.h"

namespace graycard {
namespace {

/// The place in a block of each of its quads' top-left pixel.
constexpr std::array quad_corners = {0, 2, 2 * block_size, 2 * block_size + 2};
constexpr unsigned first_quad = 0x33;

}  // namespace

void Invocations::take_fragments(const FragmentBatch& batch) {
  origin = batch.origin;
  count = fragments_end = batch.count;
  pixels = batch.pixels;
  group_count = batch.run_count;
  for (int i = 0; i < group_count; ++i)
    groups[i] = {&batch.runs[i].source, batch.runs[i].fragments_end};
}

void Invocations::take_quads(const FragmentBatch& batch) {
  origin = batch.origin;
  first_fragment = fragments_end;
  group_count = 0;
  int lane = 0;
  int fragment = fragments_end;
  for (; next_span_ < batch.span_count && lane <= batch_size - block_pixels; ++next_span_) {
    if (next_span_ == batch.runs[next_run_].spans_end) ++next_run_;
    const Pending* source = &batch.runs[next_run_].source;
    if (group_count == 0 || groups[group_count - 1].source != source)
      groups[group_count++] = {source};

    const Span span = batch.spans[next_span_];
    const PixelPoint corner = block_corner({0, 0}, span.block);
    std::array<int, 4> first_lane;
    // A quad without fragments is written and then overwritten, which costs less than a branch.
    for (int quad = 0; quad < 4; ++quad) {
      const int first = corner.x + quad % 2 * 2 + 256 * (corner.y + quad / 2 * 2);
      for (int i = 0; i < 4; ++i) pixels[lane + i] = first + i % 2 + 256 * (i / 2);
      first_lane[quad] = lane;
      lane += (span.pixels & first_quad << quad_corners[quad]) != 0 ? 4 : 0;
    }
#pragma GCC unroll 16
    for (int pixel = 0; pixel < block_pixels; ++pixel) {
      const int x = pixel % block_size;
      const int y = pixel / block_size;
      lanes[fragment] = first_lane[y / 2 * 2 + x / 2] + y % 2 * 2 + x % 2;
      fragment += span.pixels >> pixel & 1;
    }
    groups[group_count - 1].end = lane;
  }
  count = lane;
  fragments_end = fragment;
}

}  // namespace graycard

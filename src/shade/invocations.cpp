#include "shade/invocations.h"

#include <algorithm>

namespace graycard {
namespace {

/// For a block that has all four of its quads.
constexpr std::array<unsigned, 4> quad_pixels = {0x0033, 0x00cc, 0x3300, 0xcc00};
constexpr std::array<std::int32_t, block_pixels> lane_of_pixel = {0, 1, 4,  5,  2,  3,  6,  7,
                                                                  8, 9, 12, 13, 10, 11, 14, 15};
constexpr std::array<std::int32_t, block_pixels> pixel_of_lane = {
    0, 1, 256, 257, 2, 3, 258, 259, 512, 513, 768, 769, 514, 515, 770, 771};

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
  group_count = piece_count = 0;
  int lane = 0;
  int fragment = fragments_end;
  for (; next_span_ < batch.span_count && lane <= batch_size - block_pixels; ++next_span_) {
    if (next_span_ == batch.runs[next_run_].spans_end) ++next_run_;
    const Pending* source = &batch.runs[next_run_].source;
    if (group_count == 0 || groups[group_count - 1].source != source)
      groups[group_count++] = {source};

    const Span span = batch.spans[next_span_];
    const PixelPoint corner = block_corner({0, 0}, span.block);
    const int first_pixel = corner.x + 256 * corner.y;
    pieces[piece_count++] = {fragment, lane};
    if (span.pixels == whole_block) {
      for (int i = 0; i < block_pixels; ++i) pixels[lane + i] = first_pixel + pixel_of_lane[i];
      std::copy(lane_of_pixel.begin(), lane_of_pixel.end(), &lanes[fragment]);
      lane += block_pixels;
      fragment += block_pixels;
    } else {
      // What is not wanted is written and then overwritten, which costs less than a branch.
      std::array<int, 4> skipped;
      for (int quad = 0, start = lane; quad < 4; ++quad) {
        for (int i = 0; i < 4; ++i) pixels[lane + i] = first_pixel + pixel_of_lane[4 * quad + i];
        skipped[quad] = 4 * quad - (lane - start);
        lane += (span.pixels & quad_pixels[quad]) != 0 ? 4 : 0;
      }
#pragma GCC unroll 16
      for (int pixel = 0; pixel < block_pixels; ++pixel) {
        lanes[fragment] = lane_of_pixel[pixel] - skipped[lane_of_pixel[pixel] / 4];
        fragment += span.pixels >> pixel & 1;
      }
    }
    groups[group_count - 1].end = lane;
  }
  count = lane;
  fragments_end = fragment;
}

}  // namespace graycard

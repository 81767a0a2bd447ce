#include "range/legal_range.h"

#include <cmath>
#include <cstring>
#include <utility>

#include "color/pixel_format.h"
#include "compare/difference.h"
#include "core/execution.h"

namespace graycard {
namespace {

using Pixel = std::array<float, 4>;
/// Four 8-bit pixels. The compiler maps it to 128-bit registers.
using Bytes = std::uint8_t __attribute__((vector_size(16)));

bool has_byte_channels(PixelFormat format) {
  return format == PixelFormat::rgba8 || format == PixelFormat::bgra8;
}

Pixel unpacked(PixelFormat format, const std::uint8_t* bytes) {
  Pixel pixel;
  unpack_pixels(format, {bytes, bytes_per_pixel(format)}, pixel);
  return pixel;
}

std::size_t offset_of(const Image& image, int x, int y) {
  return (std::size_t{1} * y * image.width() + x) * bytes_per_pixel(image.format());
}

template <typename Vector>
Vector load(const std::uint8_t* from, std::size_t size = sizeof(Vector)) {
  Vector value{};
  std::memcpy(&value, from, size);
  return value;
}

/// A bit for each of `count` 8-bit pixels that is outside.
std::uint64_t outside_bytes(const std::uint8_t* actual, const std::uint8_t* low,
                            const std::uint8_t* high, int count, int channels) {
  using Words = std::uint32_t __attribute__((vector_size(16)));
  const std::uint32_t counted = std::bit_cast<std::uint32_t>(std::array<std::uint8_t, 4>{
      255, 255, 255, static_cast<std::uint8_t>(channels == 4 ? 255 : 0)});
  std::uint64_t outside = 0;
  const auto test = [&](int x, std::size_t size) {
    const auto value = load<Bytes>(actual + 4 * x, size);
    const auto beyond =
        (value < load<Bytes>(low + 4 * x, size)) | (value > load<Bytes>(high + 4 * x, size));
    const Words bits = Words((Words(beyond) & counted) != 0) & Words{1, 2, 4, 8};
    outside |= std::uint64_t{bits[0] | bits[1] | bits[2] | bits[3]} << x;
  };
  int x = 0;
  for (; x + 4 <= count; x += 4) test(x, sizeof(Bytes));
  if (x < count) test(x, 4 * (count - x));
  return outside;
}

std::uint64_t outside_values(PixelFormat format, const std::array<const std::uint8_t*, 3>& rows,
                             int count, int channels) {
  std::array<std::array<float, 4 * tile_size>, 3> values;
  for (int i = 0; i < 3; ++i) {
    unpack_pixels(format, {rows[i], count * bytes_per_pixel(format)},
                  std::span(values[i]).first(4 * count));
  }
  const auto& [actual, low, high] = values;
  std::uint64_t outside = 0;
  for (int i = 0; i < 4 * count; ++i) {
    const bool inside = actual[i] >= low[i] && actual[i] <= high[i];
    if (!inside && i % 4 < channels) outside |= std::uint64_t{1} << i / 4;
  }
  return outside;
}

}  // namespace

LegalRange::LegalRange(const Image& exact, int codes) : low_(exact), high_(exact) {
  if (!has_byte_channels(exact.format()) || codes == 0) return;
  const auto margin = static_cast<std::uint8_t>(codes);
  Bytes margins{};
  for (std::size_t i = 0; i < sizeof(Bytes); ++i) margins[i] = i % 4 == 3 ? 0 : margin;
  parallel_for_ranges(exact.bytes().size(), 1 << 18, [&](std::size_t begin, std::size_t end) {
    const auto widen = [&, low = low_.bytes().data(), high = high_.bytes().data()](
                           std::size_t i, std::size_t size) {
      const auto value = load<Bytes>(low + i, size);
      const Bytes less = value - (value < margins ? value : margins);
      const Bytes more = value + (~value < margins ? ~value : margins);
      std::memcpy(low + i, &less, size);
      std::memcpy(high + i, &more, size);
    };
    for (; begin + sizeof(Bytes) <= end; begin += sizeof(Bytes)) widen(begin, sizeof(Bytes));
    if (begin < end) widen(begin, end - begin);
  });
}

void LegalRange::include(PixelPoint start, std::uint64_t columns, const std::uint8_t* firsts,
                         const std::uint8_t* seconds, bool replaces) {
  const PixelFormat format = low_.format();
  const std::size_t size = bytes_per_pixel(format);
  std::uint8_t* lows = &low_.bytes()[offset_of(low_, start.x, start.y)];
  std::uint8_t* highs = &high_.bytes()[offset_of(low_, start.x, start.y)];
  const auto merge = [](auto* low, auto* high, const auto* a, const auto* b) {
    for (int c = 0; c < 4; ++c) {
      low[c] = std::min(low[c], std::min(a[c], b[c]));
      high[c] = std::max(high[c], std::max(a[c], b[c]));
    }
  };
  for_each_bit(columns, [&](int x) {
    const std::size_t at = x * size;
    const std::uint8_t* first = std::exchange(firsts, firsts + size);
    const std::uint8_t* second = std::exchange(seconds, seconds + size);
    if (replaces) {
      std::memcpy(lows + at, first, size);
      std::memcpy(highs + at, first, size);
    }
    if (has_byte_channels(format)) return merge(lows + at, highs + at, first, second);
    Pixel low = unpacked(format, lows + at);
    Pixel high = unpacked(format, highs + at);
    merge(low.data(), high.data(), unpacked(format, first).data(), unpacked(format, second).data());
    pack_pixels(format, low, {lows + at, size});
    pack_pixels(format, high, {highs + at, size});
  });
}

void LegalRange::keep_outside(const Capture& capture, PixelSet& pixels) const {
  const PixelFormat format = low_.format();
  const std::vector<int> tiles = pixels.used_tiles();
  parallel_for_each(tiles.size(), [&](std::size_t i) {
    const PixelPoint origin = pixels.grid().origin(tiles[i]);
    const int count = std::min(tile_size, low_.width() - origin.x);
    TileBits& rows = pixels.tile(tiles[i]);
    for (int y = 0; y < tile_size; ++y) {
      if (rows[y] == 0) continue;
      const std::size_t at = offset_of(low_, origin.x, origin.y + y);
      const std::array starts = {&capture.image.bytes()[at], &low_.bytes()[at], &high_.bytes()[at]};
      rows[y] &= has_byte_channels(format)
                     ? outside_bytes(starts[0], starts[1], starts[2], count, capture.channels)
                     : outside_values(format, starts, count, capture.channels);
    }
  });
}

double LegalRange::width(int channels, int x, int y) const {
  Codes low, high;
  read_codes(low_, x, y, low);
  read_codes(high_, x, y, high);
  double widest = 0;
  for (int c = 0; c < channels; ++c) widest = std::max(widest, high[c] - low[c]);
  return widest;
}

OutsidePixel LegalRange::describe(const Image& capture, int x, int y) const {
  OutsidePixel pixel{x, y};
  read_codes(capture, x, y, pixel.actual);
  read_codes(low_, x, y, pixel.low);
  read_codes(high_, x, y, pixel.high);
  return pixel;
}

double LegalRange::excess(const Capture& capture, int x, int y) const {
  const OutsidePixel pixel = describe(capture.image, x, y);
  double most = 0;
  for (int c = 0; c < capture.channels; ++c) {
    if (std::isnan(pixel.actual[c])) return pixel.actual[c];
    most = std::max({most, pixel.low[c] - pixel.actual[c], pixel.actual[c] - pixel.high[c]});
  }
  return most;
}

}  // namespace graycard

// An image file in memory, with the checked reads and the errors that all decoders share.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/files.h"
#include "graycard/image.h"
#include "image/decode.h"

namespace graycard {

/// Throws the Error that Image's constructor would, without taking the memory.
void check_image_size(int width, int height);

/// What a file decodes to. The sides are within the limits.
struct ImageShape {
  int width = 0;
  int height = 0;
  PixelFormat format = PixelFormat::rgba8;

  std::uint64_t bytes() const { return std::uint64_t{bytes_per_pixel(format)} * width * height; }
  bool operator==(const ImageShape&) const = default;
};

constexpr int mip_side(int top_side, int level) { return std::max(top_side >> level, 1); }

/// The levels down to 1x1, with the top one.
constexpr int full_mip_count(ImageShape shape) {
  return static_cast<int>(
      std::bit_width(static_cast<unsigned>(std::max(shape.width, shape.height))));
}

struct ImageSource {
  std::span<const std::uint8_t> bytes;
  std::string name;
  Layer layer;

  /// These throw when the file ends too early.
  std::span<const std::uint8_t> at(std::uint64_t offset, std::uint64_t count) const;
  std::uint8_t byte(std::uint64_t offset) const { return at(offset, 1)[0]; }
  std::uint32_t big_endian(std::uint64_t offset, int count) const;
  std::uint32_t little_endian(std::uint64_t offset, int count) const;

  std::string_view text() const;
  bool has(std::uint64_t offset, std::string_view expected) const;

  /// Checks a size from the header against the limits.
  ImageShape shape(std::int64_t width, std::int64_t height, PixelFormat format) const;
  /// For formats in which a few bytes can stand for any number of pixels: refuses to make much
  /// memory of a tiny file.
  void check_growth(std::uint64_t decoded_bytes) const;
  /// Both of those checks.
  ImageShape compressed_shape(std::int64_t width, std::int64_t height, PixelFormat format) const;

  [[noreturn]] void truncated() const;
  [[noreturn]] void corrupt(const std::string& place, const std::string& what) const;
  [[noreturn]] void unsupported(const std::string& feature, const std::string& remedy) const;
};

/// A file's own words, fit for a message: cut short, and with ? for what is not ASCII text.
std::string excerpt(std::string_view text, std::size_t length = 40);

/// How many bytes it filled; absent if the data is damaged or does not fit.
std::optional<std::size_t> inflate_zlib(std::span<const std::uint8_t> from, Bytes& to);

void append(Bytes& bytes, std::span<const std::uint8_t> more);
void append(Bytes& bytes, std::string_view text);
void append_big_endian(Bytes& bytes, std::uint32_t word);
void append_little_endian(Bytes& bytes, std::uint32_t word);

}  // namespace graycard

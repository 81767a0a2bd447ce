#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <vector>

namespace graycard {

/// The layout of one pixel. Words are little-endian; packed formats have red in the lowest bits.
enum class PixelFormat {
  rgba8,
  bgra8,
  rgba16,
  rgb10a2,
  xr_bias,  ///< Laid out as rgb10a2, with color = (code - 384) / 510.
  rgba16f,
  rgba32f,
};

std::size_t bytes_per_pixel(PixelFormat format);

/// How stored values relate to linear light. Alpha is never on a curve.
struct Curve {
  enum class Kind { linear, srgb, power };

  Kind kind = Kind::linear;
  double exponent = 1;  ///< For `power`: light = value ^ exponent.

  static constexpr Curve linear() { return {}; }
  static constexpr Curve srgb() { return {Kind::srgb, 1}; }
  static constexpr Curve power(double gamma) { return {Kind::power, gamma}; }

  bool operator==(const Curve&) const = default;
};

/// A rectangle of pixels; y counts down from the top row.
struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  bool operator==(const Rect&) const = default;
};

struct SourceFiles;

/// Pixels in memory: rows from the top, with no padding.
class Image {
 public:
  Image() = default;
  /// All zero bytes. Throws Error when the size is not positive or is past the limits.
  Image(int width, int height, PixelFormat format, Curve curve);

  int width() const { return width_; }
  int height() const { return height_; }
  PixelFormat format() const { return format_; }
  /// What the stored values are said to be on. It labels them; it does not convert them.
  Curve curve() const { return curve_; }
  void set_curve(Curve curve) { curve_ = curve; }

  std::span<std::uint8_t> bytes() { return bytes_; }
  std::span<const std::uint8_t> bytes() const { return bytes_; }
  std::span<std::uint8_t> row(int y) { return bytes().subspan(y * row_bytes(), row_bytes()); }
  std::span<const std::uint8_t> row(int y) const {
    return bytes().subspan(y * row_bytes(), row_bytes());
  }

  bool operator==(const Image&) const = default;

 private:
  friend struct ImageAccess;

  /// The files that it was made from, which are no part of its value.
  struct Origin {
    std::shared_ptr<const SourceFiles> files;
    bool operator==(const Origin& /*other*/) const { return true; }
  };

  std::size_t row_bytes() const { return bytes_.size() / height_; }

  int width_ = 0;
  int height_ = 0;
  PixelFormat format_ = PixelFormat::rgba8;
  Curve curve_;
  std::vector<std::uint8_t> bytes_;
  Origin origin_;
};

/// Reads a file in any format of docs/image-files.md, recognized by its content. The values are the
/// file's own, as rgba8, rgba16 or rgba32f.
Image read_image(const std::filesystem::path& path);

/// Writes the format that the extension names, whole or not at all. Throws Error rather than put a
/// rendering or a heat map in place of a file that it was made from, such as a texture of its
/// scene. An image from read_image may be written back to its own file.
void write_image(const std::filesystem::path& path, const Image& image);

}  // namespace graycard

// Reading Radiance HDR: a text header, then rows of three mantissas and a shared exponent.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>

#include "image/codecs.h"

namespace graycard {
namespace {

struct HdrHeader {
  ImageShape shape;
  std::size_t pixels_offset = 0;
};

HdrHeader read_hdr_header(const ImageSource& file) {
  std::size_t at = 0;
  const auto next_line = [&] {
    const std::size_t end = file.text().find('\n', at);
    if (end == std::string_view::npos) file.truncated();
    const std::string_view line = file.text().substr(at, end - at);
    at = end + 1;
    return line.substr(0, line.find_last_not_of(" \r") + 1);
  };
  for (std::string_view line = next_line(); !line.empty(); line = next_line()) {
    if (line == "FORMAT=32-bit_rle_xyze") file.unsupported("HDR in XYZ", "save it as RGB");
  }

  const std::string_view size = next_line();
  const std::size_t x_axis = size.find("+X ");
  if (!size.starts_with("-Y ") || x_axis == std::string_view::npos) {
    file.unsupported("HDR in an orientation other than -Y +X", "save it with the top row first");
  }
  const auto number_after = [&](std::size_t axis) {
    std::int64_t number = 0;
    const std::size_t digits = size.find_first_not_of(' ', axis + 2);
    std::from_chars(size.data() + digits, size.data() + size.size(), number);
    return number;
  };
  return {file.shape(number_after(x_axis), number_after(0), PixelFormat::rgba32f), at};
}

using Rgbe = std::array<std::uint8_t, 4>;

/// Each row chooses its own coding.
class HdrRows {
 public:
  HdrRows(const ImageSource& file, const HdrHeader& header)
      : file_(file), shape_(header.shape), at_(header.pixels_offset) {}

  /// The memory grows with the rows that the file really has.
  std::vector<Rgbe> read() {
    std::vector<Rgbe> pixels;
    for (; y_ < shape_.height; ++y_) {
      pixels.resize(pixels.size() + shape_.width);
      const std::span<Rgbe> row = std::span(pixels).last(shape_.width);
      if (shape_.width >= 8 && file_.big_endian(at_, 3) >> 7 == 0x020200 >> 7) {
        read_by_channel(row);
      } else {
        read_by_pixel(row);
      }
      previous_ = row.back();
    }
    return pixels;
  }

 private:
  [[noreturn]] void fail() const {
    file_.corrupt(fmt::format("row {}", y_), "its run lengths are wrong");
  }

  /// Each channel in turn, as runs of one byte and stretches of several.
  void read_by_channel(std::span<Rgbe> row) {
    if (file_.big_endian(at_ + 2, 2) != row.size()) fail();
    at_ += 4;
    for (int channel = 0; channel < 4; ++channel) {
      for (std::size_t x = 0; x < row.size();) {
        const std::size_t code = file_.byte(at_);
        const bool is_run = code > 128;
        const std::size_t count = is_run ? code - 128 : code;
        if (count == 0 || count > row.size() - x) fail();
        const auto bytes = file_.at(at_ + 1, is_run ? 1 : count);
        for (std::size_t i = 0; i < count; ++i) row[x++][channel] = bytes[is_run ? 0 : i];
        at_ += 1 + bytes.size();
      }
    }
  }

  /// Whole pixels, with the old run lengths: (1, 1, 1, n) repeats the last pixel n times, and each
  /// further one in a row counts 256 times as much.
  void read_by_pixel(std::span<Rgbe> row) {
    std::uint64_t unit = 1;
    for (std::size_t x = 0; x < row.size(); at_ += 4) {
      Rgbe pixel{};
      std::memcpy(pixel.data(), file_.at(at_, 4).data(), 4);
      if (pixel[0] != 1 || pixel[1] != 1 || pixel[2] != 1) {
        row[x++] = previous_ = pixel;
        unit = 1;
        continue;
      }
      file_.check_growth(shape_.bytes());
      const std::uint64_t count = pixel[3] * unit;
      if ((x == 0 && y_ == 0) || unit > 1 << 24 || count > row.size() - x) fail();
      std::fill_n(&row[x], count, previous_);
      x += count;
      unit *= 256;
    }
  }

  const ImageSource& file_;
  ImageShape shape_;
  std::size_t at_;
  int y_ = 0;
  Rgbe previous_{};
};

}  // namespace

ImageShape hdr_shape(const ImageSource& file) { return read_hdr_header(file).shape; }

DecodedImage decode_hdr(const ImageSource& file, ImageShape shape) {
  const std::vector<Rgbe> pixels = HdrRows(file, read_hdr_header(file)).read();
  std::array<float, 256> unit_of{};
  for (int exponent = 1; exponent < 256; ++exponent) {
    unit_of[exponent] = std::ldexp(1.0F, exponent - 136);
  }
  Image image(shape.width, shape.height, shape.format, Curve::linear());
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    const float unit = unit_of[pixels[i][3]];
    const std::array<float, 4> rgba = {pixels[i][0] * unit, pixels[i][1] * unit,
                                       pixels[i][2] * unit, 1};
    std::memcpy(&image.bytes()[i * sizeof rgba], rgba.data(), sizeof rgba);
  }
  return {std::move(image)};
}

}  // namespace graycard

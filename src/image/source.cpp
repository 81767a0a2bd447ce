#include "image/source.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include <algorithm>
#include <memory>
#include <new>

#include "core/limits.h"
#include "graycard/error.h"

namespace graycard {

std::span<const std::uint8_t> ImageSource::at(std::uint64_t offset, std::uint64_t count) const {
  if (offset > bytes.size() || count > bytes.size() - offset) truncated();
  return bytes.subspan(offset, count);
}

std::uint32_t ImageSource::big_endian(std::uint64_t offset, int count) const {
  std::uint32_t word = 0;
  for (const std::uint8_t next : at(offset, count)) word = word << 8 | next;
  return word;
}

std::uint32_t ImageSource::little_endian(std::uint64_t offset, int count) const {
  const auto part = at(offset, count);
  std::uint32_t word = 0;
  for (auto next = part.rbegin(); next != part.rend(); ++next) word = word << 8 | *next;
  return word;
}

std::string_view ImageSource::text() const {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

bool ImageSource::has(std::uint64_t offset, std::string_view expected) const {
  return offset <= bytes.size() && text().substr(offset).starts_with(expected);
}

ImageShape ImageSource::shape(std::int64_t width, std::int64_t height, PixelFormat format) const {
  if (width < 1 || height < 1) corrupt("header", fmt::format("its size is {}x{}", width, height));
  if (width > limits::max_image_side || height > limits::max_image_side) {
    throw Error(name, "header",
                fmt::format("the image is {}x{}, past the limit of {} pixels a side; scale it down",
                            width, height, limits::max_image_side));
  }
  return {static_cast<int>(width), static_cast<int>(height), format};
}

void ImageSource::check_growth(std::uint64_t decoded_bytes) const {
  // An 8K frame of floats, which is also more than an 8K square of 16 bits.
  constexpr std::uint64_t always_allowed = std::uint64_t{16} * 8192 * 4320;
  constexpr std::uint64_t max_growth = 4096;
  const std::uint64_t limit =
      std::clamp(bytes.size() * max_growth, always_allowed, limits::max_image_bytes);
  if (decoded_bytes <= limit) return;
  throw Error(name, "header",
              fmt::format("the image would take {} MiB, past the limit of {} MiB for a file of {} "
                          "bytes; scale it down, or compress it less",
                          decoded_bytes >> 20, limit >> 20, bytes.size()));
}

ImageShape ImageSource::compressed_shape(std::int64_t width, std::int64_t height,
                                         PixelFormat format) const {
  const ImageShape result = shape(width, height, format);
  check_growth(result.bytes());
  return result;
}

void ImageSource::truncated() const {
  throw Error(name, fmt::format("byte {}", bytes.size()),
              "the image file is truncated; copy or save it again");
}

void ImageSource::corrupt(const std::string& place, const std::string& what) const {
  throw Error(name, place, "the image file is corrupt: " + what + "; copy or save it again");
}

void ImageSource::unsupported(const std::string& feature, const std::string& remedy) const {
  throw Error(name, "header", feature + " is not supported; " + remedy);
}

std::string excerpt(std::string_view text, std::size_t length) {
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return shown;
}

std::optional<std::size_t> inflate_zlib(std::span<const std::uint8_t> from, Bytes& to) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  std::size_t size = 0;
  const libdeflate_result result = libdeflate_zlib_decompress(
      inflater.get(), from.data(), from.size(), to.data(), to.size(), &size);
  return result == LIBDEFLATE_SUCCESS ? std::optional(size) : std::nullopt;
}

void append(Bytes& bytes, std::span<const std::uint8_t> more) {
  bytes.insert(bytes.end(), more.begin(), more.end());
}

void append(Bytes& bytes, std::string_view text) {
  bytes.insert(bytes.end(), text.begin(), text.end());
}

void append_big_endian(Bytes& bytes, std::uint32_t word) {
  for (int shift = 24; shift >= 0; shift -= 8) bytes.push_back(word >> shift);
}

void append_little_endian(Bytes& bytes, std::uint32_t word) {
  for (int shift = 0; shift < 32; shift += 8) bytes.push_back(word >> shift);
}

}  // namespace graycard

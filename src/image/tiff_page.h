// libtiff, at one page of a file in memory. What goes wrong in it becomes an Error.
#pragma once

#include <tiffio.h>

#include <array>
#include <memory>

#include "image/layers.h"

namespace graycard {

class TiffPage {
 public:
  /// Opens the page that `file` asks for. The file must outlive this.
  explicit TiffPage(const ImageSource& file);

  const Stack& pages() const { return pages_; }

  /// The arguments must have the tag's own types. They stay as they are if it is absent.
  template <typename... Values>
  bool read_field(std::uint32_t tag, Values&... values) const {
    return get_field(tag, &values...);
  }
  template <typename Value>
  Value field(std::uint32_t tag, Value otherwise = 0) const {
    read_field(tag, otherwise);
    return otherwise;
  }

  bool is_tiled() const;
  /// The strip or tile that holds a pixel, in the machine's byte order.
  void read_chunk(int x, int y, int plane, std::span<std::uint8_t> to) const;
  /// By libtiff's own conversion, with rows as they are stored.
  void read_rgba8(Image& image) const;

 private:
  /// What libtiff's callbacks work on.
  struct Stream {
    std::span<const std::uint8_t> bytes;
    toff_t position = 0;
    bool past_end = false;
    std::array<char, 200> first_error{};
  };

  TIFF* open() const;
  bool get_field(std::uint32_t tag, ...) const;
  [[noreturn]] void fail(const std::string& place) const;

  const ImageSource& file_;
  std::unique_ptr<Stream> stream_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_;
  Stack pages_;
};

}  // namespace graycard

// Reading Netpbm's formats: PBM, PGM and PPM, as text (P1 to P3) or raw (P4 to P6), and PAM (P7).
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <limits>

#include "core/text.h"
#include "image/codecs.h"
#include "image/samples.h"

namespace graycard {
namespace {

/// DOS's end-of-file mark is one of them.
constexpr bool is_pnm_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r') || c == '\x1a'; }

bool is_all_blank(std::string_view text) {
  return std::all_of(text.begin(), text.end(), is_pnm_blank);
}

/// Whether a magic number, such as "P6", is the first word.
bool starts_with_magic(std::string_view text) {
  while (!text.empty() && is_pnm_blank(text[0])) text.remove_prefix(1);
  return text.size() >= 2 && text[0] == 'P' && text[1] >= '1' && text[1] <= '7' &&
         (text.size() == 2 || is_pnm_blank(text[2]) || text[2] == '#');
}

class PnmFile {
 public:
  explicit PnmFile(const ImageSource& file) : file_(file), text_(file.text()) {
    // A shell's > or an editor may have added a byte order mark, or made UTF-16 of it.
    const bool is_recoded = !starts_with_magic(text_);
    if (is_recoded) text_ = storage_ = decode_text(file.bytes);
    // Recognition saw only the first bytes.
    if (!starts_with_magic(text_)) file.corrupt("header", "it has no magic number");
    kind_ = word().back() - '0';
    if (is_recoded && !is_plain()) {
      file.corrupt("header", "its bytes were given a text encoding, as by > in PowerShell");
    }
    if (kind_ == 7) {
      read_pam_header();
    } else {
      width_ = number("the width");
      height_ = number("the height");
      highest_ = is_bitmap() ? 1 : number("the highest value");
      colors_ = depth_ = kind_ % 3 == 0 ? 3 : 1;
    }
    if (highest_ < 1 || highest_ > 65535) {
      fail(fmt::format("its highest value is {}, not 1 to 65535", highest_));
    }
    shape_ = file.shape(width_, height_, format_for_codes(highest_));
  }
  PnmFile(const PnmFile&) = delete;
  PnmFile& operator=(const PnmFile&) = delete;

  ImageShape shape() const { return shape_; }

  DecodedImage decode() {
    if (is_plain()) {
      if (text_.size() - at_ < std::uint64_t{depth_} * width_ * height_) file_.truncated();
      fill([&](int, int) { return plain_sample(); });
      skip_blanks();
      if (at_ < text_.size() && !notes_more_images(text_.substr(at_))) {
        fail(fmt::format("there are more values than {}x{} calls for", width_, height_));
      }
      return std::move(decoded_);
    }
    const std::size_t count = std::size_t{depth_} * width_;
    const std::size_t pitch = is_bitmap() ? (count + 7) / 8 : highest_ > 255 ? 2 * count : count;
    const auto* raster = reinterpret_cast<const std::uint8_t*>(find_raster(pitch * height_).data());
    if (is_bitmap()) {
      fill([&](int y, int i) { return raster[y * pitch + i / 8] >> (7 - i % 8) & 1U; });
    } else if (highest_ > 255) {
      fill([&](int y, int i) {
        const std::uint8_t* pair = raster + y * pitch + 2 * i;
        return pair[0] * 256U + pair[1];
      });
    } else {
      fill([&](int y, int i) -> unsigned { return raster[y * pitch + i]; });
    }
    return std::move(decoded_);
  }

 private:
  bool is_plain() const { return kind_ <= 3; }
  bool is_bitmap() const { return kind_ == 1 || kind_ == 4; }

  [[noreturn]] void fail(const std::string& what) const {
    const auto line = 1 + std::count(text_.begin(), text_.begin() + at_, '\n');
    file_.corrupt(fmt::format("line {}", line), what);
  }

  void skip_line() { at_ = std::min(text_.find_first_of("\r\n", at_), text_.size()); }

  /// And comments.
  void skip_blanks() {
    while (at_ < text_.size() && (is_pnm_blank(text_[at_]) || text_[at_] == '#')) {
      if (text_[at_++] == '#') skip_line();
    }
  }

  std::string_view word() {
    skip_blanks();
    const std::size_t begin = at_;
    while (at_ < text_.size() && !is_pnm_blank(text_[at_]) && text_[at_] != '#') ++at_;
    if (at_ == begin) file_.truncated();
    return text_.substr(begin, at_ - begin);
  }

  std::uint32_t number(const char* meaning) {
    const std::string_view digits = word();
    const char* end = digits.data() + digits.size();
    std::uint32_t value = 0;
    const auto [stop, error] = std::from_chars(digits.data(), end, value);
    if (stop != end || error != std::errc()) {
      fail(fmt::format("{} is \"{}\", not a whole number from 0 up", meaning, excerpt(digits)));
    }
    return value;
  }

  unsigned plain_sample() {
    if (!is_bitmap()) return number("a value");
    // Bits need no blanks between them.
    skip_blanks();
    if (at_ == text_.size()) file_.truncated();
    if (text_[at_] != '0' && text_[at_] != '1') fail("a pixel is neither 0 nor 1");
    return text_[at_++] - '0';
  }

  void read_pam_header() {
    std::string type;
    for (std::string_view key = word(); key != "ENDHDR"; key = word()) {
      if (key == "TUPLTYPE") {
        const std::size_t begin = at_;
        skip_line();
        for (const char c : text_.substr(begin, at_ - begin)) {
          if (!is_pnm_blank(c)) type += c;
        }
        continue;
      }
      std::uint32_t* field = key == "WIDTH"    ? &width_
                             : key == "HEIGHT" ? &height_
                             : key == "DEPTH"  ? &depth_
                             : key == "MAXVAL" ? &highest_
                                               : nullptr;
      if (field == nullptr) fail(fmt::format("PAM has no key \"{}\"", excerpt(key)));
      *field = number("the key's value");
    }
    const bool is_gray = type.starts_with("GRAY") || type.starts_with("BLACKANDWHITE");
    colors_ = is_gray || depth_ < 3 ? 1 : 3;
    const bool is_known = type.empty() || is_gray || (type.starts_with("RGB") && depth_ >= 3);
    if (!is_known || depth_ < 1 || depth_ > colors_ + 1) {
      file_.unsupported(fmt::format("PAM of depth {} and type \"{}\"", depth_, excerpt(type)),
                        "save it as GRAYSCALE or RGB, with _ALPHA or without");
    }
  }

  bool notes_more_images(std::string_view rest) {
    if (!starts_with_magic(rest)) return false;
    decoded_.warn("more images follow in the file; the first is read");
    return true;
  }

  /// One blank ends the header. Any other bytes before the raster would shift every pixel, so what
  /// is left over must be explained.
  std::string_view find_raster(std::uint64_t size) {
    const bool has_crlf = text_.substr(0, at_).find("\r\n") != std::string_view::npos;
    if (text_.substr(at_).starts_with('#')) skip_line();
    std::string_view rest = text_.substr(std::min(at_ + 1, text_.size()));
    const bool ends_with_crlf = text_.substr(at_).starts_with("\r\n");
    if (rest.size() < size + (has_crlf && ends_with_crlf ? 1 : 0)) file_.truncated();
    if (rest.size() == size) return rest;

    if (ends_with_crlf &&
        (has_crlf || rest.size() == size + 1 || !is_all_blank(rest.substr(size)))) {
      rest.remove_prefix(1);
      if (rest.size() > size && undo_text_mode(rest, size)) return storage_;
    }
    const std::string_view tail = rest.substr(size);
    const std::string_view head = rest.substr(0, tail.size());
    // A header such as "255 \n" has not ended its line yet.
    if (text_[at_] == ' ' && is_all_blank(head) && head.ends_with('\n')) {
      return rest.substr(head.size());
    }
    if (is_all_blank(tail) || notes_more_images(tail)) return rest;
    if (is_all_blank(head)) return rest.substr(head.size());
    file_.corrupt("pixel data", fmt::format("{}x{} calls for {} bytes, and there are {}", width_,
                                            height_, size, rest.size()));
  }

  /// On Windows, a file opened without "b" gets a 13 before every 10.
  bool undo_text_mode(std::string_view raster, std::uint64_t size) {
    storage_.clear();
    for (std::size_t i = 0; i < raster.size(); ++i) {
      if (raster[i] == '\n' && (i == 0 || raster[i - 1] != '\r')) return false;
      if (raster[i] == '\n') storage_.pop_back();
      storage_ += raster[i];
    }
    if (storage_.size() != size && (storage_.size() != size + 1 || storage_.back() != '\n')) {
      return false;
    }
    // A last line end alone is no sign of it.
    if (raster.size() == size + 2 && storage_.size() == size + 1) return false;
    decoded_.warn("it was written in text mode, which is undone here; open it with \"wb\"");
    return true;
  }

  /// sample(y, i) gives sample i of row y, and is called in the order of the file.
  template <typename Sample>
  void fill(Sample sample) {
    decoded_.image = Image(shape_.width, shape_.height, shape_.format, Curve::srgb());
    if (shape_.format == PixelFormat::rgba8) return fill_with<std::uint8_t>(sample);
    fill_with<std::uint16_t>(sample);
  }

  template <typename Code, typename Sample>
  void fill_with(Sample sample) {
    constexpr std::uint64_t one = std::numeric_limits<Code>::max();
    std::vector<Code> code_of(highest_ + 1);
    for (std::uint32_t v = 0; v <= highest_; ++v)
      code_of[v] = (2 * one * v + highest_) / (2 * highest_);
    if (is_bitmap()) std::swap(code_of[0], code_of[1]);  // There, 1 is black.

    std::uint8_t* to = decoded_.image.bytes().data();
    for (int y = 0; y < shape_.height; ++y) {
      for (int x = 0, i = 0; x < shape_.width; ++x) {
        std::array<Code, 4> pixel = {0, 0, 0, one};
        for (std::uint32_t c = 0; c < depth_; ++c) {
          const unsigned value = sample(y, i++);
          if (value > highest_) too_high(value, y);
          pixel[c < colors_ ? c : 3] = code_of[value];
        }
        if (colors_ == 1) pixel[1] = pixel[2] = pixel[0];
        std::memcpy(to, pixel.data(), sizeof pixel);
        to += sizeof pixel;
      }
    }
  }

  [[noreturn]] void too_high(unsigned value, int y) const {
    const std::string what =
        fmt::format("the value {} is above the header's highest, {}", value, highest_);
    if (is_plain()) fail(what);
    file_.corrupt(fmt::format("row {}", y), what);
  }

  const ImageSource& file_;
  std::string storage_;  ///< The text or the raster, if it had to be changed.
  std::string_view text_;
  std::size_t at_ = 0;
  int kind_ = 0;
  std::uint32_t width_ = 0;
  std::uint32_t height_ = 0;
  std::uint32_t depth_ = 0;   ///< Samples a pixel.
  std::uint32_t colors_ = 0;  ///< 1 or 3. A further sample is alpha.
  std::uint32_t highest_ = 0;
  ImageShape shape_;
  DecodedImage decoded_;
};

}  // namespace

bool looks_like_pnm(const ImageSource& file) {
  return starts_with_magic(decode_text(file.text().substr(0, 64)));
}

ImageShape pnm_shape(const ImageSource& file) { return PnmFile(file).shape(); }

DecodedImage decode_pnm(const ImageSource& file, ImageShape /*shape*/) {
  return PnmFile(file).decode();
}

}  // namespace graycard

#include "image/tiff_page.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <new>

#include "image/shared_library.h"

namespace graycard {
namespace {

struct Tiff {
  SharedLibrary library;
  GRAYCARD_IMPORT(TIFFOpenOptionsAlloc);
  GRAYCARD_IMPORT(TIFFOpenOptionsFree);
  GRAYCARD_IMPORT(TIFFOpenOptionsSetErrorHandlerExtR);
  GRAYCARD_IMPORT(TIFFOpenOptionsSetWarningHandlerExtR);
  GRAYCARD_IMPORT(TIFFClientOpenExt);
  GRAYCARD_IMPORT(TIFFClose);
  GRAYCARD_IMPORT(TIFFNumberOfDirectories);
  GRAYCARD_IMPORT(TIFFSetDirectory);
  GRAYCARD_IMPORT(TIFFVGetField);
  GRAYCARD_IMPORT(TIFFIsTiled);
  GRAYCARD_IMPORT(TIFFComputeStrip);
  GRAYCARD_IMPORT(TIFFComputeTile);
  GRAYCARD_IMPORT(TIFFReadEncodedStrip);
  GRAYCARD_IMPORT(TIFFReadEncodedTile);
  GRAYCARD_IMPORT(TIFFReadRGBAImageOriented);
};

const Tiff& libtiff(const ImageSource& file) {
  static const Tiff loaded{{Library::tiff, file.name}};
  return loaded;
}

}  // namespace

TiffPage::TiffPage(const ImageSource& file)
    : file_(file),
      stream_(std::make_unique<Stream>(Stream{file.bytes})),
      tiff_(open(), libtiff(file).TIFFClose) {
  // libtiff goes on without a tag that it cannot reach, even the palette.
  if (!tiff_ || stream_->past_end) fail("header");
  const Tiff& api = libtiff(file);
  pages_ = {std::max<std::uint64_t>(api.TIFFNumberOfDirectories(tiff_.get()), 1), "pages"};
  const auto page = static_cast<tdir_t>(pages_.choose(file));
  if (page > 0 && api.TIFFSetDirectory(tiff_.get(), page) == 0) fail("header");
  // What went wrong so far did no harm, and is not the cause of a later failure.
  *stream_ = {file.bytes, stream_->position};
}

TIFF* TiffPage::open() const {
  const auto read = [](thandle_t handle, void* to, tmsize_t wanted) {
    Stream& stream = *static_cast<Stream*>(handle);
    const auto rest = stream.bytes.subspan(std::min<toff_t>(stream.position, stream.bytes.size()));
    const tmsize_t count = std::min(wanted, static_cast<tmsize_t>(rest.size()));
    stream.past_end |= count < wanted;
    std::copy_n(rest.begin(), count, static_cast<std::uint8_t*>(to));
    stream.position += count;
    return count;
  };
  const auto seek = [](thandle_t handle, toff_t offset, int origin) {
    Stream& stream = *static_cast<Stream*>(handle);
    if (origin == SEEK_CUR) offset += stream.position;
    if (origin == SEEK_END) offset += stream.bytes.size();
    return stream.position = offset;
  };
  const auto size = [](thandle_t handle) -> toff_t {
    return static_cast<Stream*>(handle)->bytes.size();
  };
  const auto write = [](thandle_t, void*, tmsize_t) -> tmsize_t { return 0; };
  const auto close = [](thandle_t) { return 0; };
  const auto on_error = [](TIFF*, void* handle, const char*, const char* format, va_list values) {
    auto& text = static_cast<Stream*>(handle)->first_error;
    if (text[0] == '\0') std::vsnprintf(text.data(), text.size(), format, values);
    return 1;
  };
  const auto on_warning = [](TIFF*, void*, const char*, const char*, va_list) { return 1; };

  const Tiff& api = libtiff(file_);
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(
      api.TIFFOpenOptionsAlloc(), api.TIFFOpenOptionsFree);
  if (!options) throw std::bad_alloc();
  api.TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_error, stream_.get());
  api.TIFFOpenOptionsSetWarningHandlerExtR(options.get(), on_warning, nullptr);
  return api.TIFFClientOpenExt("TIFF", "rm", stream_.get(), read, write, seek, close, size, nullptr,
                               nullptr, options.get());
}

bool TiffPage::get_field(std::uint32_t tag, ...) const {
  const Tiff& api = libtiff(file_);
  va_list values;
  va_start(values, tag);
  const int found = api.TIFFVGetField(tiff_.get(), tag, values);
  va_end(values);
  return found != 0;
}

bool TiffPage::is_tiled() const { return libtiff(file_).TIFFIsTiled(tiff_.get()) != 0; }

void TiffPage::read_chunk(int x, int y, int plane, std::span<std::uint8_t> to) const {
  const Tiff& api = libtiff(file_);
  TIFF* tiff = tiff_.get();
  const auto size = static_cast<tmsize_t>(to.size());
  const tmsize_t got =
      is_tiled()
          ? api.TIFFReadEncodedTile(tiff, api.TIFFComputeTile(tiff, x, y, 0, plane), to.data(),
                                    size)
          : api.TIFFReadEncodedStrip(tiff, api.TIFFComputeStrip(tiff, y, plane), to.data(), size);
  if (got != size) fail(fmt::format("row {}", y));
}

void TiffPage::read_rgba8(Image& image) const {
  auto* words = reinterpret_cast<std::uint32_t*>(image.bytes().data());
  const int as_stored = field<std::uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
  if (libtiff(file_).TIFFReadRGBAImageOriented(tiff_.get(), image.width(), image.height(), words,
                                               as_stored, 1) == 0) {
    fail("pixel data");
  }
}

void TiffPage::fail(const std::string& place) const {
  if (stream_->past_end) file_.truncated();
  const std::string_view error = stream_->first_error.data();
  if (tiff_ &&
      (error.find("not configured") != error.npos || error.find("not implemented") != error.npos)) {
    file_.unsupported(fmt::format("TIFF compression {}", field<std::uint16_t>(TIFFTAG_COMPRESSION)),
                      "save it with Deflate or LZW");
  }
  file_.corrupt(place,
                error.empty() ? "too little data" : fmt::format("libtiff says \"{}\"", error));
}

}  // namespace graycard

// OpenEXR in and out. The image is the display window of the chosen part.
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfOutputFile.h>
#include <ImfPartType.h>
#include <ImfVersion.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "color/pixel_format.h"
#include "graycard/error.h"
#include "image/codecs.h"
#include "image/convert.h"
#include "image/exr_layers.h"

namespace graycard {
namespace {

constexpr std::size_t exr_pixel_bytes = 4 * sizeof(float);

class InputStream : public Imf::IStream {
 public:
  explicit InputStream(const ImageSource& file) : Imf::IStream(file.name.c_str()), file_(file) {}

  bool read(char* to, int count) override {
    std::copy_n(file_.at(position_, count).begin(), count, to);
    position_ += count;
    return position_ < file_.bytes.size();
  }
  std::uint64_t tellg() override { return position_; }
  void seekg(std::uint64_t position) override { position_ = position; }

 private:
  const ImageSource& file_;
  std::uint64_t position_ = 0;
};

class OutputStream : public Imf::OStream {
 public:
  explicit OutputStream(Bytes& bytes) : Imf::OStream("memory"), bytes_(bytes) {}

  void write(const char* from, int count) override {
    bytes_.resize(std::max<std::size_t>(bytes_.size(), position_ + count));
    std::copy_n(from, count, bytes_.data() + position_);
    position_ += count;
  }
  std::uint64_t tellp() override { return position_; }
  void seekp(std::uint64_t position) override { position_ = position; }

 private:
  Bytes& bytes_;
  std::uint64_t position_ = 0;
};

/// Turns OpenEXR's exceptions into ours.
template <typename Work>
auto guarded(const ImageSource& file, const char* place, Work work) {
  try {
    return work();
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    const std::string_view what = error.what();
    file.corrupt(place, std::string(what.substr(0, what.find_last_not_of(". ") + 1)));
  }
}

/// OpenEXR allocates whatever size an attribute claims before it reads it.
void check_attribute_sizes(const ImageSource& file, std::size_t at) {
  while (file.byte(at) != 0) {
    for (int strings = 0; strings < 2; ++at) strings += file.byte(at) == 0 ? 1 : 0;
    at += 4 + file.at(at + 4, file.little_endian(at, 4)).size();
  }
}

ImageShape shape_of(const ImageSource& file, const Imath::Box2i& window) {
  return file.shape(std::int64_t{window.max.x} - window.min.x + 1,
                    std::int64_t{window.max.y} - window.min.y + 1, PixelFormat::rgba32f);
}

/// Of each part, with the sizes checked that OpenEXR allocates tables by.
std::vector<Imf::Header> read_exr_headers(const ImageSource& file) {
  int version = static_cast<int>(file.little_endian(4, 4));
  const bool has_parts = Imf::isMultiPart(version);
  if (Imf::isNonImage(version) && !has_parts) file.unsupported("deep EXR", "flatten it");
  InputStream stream(file);
  stream.seekg(8);
  std::vector<Imf::Header> headers;
  std::uint64_t chunks = 0;
  do {
    check_attribute_sizes(file, stream.tellg());
    Imf::Header& header = headers.emplace_back();
    header.readFrom(stream, version);
    const ImageShape data = shape_of(file, header.dataWindow());
    // No compression puts more than 256 rows in a chunk.
    ImageShape chunk{data.width, 256};
    if (header.hasTileDescription()) {
      chunk = file.shape(header.tileDescription().xSize, header.tileDescription().ySize, {});
    }
    chunks += std::uint64_t{1} * ((data.width - 1) / chunk.width + 1) *
              ((data.height - 1) / chunk.height + 1);
  } while (has_parts && file.byte(stream.tellg()) != 0);
  // The table that follows has an offset for each chunk.
  file.at(stream.tellg(), 8 * chunks);
  return headers;
}

ExrChoice choose_channels(const ImageSource& file, const std::vector<Imf::Header>& headers) {
  std::vector<ExrPart> parts;
  for (const Imf::Header& header : headers) {
    ExrPart& part = parts.emplace_back();
    if (headers.size() > 1 && header.hasName()) part.name = header.name();
    for (auto each = header.channels().begin(); each != header.channels().end(); ++each) {
      part.channels.emplace_back(each.name());
    }
  }
  ExrChoice choice = choose_exr_layer(file, parts);
  const Imf::Header& chosen = headers[choice.part];
  if (chosen.hasType() && Imf::isDeepData(chosen.type()))
    file.unsupported("deep EXR", "flatten it");
  return choice;
}

Image read_data_window(const ImageSource& file, Imf::InputPart& input,
                       const std::array<std::string, 4>& names) {
  const Imf::ChannelList& list = input.header().channels();
  const bool gray = !names[0].empty() && names[0] == names[1];
  const Imath::Box2i window = input.header().dataWindow();
  const ImageShape shape = shape_of(file, window);
  // Even DWA, on one channel of one value, does not compress this well.
  constexpr std::uint64_t best_ratio = 1 << 17;
  if (shape.bytes() / best_ratio > file.bytes.size()) file.check_growth(shape.bytes());

  Image image(shape.width, shape.height, shape.format, Curve::linear());
  const auto bytes = image.bytes();
  Imf::FrameBuffer slices;
  for (int c = 0; c < 4; c += gray ? 3 : 1) {
    const Imf::Channel* channel = list.findChannel(names[c]);
    if (channel != nullptr && (channel->xSampling != 1 || channel->ySampling != 1)) {
      file.unsupported("EXR with subsampled channels", "save it at full resolution");
    }
    // A channel that the file lacks is filled with the last argument.
    slices.insert(names[c].empty() ? fmt::format("(absent {})", c) : names[c],
                  Imf::Slice::Make(Imf::FLOAT, &bytes[c * sizeof(float)], window, exr_pixel_bytes,
                                   exr_pixel_bytes * shape.width, 1, 1, c == 3 ? 1 : 0));
  }
  input.setFrameBuffer(slices);
  input.readPixels(window.min.y, window.max.y);
  for (std::size_t i = 0; gray && i < bytes.size(); i += exr_pixel_bytes) {
    for (int c = 1; c < 3; ++c)
      std::memcpy(&bytes[i + c * sizeof(float)], &bytes[i], sizeof(float));
  }
  return image;
}

/// What the data does not cover is zero, as OpenEXR defines it.
Image place_in_display_window(const Image& data, const Imf::Header& header, ImageShape shape) {
  const Imath::Box2i& from = header.dataWindow();
  const Imath::Box2i& to = header.displayWindow();
  Image image(shape.width, shape.height, shape.format, Curve::linear());
  const int left = std::max(from.min.x, to.min.x);
  const int right = std::min(from.max.x, to.max.x);
  const int bottom = std::min(from.max.y, to.max.y);
  for (int y = std::max(from.min.y, to.min.y); left <= right && y <= bottom; ++y) {
    std::memcpy(&image.row(y - to.min.y)[(left - to.min.x) * exr_pixel_bytes],
                &data.row(y - from.min.y)[(left - from.min.x) * exr_pixel_bytes],
                (right - left + 1) * exr_pixel_bytes);
  }
  return image;
}

}  // namespace

ImageShape exr_shape(const ImageSource& file) {
  return guarded(file, "header", [&] {
    const std::vector<Imf::Header> headers = read_exr_headers(file);
    const Imf::Header& header = headers[choose_channels(file, headers).part];
    const ImageShape shape = shape_of(file, header.displayWindow());
    // Zeros around the data cost the file nothing. Up to an 8K square they are an ordinary crop.
    constexpr std::uint64_t crop_bytes = exr_pixel_bytes * 8192 * 8192;
    if (shape.bytes() > shape_of(file, header.dataWindow()).bytes() + crop_bytes) {
      file.check_growth(shape.bytes());
    }
    return shape;
  });
}

DecodedImage decode_exr(const ImageSource& file, ImageShape shape) {
  return guarded(file, "pixel data", [&] {
    const ExrChoice choice = choose_channels(file, read_exr_headers(file));
    InputStream stream(file);
    Imf::MultiPartInputFile parts(stream, 0, /*reconstructChunkOffsetTable=*/false);
    if (!parts.partComplete(choice.part)) file.truncated();
    Imf::InputPart input(parts, choice.part);
    const Imf::Header& header = input.header();
    DecodedImage decoded{read_data_window(file, input, choice.channels)};
    decoded.warning = choice.warning;
    if (header.dataWindow() != header.displayWindow()) {
      decoded.image = place_in_display_window(decoded.image, header, shape);
    }
    if (header.compression() == Imf::DWAA_COMPRESSION ||
        header.compression() == Imf::DWAB_COMPRESSION) {
      decoded.warn(
          "OpenEXR decodes DWA compression with different rounding on different CPUs; for the "
          "same bits everywhere, convert the file once and use the copy");
    }
    return decoded;
  });
}

Bytes encode_exr(const Image& image) {
  const Imf::PixelType type = image.format() == PixelFormat::rgba16f ? Imf::HALF : Imf::FLOAT;
  const std::size_t stride = bytes_per_pixel(image.format());
  Imf::Header header(image.width(), image.height());
  header.compression() = Imf::ZIP_COMPRESSION;
  Imf::FrameBuffer slices;
  constexpr std::array names = {"R", "G", "B", "A"};
  for (int c = 0, count = is_opaque(image) ? 3 : 4; c < count; ++c) {
    header.channels().insert(names[c], Imf::Channel(type));
    slices.insert(names[c], Imf::Slice::Make(type, &image.bytes()[c * stride / 4],
                                             header.dataWindow(), stride, stride * image.width()));
  }
  Bytes bytes;
  OutputStream stream(bytes);
  {
    // Its destructor writes the table of offsets.
    Imf::OutputFile output(stream, header, 0);
    output.setFrameBuffer(slices);
    output.writePixels(image.height());
  }
  return bytes;
}

}  // namespace graycard

// Reading JPEG: walks the segments (ITU-T T.81, annex B) to refuse what stb_image would misread.
#include <fmt/core.h>

#include <bitset>
#include <numeric>

#include "image/codecs.h"
#include "image/jpeg_tables.h"

namespace graycard {
namespace {

constexpr int progressive_frame = 0xc2;
constexpr int huffman_tables = 0xc4;
constexpr int end_of_image = 0xd9;
constexpr int start_of_scan = 0xda;
constexpr int quantization_tables = 0xdb;
constexpr int icc_application = 0xe2;
/// Encoders write about ten. Each costs a pass over the image, however few bytes it has.
constexpr int max_scans = 256;

struct Segment {
  int marker = 0;
  std::size_t begin = 2;  ///< After the length.
  std::size_t end = 2;
};

bool is_frame(int marker) {
  return (marker & 0xf0) == 0xc0 && marker != huffman_tables && marker != 0xc8 && marker != 0xcc;
}

/// Skips entropy-coded data, restart markers and fill bytes.
Segment next_segment(const ImageSource& file, const Segment& previous) {
  for (std::size_t at = previous.end;; ++at) {
    at = file.text().find('\xff', at);
    if (at == std::string_view::npos) file.truncated();
    const int marker = file.byte(at + 1);
    if (marker == 0 || marker == 0xff || (marker & 0xf8) == 0xd0) continue;
    if (marker == end_of_image) return {marker, at + 2, at + 2};
    const std::size_t length = file.big_endian(at + 2, 2);
    if (length < 2) file.corrupt(fmt::format("byte {}", at), "a segment's length is wrong");
    file.at(at + 2, length);
    return {marker, at + 4, at + 2 + length};
  }
}

/// A bit for each Huffman table, at its class (0 for DC, 1 for AC) times 16 plus its number.
using HuffmanTables = std::bitset<256>;

/// stb_image writes past its arrays for a table of more than 256 codes.
HuffmanTables tables_defined(const ImageSource& file, const Segment& segment) {
  HuffmanTables tables;
  for (std::size_t at = segment.begin; at < segment.end;) {
    tables.set(file.byte(at));
    const auto counts = file.at(at + 1, 16);
    const int codes = std::accumulate(counts.begin(), counts.end(), 0);
    at += 17 + codes;
    if (codes > 256 || at > segment.end) file.corrupt("DHT segment", "a table has too many codes");
  }
  return tables;
}

HuffmanTables tables_used(const ImageSource& file, const Segment& scan, bool progressive) {
  HuffmanTables tables;
  if (scan.begin == scan.end) return tables;
  const std::size_t components = file.byte(scan.begin);
  const std::size_t spectrum = scan.begin + 1 + 2 * components;
  if (spectrum + 3 > scan.end) return tables;
  // A progressive scan has DC or AC coefficients, and refines DC ones with plain bits.
  const bool has_dc = file.byte(spectrum) == 0;
  const bool refines = file.byte(spectrum + 2) >> 4 != 0;
  for (std::size_t i = 0; i < components; ++i) {
    const int numbers = file.byte(scan.begin + 2 + 2 * i);
    if (!progressive || (has_dc && !refines)) tables.set(numbers >> 4);
    if (!progressive || !has_dc) tables.set(16 + (numbers & 15));
  }
  return tables;
}

}  // namespace

ImageShape jpeg_shape(const ImageSource& file) {
  Segment frame;
  while (!is_frame(frame.marker)) {
    frame = next_segment(file, frame);
    if (frame.marker == end_of_image) file.corrupt("header", "it has no frame");
  }
  const char* remedy = "save it as an 8-bit baseline or progressive JPEG";
  if (frame.marker > 0xc8) file.unsupported("JPEG with arithmetic coding", remedy);
  if (frame.marker > progressive_frame) file.unsupported("lossless or hierarchical JPEG", remedy);
  const int bits = file.byte(frame.begin);
  if (bits != 8) file.unsupported(fmt::format("{}-bit JPEG", bits), remedy);
  return file.shape(file.big_endian(frame.begin + 3, 2), file.big_endian(frame.begin + 1, 2),
                    PixelFormat::rgba8);
}

DecodedImage decode_jpeg(const ImageSource& file, ImageShape shape) {
  DecodedImage decoded;
  int scans = 0;
  bool progressive = false;
  bool quantized = false;
  HuffmanTables defined;
  HuffmanTables missing;
  std::uint64_t scan_bytes = 0;
  for (Segment segment; segment.marker != end_of_image;) {
    const Segment previous = segment;
    segment = next_segment(file, previous);
    if (previous.marker == start_of_scan) scan_bytes += segment.begin - previous.end;
    progressive |= segment.marker == progressive_frame;
    quantized |= segment.marker == quantization_tables;
    if (segment.marker == huffman_tables) defined |= tables_defined(file, segment);
    if (segment.marker == start_of_scan) {
      ++scans;
      missing |= tables_used(file, segment, progressive) & ~defined;
    }
    if (segment.marker == icc_application && file.has(segment.begin, "ICC_PROFILE")) {
      note_icc_profile(file.text().substr(segment.begin, segment.end - segment.begin), decoded);
    }
  }
  // Every block of 64 pixels takes at least a bit.
  if (scans == 0 || scan_bytes * 8 * 64 < static_cast<std::uint64_t>(shape.width) * shape.height) {
    file.corrupt("scan", fmt::format("too little data for {}x{}", shape.width, shape.height));
  }
  if (scans > max_scans) {
    file.unsupported(fmt::format("JPEG with more than {} scans", max_scans), "save it again");
  }
  if (!quantized) file.corrupt("header", "it has no quantization table");
  constexpr HuffmanTables typical = 0x30003;
  if ((missing & ~typical).any()) file.corrupt("scan", "it uses a Huffman table that it lacks");
  Bytes completed;
  if (missing.any()) {
    // Straight after the first marker, so that the file's own tables replace them.
    append(completed, file.bytes.first(2));
    append(completed, typical_huffman_tables);
    append(completed, file.bytes.subspan(2));
  }
  decoded.image = decode_with_stb(
      {missing.any() ? std::span<const std::uint8_t>(completed) : file.bytes, file.name}, shape);
  return decoded;
}

}  // namespace graycard

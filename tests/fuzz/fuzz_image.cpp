// The input is an image file of any format, or of the one that GRAYCARD_FUZZ_SIGNATURE starts.
#include <libdeflate.h>

#include <algorithm>
#include <cstdlib>

#include "harness.h"
#include "image/decode.h"

namespace {

/// A changed PNG would otherwise never get past its checksums.
void mend_png_checksums(std::span<std::uint8_t> file) {
  constexpr std::size_t signature = 8;
  constexpr std::size_t framing = 12;  // A chunk's length, type and checksum.
  for (std::size_t at = signature; at + framing <= file.size();) {
    std::size_t length = 0;
    for (int i = 0; i < 4; ++i) length = length << 8 | file[at + i];
    if (length > file.size() - at - framing) return;
    const std::uint32_t checksum = libdeflate_crc32(0, &file[at + 4], length + 4);
    for (int i = 0; i < 4; ++i) file[at + 8 + length + i] = checksum >> (24 - 8 * i);
    at += framing + length;
  }
}

void check_mips(const graycard::DecodedImage& decoded) {
  const graycard::Image* above = &decoded.image;
  for (const graycard::Image& level : decoded.mips) {
    if (above->width() * above->height() == 1 || level.format() != above->format() ||
        level.width() != std::max(above->width() / 2, 1) ||
        level.height() != std::max(above->height() / 2, 1)) {
      std::abort();
    }
    above = &level;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace graycard;
  static const char* const signature = std::getenv("GRAYCARD_FUZZ_SIGNATURE");
  if (signature != nullptr && !fuzz::as_text(data, size).starts_with(signature)) return 0;
  const char* other_layer = size % 4 == 0 ? "1" : size % 4 == 1 ? "-Z" : "Z";
  for (const char* name : {"", other_layer}) {
    fuzz::expect_success_or_error([&] {
      // Limits are checked against this figure, so it must be the true one.
      const std::uint64_t promised = decoded_bytes({data, size}, "input", {name});
      // Large images reach no further code, and take a thousand times as long.
      if (promised > (1 << 20)) return;
      const DecodedImage decoded = decode_image({data, size}, "input", {name});
      if (decoded.image.bytes().size() != promised) std::abort();
      check_mips(decoded);
    });
  }
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  size = LLVMFuzzerMutate(data, size, room);
  if (graycard::fuzz::as_text(data, size).starts_with("\x89PNG") && seed % 16 != 0) {
    mend_png_checksums({data, size});
  }
  return size;
}

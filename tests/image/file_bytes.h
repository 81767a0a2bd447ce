// Image files made byte by byte, and what they decode to.
#pragma once

#include <gmock/gmock.h>

#include <random>
#include <string>

#include "image/decode.h"
#include "image/source.h"
#include "support/files.h"
#include "support/images.h"
#include "support/program.h"

namespace graycard::test {

inline Bytes bytes_of(const std::string& text) { return {text.begin(), text.end()}; }

inline Bytes random_bytes(std::size_t count, unsigned seed = 1) {
  std::mt19937 random(seed);
  Bytes bytes(count);
  for (std::uint8_t& byte : bytes) byte = random();
  return bytes;
}

inline Bytes little_endian_words(std::initializer_list<std::size_t> words) {
  Bytes bytes;
  for (const std::size_t word : words) append_little_endian(bytes, word);
  return bytes;
}

inline DecodedImage decode_bytes(const Bytes& file, const std::string& layer = "") {
  DecodedImage decoded = decode_image(file, "file", {layer});
  EXPECT_EQ(decoded_bytes(file, "file", {layer}), decoded.image.bytes().size());
  return decoded;
}

inline std::string refusal(const Bytes& file, const std::string& layer = "") {
  return refusal_of([&] { decode_image(file, "file", {layer}); });
}

/// Over all channels, where the highest code is 1.
inline float largest_difference(const Image& a, const Image& b) {
  if (a.width() != b.width() || a.height() != b.height()) return INFINITY;
  const std::vector<float> first = values_of(a);
  const std::vector<float> second = values_of(b);
  float largest = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    largest = std::max(largest, std::abs(first[i] - second[i]));
  }
  return largest;
}

/// Has other programs make files in a folder of its own.
class OtherTools : public testing::Test {
 protected:
  void shell(const std::string& script) const {
    const Outcome outcome = run_tool({"sh", "-ec", script}, {folder.path()});
    EXPECT_EQ(outcome.status, 0) << script << ": " << outcome;
  }
  DecodedImage open(const std::string& name, const std::string& layer = "") const {
    return decode_bytes(read_file(folder / name), layer);
  }

  ScratchFolder folder;
};

}  // namespace graycard::test

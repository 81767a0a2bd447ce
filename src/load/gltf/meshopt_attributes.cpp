// By Appendix A of KHR_meshopt_compression. A stream is a header byte, blocks of up to 256
// elements, and a tail. A block holds, for each byte of an element in turn, that byte of every
// element's difference from the one before. The tail holds the element before the first, and says
// for each channel, which is four bytes of an element, how its differences were taken.
#include "load/gltf/meshopt_attributes.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace graycard::gltf {
namespace {

constexpr std::size_t group_size = 16;
constexpr std::size_t max_block_elements = 256;
constexpr std::size_t max_block_bytes = 8192;
constexpr std::size_t min_tail_size = 24;

/// One byte of the difference of each element in a block.
using BytePlane = std::array<std::uint8_t, max_block_elements>;

/// Past its end it yields zeros, and remembers that it did.
class StreamCursor {
 public:
  explicit StreamCursor(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  std::uint8_t next() { return at_++ < bytes_.size() ? bytes_[at_ - 1] : 0; }
  void copy_to(std::span<std::uint8_t> target) {
    for (std::uint8_t& byte : target) byte = next();
  }
  bool overran() const { return at_ > bytes_.size(); }
  bool is_at_end() const { return at_ == bytes_.size(); }

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t at_ = 0;
};

/// Two-bit fields are packed from the low end of each byte.
int field_of(std::span<const std::uint8_t> packed, std::size_t index) {
  return packed[index / 4] >> (index % 4 * 2) & 3;
}

/// Sixteen values of `bits` bits. A value of all ones stands for a whole byte that follows them.
void read_group(StreamCursor& cursor, int bits, std::span<std::uint8_t> values) {
  if (bits == 0) return;
  if (bits == 8) return cursor.copy_to(values);
  std::array<std::uint8_t, group_size / 2> packed{};
  cursor.copy_to(std::span(packed).first(group_size * bits / 8));
  const int escape = (1 << bits) - 1;
  for (std::size_t i = 0; i < group_size; ++i) {
    const std::size_t first_bit = i * bits;
    // Single bits start at the low end of a byte, and wider values at the high end.
    const std::size_t shift = bits == 1 ? first_bit % 8 : 8 - bits - first_bit % 8;
    const int value = packed[first_bit / 8] >> shift & escape;
    values[i] = value == escape ? cursor.next() : static_cast<std::uint8_t>(value);
  }
}

BytePlane read_plane(StreamCursor& cursor, int control, std::size_t count) {
  constexpr int all_zero = 2;
  constexpr int literal = 3;
  BytePlane plane{};
  if (control == literal) cursor.copy_to(std::span(plane).first(count));
  if (control == literal || control == all_zero) return plane;

  // Control 0 chooses among the first four of these, and control 1 among the last four.
  constexpr std::array widths = {0, 1, 2, 4, 8};
  const std::size_t groups = (count + group_size - 1) / group_size;
  std::array<std::uint8_t, max_block_elements / group_size / 4> choices{};
  cursor.copy_to(std::span(choices).first((groups + 3) / 4));
  for (std::size_t group = 0; group < groups; ++group) {
    read_group(cursor, widths[control + field_of(choices, group)],
               std::span(plane).subspan(group * group_size, group_size));
  }
  return plane;
}

/// Adds zigzag-coded differences to each lane of `bits` bits.
template <int bits>
std::uint32_t add_lanes(std::uint32_t previous, std::uint32_t differences) {
  constexpr std::uint32_t mask = (1U << bits) - 1;
  std::uint32_t sum = 0;
  for (int shift = 0; shift < 32; shift += bits) {
    const std::uint32_t code = differences >> shift & mask;
    const std::uint32_t difference = (code & 1) != 0 ? ~(code >> 1) : code >> 1;
    sum |= (((previous >> shift) + difference) & mask) << shift;
  }
  return sum;
}

/// A mode is 0 for bytes, 1 for 16-bit words, or 2 for XOR with a rotation in its high four bits.
bool is_channel_mode(std::uint8_t mode) { return mode < 2 || (mode & 15) == 2; }

std::uint32_t next_word(std::uint8_t mode, std::uint32_t previous, std::uint32_t difference) {
  if (mode == 0) return add_lanes<8>(previous, difference);
  if (mode == 1) return add_lanes<16>(previous, difference);
  return previous ^ std::rotr(difference, mode >> 4);
}

/// `previous` is the element before the block, and `modes` has a byte for each channel.
void read_block(StreamCursor& cursor, std::span<const std::uint8_t> modes,
                std::span<const std::uint8_t> previous, std::span<std::uint8_t> block) {
  const std::size_t stride = previous.size();
  const std::size_t count = block.size() / stride;
  std::array<std::uint8_t, 64> controls{};
  cursor.copy_to(std::span(controls).first(modes.size()));
  for (std::size_t channel = 0; channel < modes.size(); ++channel) {
    std::array<std::uint32_t, max_block_elements> differences{};
    for (std::size_t byte = 0; byte < 4; ++byte) {
      const BytePlane plane = read_plane(cursor, field_of(controls, channel * 4 + byte), count);
      for (std::size_t i = 0; i < count; ++i) differences[i] |= std::uint32_t{plane[i]} << 8 * byte;
    }
    std::uint32_t word = 0;
    std::memcpy(&word, &previous[channel * 4], sizeof word);
    for (std::size_t i = 0; i < count; ++i) {
      word = next_word(modes[channel], word, differences[i]);
      std::memcpy(&block[i * stride + channel * 4], &word, sizeof word);
    }
  }
}

}  // namespace

bool decode_meshopt_attributes(std::span<const std::uint8_t> stream, std::size_t stride,
                               std::span<std::uint8_t> elements) {
  const std::size_t channels = stride / 4;
  const std::size_t tail_size = std::max(stride + channels, min_tail_size);
  if (stream.size() < 1 + tail_size || stream[0] != meshopt_attributes_v1) return false;
  const std::span<const std::uint8_t> modes = stream.last(channels);
  if (!std::all_of(modes.begin(), modes.end(), is_channel_mode)) return false;

  StreamCursor cursor(stream.subspan(1, stream.size() - 1 - tail_size));
  std::span<const std::uint8_t> previous = stream.last(stride + channels).first(stride);
  const std::size_t block_size =
      stride * std::min(max_block_bytes / stride / group_size * group_size, max_block_elements);
  while (!elements.empty() && !cursor.overran()) {
    const std::span<std::uint8_t> block = elements.first(std::min(block_size, elements.size()));
    read_block(cursor, modes, previous, block);
    previous = block.last(stride);
    elements = elements.subspan(block.size());
  }
  return cursor.is_at_end();
}

}  // namespace graycard::gltf

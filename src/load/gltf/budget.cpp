#include "load/gltf/budget.h"

#include <fmt/core.h>

namespace graycard::gltf {
namespace {

constexpr std::uint64_t free_numbers = 16'000'000;
constexpr std::uint64_t free_numbers_with_draco = 64'000'000;
constexpr std::uint64_t numbers_per_byte = 256;
constexpr std::uint64_t free_drawn = 1'000'000;
constexpr std::uint64_t drawn_per_byte = 4096;

}  // namespace

void Budget::decode(std::uint64_t numbers, const std::string& place) {
  const std::uint64_t limit =
      (has_draco_ ? free_numbers_with_draco : free_numbers) + numbers_per_byte * bytes_;
  decoded_ += numbers;
  if (decoded_ > limit) refuse(place, fmt::format("expands past the limit of {} numbers", limit));
}

void Budget::draw(std::uint64_t elements, const std::string& place) {
  const std::uint64_t limit = free_drawn + drawn_per_byte * bytes_;
  drawn_ += elements;
  if (drawn_ > limit) {
    refuse(place, fmt::format("draws past the limit of {} vertices or triangles", limit));
  }
}

void Budget::refuse(const std::string& place, const std::string& excess) const {
  document_.fail(place, fmt::format("the model {} for its {} bytes of data; check its counts, or "
                                    "export it without compression",
                                    excess, bytes_));
}

}  // namespace graycard::gltf

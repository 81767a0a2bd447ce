#include "texture/image_memory.h"

#include <algorithm>
#include <numeric>

namespace graycard {

void ImageMemory::reset() {
  for (auto& [place, plane] : planes_) plane.is_current = false;
  for (std::uint64_t& changes : changes_) changes += changes > 0 ? 1 : 0;
}

std::uint64_t ImageMemory::version(int first_level, int levels) const {
  const auto first = changes_.begin() + first_level;
  return std::accumulate(first, first + levels, std::uint64_t{0});
}

const std::uint8_t* ImageMemory::first_contents(int level, int slice) const {
  if (level >= std::ssize(description.contents)) return nullptr;
  return &description.contents[level].bytes[description.slice_bytes(level) * slice];
}

const std::uint8_t* ImageMemory::read(int level, int slice) {
  const auto plane = planes_.find({level, slice});
  const bool is_written = plane != planes_.end() && plane->second.is_current;
  const std::uint8_t* contents = is_written ? nullptr : first_contents(level, slice);
  return contents != nullptr ? contents : make_current(level, slice, true);
}

std::uint8_t* ImageMemory::edit(int level, int slice, bool keeps) {
  ++changes_[level];
  return make_current(level, slice, keeps);
}

std::uint8_t* ImageMemory::make_current(int level, int slice, bool keeps) {
  Plane& plane = planes_[{level, slice}];
  const std::size_t size = description.slice_bytes(level);
  if (!plane.bytes) plane.bytes = make_large_array<std::uint8_t>(size);
  if (keeps && !plane.is_current) {
    const std::uint8_t* contents = first_contents(level, slice);
    contents != nullptr ? std::copy_n(contents, size, plane.bytes.get())
                        : std::fill_n(plane.bytes.get(), size, 0);
  }
  plane.is_current = true;
  return plane.bytes.get();
}

}  // namespace graycard

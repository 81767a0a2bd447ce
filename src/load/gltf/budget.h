// Keeps what a glTF file costs in proportion to the data that it holds.
#pragma once

#include <cstdint>
#include <string>

#include "load/gltf/document.h"

namespace graycard::gltf {

/// A few bytes of glTF can declare any amount of work: accessors need no data, everything can be
/// referred to many times, and compressed streams state their own size. So each step is paid for
/// here before it is taken, out of an allowance that grows with the bytes read.
class Budget {
 public:
  explicit Budget(const Document& document) : document_(document), bytes_(document.file_size()) {}

  /// Counts a buffer that was read from a file of its own.
  void earn(std::uint64_t bytes) { bytes_ += bytes; }
  /// Draco packs a regular grid of millions of triangles into a kilobyte, so it gets more for free.
  void allow_for_draco() { has_draco_ = true; }
  /// Each pose has the whole allowance.
  void start_pose() { decoded_ = drawn_ = 0; }

  /// Pays for making so many numbers of four bytes, or for work of that size.
  void decode(std::uint64_t numbers, const std::string& place);
  /// Pays for drawing so many vertices or triangles, or for work of that size.
  void draw(std::uint64_t elements, const std::string& place);

 private:
  [[noreturn]] void refuse(const std::string& place, const std::string& excess) const;

  const Document& document_;
  std::uint64_t bytes_;
  std::uint64_t decoded_ = 0;
  std::uint64_t drawn_ = 0;
  bool has_draco_ = false;
};

}  // namespace graycard::gltf

// What a shader asks of an image.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include "oracle/grid.h"
#include "oracle/spirv/module.h"

namespace graycard::oracle::spirv {

struct ImageRead {
  enum class Kind { sample, gather, fetch, lod, size, levels, samples };

  Kind kind = Kind::sample;
  std::uint32_t image = 0;
  std::uint32_t sampler = 0;
  spv::Dim dim = spv::Dim2D;
  bool arrayed = false;

  Vec3 place{0};  ///< After projection.
  double layer = 0;
  /// Without a level of detail, the changes of `place` over a pixel give one.
  std::optional<double> lod;
  Vec3 along_x{0};
  Vec3 along_y{0};
  double bias = 0;
  double least_lod = -std::numeric_limits<double>::infinity();
  Vec3 offset{0};
  std::optional<double> reference;
  int component = 0;
  int sample = 0;

  int axes() const {
    if (dim == spv::Dim1D || dim == spv::DimBuffer) return 1;
    return dim == spv::Dim3D || dim == spv::DimCube ? 3 : 2;
  }
};

}  // namespace graycard::oracle::spirv

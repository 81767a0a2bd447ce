// The seam between a program and the images that it reads.
#pragma once

#include <array>
#include <cstdint>

#include "core/batch.h"
#include "graycard/execution.h"
#include "program/interface.h"

namespace graycard {

struct SourceLine {
  std::uint32_t file = 0;    ///< Into Program::files.
  std::uint32_t number = 0;  ///< 0 if it is not known.

  bool operator==(const SourceLine&) const = default;
};

/// What an access may be given, each as one `T`.
template <typename T>
struct ImageOperands {
  T image, sampler;
  /// Projection has been applied. An array's layer comes last.
  std::array<T, 4> coordinates;
  /// Sampling has either a level of detail, or the gradients and perhaps a bias.
  T lod, bias, least_lod;
  std::array<T, 3> along_x, along_y;
  std::array<T, 3> offset;
  T reference, sample;

  template <typename Visit>
  void for_each(Visit visit) {
    for (T* each : {&image, &sampler, &lod, &bias, &least_lod, &reference, &sample}) visit(*each);
    for (T& each : coordinates) visit(each);
    for (auto* vector : {&along_x, &along_y, &offset}) {
      for (T& each : *vector) visit(each);
    }
  }
};

struct ImageOperation {
  enum class Kind { sample, gather, fetch, lod, size, levels, samples };

  Kind kind = Kind::sample;
  ImageType type;
  int component = 0;  ///< To gather.
  int channels = 4;   ///< How many of the result's are used, from the first.
  SourceLine line;
  std::uint32_t operands = 0;  ///< Where their registers start in Program::lists.
};

/// One operand of a batch. Integers are held as their bits.
struct Lanes {
  const float* words = nullptr;
  bool varies = false;

  explicit operator bool() const { return words != nullptr; }
  float operator[](int lane) const { return words[varies ? lane : 0]; }
};

class Images {
 public:
  virtual ~Images() = default;

  /// Fills the first `count` lanes of `result`. Invocations that are not running bring arbitrary
  /// handles and operands, so any must be safe. A lane's result must not depend on the others.
  virtual void access(Simd simd, const ImageOperation& access, std::uint32_t image,
                      std::uint32_t sampler, const ImageOperands<Lanes>& operands, int count,
                      BatchColors& result) const = 0;
};

}  // namespace graycard

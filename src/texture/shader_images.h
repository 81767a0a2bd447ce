// A program's image instructions, as calls of the sampler.
#pragma once

#include <memory>
#include <vector>

#include "program/image_access.h"
#include "texture/sampler.h"
#include "texture/view_texels.h"

namespace graycard {

/// What a handle stands for.
struct ImageUnit {
  std::shared_ptr<ViewTexels> view;  ///< Null for a sampler alone.
  Sampler sampler;
  /// A scene's texture, which `view` was made from.
  const Texture* source = nullptr;
  TextureCurves curves;
};

/// One invocation's read of an image.
struct ImageRead {
  ImageOperation access;
  const ViewTexels* view;
  std::uint32_t unit;
  std::vector<float> coordinates;  ///< As numbers, also where they were integers.
  std::optional<float> lod;
  std::vector<TexelRead> texels;
  std::array<float, 4> result;
};

class ShaderImages : public Images {
 public:
  explicit ShaderImages(std::vector<ImageUnit> units) : units_(std::move(units)) {}

  void access(Simd simd, const ImageOperation& access, std::uint32_t image, std::uint32_t sampler,
              const ImageOperands<Lanes>& operands, int count, BatchColors& result) const override;

  /// Repeats one lane's access, and says how it went. Absent for a query, which reads no texel.
  std::optional<ImageRead> trace(Simd simd, const ImageOperation& access,
                                 ImageOperands<Lanes> operands, int lane) const;

  /// Its texels are null if the handles stand for nothing.
  SampledTexture texture_for(const ImageOperation& access, std::uint32_t image,
                             std::uint32_t sampler) const;
  const std::vector<ImageUnit>& units() const { return units_; }

 private:
  std::vector<ImageUnit> units_;
};

}  // namespace graycard

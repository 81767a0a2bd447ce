#include "frame/prepared_assets.h"

#include "texture/environment.h"
#include "texture/view_texels.h"

namespace graycard {
namespace {

constexpr Sampler latitude_longitude = {.wrap = {Wrap::repeat, Wrap::clamp}};
constexpr Sampler clamped = {.wrap = {Wrap::clamp, Wrap::clamp}};

SampledTexture sampled(std::span<const Image> levels, const Sampler& sampler) {
  std::vector<const Image*> pointers;
  for (const Image& level : levels) pointers.push_back(&level);
  return {std::make_shared<TexelStore>(pointers, Curve::linear(), TexelStore::Layout::floats),
          sampler};
}

}  // namespace

std::shared_ptr<const ClusteredMesh> PreparedAssets::mesh(const std::shared_ptr<const Mesh>& mesh) {
  if (parent_) return parent_->mesh(mesh);
  return meshes_.get(mesh, [&] { return ClusteredMesh(*mesh); });
}

std::shared_ptr<const TexelStore> PreparedAssets::texels(const Texture& texture,
                                                         const TextureCurves& curves, Simd simd,
                                                         Halving halving) {
  const bool mipmapped = texture.sampler.mip_filter != MipFilter::none;
  const bool generated = texture.generates_mips();
  std::vector given = {texture.image};
  if (mipmapped) given.insert(given.end(), texture.mips.begin(), texture.mips.end());
  const TexelStore::Layout layout = faster_layout(
      std::int64_t{texture.image->width()} * texture.image->height(), curves.before_filter, simd);

  const auto key_of = [](Curve curve) { return CurveKey(curve.kind, curve.exponent); };
  const TexelKey key(given, generated, key_of(generated ? curves.mipmaps : Curve::linear()),
                     key_of(curves.before_filter), layout, halving);
  if (auto shared = parent_ ? parent_->texels_.find(key) : nullptr) return shared;
  return texels_.get(key, [&] {
    std::vector<Image> built;
    if (generated) built = build_mip_levels(*texture.image, curves.mipmaps, halving);
    std::vector<const Image*> levels;
    levels.reserve(given.size() + built.size());
    for (const auto& level : given) levels.push_back(level.get());
    for (const Image& level : built) levels.push_back(&level);
    return TexelStore(levels, curves.before_filter, layout);
  });
}

std::shared_ptr<const EnvironmentTextures> PreparedAssets::environment(
    const std::shared_ptr<const Image>& radiance) {
  if (parent_) return parent_->environment(radiance);
  return environments_.get(radiance, [&] {
    const EnvironmentMaps maps = prefilter_environment(*radiance);
    return EnvironmentTextures{sampled({&maps.diffuse, 1}, latitude_longitude),
                               sampled(maps.specular, latitude_longitude),
                               sampled({&specular_albedo_table(), 1}, clamped)};
  });
}

SampledTexture PreparedAssets::background(const std::shared_ptr<const Image>& radiance) {
  const Texture texture = {.image = radiance, .sampler = {.mip_filter = MipFilter::none}};
  return {texels(texture, {}, Simd::portable), latitude_longitude};
}

}  // namespace graycard

#include "diagnose/trial.h"

#include <cmath>

#include "color/pixel_format.h"
#include "core/execution.h"

namespace graycard {
namespace {

constexpr std::uint64_t telling_pixels = 128;
constexpr std::uint64_t sample_pixels = 8192;

Image undone(const Image& capture, const Suspect& suspect) {
  Image image = capture;
  const PixelFormat format = image.format();
  parallel_for_ranges(image.height(), 32, [&](std::size_t begin, std::size_t end) {
    std::vector<float> values(4 * static_cast<std::size_t>(image.width()));
    for (auto y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
      unpack_pixels(format, capture.row(suspect.upside_down ? image.height() - 1 - y : y), values);
      for (std::size_t i = 0; suspect.red_and_blue_swapped && i < values.size(); i += 4) {
        std::swap(values[i], values[i + 2]);
      }
      pack_pixels(format, values, image.row(y));
    }
  });
  return image;
}

PixelSet undone(const PixelSet& pixels, const Suspect& suspect) {
  return suspect.upside_down ? pixels.upside_down() : pixels;
}

/// All that a fault can change of the lights and of the shadows of masked casters.
std::vector<double> light_key(const SceneData& scene) {
  std::vector<double> key;
  const auto add_color = [&](const SceneColor& color) {
    const LinearRgba used = color.in(scene.pipeline);
    key.insert(key.end(), {used.r, used.g, used.b});
  };
  add_color(scene.ambient);
  for (const Light& light : scene.lights) add_color(light.color);
  for (const Material& material : scene.materials) {
    for (const TextureRole role : {TextureRole::color, TextureRole::alpha}) {
      const auto& binding = material.texture(role);
      if (material.alpha_mode != AlphaMode::mask || !binding) continue;
      key.insert(key.end(), {binding->uv_transform[2].x, binding->uv_transform[2].y,
                             binding->uv_transform[1].y,
                             static_cast<double>(binding->texture.sampler.mip_filter),
                             binding->texture.color_space ? 1.0 : 0.0});
    }
  }
  return key;
}

}  // namespace

Trial::TexelKey Trial::texel_key(const SceneData& scene) {
  const auto number = [](Curve curve) { return curve == Curve::srgb() ? 0 : curve.exponent; };
  TexelKey key;
  for (const Material& material : scene.materials) {
    for (int i = 0; i < texture_role_count; ++i) {
      const auto role = static_cast<TextureRole>(i);
      if (!reads_role(material, role)) continue;
      const Texture& texture = material.texture(role)->texture;
      const TextureCurves curves = texture_curves(texture, material.is_color(role), scene.pipeline);
      const bool mipmapped = texture.sampler.mip_filter != MipFilter::none;
      key.emplace_back(texture.image.get(), texture.sampler.mip_filter,
                       mipmapped ? number(curves.mipmaps) : 0, number(curves.before_filter));
    }
  }
  return key;
}

Trial::Trial(const Evidence& evidence)
    : evidence_(evidence),
      range_(evidence.capture.image.width(), evidence.capture.image.height(),
             evidence.capture.image.format()) {}

const Trial::View& Trial::view_for(const Suspect& suspect) {
  std::optional<View>& view =
      views_[(suspect.upside_down ? 1 : 0) + (suspect.red_and_blue_swapped ? 2 : 0)];
  if (view) return *view;
  PixelSet sample = evidence_.checked.thinned(sample_pixels);
  evidence_.outside.thinned(sample_pixels).for_each([&](int x, int y) { sample.add(x, y); });
  return view.emplace(
      View{undone(evidence_.capture.image, suspect), undone(evidence_.checked, suspect),
           undone(evidence_.outside.fullest_tile().thinned(telling_pixels), suspect),
           undone(sample, suspect)});
}

void Trial::prepare(const SceneData& scene) {
  if (TexelKey key = texel_key(scene); !assets_ || key != texel_key_) {
    texel_key_ = std::move(key);
    assets_ = std::make_shared<PreparedAssets>(evidence_.assets);
  }
  if (std::vector<double> key = light_key(scene); key != light_key_) {
    light_key_ = std::move(key);
    shadows_ = nullptr;
  }
}

RangeRenderer Trial::renderer_for(const Suspect& suspect, const Profile& profile) {
  prepare(suspect.subject.scene);
  return {suspect.subject, profile, evidence_.capture.image.format(), evidence_.simd, *assets_,
          shadows_,        memory_};
}

bool Trial::is_legal(RangeRenderer& renderer, const View& view, PixelSet pixels) {
  const Capture capture = {view.image, evidence_.capture.channels};
  // Only a suspect that explains nearly all of them is worth a second look.
  const std::uint64_t stragglers = std::min(pixels.count() / 32, most_stragglers(view.checked));
  renderer.draw_first(pixels, true, range_);
  range_.keep_outside(capture, pixels);
  // A wrong suspect nearly always fails here, on one tile's primitives.
  PixelSet few = pixels.fullest_tile().thinned(telling_pixels);
  renderer.draw_others(few, &capture, range_);
  if (few.count() > std::min(stragglers, telling_pixels / 4)) return false;
  range_.keep_outside(capture, pixels);
  renderer.draw_others(pixels, &capture, range_);
  if (pixels.count() <= stragglers) renderer.look_again(pixels, capture, range_);
  return pixels.empty();
}

std::optional<double> Trial::screen(const Suspect& suspect) {
  const View& view = view_for(suspect);
  {
    RangeRenderer renderer = renderer_for(suspect, evidence_.profile);
    if (!is_legal(renderer, view, view.telling) || !is_legal(renderer, view, view.sample))
      return std::nullopt;
  }
  const Profile exact;
  renderer_for(suspect, exact).draw_first(view.sample, true, range_);
  double sum = 0;
  view.sample.for_each([&](int x, int y) {
    sum += range_.excess({view.image, evidence_.capture.channels}, x, y);
  });
  return sum / static_cast<double>(view.sample.count());
}

bool Trial::confirm(const Suspect& suspect) {
  const View& view = view_for(suspect);
  RangeRenderer renderer = renderer_for(suspect, evidence_.profile);
  return is_legal(renderer, view, view.checked);
}

}  // namespace graycard

#include "range/shading/shadow_bounds.h"

#include "range/raster/rasterizers.h"
#include "range/shading/thin_casters.h"
#include "render/pass_runner.h"
#include "render/tile_io.h"

namespace graycard {
namespace {

/// What the errors of sampling may do to a masked caster's alpha.
constexpr float cutoff_error = 0.125;
/// Both the caster's depth and the receiver's come from float transforms.
constexpr float shadow_depth_places = 8;

const DrawPass& pass_that_draws(const Frame& frame, const ImagePlane& map) {
  const auto draws_it = [&](const FrameStep& step) {
    const auto* pass = std::get_if<DrawPass>(&step.work);
    return pass != nullptr && pass->depth && pass->depth->plane.image == map.image;
  };
  return std::get<DrawPass>(std::find_if(frame.steps.begin(), frame.steps.end(), draws_it)->work);
}

void draw_map(const DrawPass& work, Simd simd, PassRunner& runner, std::vector<float>& scratch,
              const ShadowDepths& bounds) {
  runner.run({simd, work, work.area}, [&](TileRenderer& tile) {
    const PixelBox& pixels = tile.pixels();
    copy_tile_depth(tile.depth(), pixels, work.area, scratch.data());
    for (int y = pixels.top; y < pixels.bottom; ++y) {
      const std::size_t row = std::size_t{1} * y * work.area.right;
      for (std::size_t i = row + pixels.left; i < row + pixels.right; ++i) {
        bounds.lightest[i] = std::max(bounds.lightest[i], scratch[i]);
        bounds.darkest[i] = std::min(bounds.darkest[i], scratch[i]);
      }
    }
  });
}

void bound_map(const DrawPass& exact, const ShadowMap& map, const Profile& profile, Simd simd,
               const ShadowDepths& bounds) {
  const DrawList& exact_casters = *exact.list;
  std::vector<float> scratch(std::size_t{1} * map.size * map.size);
  bounds.lightest.assign(scratch.size(), 0);
  bounds.darkest.assign(scratch.size(), 1);
  PassRunner runner;
  const auto draw = [&](SubpixelPoint way, float cutoff_change) {
    const auto casters = std::make_shared<DrawList>(exact_casters);
    for (DrawState& state : casters->states) state.alpha_cutoff += cutoff_change;
    draw_map({.area = {0, 0, map.size, map.size},
              .screen_from_world = shifted(map.view.screen_from_world, way.x * profile.shadow_error,
                                           way.y * profile.shadow_error),
              .list = casters},
             simd, runner, scratch, bounds);
  };

  draw({0, 0}, 0);
  if (profile.shadow_error == 0) return;
  const bool has_masks =
      std::any_of(exact_casters.states.begin(), exact_casters.states.end(),
                  [](const DrawState& state) { return state.alpha_mode == AlphaMode::mask; });
  for (const SubpixelPoint way : diagonals) {
    draw(way, has_masks ? cutoff_error : 0);
    if (has_masks) draw(way, -cutoff_error);
  }
  include_thin_casters(simd, exact, profile, bounds);
  const float margin = shadow_depth_places * profile.depth_error;
  for (float& depth : bounds.lightest) depth += margin;
  for (float& depth : bounds.darkest) depth -= depth < 1 ? margin : 0;
}

}  // namespace

ShadowBounds::ShadowBounds(const Frame& frame, const DrawPass& pass, const Profile& profile,
                           Simd simd)
    : lightest(*pass.lighting), darkest(*pass.lighting) {
  auto plane = pass.shadow_maps.begin();
  for (std::size_t i = 0; i < lightest.lights.size(); ++i) {
    std::optional<ShadowMap>& light = lightest.lights[i].shadow;
    std::optional<ShadowMap>& dark = darkest.lights[i].shadow;
    if (!light || !dark) continue;
    has_shadows = true;
    const ShadowDepths bounds = {depths_.emplace_back(), depths_.emplace_back()};
    bound_map(pass_that_draws(frame, *plane++), *light, profile, simd, bounds);
    light->depth = bounds.lightest.data();
    dark->depth = bounds.darkest.data();
  }
}

}  // namespace graycard

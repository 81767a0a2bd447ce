#include "range/shadow_bounds.h"

#include "range/rasterizers.h"
#include "render/pass_runner.h"
#include "render/tile_sinks.h"

namespace graycard {
namespace {

/// What the errors of sampling may do to a masked caster's alpha.
constexpr float cutoff_error = 0.125;
/// Both the caster's depth and the receiver's come from float transforms.
constexpr float shadow_depth_places = 8;

void draw_map(const DrawList& casters, const glm::dmat4& screen_from_world, Simd simd,
              PassRunner& runner, std::vector<float>& scratch, ShadowMap& lightest,
              ShadowMap& darkest) {
  const PixelBox area = {0, 0, lightest.size, lightest.size};
  Pass pass = {simd, casters, {screen_from_world, SamplePattern(1), area}};
  pass.has_color = false;
  runner.run(pass, [&](TileRenderer& tile, const PixelBox& pixels) {
    copy_tile_depth(tile.depth(), pixels, area, scratch);
    for (int y = pixels.top; y < pixels.bottom; ++y) {
      const std::size_t row = std::size_t{1} * y * area.right;
      for (std::size_t i = row + pixels.left; i < row + pixels.right; ++i) {
        lightest.depth[i] = std::max(lightest.depth[i], scratch[i]);
        darkest.depth[i] = std::min(darkest.depth[i], scratch[i]);
      }
    }
  });
}

void bound_map(const DrawList& exact_casters, const Profile& profile, Simd simd,
               ShadowMap& lightest, ShadowMap& darkest) {
  std::vector<float> scratch(std::size_t{1} * lightest.size * lightest.size);
  lightest.depth.assign(scratch.size(), 0);
  darkest.depth.assign(scratch.size(), 1);
  PassRunner runner;
  const auto draw = [&](SubpixelPoint way, float cutoff_change) {
    DrawList casters = exact_casters;
    for (DrawState& state : casters.states) {
      state.depth.bias.slope = static_cast<float>(lightest.filter + 1);
      state.alpha_cutoff += cutoff_change;
    }
    draw_map(casters,
             shifted(lightest.view.screen_from_world, way.x * profile.shadow_error,
                     way.y * profile.shadow_error),
             simd, runner, scratch, lightest, darkest);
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
  const float margin = shadow_depth_places * profile.depth_error;
  for (float& depth : lightest.depth) depth += margin;
  for (float& depth : darkest.depth) depth -= depth < 1 ? margin : 0;
}

}  // namespace

ShadowBounds::ShadowBounds(const PreparedScene& scene, const Profile& profile, Simd simd)
    : lightest(scene.lighting), darkest(scene.lighting) {
  for (std::size_t i = 0; i < lightest.lights.size(); ++i) {
    if (!lightest.lights[i].shadow) continue;
    has_shadows = true;
    bound_map(scene.shadow_casters, profile, simd, *lightest.lights[i].shadow,
              *darkest.lights[i].shadow);
  }
}

}  // namespace graycard

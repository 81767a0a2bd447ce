#include "render/handling.h"

namespace graycard {
namespace {

unsigned channels_in(const TexelFormat& format) {
  unsigned bits = 0;
  for (int c = 0; c < 4; ++c) bits |= format.channels[c] ? 1U << c : 0;
  return bits;
}

}  // namespace

Handling::Handling(const DrawState& state, const DrawPass& pass, const PixelBox& pixels)
    : early(state.depth) {
  const Shader::Effects effects = state.shader ? state.shader->effects : Shader::Effects{0};
  bool replaces = state.alpha_mode == AlphaMode::opaque;
  for (std::size_t i = 0; i < pass.colors.size(); ++i) {
    const std::optional<ColorTarget>& color = pass.colors[i];
    if (!color) continue;
    const Blend blend = state.blends.empty() ? Blend() : state.blends[i];
    const unsigned channels = channels_in(color->storage.format);
    const unsigned written = (effects.attachments >> i & 1) != 0 ? blend.write_mask & channels : 0;
    if (written != 0) attachments |= 1U << i;
    replaces = replaces && written == channels && !blend.is_on();
  }

  const unsigned all_samples = (1U << pass.samples) - 1;
  const bool is_masked = (state.sample_mask & all_samples) != all_samples;
  drops = effects.masks_samples ||
          (state.shader && (state.alpha_mode == AlphaMode::mask || state.alpha_to_coverage));
  shades = attachments != 0 || drops || effects.writes_depth;
  is_cut = state.scissor && !contains(*state.scissor, pixels);

  const bool writes = state.depth.write || state.stencil;
  tests_after_shading = effects.writes_depth || (drops && writes && !effects.tests_first);
  tests_late = tests_after_shading || state.stencil || ((is_cut || is_masked) && writes);
  is_ordered = tests_late || drops || is_cut || is_masked || (attachments != 0 && !replaces);
  if (!tests_late) return;
  // Writes still to come can make `not_equal` pass, but every other test only gets harder.
  early.write = false;
  if (state.depth.test == DepthTest::not_equal || effects.writes_depth || state.stencil) {
    early.test = DepthTest::always;
  }
}

}  // namespace graycard

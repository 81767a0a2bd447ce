#include "twin/recording/draw.h"

#include <algorithm>
#include <cmath>

#include "twin/fixed_state.h"
#include "twin/user_uniforms.h"

namespace graycard::twin {
namespace {

bool draws_into(const RecordedPass& pass, const ImageView& view, bool is_volume) {
  const auto is_seen = [&](const auto& attachment) {
    if (!attachment) return false;
    const ImagePlane& plane = attachment->plane;
    const int level = plane.level - view.first_level;
    const int layer = is_volume ? 0 : plane.slice - view.first_layer;
    return plane.image == view.image && level >= 0 && level < view.levels && layer >= 0 &&
           layer < view.layers;
  };
  return is_seen(pass.depth) || std::any_of(pass.colors.begin(), pass.colors.end(), is_seen);
}

/// A bit for each attachment that the program has an output for. OpenGL may spoil the others.
unsigned attachments_written(GLuint program, const RecordedDraw& draw) {
  if (!draw.fragment.code) return 0;
  unsigned bits = 0;
  for (const Resource& output : active_resources(program, GL_PROGRAM_OUTPUT)) {
    const bool is_built_in = output.name() == "gl_FragColor" || output.name() == "gl_FragData[0]";
    const int location = is_built_in ? 0 : output[GL_LOCATION];
    if (location >= 0) bits |= ((1U << output[GL_ARRAY_SIZE]) - 1) << location;
  }
  return bits;
}

Rect overlap(Rect a, Rect b) {
  const auto end = [](int start, int size) { return std::int64_t{start} + size; };
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  const std::int64_t right = std::min(end(a.x, a.width), end(b.x, b.width));
  const std::int64_t bottom = std::min(end(a.y, a.height), end(b.y, b.height));
  return {x, y, static_cast<int>(std::max<std::int64_t>(right - x, 0)),
          static_cast<int>(std::max<std::int64_t>(bottom - y, 0))};
}

void set_scissor(Rect area) {
  glEnable(GL_SCISSOR_TEST);
  glScissor(area.x, area.y, area.width, area.height);
}

/// An image's first row is OpenGL's row 0, so the two APIs' coordinates are the same.
void set_rasterizer(const RecordedDraw& draw, const RecordedPass& pass) {
  const PipelineState& state = draw.state;
  const RasterState& raster = state.raster;
  const ViewportBox& box = raster.viewport;
  const glm::vec4 viewport(box.left, std::min(box.top, box.top + box.height), box.width,
                           std::abs(box.height));
  glViewportIndexedfv(0, &viewport.x);
  glDepthRange(box.min_depth, box.max_depth);
  glClipControl(GL_LOWER_LEFT,
                raster.depth_from_minus_one ? GL_NEGATIVE_ONE_TO_ONE : GL_ZERO_TO_ONE);
  set_scissor(overlap(pass.area, state.scissor.value_or(pass.area)));
  set_culling(state.cull);
  // OpenGL sees the image with its first row at the bottom.
  glFrontFace(state.clockwise_is_front ? GL_CCW : GL_CW);
  glProvokingVertex(raster.last_vertex_provokes ? GL_LAST_VERTEX_CONVENTION
                                                : GL_FIRST_VERTEX_CONVENTION);
  glLineWidth(static_cast<float>(raster.line_width));
  set_enabled(GL_MULTISAMPLE,
              draw.topology != Topology::lines || !raster.diamond_lines.value_or(false));
}

/// `shades_samples`: the driver can.
void set_fragment_state(const PipelineState& state, unsigned written, bool shades_samples) {
  glEnable(GL_DEPTH_TEST);
  set_depth(state.depth_test, state.depth_write, state.depth_bias);
  set_stencil(state.stencil);
  for (GLuint i = 0; i < state.blends.size(); ++i) {
    Blend blend = state.blends[i];
    if ((written >> i & 1U) == 0) blend.write_mask = 0;
    set_blend(i, blend);
  }
  set_enabled(GL_SAMPLE_ALPHA_TO_COVERAGE, state.alpha_to_coverage);
  glEnable(GL_SAMPLE_MASK);
  glSampleMaski(0, state.sample_mask);
  if (!shades_samples) return;
  set_enabled(GL_SAMPLE_SHADING, state.sample_shading);
  glMinSampleShading(1);
}

/// With one sample, OpenGL turns off what Vulkan still applies.
void check_single_sample(const RecordedDraw& draw) {
  const PipelineState& state = draw.state;
  if (draw.topology == Topology::lines && state.raster.diamond_lines == false) {
    refuse("rectangle lines with one sample");
  }
  if (state.alpha_to_coverage || (state.sample_mask & 1U) == 0) {
    refuse("alpha-to-coverage or a sample mask with one sample");
  }
}

void check_driver(const PipelineState& state, const RecordedPass& pass) {
  if (pass.samples > 1 && state.sample_shading) {
    require_extension("GL_ARB_sample_shading", "with sample shading");
  }
  for (std::size_t i = 0; i < std::min(pass.colors.size(), state.blends.size()); ++i) {
    const std::optional<ColorAttachment>& color = pass.colors[i];
    if (color && color->plane.format.is_srgb() && state.blends[i].is_on()) require_srgb_blending();
  }
}

}  // namespace

Command prepare_draw(const RecordedDraw& draw, const RecordedPass& pass, ReplayResources& resources,
                     std::vector<Command>& before_pass) {
  if (pass.samples == 1) check_single_sample(draw);
  check_driver(draw.state, pass);
  // glClipControl could turn the viewport over too, but it would change the fill rule.
  const VertexChanges changes{.flip_y = draw.state.raster.viewport.height < 0,
                              .points = draw.topology == Topology::points};
  const GLuint program =
      resources.programs.get(user_vertex_source(*draw.vertex.code, changes),
                             draw.fragment.code ? user_source(*draw.fragment.code) : Source());
  const UserUniforms uniforms(program, draw.vertex, draw.fragment, 0);
  std::vector<SampledTexture> textures;
  for (const SamplerSlot& slot : uniforms.samplers()) {
    // A sampler that no result depends on needs no value.
    if (slot.handle >= draw.textures.size()) continue;
    const TextureUnit& unit = draw.textures[slot.handle];
    const bool is_attached =
        unit.view && draws_into(pass, *unit.view, resources.images[unit.view->image].is_volume);
    textures.push_back(
        resources.images.sampled(unit, slot.type, slot.texture_unit, is_attached, before_pass));
  }
  return [&draw, &pass, uniforms, textures, written = attachments_written(program, draw),
          shades_samples = has_extension("GL_ARB_sample_shading"),
          draw_vertices = prepare_vertices(draw, program, resources.buffers)] {
    uniforms.bind();
    for (const SampledTexture& texture : textures) texture.bind();
    set_rasterizer(draw, pass);
    set_fragment_state(draw.state, written, shades_samples);
    draw_vertices();
  };
}

void write_everything_in(Rect area) {
  set_scissor(area);
  glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
  glDepthMask(GL_TRUE);
  glStencilMask(255);
  glDisable(GL_SAMPLE_MASK);
  glEnable(GL_MULTISAMPLE);
}

}  // namespace graycard::twin

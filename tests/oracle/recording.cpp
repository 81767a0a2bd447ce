#include "oracle/recording.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "oracle/blend.h"
#include "oracle/color.h"
#include "oracle/image_set.h"
#include "oracle/program_draw.h"
#include "oracle/texels.h"

namespace graycard::oracle {
namespace {

constexpr unsigned depth_channel = 1;
constexpr unsigned stencil_channel = 2;

template <typename Action>
void for_each_texel(Rect area, Action action) {
  for (int y = area.y; y < area.y + area.height; ++y) {
    for (int x = area.x; x < area.x + area.width; ++x) action(glm::ivec2(x, y));
  }
}

Vec4 attribute_value(const VertexAttribute& attribute, std::uint64_t element) {
  std::array<std::uint8_t, 16> bytes{};
  for (std::size_t i = 0; i < attribute.format.bytes; ++i) {
    const std::uint64_t at = element * attribute.stride + i;
    if (at < attribute.data.bytes.size()) bytes[i] = attribute.data.bytes[at];
  }
  return decode_texel(attribute.format, bytes.data());
}

Vec4 clear_value(const TexelFormat& format, const std::array<float, 4>& given) {
  Vec4 value;
  for (int c = 0; c < 4; ++c) {
    value[c] = given[c];
    if (format.channels[0].numeric == Numeric::uint) value[c] = std::bit_cast<unsigned>(given[c]);
    if (format.channels[0].numeric == Numeric::sint) value[c] = std::bit_cast<int>(given[c]);
  }
  return value;
}

struct PassRun {
  const RecordedPass& pass;
  ImageSet& images;
  const ImageSet before = images;

  void clear(glm::ivec2 texel, int sample) const {
    for (const std::optional<ColorAttachment>& color : pass.colors) {
      if (!color || !color->clear) continue;
      images.write(color->plane, texel, sample, clear_value(color->plane.format, *color->clear));
    }
    if (!pass.depth) return;
    const auto& [plane, depth, stencil] = *pass.depth;
    if (depth) images.write(plane, texel, sample, Vec4(*depth), depth_channel);
    if (stencil) images.write(plane, texel, sample, Vec4(*stencil), stencil_channel);
  }

  /// The stencil and depth tests, with their writes.
  bool survives(const PipelineState& state, const ShadedFragment& fragment, int sample) const {
    if (!pass.depth) return true;
    const ImagePlane& plane = pass.depth->plane;
    const Vec4 held = images.read(plane, fragment.pixel, sample);
    std::array<std::uint8_t, 8> stored{};
    encode_texel(plane.format, Vec4(fragment.depths[sample]), stored.data(), depth_channel);
    const Vec4 depth = decode_texel(plane.format, stored.data());
    const bool depth_passes =
        !plane.format.has_depth() || passes(state.depth_test, depth.r, held.r);

    if (state.stencil && plane.format.has_stencil()) {
      const StencilFace& face = fragment.is_back ? state.stencil->back : state.stencil->front;
      const int stencil = static_cast<int>(held.g);
      const bool stencil_passes =
          passes(face.test, face.reference & face.read_mask, stencil & face.read_mask);
      const StencilOp op = !stencil_passes ? face.fail : depth_passes ? face.pass : face.depth_fail;
      images.write(plane, fragment.pixel, sample, Vec4(after_stencil_op(face, op, stencil)),
                   stencil_channel);
      if (!stencil_passes) return false;
    }
    if (depth_passes && state.depth_write) {
      images.write(plane, fragment.pixel, sample, depth, depth_channel);
    }
    return depth_passes;
  }

  void write_colors(const PipelineState& state, const ShadedFragment& fragment, int sample) const {
    for (const auto& [index, color] : fragment.colors) {
      if (index >= std::ssize(pass.colors)) continue;
      const std::optional<ColorAttachment>& target = pass.colors[index];
      if (!target) continue;
      const Blend& blend = state.blends[index];
      const Vec4 held = images.read(target->plane, fragment.pixel, sample);
      images.write(target->plane, fragment.pixel, sample,
                   blended(blend, target->plane.format, color, fragment.second_color, held),
                   blend.write_mask);
    }
  }

  void write(const PipelineState& state, const ShadedFragment& fragment) const {
    std::uint32_t kept = fragment.kept;
    if (state.alpha_to_coverage && fragment.colors.contains(0)) {
      kept &= (1U << std::lround(pass.samples * saturate(fragment.colors.at(0).a))) - 1;
    }
    const std::uint32_t tested =
        (fragment.tests_early ? fragment.covered : kept) & state.sample_mask;
    for (int s = 0; s < pass.samples; ++s) {
      if ((tested >> s & 1) != 0 && survives(state, fragment, s) && (kept >> s & 1) != 0) {
        write_colors(state, fragment, s);
      }
    }
  }

  void draw(const RecordedDraw& recorded) const {
    std::vector<ViewedImage> views;
    views.reserve(recorded.textures.size());
    for (const TextureUnit& unit : recorded.textures) {
      views.push_back(unit.view ? before.viewed(*unit.view) : ViewedImage());
    }
    ProgramDraw call = {recorded, pass.area, pass.samples};
    if (pass.depth && pass.depth->plane.format.channels[0].is_normalized()) {
      call.depth_bits = pass.depth->plane.format.channels[0].bits;
    }
    call.attribute = [&](int port, std::uint32_t vertex, std::uint32_t instance) {
      const std::optional<VertexAttribute>& given = recorded.attributes[port];
      if (!given) return Vec4(0);
      return attribute_value(*given, given->divisor == 0
                                         ? vertex
                                         : recorded.first_instance + instance / given->divisor);
    };
    call.image = [&](const spirv::ImageRead& read) {
      return read_image(views.at(read.image), recorded.textures.at(read.sampler).sampler, read);
    };
    draw_with_programs(call, [&](const ShadedFragment& each) { write(recorded.state, each); });
  }

  void resolve(glm::ivec2 texel) const {
    for (const std::optional<ColorAttachment>& color : pass.colors) {
      if (!color || !color->resolve) continue;
      const int count = color->plane.format.is_integer() ? 1 : pass.samples;
      Vec4 sum(0);
      for (int s = 0; s < count; ++s) sum += images.read(color->plane, texel, s);
      images.write(*color->resolve, texel, 0, sum / static_cast<double>(count));
    }
  }
};

void run_step(const Recording& /*recording*/, const RecordedPass& pass, ImageSet& images) {
  const PassRun run = {pass, images};
  for_each_texel(pass.area, [&](glm::ivec2 texel) {
    for (int s = 0; s < pass.samples; ++s) run.clear(texel, s);
  });
  for (const RecordedDraw& draw : pass.draws) run.draw(draw);
  for_each_texel(pass.area, [&](glm::ivec2 texel) { run.resolve(texel); });
}

void run_step(const Recording& recording, const Copy& copy, ImageSet& images) {
  ImageSet before = images;
  const glm::ivec2 shift(copy.x - copy.source.x, copy.y - copy.source.y);
  const int size = copy.from.format.bytes * recording.images[copy.from.image].samples;
  for_each_texel(copy.source, [&](glm::ivec2 texel) {
    std::copy_n(before.bytes(copy.from, texel), size, images.bytes(copy.to, texel + shift));
  });
}

void run_step(const Recording& recording, const Blit& blit, ImageSet& images) {
  const ImageSet before = images;
  const bool in_depth = blit.source_depth.has_value();
  const ImagePlane& from = blit.from;
  ViewedImage source =
      before.viewed({from.image, from.format, from.level, 1, in_depth ? 0 : from.slice, 1});
  if (!in_depth) source.sizes[0].z = 1;
  const Sampler sampler = {.mag_filter = blit.filter,
                           .wrap = {Wrap::clamp, Wrap::clamp},
                           .wrap_depth = Wrap::clamp,
                           .unnormalized = true};
  const auto [x0, y0, x1, y1] = blit.target;
  const Vec2 target_start(x0, y0);
  const Vec2 source_start(blit.source[0], blit.source[1]);
  const Vec2 source_size = Vec2(blit.source[2], blit.source[3]) - source_start;
  const Vec2 target_size = Vec2(x1, y1) - target_start;
  const spv::Dim dim = recording.images[from.image].is_volume && in_depth ? spv::Dim3D : spv::Dim2D;
  const Rect area = {std::min(x0, x1), std::min(y0, y1), std::abs(x1 - x0), std::abs(y1 - y0)};
  for_each_texel(area, [&](glm::ivec2 texel) {
    // The margin keeps a place that is exactly between two texels from falling short.
    const Vec2 place =
        source_start + (Vec2(texel) + 0.5 - target_start) * source_size / target_size + 1e-12;
    const spirv::ImageRead read = {
        .dim = dim, .place = {place, blit.source_depth.value_or(0)}, .lod = 0};
    images.write(blit.to, texel, 0, read_image(source, sampler, read));
  });
}

}  // namespace

Result render(const Recording& recording) {
  ImageSet images(recording.images);
  for (const RecordedStep& step : recording.steps) {
    std::visit([&](const auto& work) { run_step(recording, work, images); }, step.work);
  }
  const RecordedOutput& output = recording.output;
  const glm::ivec2 size = images.size_of(output.plane);
  Result result = {{size.x, size.y}, {size.x, size.y}};
  for_each_texel({0, 0, size.x, size.y}, [&](glm::ivec2 texel) {
    Vec4 value = images.read(output.plane, texel);
    if (output.opaque) value.a = 1;
    const int y = output.flip_y ? size.y - 1 - texel.y : texel.y;
    result.light.at(texel.x, y) = output.holds_codes ? to_light(Curve::srgb(), value) : value;
    result.encoded.at(texel.x, y) = output.holds_codes ? value : from_light(Curve::srgb(), value);
  });
  return result;
}

}  // namespace graycard::oracle

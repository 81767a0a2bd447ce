#include "twin/recording/replay.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "graycard/error.h"
#include "twin/screen_passes.h"

namespace graycard::twin {
namespace {

void clear_attachments(const RecordedPass& pass) {
  for (int i = 0; i < std::ssize(pass.colors); ++i) {
    const std::optional<ColorAttachment>& color = pass.colors[i];
    if (!color || !color->clear) continue;
    const Numeric numeric = color->plane.format.channels[0].numeric;
    if (numeric == Numeric::uint) {
      glClearBufferuiv(GL_COLOR, i, std::bit_cast<std::array<GLuint, 4>>(*color->clear).data());
    } else if (numeric == Numeric::sint) {
      glClearBufferiv(GL_COLOR, i, std::bit_cast<std::array<GLint, 4>>(*color->clear).data());
    } else {
      glClearBufferfv(GL_COLOR, i, color->clear->data());
    }
  }
  if (!pass.depth) return;
  if (pass.depth->clear_depth) glClearBufferfv(GL_DEPTH, 0, &*pass.depth->clear_depth);
  if (pass.depth->clear_stencil) {
    const GLint value = *pass.depth->clear_stencil;
    glClearBufferiv(GL_STENCIL, 0, &value);
  }
}

GLbitfield buffers_in(const TexelFormat& format) {
  if (!format.is_depth_stencil) return GL_COLOR_BUFFER_BIT;
  return (format.has_depth() ? GL_DEPTH_BUFFER_BIT : 0) |
         (format.has_stencil() ? GL_STENCIL_BUFFER_BIT : 0);
}

std::array<int, 4> corners_of(Rect area) {
  return {area.x, area.y, area.x + area.width, area.y + area.height};
}

Command blit_command(GLuint from, GLuint to, Rect limit, const Blit& blit) {
  return [=] {
    const auto& [s, t] = std::pair(blit.source, blit.target);
    write_everything_in(limit);
    glBlitNamedFramebuffer(from, to, s[0], s[1], s[2], s[3], t[0], t[1], t[2], t[3],
                           buffers_in(blit.to.format),
                           blit.filter == Filter::linear ? GL_LINEAR : GL_NEAREST);
  };
}

std::uint8_t code_of(float value, bool encodes) {
  double x = value > 0 ? std::min(value, 1.0F) : 0;
  if (encodes) x = x <= 0.0031308 ? 12.92 * x : 1.055 * std::pow(x, 1 / 2.4) - 0.055;
  return static_cast<std::uint8_t>(std::lround(255 * x));
}

}  // namespace

Replay::Replay(std::shared_ptr<const Recording> recording, bool float_output)
    : recording_(std::move(recording)),
      float_output_(float_output),
      resources_{RecordedImages(recording_->images)} {
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  for (const RecordedStep& step : recording_->steps) {
    try {
      std::visit([this](const auto& work) { this->add(work); }, step.work);
      check_errors("preparing it");
    } catch (const Error& error) {
      throw Error(fmt::format("/passes/{}: {}", step.index, error.cause()));
    }
    commands_.emplace_back(
        [doing = fmt::format("running /passes/{}", step.index)] { check_errors(doing); });
  }
  output_ = resources_.images.texture(recording_->output.plane);
}

GLuint Replay::framebuffer(const ImagePlane& plane) {
  if (plane.format.is_depth_stencil) return resources_.images.framebuffer({}, plane);
  return resources_.images.framebuffer({plane}, std::nullopt);
}

void Replay::add(const RecordedPass& pass) {
  const auto plane_of = [](const auto& attachment) {
    return attachment ? std::optional(attachment->plane) : std::nullopt;
  };
  std::vector<std::optional<ImagePlane>> colors(pass.colors.size());
  std::transform(pass.colors.begin(), pass.colors.end(), colors.begin(), plane_of);
  const GLuint target = resources_.images.framebuffer(colors, plane_of(pass.depth));

  std::vector<Command> draws;
  draws.reserve(pass.draws.size());
  for (const RecordedDraw& draw : pass.draws) {
    draws.push_back(prepare_draw(draw, pass, resources_, commands_));
  }
  commands_.emplace_back([&pass, target, draws] {
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    write_everything_in(pass.area);
    clear_attachments(pass);
    run(draws);
  });
  for (const std::optional<ColorAttachment>& color : pass.colors) {
    if (!color || !color->resolve) continue;
    add(Blit{color->plane, *color->resolve, corners_of(pass.area), corners_of(pass.area)});
  }
}

void Replay::add(const Copy& copy) { commands_.push_back(resources_.images.copy(copy)); }

void Replay::add(const Blit& blit) {
  if (blit.source_depth) return add_volume_blit(blit, *blit.source_depth);
  commands_.push_back(blit_command(framebuffer(blit.from), framebuffer(blit.to),
                                   resources_.images.area_of(blit.to), blit));
}

void Replay::add_volume_blit(const Blit& blit, float depth) {
  const TextureUnit source = {
      ImageView{blit.from.image, blit.from.format, blit.from.level},
      {blit.filter, blit.filter, MipFilter::none, {Wrap::clamp, Wrap::clamp}, 0, 1, Wrap::clamp}};
  const SampledTexture texture =
      resources_.images.sampled(source, {Dimensions::volume}, 0, false, commands_);
  const auto& [s, t] = std::pair(blit.source, blit.target);
  const glm::vec2 scale = glm::vec2(s[2] - s[0], s[3] - s[1]) / glm::vec2(t[2] - t[0], t[3] - t[1]);
  const glm::vec4 mapping(scale, glm::vec2(s[0], s[1]) - glm::vec2(t[0], t[1]) * scale);
  const Rect area = {std::min(t[0], t[2]), std::min(t[1], t[3]), std::abs(t[2] - t[0]),
                     std::abs(t[3] - t[1])};
  const GLuint program = resources_.programs.get("screen.vert", "volume_blit.frag", Defines());
  commands_.emplace_back([=, target = framebuffer(blit.to)] {
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    glViewport(area.x, area.y, area.width, area.height);
    write_everything_in(area);
    texture.bind();
    set_uniform(program, "u_mapping", mapping);
    set_uniform(program, "u_depth", glm::vec4(depth));
    cover_target(program);
  });
}

void Replay::read_floats(Image& image) const {
  const ImagePlane& plane = recording_->output.plane;
  if (plane.format.is_integer() || (plane.format.is_depth_stencil && !plane.format.has_depth())) {
    refuse("an output of integers; draw them into another format");
  }
  const bool is_depth = plane.format.has_depth();
  std::vector<float> values(std::size_t{4} * image.width() * image.height());
  glGetTextureSubImage(output_, plane.level, 0, 0, plane.slice, image.width(), image.height(), 1,
                       is_depth ? GL_DEPTH_COMPONENT : GL_RGBA, GL_FLOAT,
                       static_cast<GLsizei>(4 * values.size()), values.data());
  for (std::size_t i = values.size() / 4; i-- > 0;) {
    if (is_depth) std::copy_n(std::array<float, 4>{values[i], 0, 0, 1}.data(), 4, &values[4 * i]);
    if (recording_->output.opaque) values[4 * i + 3] = 1;
  }
  if (float_output_) {
    std::memcpy(image.bytes().data(), values.data(), image.bytes().size());
    return;
  }
  const bool is_linear = !recording_->output.holds_codes && !plane.format.is_srgb();
  for (std::size_t i = 0; i < values.size(); ++i) {
    image.bytes()[i] = code_of(values[i], is_linear && i % 4 != 3);
  }
}

void Replay::render(Image& image) const {
  resources_.images.reset();
  run(commands_);
  const Rect area = resources_.images.area_of(recording_->output.plane);
  image = float_output_ ? Image(area.width, area.height, PixelFormat::rgba32f, Curve::linear())
                        : Image(area.width, area.height, PixelFormat::rgba8, Curve::srgb());
  read_floats(image);
  if (recording_->output.flip_y) turn_over(image);
}

}  // namespace graycard::twin

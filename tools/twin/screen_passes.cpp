#include "twin/screen_passes.h"

#include <cmath>

namespace graycard::twin {
namespace {

/// One texel a control point: its red, green and blue, then its position.
GLuint upload_display_curve(const DisplayCurve& curve) {
  std::vector<glm::vec4> points;
  points.reserve(curve.positions.size());
  for (std::size_t i = 0; i < curve.positions.size(); ++i) {
    const auto& value = curve.values[i];
    points.emplace_back(value[0], value[1], value[2], curve.positions[i]);
  }
  const int count = static_cast<int>(points.size());
  const GLuint texture = create_texture(GL_RGBA32F, count, 1);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, count, 1, GL_RGBA, GL_FLOAT, points.data());
  return texture;
}

Defines blur_along(std::string_view axis, double sigma) {
  return Defines()
      .set("AXIS", axis)
      .set("SIGMA", glsl(sigma))
      .set("RADIUS", std::to_string(static_cast<int>(std::ceil(3 * sigma))));
}

constexpr std::string_view rows = "ivec2(1, 0)";
constexpr std::string_view columns = "ivec2(0, 1)";

}  // namespace

void cover_target(GLuint program) {
  for (const GLenum capability : {GL_DEPTH_TEST, GL_CULL_FACE, GL_BLEND}) glDisable(capability);
  glUseProgram(program);
  // The core profile draws nothing without a vertex array, even an empty one.
  GLuint no_attributes = 0;
  glGenVertexArrays(1, &no_attributes);
  glBindVertexArray(no_attributes);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  glDeleteVertexArrays(1, &no_attributes);
}

ScreenPasses::ScreenPasses(Resources& resources, const Target& scene_target)
    : resources_(resources),
      post_format_(gl_format(resources.scene.pipeline.working_format())),
      result_(scene_target),
      result_format_(resources.target_format.format),
      result_curve_(resources.target_format.held) {
  if (resources.scene.output.samples > 1) add_resolve();
  for (const PostPass& pass : resources.scene.post) {
    std::visit([this](const auto& settings) { add_post(settings); }, pass);
  }
  add_output();
}

void ScreenPasses::add(std::string_view fragment_file, Defines defines, GLenum format,
                       GLuint operand) {
  defines.set("SOURCE_CURVE", glsl(result_curve_));
  const GLuint program = resources_.programs.get("screen.vert", fragment_file, defines);
  set_sampler(program, "u_source", unit::source);
  set_sampler(program, "u_operand", unit::operand);
  const Target target = create_color_target(format, result_.width, result_.height);
  steps_.push_back({program, result_, GL_TEXTURE_2D, operand, target});
  result_ = target;
  result_format_ = format;
  result_curve_ = Curve::linear();
}

void ScreenPasses::add_resolve() {
  const SceneData& scene = resources_.scene;
  if (scene.pipeline.encoded_resolve && result_curve_ == Curve::linear()) {
    add("encoded_resolve.frag",
        Defines()
            .set("SAMPLES", std::to_string(scene.output.samples))
            .set("CURVE", glsl(scene.pipeline.output_curve())),
        result_format_);
    steps_.back().source_kind = GL_TEXTURE_2D_MULTISAMPLE;
    return;
  }
  const Target target = create_color_target(result_format_, result_.width, result_.height);
  steps_.push_back({.source = result_, .target = target});
  result_ = target;
}

void ScreenPasses::add_post(const ExposurePass& pass) {
  add("exposure.frag", Defines().set("SCALE", glsl(std::exp2(pass.stops))), post_format_);
}

// The two halves of a blur are one pass to the scene, so nothing is rounded between them.
void ScreenPasses::add_post(const BlurPass& pass) {
  add("blur.frag", blur_along(rows, pass.sigma), GL_RGBA32F);
  add("blur.frag", blur_along(columns, pass.sigma), post_format_);
}

void ScreenPasses::add_post(const BloomPass& pass) {
  const GLuint original = result_.texture;
  const Curve original_curve = result_curve_;
  add("blur.frag", blur_along(rows, pass.sigma).set("THRESHOLD", glsl(pass.threshold)), GL_RGBA32F);
  add("blur.frag",
      blur_along(columns, pass.sigma)
          .set("BLOOM_INTENSITY", glsl(pass.intensity))
          .set("OPERAND_CURVE", glsl(original_curve)),
      post_format_, original);
}

void ScreenPasses::add_post(const ToneMapPass& pass) {
  constexpr std::array<std::string_view, 3> functions = {"reinhard", "aces", "pbr_neutral"};
  add("tone_map.frag", Defines().set("OPERATOR", functions[static_cast<int>(pass.curve)]),
      post_format_);
}

void ScreenPasses::add_output() {
  const SceneData& scene = resources_.scene;
  const Curve missing =
      result_curve_ == Curve::linear() ? scene.pipeline.output_curve() : Curve::linear();
  const bool is_encoded = (result_format_ == GL_SRGB8_ALPHA8 && missing == Curve::srgb()) ||
                          (result_format_ == GL_RGBA8 && missing == Curve::linear());
  // No blend mode lowers alpha, so over an opaque background it is 1 throughout.
  const OutputAlpha alpha =
      scene.output.background.linear.a == 1 ? OutputAlpha::premultiplied : scene.output.alpha;
  if (is_encoded && alpha == OutputAlpha::premultiplied && !scene.display) return;
  add("output.frag",
      Defines()
          .set("CURVE", glsl(missing))
          .flag("STRAIGHT_ALPHA", alpha == OutputAlpha::straight)
          .flag("DROP_ALPHA", alpha == OutputAlpha::none)
          .flag("DISPLAY_CURVE", scene.display.has_value()),
      GL_RGBA8, scene.display ? upload_display_curve(*scene.display) : 0);
}

void ScreenPasses::run() const {
  for (const Step& step : steps_) {
    step.target.bind();
    if (step.program == 0) {
      const int width = step.target.width;
      const int height = step.target.height;
      glBindFramebuffer(GL_READ_FRAMEBUFFER, step.source.framebuffer);
      glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    } else {
      bind_texture(unit::source, step.source.texture, step.source_kind);
      bind_texture(unit::operand, step.operand);
      cover_target(step.program);
    }
  }
  result_.bind();
}

}  // namespace graycard::twin

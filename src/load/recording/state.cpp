// The keys of a draw that are its pipeline state.
#include <fmt/core.h>

#include "core/limits.h"
#include "load/json/pipeline_keys.h"
#include "load/recording/sections.h"

namespace graycard {
namespace {

/// Twice the largest image, as Vulkan's viewports have.
constexpr double farthest_pixel = 2.0 * limits::max_image_side;

void read_byte(const JsonValue& json, std::uint8_t& target) {
  if (json) target = json.integer({0, 255});
}

void read_stencil_face(const JsonValue& json, StencilFace& face) {
  read_comparison(json["test"], face.test);
  for (const auto& [key, op] :
       {std::pair("fail", &face.fail), {"depth_fail", &face.depth_fail}, {"pass", &face.pass}}) {
    json[key].read_choice(*op, {{"keep", StencilOp::keep},
                                {"zero", StencilOp::zero},
                                {"replace", StencilOp::replace},
                                {"invert", StencilOp::invert},
                                {"increment_clamp", StencilOp::increment_clamp},
                                {"decrement_clamp", StencilOp::decrement_clamp},
                                {"increment_wrap", StencilOp::increment_wrap},
                                {"decrement_wrap", StencilOp::decrement_wrap}});
  }
  read_byte(json["reference"], face.reference);
  read_byte(json["read_mask"], face.read_mask);
  read_byte(json["write_mask"], face.write_mask);
}

Stencil read_stencil(const JsonValue& json) {
  json.check_keys(
      {"test", "reference", "read_mask", "write_mask", "fail", "depth_fail", "pass", "back"});
  json["back"].check_keys(
      {"test", "reference", "read_mask", "write_mask", "fail", "depth_fail", "pass"});
  Stencil stencil;
  read_stencil_face(json, stencil.front);
  stencil.back = stencil.front;
  read_stencil_face(json["back"], stencil.back);
  return stencil;
}

BlendEquation read_equation(const JsonValue& json) {
  // In the order of their enumerations.
  static constexpr std::array<std::string_view, 19> factors = {"zero",
                                                               "one",
                                                               "src_color",
                                                               "one_minus_src_color",
                                                               "dst_color",
                                                               "one_minus_dst_color",
                                                               "src_alpha",
                                                               "one_minus_src_alpha",
                                                               "dst_alpha",
                                                               "one_minus_dst_alpha",
                                                               "constant_color",
                                                               "one_minus_constant_color",
                                                               "constant_alpha",
                                                               "one_minus_constant_alpha",
                                                               "src1_color",
                                                               "one_minus_src1_color",
                                                               "src1_alpha",
                                                               "one_minus_src1_alpha",
                                                               "src_alpha_saturate"};
  static constexpr std::array<std::string_view, 5> operations = {"add", "subtract",
                                                                 "reverse_subtract", "min", "max"};
  if (!json.is_array() || json.size() != 3)
    json.reject(R"(a factor, an operation and a factor, such as ["one", "add", "one"])");
  return {static_cast<BlendFactor>(json.at(0).index_in(factors)),
          static_cast<BlendFactor>(json.at(2).index_in(factors)),
          static_cast<BlendOp>(json.at(1).index_in(operations))};
}

Blend read_blend(const JsonValue& json, const JsonValue& constant) {
  json.check_keys({"color", "alpha", "write_mask"});
  Blend blend;
  if (json["color"]) blend.color = read_equation(json["color"]);
  blend.alpha = json["alpha"] ? read_equation(json["alpha"]) : blend.color;
  for (std::size_t c = 0; constant && c < constant.size(4, 4); ++c)
    constant.at(c).read(blend.constant[c], {-1e30, 1e30});
  if (const JsonValue mask = json["write_mask"]) {
    blend.write_mask = 0;
    for (const char letter : mask.string()) {
      const std::size_t c = std::string_view("rgba").find(letter);
      if (c == std::string_view::npos) mask.reject("some of the letters r, g, b and a");
      blend.write_mask |= 1U << c % 4;
    }
  }
  return blend;
}

RasterState read_raster_state(const DrawKeys& keys, const Rect& size) {
  RasterState raster = {{0, 0, static_cast<double>(size.width), static_cast<double>(size.height)}};
  ViewportBox& box = raster.viewport;
  if (const JsonValue viewport = keys["viewport"]) {
    viewport.size(4, 4);
    const std::array parts = {&box.left, &box.top, &box.width, &box.height};
    for (std::size_t i = 0; i < 4; ++i)
      viewport.at(i).read(*parts[i], {i == 2 ? 0 : -farthest_pixel, farthest_pixel});
  }
  if (const JsonValue range = keys["depth_range"]) {
    range.size(2, 2);
    range.at(0).read(box.min_depth, zero_to_one);
    range.at(1).read(box.max_depth, zero_to_one);
  }
  keys["clip_depth"].read_choice(raster.depth_from_minus_one,
                                 {{"zero_to_one", false}, {"minus_one_to_one", true}});
  keys["provoking_vertex"].read_choice(raster.last_vertex_provokes,
                                       {{"first", false}, {"last", true}});
  keys["line_width"].read(raster.line_width, {1.0 / 16, 1024});
  keys["line_rule"].read_choice(raster.diamond_lines, {{"diamond", true}, {"rectangle", false}});
  return raster;
}

}  // namespace

Rect read_rect(const JsonValue& json) {
  if (!json.is_array() || json.size() != 4) json.reject("a rectangle [x, y, width, height]");
  const auto part = [&](int i) {
    return json.at(i).integer({i < 2 ? -farthest_pixel : 0, 2 * farthest_pixel});
  };
  return {part(0), part(1), part(2), part(3)};
}

PipelineState read_pipeline_state(const DrawKeys& keys, const RecordedPass& pass,
                                  const Rect& size) {
  PipelineState state = {read_raster_state(keys, size)};
  if (keys["scissor"]) state.scissor = read_rect(keys["scissor"]);
  read_cull(keys["cull"], state.cull);
  keys["front_face"].read_choice(state.clockwise_is_front,
                                 {{"counter_clockwise", false}, {"clockwise", true}});
  read_comparison(keys["depth_test"], state.depth_test);
  keys["depth_write"].read(state.depth_write);
  keys["depth_bias"].check_keys({"constant", "slope", "clamp"});
  read_depth_bias(keys["depth_bias"], state.depth_bias);
  if (keys["stencil"]) state.stencil = read_stencil(keys["stencil"]);

  const JsonValue blend = keys["blend"];
  if (blend.is_array() && blend.size() != pass.colors.size()) {
    blend.reject(
        fmt::format("one blend, or a list of {} as the pass has colors", pass.colors.size()));
  }
  for (std::size_t i = 0; i < pass.colors.size(); ++i) {
    state.blends.push_back(
        read_blend(blend.is_array() ? blend.at(i) : blend, keys["blend_constant"]));
  }
  if (pass.colors.empty() && !blend.is_array()) read_blend(blend, keys["blend_constant"]);
  keys["alpha_to_coverage"].read(state.alpha_to_coverage);
  if (keys["sample_mask"])
    state.sample_mask = static_cast<std::uint32_t>(keys["sample_mask"].number({0, UINT32_MAX}));
  keys["sample_shading"].read(state.sample_shading);
  return state;
}

}  // namespace graycard

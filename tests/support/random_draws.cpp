// Recordings of draws with random pipeline state.
#include <fmt/core.h>

#include <vector>

#include "support/random_text.h"

namespace graycard::test {
namespace {

class DrawWriter {
 public:
  DrawWriter(TextRandom& random, FrameKind kind) : random_(random), kind_(kind) {}

  std::string write() {
    if (random_.chance(0.3)) std::swap(width_, height_);
    if (random_.chance(0.5)) samples_ = random_.pick({2, 4, 4, 8, 16});
    for (int count = has(FrameKind::blending) ? random_.integer(1, 3) : 1; count > 0; --count) {
      const bool is_integer = has(FrameKind::blending) && !formats_.empty() && random_.chance(0.3);
      formats_.push_back(!has(FrameKind::blending) ? "r32g32b32a32_sfloat"
                         : is_integer              ? random_.fill(integer_formats)
                                                   : random_.fill(float_formats));
    }
    Bands bands(width_, height_);
    for (std::size_t i = 0; i < formats_.size(); ++i) {
      add_image(bands, fmt::format("color{}", i), formats_[i], samples_);
      if (samples_ > 1) add_image(bands, fmt::format("mean{}", i), formats_[i], 1);
    }
    if (has(FrameKind::tests)) {
      depth_format_ = random_.fill(random_.chance(0.1) ? "s8_uint" : depth_formats);
      add_image(bands, "depth", depth_format_, samples_);
    }
    std::string passes = pass(true);
    if (random_.chance(0.5)) passes += pass(false);
    const std::string direct = fmt::format(
        "{{'image': '{}0', @(|'flip_y': true,) @(|'alpha': 'none',) @(|'encoding': 'linear')}}",
        samples_ > 1 ? "mean" : "color");
    return bands.frame(images_, shaders_, passes,
                       random_.chance(0.25) ? random_.fill(direct) : "'shown'");
  }

 private:
  bool has(FrameKind part) const { return kind_ == part || kind_ == FrameKind::all_state; }

  /// `text`, filled, now and then in a frame that has `part`.
  std::string maybe(FrameKind part, double chance, const std::string& text,
                    const std::string& otherwise = "") {
    return random_.fill(has(part) && random_.chance(chance) ? text : otherwise);
  }

  std::string rectangle() const {
    return fmt::format("[@i(0,5), @i(0,5), @i({},{}), @i({},{})]", width_ / 2, width_ - 5,
                       height_ / 2, height_ - 5);
  }

  void add_image(Bands& bands, const std::string& name, const std::string& format, int samples) {
    images_ += fmt::format("'{}': {{'format': '{}', 'size': [{}, {}], 'samples': {}}},\n", name,
                           format, width_, height_, samples);
    const std::string type = samples > 1 ? "sampler2DMS" : "sampler2D";
    const std::string read =
        fmt::format("texelFetch(t, at % textureSize(t{}), (at.x + 3 * at.y) % {})",
                    samples > 1 ? "" : ", 0", samples);
    if (format != "s8_uint") bands.add(type_prefix(format) + type, read, "'" + name + "'");
    if (!format_named(format).has_stencil()) return;
    bands.add("u" + type, read, "{'image': 'depth', 'aspect': 'stencil'}");
  }

  std::string pass(bool is_first) {
    const auto clears = [&] { return random_.chance(is_first ? 0.85 : 0.2); };
    std::string text = "{'colors': [";
    for (std::size_t i = 0; i < formats_.size(); ++i) {
      text += fmt::format("{{'image': 'color{}', ", i);
      const char* value = type_prefix(formats_[i]).empty() ? "@r(-0.2,1.2)" : "@i(0,3)";
      if (clears()) text += "'clear': [" + random_.list(4, value) + "], ";
      text += samples_ > 1 ? fmt::format("'resolve': 'mean{}'}}, ", i) : "}, ";
    }
    text += "], ";
    if (!depth_format_.empty()) {
      const TexelFormat format = format_named(depth_format_);
      text += "'depth': {'image': 'depth', ";
      if (format.has_depth() && clears()) text += random_.fill("'clear': @(1|@r(0.3,0.7)), ");
      if (format.has_stencil() && clears()) text += random_.fill("'clear_stencil': @(0|1|254|255)");
      text += "}, ";
    }
    if (random_.chance(0.25)) text += random_.fill("'area': " + rectangle() + ", ");
    text += "'draws': [\n";
    for (int count = is_first ? 5 : 2; count > 0; --count) text += draw();
    return text + "]},\n";
  }

  std::string draw() {
    const bool is_dual = formats_.size() == 1 && has(FrameKind::blending) && random_.chance(0.4);
    const std::string topology =
        random_.chance(has(FrameKind::primitives) ? 0.5 : 0.15)
            ? random_.fill("@(points|lines|line_strip|line_loop)")
            : maybe(FrameKind::primitives, 0.6, "triangle_@(strip|fan)", "triangles");
    const std::string whole = maybe(FrameKind::primitives, 0.5, integer_formats, "r8_uint");
    std::string text = "{'topology': '" + topology + "', ";
    text += shaders(is_dual, topology == "points", type_prefix(whole));
    text += vertices(whole);
    text += raster_state();
    if (has(FrameKind::tests)) text += tests();
    if (has(FrameKind::blending) && random_.chance(0.85)) {
      const std::string one = blend(is_dual);
      text += "'blend': ";
      text += random_.chance(0.5)
                  ? random_.fill(one)
                  : "[" + random_.list(static_cast<int>(formats_.size()), one) + "]";
      text += ", 'blend_constant': [" + random_.list(4, "@r(-0.2,1.2)") + "], ";
    }
    return text + "},\n";
  }

  std::string shaders(bool is_dual, bool has_points, const std::string& whole_prefix) {
    const int number = draws_++;
    shaders_ += random_.fill(
        fmt::format("'v{}': {{'file': 'draw.vert', 'defines': {{'WHOLE': '{}vec4', "
                    "@('VERTEX': 'gl_VertexID', 'INSTANCE': 'gl_InstanceID'|"
                    "'VERTEX': 'gl_VertexIndex', 'INSTANCE': 'gl_InstanceIndex')}}}},\n",
                    number, whole_prefix));
    if (has(FrameKind::tests) && random_.chance(0.1))
      return fmt::format("'vertex': 'v{}', ", number);

    const std::string of_numbers = "vec4((numbers + gl_PrimitiveID) % 13) / 12";
    std::string color = maybe(FrameKind::primitives, 0.4, of_numbers, "color");
    color =
        maybe(FrameKind::inputs, 0.7,
              "@(gl_FragCoord / vec4(70, 70, 1, 2)|color * (gl_FrontFacing ? 1 : 0.5)|"
              "color + vec4(dFdx(color.r), dFdy(color.g), fwidth(color.b), dFdyCoarse(color.a))|"
              "color + vec4(gl_SamplePosition, gl_SampleID / 16.0, 0)|"
              "color * float(gl_SampleMaskIn[0] % 7) / 7|interpolateAtCentroid(color)|"
              "interpolateAtOffset(color, vec2(@i(-8,7), @i(-8,7)) / 16)|"
              "interpolateAtSample(color, n.x & " +
                  std::to_string(samples_ - 1) + "))",
              color);
    if (has_points && random_.chance(0.5)) color = "vec4(gl_PointCoord, color.ba)";
    const std::string extra =
        maybe(FrameKind::tests, 0.5,
              "@(if ((n.x & 3) == 0) @(discard|demote)|gl_SampleMask[0] = n.x * 37 + n.y|"
              "gl_FragDepth = color.g|if ((n.y & 1) == 0) gl_FragDepth = color.b)");
    const bool is_early =
        extra.find("Depth") == std::string::npos && has(FrameKind::tests) && random_.chance(0.3);
    shaders_ += fmt::format(
        "'f{}': {{'file': 'draw.frag', 'defines': {{'COLOR': '{}', 'EXTRA': '{}', 'DUAL': {}, "
        "'EARLY': {}, 'QUALIFIER': '{}', ",
        number, color, extra, is_dual, is_early,
        maybe(FrameKind::inputs, 0.8, "@(flat|@(smooth|noperspective) @(|centroid|sample))",
              "smooth"));
    for (std::size_t i = 0; i < 3; ++i) {
      const std::string prefix = i < formats_.size() ? type_prefix(formats_[i]) : "";
      shaders_ += fmt::format("'OUT{}': '{}', ", i,
                              prefix.empty()  ? "FLOATS"
                              : prefix == "i" ? "SIGNED"
                                              : "UNSIGNED");
    }
    shaders_ += random_.fill("'SECOND': @(1|1|0)}},\n");
    return fmt::format("'vertex': 'v{0}', 'fragment': 'f{0}', ", number);
  }

  std::string vertices(const std::string& whole) {
    // Drawing the same positions again is what makes depths equal.
    if (positions_.empty() || !has(FrameKind::tests) || random_.chance(0.7)) {
      positions_ = random_.list(12, has(FrameKind::primitives) || has(FrameKind::inputs)
                                        ? "@r(-1.5,1.5), @r(-1.5,1.5), @r(-0.3,1.3), @(1|@r(0.7,2))"
                                        : "@r(-1.3,1.3), @r(-1.3,1.3), @r(0,1), 1");
    }
    const std::string tint =
        maybe(FrameKind::primitives, 0.7,
              "@(" + float_formats + "|" + float_formats + "|r8g8_sscaled|r16g16b16_uscaled)",
              "r32g32b32a32_sfloat");
    std::string text = "'attributes': {'position': {'format': 'r32g32b32a32_sfloat', 'f32': [" +
                       positions_ + "]}, ";
    const auto attribute = [&](const std::string& name, const std::string& format, int count,
                               const std::string& keys) {
      const std::string data = random_.texels(format, count);
      text += fmt::format("'{}': {{'format': '{}', {}{}, ", name, format, keys, data.substr(1));
    };
    const std::string stride = fmt::format("'stride': @(0|{}), ", 2 * format_named(tint).bytes);
    attribute("tint", tint, 12, maybe(FrameKind::primitives, 0.25, stride));
    attribute("3", whole, 11, maybe(FrameKind::primitives, 0.2, "'divisor': 1, "));
    text += "'shift': {'format': 'r32g32_sfloat', 'divisor': " + random_.fill("@(1|2)");
    text += ", 'f32': [0, 0, " + random_.list(8, "@r(-0.4,0.4)") + "]}}, ";
    text += random_.fill(
        "@('uniforms': {'size': @r(0.5,9)}|'buffers': {'Block': {'f32': [@i(1,8)]}}), ");
    text += maybe(FrameKind::primitives, 0.3, "'instances': @i(1,3), 'first_instance': @i(0,2), ");
    if (!has(FrameKind::primitives) || random_.chance(0.5)) {
      return text + maybe(FrameKind::primitives, 0.5, "'first': @i(0,3), 'count': @i(5,9), ",
                          "'count': 9, ");
    }
    const int bits = random_.pick({8, 16, 32});
    const bool restarts = random_.chance(0.5);
    const std::string index =
        restarts ? fmt::format("@(@i(1,10)|@i(1,10)|@i(1,10)|@i(1,10)|{})", (1LL << bits) - 1)
                 : "@i(1,10)";
    text += fmt::format("'restart': {}, 'indices': {{'u{}': [{}]}}, ", restarts, bits,
                        random_.list(13, index));
    return text + random_.fill("'base_vertex': @i(-1,1), @(|'first': 2, 'count': 9, )");
  }

  std::string raster_state() {
    std::string text;
    for (const std::string& key : std::initializer_list<std::string>{
             fmt::format(
                 "'viewport': [@r(-5,5), @(@r(-5,5), @r({0},{0}.9), {1}|{1}, {0}, -@i(12,{1}))]",
                 width_, height_),
             "'scissor': " + rectangle(), "'cull': '@(back|front)'", "'front_face': 'clockwise'",
             "'clip_depth': 'minus_one_to_one'", "'provoking_vertex': 'last'",
             "'line_width': @(2|3|@r(1,6))", "'line_rule': '@(diamond|rectangle)'"}) {
      text += maybe(FrameKind::primitives, 0.35, key + ", ");
    }
    return text + maybe(FrameKind::inputs, 0.2, "'sample_shading': true, ");
  }

  std::string tests() {
    const std::string op =
        "'@(keep|zero|replace|invert|increment_clamp|decrement_clamp|increment_wrap|decrement_wrap)"
        "'";
    const std::string face = fmt::format(
        "'test': @('always'|{0}), 'reference': @(0|1|2|255|@i(0,255)), 'fail': {1}, "
        "'depth_fail': {1}, 'pass': {1}, @(|'read_mask': @i(0,255),) @(|'write_mask': @i(0,255),)",
        comparisons, op);
    const TexelFormat format = format_named(depth_format_);
    std::string text;
    if (format.has_depth()) {
      text += maybe(kind_, 0.85, "'depth_test': " + comparisons + ", ");
      text += maybe(kind_, 0.7, "'depth_write': true, ");
    }
    if (format.has_stencil()) {
      text += maybe(kind_, 0.8, "'stencil': {" + face + " @(|'back': {" + face + "})}, ");
    }
    for (const char* key : {"'depth_range': [@r(0,1), @r(0,1)], ", "'alpha_to_coverage': true, ",
                            "'sample_mask': @i(0,65535), ",
                            "'depth_bias': {'constant': @r(-3000,3000), 'slope': @r(-2,2), "
                            "'clamp': @(0|@r(-0.05,0.05))}, "}) {
      text += maybe(kind_, 0.2, key);
    }
    return text;
  }

  static std::string blend(bool is_dual) {
    const std::string factor =
        fmt::format("'@(@(zero|one|src_alpha_saturate)|{0}|{0}|{0})'",
                    fmt::format("@(|one_minus_)@(src|dst|constant{})_@(color|alpha)",
                                is_dual ? "|src1|src1" : ""));
    const std::string equation =
        fmt::format("[{0}, '@(add|add|add|subtract|reverse_subtract|@(min|max))', {0}]", factor);
    return fmt::format(
        "{{'color': {0}, @(|'alpha': {0},) @(||'write_mask': '@(r|)@(g|)@(b|)@(a|)')}}", equation);
  }

  TextRandom& random_;
  FrameKind kind_;
  // Across two tiles.
  int width_ = random_.integer(66, 75);
  int height_ = random_.integer(17, 24);
  int samples_ = 1;
  std::vector<std::string> formats_;
  std::string depth_format_;
  std::string images_, shaders_, positions_;
  int draws_ = 0;
};

}  // namespace

std::string random_draws(TextRandom& random, FrameKind kind) {
  return DrawWriter(random, kind).write();
}

}  // namespace graycard::test

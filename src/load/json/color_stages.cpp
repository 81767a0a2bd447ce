// The sections `color_pipeline`, `post` and `display`.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "core/limits.h"
#include "load/json/sections.h"

namespace graycard {
namespace {

constexpr NumberRange sigma_range{0.01, limits::max_blur_sigma};

PostPass read_exposure(const JsonValue& json) {
  json.refuse_keys({"sigma", "threshold", "intensity", "operator"}, "an exposure pass");
  ExposurePass pass;
  json["stops"].read(pass.stops, {-100, 100});
  return pass;
}

PostPass read_blur(const JsonValue& json) {
  json.refuse_keys({"stops", "threshold", "intensity", "operator"}, "a blur pass");
  BlurPass pass;
  json["sigma"].read(pass.sigma, sigma_range);
  return pass;
}

PostPass read_bloom(const JsonValue& json) {
  json.refuse_keys({"stops", "operator"}, "a bloom pass");
  BloomPass pass;
  json["threshold"].read(pass.threshold, not_negative);
  json["sigma"].read(pass.sigma, sigma_range);
  json["intensity"].read(pass.intensity, not_negative);
  return pass;
}

PostPass read_tone_map(const JsonValue& json) {
  json.refuse_keys({"stops", "sigma", "threshold", "intensity"}, "a tonemap pass");
  ToneMapPass pass;
  json["operator"].read_choice(pass.curve, {{"reinhard", ToneMap::reinhard},
                                            {"aces", ToneMap::aces},
                                            {"pbr_neutral", ToneMap::pbr_neutral}});
  return pass;
}

constexpr std::size_t max_control_points = 1025;

/// Evenly spaced over 0..1 unless they are given.
std::vector<double> read_positions(const JsonValue& json, std::size_t default_count) {
  std::vector<double> positions(json ? json.size(2, max_control_points) : default_count);
  for (std::size_t i = 0; i < positions.size(); ++i) {
    positions[i] = json ? json.at(i).number()
                        : static_cast<double>(i) / static_cast<double>(positions.size() - 1);
    if (i > 0 && positions[i] <= positions[i - 1]) {
      json.at(i).reject(
          fmt::format("a number above {}: positions must increase", positions[i - 1]));
    }
  }
  return positions;
}

DisplayCurve read_control_points(const JsonValue& json) {
  json.refuse_keys({"red", "green", "blue"}, "a dxgi curve");
  const JsonValue curve = json["curve"];
  DisplayCurve display;
  display.positions =
      read_positions(json["positions"], curve ? curve.size(2, max_control_points) : 2);
  const std::size_t count = display.positions.size();
  if (curve && curve.size() != count) {
    curve.reject(fmt::format("one [r, g, b] for each of the {} positions", count));
  }

  NumberRange range = zero_to_one;
  json["min"].read(range.min);
  json["max"].read(range.max);
  if (range.max < range.min) json["max"].reject(fmt::format("at least the min of {}", range.min));
  glm::dvec3 scale(1);
  glm::dvec3 offset(0);
  read_scale(json["scale"], scale);
  read_scale(json["offset"], offset);

  display.values.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    const glm::dvec3 point = curve ? vector_of<3>(curve.at(i)) : glm::dvec3(display.positions[i]);
    for (int channel = 0; channel < 3; ++channel) {
      if (curve && (point[channel] < range.min || point[channel] > range.max)) {
        curve.at(i).at(channel).reject(
            fmt::format("a number from {} to {}, or change min and max", range.min, range.max));
      }
      display.values[i][channel] = point[channel] * scale[channel] + offset[channel];
    }
  }
  return display;
}

DisplayCurve read_ramp(const JsonValue& json, bool is_gdi, std::vector<std::string>& warnings) {
  json.refuse_keys({"positions", "curve", "scale", "offset", "min", "max"}, "a gdi or d3d9 ramp");
  constexpr int entries = 256;
  constexpr int gdi_leeway = 32768;
  DisplayCurve display{read_positions(json["positions"], entries), {}};
  display.values.resize(entries);
  int highest = 0;
  int channel = 0;
  for (const JsonValue& words : {json["red"], json["green"], json["blue"]}) {
    if (words) words.size(entries, entries);
    for (int i = 0; i < entries; ++i) {
      const int identity = i * 257;
      const int word = words ? words.at(i).integer({0, 65535}) : identity;
      if (is_gdi && std::abs(word - identity) > gdi_leeway) {
        words.at(i).reject(fmt::format(
            "{} to {}, as gdi refuses an entry more than {} from the identity, or use d3d9",
            std::max(identity - gdi_leeway, 0), std::min(identity + gdi_leeway, 65535),
            gdi_leeway));
      }
      display.values[i][channel] = word / 65535.0;
      highest = std::max(highest, word);
    }
    ++channel;
  }
  if (highest <= 255) {
    warnings.push_back(json.message(
        fmt::format("the ramp tops out at {} of 65535, so the image is nearly black; multiply "
                    "8-bit entries, such as Direct3D 9's default, by 257",
                    highest)));
  }
  return display;
}

}  // namespace

ColorPipeline read_color_pipeline(const JsonValue& json) {
  json.check_keys({"working_space", "decode", "decode_order", "mipmaps", "blending", "resolve",
                   "framebuffer", "encode"});
  ColorPipeline pipeline;
  json["working_space"].read_choice(pipeline.gamma_space, {{"linear", false}, {"gamma", true}});
  if (json["decode"]) pipeline.decode = curve_of(json["decode"], "none");
  json["decode_order"].read_choice(pipeline.decode_after_filter,
                                   {{"before_filter", false}, {"after_filter", true}});
  const JsonValue::Choices<bool> is_encoded = {{"linear", false}, {"encoded", true}};
  json["mipmaps"].read_choice(pipeline.encoded_mipmaps, is_encoded);
  json["blending"].read_choice(pipeline.encoded_blending, is_encoded);
  json["resolve"].read_choice(pipeline.encoded_resolve, is_encoded);
  json["framebuffer"].read_choice(pipeline.framebuffer,
                                  {{"float32", FramebufferFormat::float32},
                                   {"float16", FramebufferFormat::float16},
                                   {"srgb8", FramebufferFormat::srgb8},
                                   {"unorm8", FramebufferFormat::unorm8},
                                   {"r11g11b10f", FramebufferFormat::r11g11b10f},
                                   {"rgb10a2", FramebufferFormat::rgb10a2}});
  if (json["encode"]) pipeline.encode = curve_of(json["encode"], "none");
  return pipeline;
}

std::vector<PostPass> read_post(const JsonValue& json) {
  std::vector<PostPass> passes;
  for (const JsonValue& pass : json.items(0, limits::max_post_passes)) {
    pass.check_keys({"type", "stops", "sigma", "threshold", "intensity", "operator"});
    const auto read =
        pass["type"].choice<PostPass (*)(const JsonValue&)>({{"exposure", read_exposure},
                                                             {"blur", read_blur},
                                                             {"bloom", read_bloom},
                                                             {"tonemap", read_tone_map}});
    passes.push_back(read(pass));
  }
  return passes;
}

std::optional<DisplayCurve> read_display(const JsonValue& json,
                                         std::vector<std::string>& warnings) {
  json.check_keys(
      {"api", "positions", "curve", "scale", "offset", "min", "max", "red", "green", "blue"});
  if (!json) return std::nullopt;
  enum class Api { dxgi, gdi, d3d9 };
  Api api = json["red"] || json["green"] || json["blue"] ? Api::d3d9 : Api::dxgi;
  json["api"].read_choice(api, {{"dxgi", Api::dxgi}, {"gdi", Api::gdi}, {"d3d9", Api::d3d9}});
  return api == Api::dxgi ? read_control_points(json) : read_ramp(json, api == Api::gdi, warnings);
}

}  // namespace graycard

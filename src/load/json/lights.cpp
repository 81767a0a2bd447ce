// The sections `lights` and `environment`.
#include <fmt/core.h>

#include <algorithm>

#include "color/curve.h"
#include "color/pixel_format.h"
#include "core/execution.h"
#include "core/limits.h"
#include "load/json/sections.h"
#include "scene/camera.h"

namespace graycard {
namespace {

std::optional<Shadow> read_shadow(const JsonValue& json, Shadow shadow) {
  if (json.is_boolean()) return json.boolean() ? std::optional(shadow) : std::nullopt;
  json.check_keys({"size", "bias", "filter"});
  json["size"].read(shadow.size, {1, limits::max_shadow_size});
  json["bias"].read(shadow.bias, zero_to_one);
  if (const JsonValue filter = json["filter"]; filter.is_string()) {
    shadow.filter = filter.choice<int>({{"none", 0}, {"nearest", 0}, {"linear", 1}, {"pcf", 3}},
                                       "a whole number from 0 to 7");
  } else {
    filter.read(shadow.filter, {0, 7});
  }
  return shadow;
}

Image decoded_to_floats(const Image& encoded) {
  Image result(encoded.width(), encoded.height(), PixelFormat::rgba32f, Curve::linear());
  parallel_for_each(result.height(), [&](std::size_t row) {
    const int y = static_cast<int>(row);
    std::vector<float> values(4 * static_cast<std::size_t>(result.width()));
    unpack_pixels(encoded.format(), encoded.row(y), values);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (i % 4 != 3) values[i] = static_cast<float>(decode(Curve::srgb(), values[i]));
    }
    pack_pixels(result.format(), values, result.row(y));
  });
  return result;
}

}  // namespace

Light read_light(const JsonValue& json, Light light, OtherKeys others) {
  json.check_keys({"type", "color", "intensity", "direction", "position", "range", "inner_angle",
                   "outer_angle", "shadow"});
  json["type"].read_choice(light.type, {{"directional", LightType::directional},
                                        {"point", LightType::point},
                                        {"spot", LightType::spot}});
  if (others == OtherKeys::refuse && light.type == LightType::directional) {
    json.refuse_keys({"position", "range", "inner_angle", "outer_angle"}, "a directional light");
  } else if (others == OtherKeys::refuse && light.type == LightType::point) {
    json.refuse_keys({"direction", "inner_angle", "outer_angle", "shadow"}, "a point light");
  }
  read_color(json["color"], light.color);
  json["intensity"].read(light.intensity, not_negative);
  read_vector(json["position"], light.position);
  if (const JsonValue given = json["direction"]) {
    const std::optional<glm::dvec3> direction = unit_vector(vector_of<3>(given));
    if (!direction) given.fail("the direction is zero; give the way that light travels");
    light.direction = *direction;
  }
  if (const JsonValue range = json["range"]) {
    light.range = is_false(range) ? std::nullopt : std::optional(range.number(positive));
  }
  json["outer_angle"].read(light.outer_angle, {positive.min, 90});
  if (json["outer_angle"]) light.inner_angle = std::min(light.inner_angle, light.outer_angle);
  json["inner_angle"].read(light.inner_angle, {0, light.outer_angle});
  if (json["shadow"]) light.shadow = read_shadow(json["shadow"], light.shadow.value_or(Shadow()));
  if (light.type == LightType::directional) light.range.reset();
  if (light.type == LightType::point) light.shadow.reset();
  return light;
}

std::vector<Light> read_lights(const JsonValue& json) {
  std::vector<Light> lights;
  for (const JsonValue& light : json.items(0, limits::max_lights)) {
    lights.push_back(read_light(light));
  }
  return lights;
}

std::optional<Environment> read_environment(const JsonValue& json, SceneLoad& load) {
  if (!json) return std::nullopt;
  json.check_keys({"file", "layer", "intensity", "rotation", "visible"});
  Environment environment;
  json["intensity"].read(environment.intensity, not_negative);
  json["rotation"].read(environment.rotation, {-36000, 36000});
  json["visible"].read(environment.visible);

  const std::shared_ptr<const DecodedImage> file =
      load.images({{json["file"], json["layer"]}}).front();
  const Image& image = file->image;
  if (image.format() == PixelFormat::rgba32f) {
    environment.image = {file, &image};
  } else {
    load.count_texture_bytes(
        json["file"], bytes_per_pixel(PixelFormat::rgba32f) * image.width() * image.height());
    environment.image = std::make_shared<const Image>(decoded_to_floats(image));
  }
  return environment;
}

}  // namespace graycard

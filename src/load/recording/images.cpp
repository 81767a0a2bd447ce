// A recording's images and samplers, and the ways to name a part of an image.
#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "core/limits.h"
#include "image/decode.h"
#include "load/json/pipeline_keys.h"
#include "load/json/sections.h"
#include "load/recording/sections.h"
#include "load/shaders/uniforms.h"

namespace graycard {
namespace {

void read_extent(const JsonValue& json, ImageDescription& image) {
  const JsonValue size = json["size"];
  if (!size) json.fail(R"(the image has no "size")");
  image.is_volume = size.size(2, 3) == 3;
  image.width = size.at(0).integer({1, limits::max_image_side});
  image.height = size.at(1).integer({1, limits::max_image_side});
  if (image.is_volume) image.depth = size.at(2).integer({1, limits::max_image_slices});
}

void read_image_file(const JsonValue& json, const RecordingData& data, ImageDescription& image) {
  json.refuse_keys({"size", "contents", "layers", "samples"}, "an image that has a file");
  const TexelFormat& srgb = texel_format_of(FramebufferFormat::srgb8);
  if (image.format != srgb && image.format != texel_format_of(FramebufferFormat::unorm8)) {
    json["format"].reject("r8g8b8a8_srgb or r8g8b8a8_unorm, for an image that has a file");
  }
  const JsonValue file = json["file"];
  const DecodedImage read = blaming(
      file, [&] { return decode_image(data.read_within(file.path()), file.path().string()); });
  const Image& decoded = read.image;
  image.coding = read.coding;
  if (decoded.format() != PixelFormat::rgba8) {
    file.fail(R"(it has more than 8 bits a channel; give its texels as "contents")");
  }
  image.width = decoded.width();
  image.height = decoded.height();
  image.contents = {BufferRange::whole({decoded.bytes().begin(), decoded.bytes().end()})};
}

void check_size(const JsonValue& json, const ImageDescription& image, RecordingData& data) {
  std::uint64_t texels = 0;
  for (int level = 0; level < image.levels; ++level) {
    // With the sampler's borders.
    texels += std::uint64_t{1} * (image.width_at(level) + 2) * (image.height_at(level) + 2) *
              image.slices_at(level) * image.samples;
    data.count_bytes(json, image.slice_bytes(level) * image.slices_at(level));
  }
  if (texels > limits::max_frame_image_texels) {
    json.fail(fmt::format(
        "the image has more than the limit of {} texels, in all its levels, layers and samples",
        limits::max_frame_image_texels));
  }
}

/// For a format that is to see the bytes of `image`.
TexelFormat read_view_format(const JsonValue& json, const ImageDescription& image) {
  if (!json) return image.format;
  const TexelFormat format = read_texel_format(json);
  const bool fits = format.bytes == image.format.bytes && format.bc == image.format.bc &&
                    !format.is_depth_stencil && !image.format.is_depth_stencil;
  if (format != image.format && !fits)
    json.reject("a color format whose texels have the size of the image's");
  return format;
}

/// [first, count] within `total`.
std::pair<int, int> read_span(const JsonValue& json, int total) {
  if (!json) return {0, total};
  json.size(2, 2);
  const int first = json.at(0).integer({0, total - 1.0});
  return {first, json.at(1).integer({1, static_cast<double>(total - first)})};
}

void read_swizzle(const JsonValue& json, std::array<Swizzle, 4>& swizzle) {
  constexpr std::string_view letters = "rgba01";
  const std::string& text = json.string();
  if (text.size() != 4 || text.find_first_not_of(letters) != std::string::npos) {
    json.reject(R"(four of r, g, b, a, 0 and 1, such as "rrr1")");
  }
  for (int c = 0; c < 4; ++c) swizzle[c] = static_cast<Swizzle>(letters.find(text[c]));
}

/// Narrows the view to what a uniform of this type can see.
void fit_view(const JsonValue& json, const Layout& layout, const ImageDescription& image,
              ImageView& view) {
  const ImageType& type = layout.image;
  const auto require = [&](bool is_met, std::string_view what) {
    if (!is_met)
      json.fail(fmt::format("the uniform is a {}, so the image {} must {}", type_name(layout),
                            image.name, what));
  };
  const bool wants_volume = type.shape == Dimensions::volume;
  const bool wants_integers = type.scalar != Scalar::floating;
  view.is_cube = type.shape == Dimensions::cube;
  require(image.is_volume == wants_volume, wants_volume ? "be a volume" : "not be a volume");
  require((image.samples > 1) == type.multisampled,
          type.multisampled ? "have several samples" : "have one sample");
  require(view.format.is_integer() == wants_integers,
          wants_integers ? "hold integers" : "not hold integers");
  require(!view.is_cube || (image.width == image.height && view.layers >= 6),
          "be square, with six layers a cube");
  const int unit = view.is_cube ? 6 : 1;
  view.layers = type.arrayed ? view.layers / unit * unit : unit;
}

}  // namespace

TexelFormat read_texel_format(const JsonValue& json) {
  const std::optional<TexelFormat> format = texel_format_named(json.string());
  if (!format)
    json.reject(
        "one of Vulkan's formats, such as r8g8b8a8_srgb; ETC, ASTC and 64-bit ones are not "
        "supported");
  return *format;
}

ImageDescription read_frame_image(const std::string& name, const JsonValue& json,
                                  RecordingData& data) {
  json.check_keys({"format", "size", "layers", "levels", "samples", "contents", "file"});
  ImageDescription image = {name, texel_format_of(FramebufferFormat::srgb8)};
  if (json["format"] || !json["file"]) image.format = read_texel_format(json["format"]);
  json["file"] ? read_image_file(json, data, image) : read_extent(json, image);

  if (image.is_volume) json.refuse_keys({"layers", "samples"}, "a volume");
  json["layers"].read(image.layers, {1, limits::max_image_slices});
  if (json["samples"]) image.samples = json["samples"].integer_among({1, 2, 4, 8, 16});
  const auto longest = static_cast<unsigned>(std::max({image.width, image.height, image.depth}));
  const int all_levels = image.samples > 1 ? 1 : static_cast<int>(std::bit_width(longest));
  if (json["levels"].is_string()) {
    image.levels = json["levels"].choice<int>({{"all", all_levels}}, "a number");
  } else {
    json["levels"].read(image.levels, {1, static_cast<double>(all_levels)});
  }
  if (image.samples > 1 && !image.format.is_writable())
    json["samples"].fail("no pass can draw into this format");
  check_size(json, image, data);

  for (const JsonValue& entry : json["contents"].items(0, image.levels)) {
    const auto level = static_cast<int>(image.contents.size());
    const std::uint64_t size = image.slice_bytes(level) * image.slices_at(level);
    const BufferRange& bytes = image.contents.emplace_back(data.read(entry));
    if (bytes.bytes.size() != size) {
      entry.fail(fmt::format("this is {} bytes, and level {} of the image has {}",
                             bytes.bytes.size(), level, size));
    }
  }
  return image;
}

Sampler read_frame_sampler(const JsonValue& json) {
  json.check_keys({"filter", "mag_filter", "min_filter", "mip_filter", "wrap", "border", "lod_bias",
                   "min_lod", "max_lod", "anisotropy", "compare", "unnormalized"});
  Sampler sampler;
  read_filter(json["filter"], sampler.mag_filter);
  sampler.min_filter = sampler.mag_filter;
  read_filtering(json, sampler);
  const JsonValue wrap = json["wrap"];
  const std::array axes = {&sampler.wrap[0], &sampler.wrap[1], &sampler.wrap_depth};
  for (std::size_t axis = 0; axis < (wrap.is_array() ? wrap.size(2, 3) : 3); ++axis) {
    (wrap.is_array() ? wrap.at(axis) : wrap)
        .read_choice(*axes[axis], {{"repeat", Wrap::repeat},
                                   {"clamp", Wrap::clamp},
                                   {"mirror", Wrap::mirror},
                                   {"border", Wrap::border},
                                   {"mirror_once", Wrap::mirror_once}});
  }
  for (std::size_t c = 0; json["border"] && c < json["border"].size(4, 4); ++c) {
    json["border"].at(c).read(sampler.border[c], {-1e9, 1e9});
  }
  json["min_lod"].read(sampler.min_lod, {-1000, 1000});
  json["max_lod"].read(sampler.max_lod, {sampler.min_lod, 1000});
  read_comparison(json["compare"], sampler.compare);
  json["unnormalized"].read(sampler.unnormalized);
  return sampler;
}

ImagePlane read_plane(const JsonValue& json, const RecordingLoad& load,
                      JsonValue::Names other_keys) {
  if (json.is_object()) {
    std::vector<std::string_view> keys = {"image", "level", "layer", "format"};
    keys.insert(keys.end(), other_keys);
    json.check_keys(keys);
  }
  ImagePlane plane = {look_up(load.images, json.is_object() ? json["image"] : json, "image")};
  const ImageDescription& image = load.image_of(plane);
  plane.format = image.format;
  if (!json.is_object()) return plane;
  json["level"].read(plane.level, {0, image.levels - 1.0});
  json["layer"].read(plane.slice, {0, image.slices_at(plane.level) - 1.0});
  plane.format = read_view_format(json["format"], image);
  return plane;
}

TextureUnit read_texture_unit(const JsonValue& json, const Layout& layout,
                              const RecordingLoad& load) {
  const auto sampler_of = [&](const JsonValue& value) {
    return value.is_string() ? look_up(load.samplers, value, "sampler") : read_frame_sampler(value);
  };
  if (layout.kind == Layout::Kind::sampler) return {std::nullopt, sampler_of(json)};

  // A name alone is an object without any other key.
  const JsonValue keys = json.is_object() ? json : load.absent;
  keys.check_keys({"image", "sampler", "levels", "layers", "format", "aspect", "swizzle"});
  ImageView view = {look_up(load.images, json.is_object() ? json["image"] : json, "image")};
  const ImageDescription& image = load.recording.images[view.image];
  view.format = read_view_format(keys["format"], image);
  std::tie(view.first_level, view.levels) = read_span(keys["levels"], image.levels);
  std::tie(view.first_layer, view.layers) = read_span(keys["layers"], image.layers);
  if (keys["swizzle"]) read_swizzle(keys["swizzle"], view.swizzle);
  if (image.format.is_depth_stencil) {
    int aspect = image.format.has_depth() ? 0 : 1;
    keys["aspect"].read_choice(aspect, {{"depth", 0}, {"stencil", 1}});
    if (!image.format.channels[aspect]) keys["aspect"].fail("the image's format does not have it");
    view.format = {{image.format.channels[aspect]}, image.format.bytes};
  } else {
    keys.refuse_keys({"aspect"}, "a color image");
  }
  fit_view(json, layout, image, view);
  return {view, sampler_of(keys["sampler"])};
}

}  // namespace graycard

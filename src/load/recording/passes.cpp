// The section `passes`.
#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "core/limits.h"
#include "load/json/pipeline_keys.h"
#include "load/recording/sections.h"

namespace graycard {
namespace {

enum class PassType { draw, clear, resolve, copy, blit, mipmaps };

bool is_same_plane(const ImagePlane& a, const ImagePlane& b) {
  return a.image == b.image && a.level == b.level && a.slice == b.slice;
}

/// `bounds` starts at 0, 0, and is the default.
Rect read_rect_within(const JsonValue& json, const Rect& bounds) {
  if (!json) return bounds;
  const Rect rect = read_rect(json);
  if (rect.x < 0 || rect.y < 0 || rect.x + rect.width > bounds.width ||
      rect.y + rect.height > bounds.height) {
    json.reject(fmt::format("a rectangle within {}x{}", bounds.width, bounds.height));
  }
  return rect;
}

std::array<float, 4> read_clear_color(const JsonValue& json, const TexelFormat& format) {
  std::array<float, 4> values{};
  json.size(4, 4);
  for (std::size_t c = 0; c < 4; ++c) {
    if (!format.is_integer()) {
      json.at(c).read(values[c], {-3e38, 3e38});
    } else if (format.channels[0].numeric == Numeric::sint) {
      values[c] = std::bit_cast<float>(json.at(c).integer());
    } else {
      values[c] =
          std::bit_cast<float>(static_cast<std::uint32_t>(json.at(c).number({0, UINT32_MAX})));
    }
  }
  return values;
}

class PassReader {
 public:
  PassReader(const JsonValue& json, std::size_t index, RecordingLoad& load)
      : json_(json), index_(index), load_(load) {}

  void read() {
    PassType type = PassType::draw;
    if (json_["type"].is_string() &&
        (json_["type"].string() == "compute" || json_["type"].string() == "dispatch")) {
      json_["type"].fail(
          "compute shaders are not supported; store what they wrote as an image's contents or a "
          "buffer");
    }
    json_["type"].read_choice(type, {{"draw", PassType::draw},
                                     {"clear", PassType::clear},
                                     {"resolve", PassType::resolve},
                                     {"copy", PassType::copy},
                                     {"blit", PassType::blit},
                                     {"mipmaps", PassType::mipmaps}});
    constexpr std::array readers = {&PassReader::read_draws,   &PassReader::read_clear,
                                    &PassReader::read_resolve, &PassReader::read_copy,
                                    &PassReader::read_blit,    &PassReader::read_mipmaps};
    (this->*readers[static_cast<int>(type)])();
  }

 private:
  void add(decltype(RecordedStep::work) work) {
    std::vector<RecordedStep>& steps = load_.recording.steps;
    if (steps.size() == limits::max_frame_steps) {
      json_.fail(
          fmt::format("the recording has more than the limit of {} passes, counting each level and "
                      "layer of mipmaps",
                      limits::max_frame_steps));
    }
    steps.push_back({json_["name"] ? json_["name"].string() : "", index_, std::move(work)});
  }

  ImagePlane read_target(const JsonValue& json, JsonValue::Names other_keys = {}) const {
    const ImagePlane plane = read_plane(json, load_, other_keys);
    if (!plane.format.is_writable()) json.fail("this format can only be read");
    return plane;
  }

  /// Notes one of the planes that the pass writes.
  void attach(const JsonValue& json, const ImagePlane& plane, bool is_resolved) {
    const int samples = load_.image_of(plane).samples;
    if (attached_.empty()) pass_.samples = samples;
    if (is_resolved ? samples > 1 || pass_.samples == 1 : samples != pass_.samples) {
      json.fail(is_resolved
                    ? "resolving goes from an image with several samples a pixel to one with one"
                    : "a pass's attachments must have the same number of samples");
    }
    for (const ImagePlane& other : attached_) {
      if (is_same_plane(other, plane)) json.fail("the pass writes this plane twice");
    }
    attached_.push_back(plane);
    size_.width = std::min(size_.width, load_.rect_of(plane).width);
    size_.height = std::min(size_.height, load_.rect_of(plane).height);
  }

  void add_color(const JsonValue& json, const ImagePlane& plane, const JsonValue& clear,
                 const JsonValue& resolve) {
    if (plane.format.is_depth_stencil)
      json.fail("this image is for depth or stencil, and a color is needed here");
    ColorAttachment color = {plane};
    attach(json, plane, false);
    if (clear) color.clear = read_clear_color(clear, plane.format);
    if (resolve) {
      const ImagePlane target = read_target(resolve);
      if (target.format != plane.format)
        resolve.fail("it must have the format of the image that is resolved");
      attach(resolve, target, true);
      color.resolve = target;
    }
    pass_.colors.emplace_back(color);
  }

  void add_depth(const JsonValue& json, const ImagePlane& plane, const JsonValue& depth,
                 const JsonValue& stencil) {
    if (!plane.format.is_depth_stencil)
      json.fail("this image has a color format, and one for depth or stencil is needed here");
    if (depth && !plane.format.has_depth()) depth.fail("the image has no depth");
    if (stencil && !plane.format.has_stencil()) stencil.fail("the image has no stencil");
    DepthAttachment attachment = {plane};
    attach(json, plane, false);
    if (depth) attachment.clear_depth = static_cast<float>(depth.number(zero_to_one));
    if (stencil) attachment.clear_stencil = stencil.integer({0, 255});
    pass_.depth = attachment;
  }

  void finish_pass() {
    if (attached_.empty())
      json_.fail(R"(the pass has nothing to draw into; give it "colors" or "depth")");
    pass_.area = read_rect_within(json_["area"], size_);
    for (const JsonValue& draw : json_["draws"].items())
      pass_.draws.push_back(read_draw(draw, pass_, size_, load_));
    add(std::move(pass_));
  }

  JsonValue keys_of(const JsonValue& plane) const {
    return plane.is_object() ? plane : load_.absent;
  }

  void read_draws() {
    json_.check_keys({"type", "name", "colors", "depth", "area", "draws"});
    for (const JsonValue& color : json_["colors"].items(0, max_color_attachments)) {
      if (color.is_null()) {
        pass_.colors.emplace_back();
      } else {
        add_color(color, read_target(color, {"clear", "resolve"}), keys_of(color)["clear"],
                  keys_of(color)["resolve"]);
      }
    }
    if (const JsonValue depth = json_["depth"]) {
      add_depth(depth, read_target(depth, {"clear", "clear_stencil"}), keys_of(depth)["clear"],
                keys_of(depth)["clear_stencil"]);
    }
    finish_pass();
  }

  void read_clear() {
    json_.check_keys({"type", "name", "to", "color", "depth", "stencil", "area"});
    const ImagePlane plane = read_target(json_["to"]);
    if (json_["color"]) {
      json_.refuse_keys({"depth", "stencil"}, "a clear of a color");
      add_color(json_["to"], plane, json_["color"], load_.absent);
    } else if (json_["depth"] || json_["stencil"]) {
      add_depth(json_["to"], plane, json_["depth"], json_["stencil"]);
    } else {
      json_.fail(R"(a clear needs "color", "depth" or "stencil")");
    }
    finish_pass();
  }

  void read_resolve() {
    json_.check_keys({"type", "name", "from", "to", "area"});
    if (!json_["to"]) json_.fail(R"(a resolve needs "to")");
    const ImagePlane from = read_target(json_["from"]);
    if (from.format.is_depth_stencil)
      json_["from"].fail("resolving depth or stencil is not supported; fetch a sample in a shader");
    add_color(json_["from"], from, load_.absent, json_["to"]);
    finish_pass();
  }

  void read_copy() {
    json_.check_keys({"type", "name", "from", "to", "source", "position"});
    Copy copy = {read_plane(json_["from"], load_), read_plane(json_["to"], load_)};
    if (copy.from.format.bc != 0 || copy.to.format.bc != 0)
      json_.fail("compressed images cannot be copied; give them contents");
    if (copy.from.format.bytes != copy.to.format.bytes ||
        load_.image_of(copy.from).samples != load_.image_of(copy.to).samples) {
      json_.fail("the two images must have texels of one size, and the same number of samples");
    }
    const Rect source = copy.source = read_rect_within(json_["source"], load_.rect_of(copy.from));
    if (const JsonValue position = json_["position"]) {
      position.size(2, 2);
      copy.x = position.at(0).integer({0, limits::max_image_side});
      copy.y = position.at(1).integer({0, limits::max_image_side});
    }
    const Rect bounds = load_.rect_of(copy.to);
    if (copy.x + source.width > bounds.width || copy.y + source.height > bounds.height) {
      json_.fail(fmt::format("{}x{} pixels at {},{} do not fit the target's {}x{}", source.width,
                             source.height, copy.x, copy.y, bounds.width, bounds.height));
    }
    if (is_same_plane(copy.from, copy.to) && std::abs(copy.x - source.x) < source.width &&
        std::abs(copy.y - source.y) < source.height) {
      json_.fail("the copy overlaps its source");
    }
    add(copy);
  }

  std::array<int, 4> read_corners(const JsonValue& json, const ImagePlane& plane) const {
    const Rect bounds = load_.rect_of(plane);
    std::array corners = {0, 0, bounds.width, bounds.height};
    for (std::size_t i = 0; json && i < json.size(4, 4); ++i) {
      json.at(i).read(corners[i],
                      {0, static_cast<double>(i % 2 == 0 ? bounds.width : bounds.height)});
    }
    return corners;
  }

  void add_blit(const Blit& blit) {
    const TexelFormat& from = blit.from.format;
    const TexelFormat& to = blit.to.format;
    if (load_.image_of(blit.from).samples > 1 || load_.image_of(blit.to).samples > 1) {
      json_.fail("an image with several samples a pixel cannot be blitted; resolve it");
    }
    const bool is_special =
        from.is_depth_stencil || to.is_depth_stencil || from.is_integer() || to.is_integer();
    const bool is_alike = from.is_depth_stencil || to.is_depth_stencil
                              ? from == to
                              : from.channels[0].numeric == to.channels[0].numeric;
    if (is_special && (!is_alike || blit.filter == Filter::linear)) {
      json_.fail(
          "integers, depth and stencil are blitted only to their own kind, and with the filter "
          "nearest");
    }
    add(blit);
  }

  void read_blit() {
    json_.check_keys({"type", "name", "from", "to", "source", "target", "filter"});
    Blit blit = {read_plane(json_["from"], load_), read_target(json_["to"])};
    blit.source = read_corners(json_["source"], blit.from);
    blit.target = read_corners(json_["target"], blit.to);
    read_filter(json_["filter"], blit.filter);
    add_blit(blit);
  }

  void read_mipmaps() {
    json_.check_keys({"type", "name", "image"});
    json_["image"].string();
    const ImagePlane top = read_target(json_["image"]);
    const ImageDescription& image = load_.image_of(top);
    if (top.format.is_integer() || top.format.is_depth_stencil) {
      json_["image"].fail(
          "mipmaps cannot be generated for integers, depth or stencil; blit each level with the "
          "filter nearest");
    }
    for (int level = 1; level < image.levels; ++level) {
      for (int slice = 0; slice < image.slices_at(level); ++slice) {
        Blit blit = {{top.image, level - 1, slice, top.format},
                     {top.image, level, slice, top.format}};
        blit.source = read_corners(load_.absent, blit.from);
        blit.target = read_corners(load_.absent, blit.to);
        blit.filter = Filter::linear;
        blit.generates_mipmap = true;
        if (image.is_volume) {
          blit.source_depth = static_cast<float>((slice + 0.5) * image.slices_at(level - 1) /
                                                 image.slices_at(level));
          blit.from.slice = static_cast<int>(blit.source_depth.value_or(0));
        }
        add_blit(blit);
      }
    }
  }

  JsonValue json_;
  std::size_t index_;
  RecordingLoad& load_;
  RecordedPass pass_;
  std::vector<ImagePlane> attached_;
  Rect size_ = {0, 0, limits::max_image_side, limits::max_image_side};  ///< That they all have.
};

}  // namespace

void read_pass(const JsonValue& json, std::size_t index, RecordingLoad& load) {
  PassReader(json, index, load).read();
}

}  // namespace graycard

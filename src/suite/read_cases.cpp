#include "suite/read_cases.h"
#include "range/profile.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "color/pixel_format.h"
#include "compare/flip.h"
#include "core/files.h"
#include "core/limits.h"
#include "image/notation.h"

namespace graycard {
namespace {

void check_keys(const JsonValue& json) {
  json.check_keys({"name",         "scene",   "reference", "capture",   "size",      "samples",
                   "set",          "region",  "bits",      "format",    "tolerance", "max_pixels",
                   "max_flip",     "flip",    "ppd",       "profile",   "ignore",    "mask",
                   "ignore_alpha", "heatmap", "raw",       "row_pitch", "bottom_up", "layer"});
}

/// An array of numbers stands for the same numbers in the flag's notation.
std::string notation_of(const JsonValue& json, char separator) {
  if (!json.is_array()) return json.is_string() ? json.string() : "";
  std::string text;
  for (const JsonValue& item : json.items()) {
    if (!text.empty()) text += separator;
    text += std::to_string(item.integer({0, limits::max_image_side}));
  }
  return text;
}

Rect rect_of(const JsonValue& json) {
  if (const std::optional<Rect> rect = parse_rect(notation_of(json, ','))) return *rect;
  json.reject(R"(a rectangle: "X,Y,W,H" or [x, y, w, h])");
}

std::vector<JsonValue> one_or_many(const JsonValue& json) {
  return !json || (json.is_array() && (json.size() == 0 || !json.at(0).is_number()))
             ? json.items()
             : std::vector{json};
}

ReadBackLayout layout_of(const JsonValue& json) {
  const std::string_view text = json.string();
  const std::size_t colon = text.find(':');
  const std::optional<Size> size = parse_size(text.substr(0, colon));
  const std::optional<PixelFormat> format = pixel_format_named(text.substr(colon + 1));
  if (!size || !format) json.reject(R"("WxH:FORMAT", such as "1920x1080:bgra8")");
  return {size->width, size->height, *format};
}

void read_max_pixels(const JsonValue& json, DiffOptions& options) {
  if (!json.is_string()) {
    options.max_pixels = json.integer(not_negative);
    return;
  }
  const std::string& text = json.string();
  const char* end = text.data() + text.size();
  std::uint64_t count = 0;
  double percent = -1;
  if (const auto [stop, error] = std::from_chars(text.data(), end, count);
      stop == end && error == std::errc()) {
    options.max_pixels = count;
  } else if (text.ends_with('%') && std::from_chars(text.data(), end, percent).ptr == end - 1 &&
             percent >= 0 && percent <= 100) {
    options.max_percent = percent;
  } else {
    json.reject(R"(a number of pixels, or a share from "0%" to "100%")");
  }
}

struct Entry {
  JsonValue own;
  JsonValue defaults;

  JsonValue operator[](std::string_view key) const {
    return own[key] || !defaults[key] ? own[key] : defaults[key];
  }
  std::filesystem::path path(std::string_view key) const {
    return (*this)[key] ? (*this)[key].path() : std::filesystem::path();
  }
};

void read_render_options(const Entry& json, Case& result) {
  std::vector<std::string>& overrides = result.load.overrides;
  for (const JsonValue& source : {json.defaults, json.own}) {
    for (const JsonValue& item : one_or_many(source["set"])) overrides.push_back(item.string());
    if (source["size"]) {
      const std::optional<Size> size = parse_size(notation_of(source["size"], 'x'));
      if (!size) source["size"].reject(R"(a size: "WxH" or [w, h], each from 1 to 16384)");
      overrides.push_back(fmt::format("/output/width={}", size->width));
      overrides.push_back(fmt::format("/output/height={}", size->height));
    }
    if (source["samples"]) {
      overrides.push_back(
          fmt::format("/output/samples={}", source["samples"].integer_among({1, 2, 4, 8, 16})));
    }
  }
  if (json["region"]) result.region = rect_of(json["region"]);
  if (json["bits"]) {
    result.format =
        json["bits"].integer_among({8, 16}) == 8 ? PixelFormat::rgba8 : PixelFormat::rgba16;
  }
  if (json["format"]) {
    result.format = pixel_format_named(json["format"].string());
    if (!result.format) json["format"].reject("a pixel format, such as rgba8 or rgba16f");
  }
}

void read_comparison_options(const Entry& json, Case& result) {
  DiffOptions& options = result.diff;
  if (json["tolerance"]) options.tolerance = json["tolerance"].number(not_negative);
  if (json["max_pixels"]) read_max_pixels(json["max_pixels"], options);
  if (json["max_flip"]) options.max_flip = json["max_flip"].number(zero_to_one);
  json["flip"].read(options.flip);
  json["ppd"].read(options.pixels_per_degree, {min_pixels_per_degree, max_pixels_per_degree});
  for (const JsonValue& rect : one_or_many(json["ignore"])) {
    options.ignore.rects.push_back(rect_of(rect));
  }
  json["ignore_alpha"].read(options.ignore.alpha);
  result.mask = json.path("mask");
  result.heat_map = json.path("heatmap");
  if (const JsonValue profile = json["profile"]) {
    const bool is_file = extension_of(profile.string()) == ".json";
    const std::vector<std::string_view> names = profile_names();
    result.profile = is_file ? profile.path().string()
                             : std::string(names[profile.index_in(names, "a .json file")]);
  }

  ReadBackLayout layout = json["raw"] ? layout_of(json["raw"]) : ReadBackLayout();
  if (json["row_pitch"]) layout.row_pitch = json["row_pitch"].integer({1});
  json["bottom_up"].read(layout.bottom_up);
  if (json["raw"]) {
    result.raw = layout;
  } else {
    // A default is about raw captures alone.
    json.own["bottom_up"].read(result.bottom_up);
  }
  if (json["layer"])
    result.layer = json["layer"].is_number() ? std::to_string(json["layer"].integer({0}))
                                             : json["layer"].string();
}

Case read_options(const Entry& json) {
  Case result{.scene = json.path("scene"),
              .reference = json.path("reference"),
              .capture = json.path("capture")};
  read_render_options(json, result);
  read_comparison_options(json, result);
  return result;
}

CaseKind kind_of(const Entry& json) {
  // Where a case names two files itself, a default for the third is not for it.
  const auto count = [](const auto& source) {
    return (source["scene"] ? 1 : 0) + (source["reference"] ? 1 : 0) + (source["capture"] ? 1 : 0);
  };
  const Entry files = count(json.own) == 2 ? Entry{json.own, json.own} : json;
  if (count(files) != 2) {
    json.own.fail(R"(a case needs exactly two of "scene", "reference" and "capture")");
  }
  if (!files["capture"]) return CaseKind::render;
  return files["scene"] ? CaseKind::validate : CaseKind::diff;
}

/// Even those that no case will use.
void check_defaults(const JsonValue& defaults) {
  check_keys(defaults);
  defaults.refuse_keys({"name", "heatmap"}, "the defaults");
  read_options({defaults, defaults});
}

Case read_case(const JsonValue& entry, const JsonValue& defaults) {
  check_keys(entry);
  const Entry json{entry, defaults};
  Case result = read_options(json);
  result.name = entry["name"].string();
  if (result.name.empty()) entry["name"].reject("a name");
  result.kind = kind_of(json);

  const auto refuse_unless = [&](bool applies, JsonValue::Names keys, std::string_view kind) {
    if (!applies) entry.refuse_keys(keys, kind);
  };
  refuse_unless(result.kind != CaseKind::diff, {"size", "samples", "set"},
                "a case without a scene");
  refuse_unless(result.kind == CaseKind::render, {"region", "bits", "format"},
                "a case with a capture");
  refuse_unless(result.kind != CaseKind::render, {"raw", "bottom_up", "layer"},
                "a case without a capture");
  refuse_unless(result.kind != CaseKind::render && result.raw, {"row_pitch"},
                "a case without a raw capture");
  refuse_unless(!result.raw, {"layer"}, "a case with a raw capture");
  refuse_unless(result.kind == CaseKind::validate, {"profile"}, "a case with a reference");
  refuse_unless(result.kind != CaseKind::validate,
                {"tolerance", "max_pixels", "max_flip", "flip", "ppd"},
                "validation, which takes no threshold");
  return result;
}

/// In a suite without raw captures, a default "bottom_up" may have been meant for the others.
void warn_of_unused_bottom_up(const JsonValue& root, std::vector<Case>& cases) {
  bool by_default = false;
  root["defaults"]["bottom_up"].read(by_default);
  const auto is_raw = [](const Case& each) { return each.raw.has_value(); };
  if (!by_default || std::any_of(cases.begin(), cases.end(), is_raw)) return;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    if (cases[i].kind == CaseKind::render || root["cases"].at(i)["bottom_up"]) continue;
    cases[i].warnings.emplace_back(
        R"("bottom_up" in "defaults" is for raw captures; to flip this one, give it in the case)");
  }
}

}  // namespace

std::vector<Case> read_cases(const JsonValue& root) {
  root.check_version(1);
  root.check_keys({"version", "defaults", "cases"});
  check_defaults(root["defaults"]);
  if (root["cases"].size() == 0) {
    root["cases"].fail("the suite has no cases, so it proves nothing; add one");
  }
  std::vector<Case> cases;
  std::set<std::string> names;
  for (const JsonValue& entry : root["cases"].items(0, limits::max_suite_cases)) {
    const Case& added = cases.emplace_back(read_case(entry, root["defaults"]));
    if (!names.insert(added.name).second) {
      entry["name"].fail(
          fmt::format("the name {} is repeated; give each case its own", json_string(added.name)));
    }
  }
  warn_of_unused_bottom_up(root, cases);
  return cases;
}

}  // namespace graycard

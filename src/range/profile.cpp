#include "range/profile.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "core/json.h"
#include "graycard/error.h"

namespace graycard {
namespace {

/// A profile as its file has it. The defaults are `portable`.
struct Precision {
  int subpixel_bits = 4;
  int subtexel_bits = 8;
  int coordinate_bits = 16;
  int mipmap_bits = 4;
  int depth_bits = 24;
  int shader_bits = 10;
  int direction_bits = 23;
  float lod_below = 0.5;
  float lod_above = 1;
  float decode_error = 0.5;
  float filter_error = 2;
  float mip_error = 1;
  float lossy_error = 3;
  float block_error = 8.65F;
  float write_error = 1;
  float shadow_error = 0.25;
  bool rounds_vertices = false;
  bool snaps_before_clipping = true;
  bool mirrors_samples = true;
  bool varies_lines = true;
  bool varies_sample_depth = true;
};

constexpr Precision direct3d = {.subpixel_bits = 8,
                                .coordinate_bits = 22,
                                .mipmap_bits = 8,
                                .shader_bits = 12,
                                .lod_below = 0.25,
                                .lod_above = 0.5,
                                .filter_error = 1,
                                .write_error = 0.6F,
                                .shadow_error = 1.0F / 64,
                                .snaps_before_clipping = false,
                                .mirrors_samples = false,
                                .varies_lines = false,
                                .varies_sample_depth = false};

constexpr Precision typical = {.mipmap_bits = 8,
                               .shader_bits = 12,
                               .lod_below = 0.25,
                               .lod_above = 0.25,
                               .lossy_error = 2,
                               .write_error = 0.8F,
                               .rounds_vertices = true};

constexpr Precision mobile = {.subtexel_bits = 4, .shader_bits = 7, .direction_bits = 10};

struct NamedProfile {
  std::string_view name;
  Precision precision;
};

constexpr std::array<NamedProfile, 15> named_profiles = {{{"portable", {}},
                                                          {"d3d11", direct3d},
                                                          {"typical", typical},
                                                          {"mobile", mobile},
                                                          {"vulkan", {}},
                                                          {"opengl", {}},
                                                          {"gl", {}},
                                                          {"gles", {}},
                                                          {"webgl", {}},
                                                          {"webgpu", {}},
                                                          {"metal", {}},
                                                          {"d3d", direct3d},
                                                          {"d3d12", direct3d},
                                                          {"direct3d", direct3d},
                                                          {"directx", direct3d}}};

const NamedProfile* find_profile(const std::string& name) {
  const auto* found = std::find_if(named_profiles.begin(), named_profiles.end(),
                                   [&](const NamedProfile& each) { return each.name == name; });
  if (found == named_profiles.end()) return nullptr;
  // Only these two names have always been taken. A file that has one of the others keeps it.
  std::error_code ignored;
  const bool is_reserved = name == "portable" || name == "d3d11";
  return is_reserved || !std::filesystem::is_regular_file(name, ignored) ? found : nullptr;
}

Precision read_precision(const JsonValue& root) {
  root.check_keys({"version",         "base",         "subpixel_bits",      "subtexel_bits",
                   "coordinate_bits", "mipmap_bits",  "depth_bits",         "shader_bits",
                   "direction_bits",  "lod_below",    "lod_above",          "decode_error",
                   "filter_error",    "mip_error",    "lossy_error",        "block_error",
                   "write_error",     "shadow_error", "rounds_vertices",    "snaps_before_clipping",
                   "mirrors_samples", "varies_lines", "varies_sample_depth"});
  if (const JsonValue version = root["version"]; version && version.number() != 1) {
    version.reject("1, the only version that this graycard reads");
  }
  Precision precision;
  root["base"].read_choice(
      precision,
      {{"portable", Precision{}}, {"d3d11", direct3d}, {"typical", typical}, {"mobile", mobile}});
  root["subpixel_bits"].read(precision.subpixel_bits, {2, 16});
  root["subtexel_bits"].read(precision.subtexel_bits, {2, 24});
  root["coordinate_bits"].read(precision.coordinate_bits, {8, 24});
  root["mipmap_bits"].read(precision.mipmap_bits, {2, 24});
  root["depth_bits"].read(precision.depth_bits, {8, 32});
  root["shader_bits"].read(precision.shader_bits, {4, 24});
  root["direction_bits"].read(precision.direction_bits, {8, 24});
  root["lod_below"].read(precision.lod_below, zero_to_one);
  root["lod_above"].read(precision.lod_above, zero_to_one);
  root["decode_error"].read(precision.decode_error, {0, 8});
  root["filter_error"].read(precision.filter_error, {0, 8});
  root["mip_error"].read(precision.mip_error, {0, 8});
  root["lossy_error"].read(precision.lossy_error, {0, 32});
  root["block_error"].read(precision.block_error, {0, 32});
  root["write_error"].read(precision.write_error, {0.5, 8});
  root["shadow_error"].read(precision.shadow_error, {0, 2});
  root["rounds_vertices"].read(precision.rounds_vertices);
  root["snaps_before_clipping"].read(precision.snaps_before_clipping);
  root["mirrors_samples"].read(precision.mirrors_samples);
  root["varies_lines"].read(precision.varies_lines);
  root["varies_sample_depth"].read(precision.varies_sample_depth);
  return precision;
}

Profile profile_of(const Precision& precision) {
  const auto last_place = [](int bits) { return std::ldexp(1.0F, -bits); };
  // A finer grid than graycard's is within one of its subpixels.
  const int snap_bits = std::min(precision.subpixel_bits, subpixel_bits);
  const int step = subpixels >> snap_bits;
  return {.snap_bits = snap_bits,
          .position_error = precision.rounds_vertices ? step / 2 + 1 : step,
          .rounds_vertices = precision.rounds_vertices,
          .snaps_before_clipping = precision.snaps_before_clipping,
          .mirrors_samples = precision.mirrors_samples,
          .varies_lines = precision.varies_lines,
          .varies_sample_depth = precision.varies_sample_depth,
          .depth_error = last_place(precision.depth_bits),
          .texel_error = last_place(precision.subtexel_bits),
          .coordinate_error = last_place(precision.coordinate_bits),
          .lod_below = precision.lod_below + last_place(precision.mipmap_bits),
          .lod_above = precision.lod_above + last_place(precision.mipmap_bits),
          .given_lod_error = last_place(precision.mipmap_bits),
          .decode_error = precision.decode_error,
          .filter_error = precision.filter_error,
          .mip_error = precision.mip_error,
          .lossy_error = precision.lossy_error,
          .block_error = precision.block_error,
          .shader_error = last_place(precision.shader_bits),
          // Two unit vectors and their product are each off, and squaring doubles that.
          .cosine_error = 6 * last_place(precision.direction_bits),
          .shadow_error = precision.shadow_error,
          .write_error = precision.write_error};
}

}  // namespace

bool is_built_in_profile(const std::string& name) { return find_profile(name) != nullptr; }

std::vector<std::string_view> profile_names() {
  std::vector<std::string_view> names;
  names.reserve(named_profiles.size());
  for (const NamedProfile& each : named_profiles) names.push_back(each.name);
  return names;
}

Profile load_profile(const std::string& name) {
  if (const NamedProfile* known = find_profile(name)) return profile_of(known->precision);
  std::error_code ignored;
  if (!std::filesystem::exists(name, ignored)) {
    throw Error(name,
                "there is no such profile; use portable, typical, mobile, d3d11 or the path of a "
                "JSON file");
  }
  return profile_of(read_precision(JsonDocument(name).root()));
}

}  // namespace graycard

#include "diagnose/fault_forms.h"

#include <fmt/core.h>

#include <cmath>
#include <map>

#include "color/curve.h"
#include "color/pixel_format.h"
#include "range/raster/rasterizers.h"
#include "shade/material_shader.h"

namespace graycard {
namespace {

using Forms = std::vector<FaultForm>;
using Change = std::function<void(Suspect&)>;

constexpr Curve srgb = Curve::srgb();
constexpr Curve gamma_22 = Curve::power(2.2);
constexpr bool alone = false;

/// Calls `visit(binding, is_color)` for each texture that is read.
template <typename Data, typename Visit>
void for_each_texture(Data& scene, Visit visit) {
  for (auto& material : scene.materials) {
    for (int i = 0; i < texture_role_count; ++i) {
      const auto role = static_cast<TextureRole>(i);
      if (reads_role(material, role)) visit(*material.texture(role), material.is_color(role));
    }
  }
}

/// What a scene has that a fault could act on.
struct Contents {
  explicit Contents(const SceneData& scene) {
    for_each_texture(scene, [&](const TextureBinding& binding, bool is_color) {
      const bool is_mipmapped = binding.texture.sampler.mip_filter != MipFilter::none;
      const bool is_encoded =
          texture_curves(binding.texture, is_color, scene.pipeline) != TextureCurves{};
      textures = true;
      mipmaps |= is_mipmapped;
      encoded_textures |= is_color && is_encoded;
      encoded_mipmaps |= is_color && is_encoded && is_mipmapped;
      data_textures |= !is_color && !is_encoded;
    });
    for (const Object& object : scene.objects) {
      blending |= scene.materials[object.material].blends();
      vertex_colors |= !object.mesh->colors.empty();
    }
  }

  bool textures = false;
  bool mipmaps = false;
  bool encoded_textures = false;
  bool encoded_mipmaps = false;
  bool data_textures = false;
  bool blending = false;
  bool vertex_colors = false;
};

ColorPipeline& pipeline(Suspect& suspect) { return suspect.subject.scene.pipeline; }
Quirks& quirks(Suspect& suspect) { return suspect.subject.quirks; }

Change all_of(const std::vector<Change>& changes) {
  return [changes](Suspect& suspect) {
    for (const Change& change : changes) change(suspect);
  };
}

template <typename Visit>
Change on_textures(Visit visit) {
  return [visit](Suspect& suspect) { for_each_texture(suspect.subject.scene, visit); };
}

/// A changed copy of each asset, made once however many suspects use it.
template <typename Asset>
auto changed_copies(void (*change)(Asset&)) {
  using Pointer = std::shared_ptr<const Asset>;
  return [change, copies = std::make_shared<std::map<Pointer, Pointer>>()](Pointer& asset) {
    Pointer& copy = (*copies)[asset];
    if (!copy) {
      auto made = std::make_shared<Asset>(*asset);
      change(*made);
      copy = made;
    }
    asset = copy;
  };
}

Change decode_files() {
  const auto replace = changed_copies<Image>([](Image& image) {
    std::array<std::uint8_t, 256> decoded{};
    for (int code = 0; code < 256; ++code) {
      decoded[code] = static_cast<std::uint8_t>(std::lround(255 * decode(srgb, code / 255.0)));
    }
    const std::span<std::uint8_t> bytes = image.bytes();
    for (std::size_t i = 0; i < bytes.size(); ++i)
      bytes[i] = i % 4 == 3 ? bytes[i] : decoded[bytes[i]];
  });
  return on_textures([replace](TextureBinding& binding, bool is_color) {
    if (!is_color || binding.texture.image->format() != PixelFormat::rgba8) return;
    replace(binding.texture.image);
    for (auto& level : binding.texture.mips) replace(level);
  });
}

void decode_late(Suspect& suspect) { pipeline(suspect).decode_after_filter = true; }
void average_codes(Suspect& suspect) { pipeline(suspect).encoded_mipmaps = true; }
void blend_codes(Suspect& suspect) { pipeline(suspect).encoded_blending = true; }
void decode_by_power(Suspect& suspect) { pipeline(suspect).decode = gamma_22; }
void encode_by_power(Suspect& suspect) { pipeline(suspect).encode = gamma_22; }

void skip_decode_keeping_mipmaps(Suspect& suspect) {
  decode_late(suspect);
  quirks(suspect).skips_late_decode = true;
}

void skip_encode(Suspect& suspect) {
  ColorPipeline& stages = pipeline(suspect);
  stages.encode = Curve::linear();
  if (stages.framebuffer == FramebufferFormat::srgb8)
    stages.framebuffer = FramebufferFormat::unorm8;
}

void add_texture_forms(const Contents& has, Forms& forms) {
  if (has.encoded_textures) {
    forms.push_back({Fault::missing_decode, "", [](Suspect& s) { pipeline(s).decode = {}; }});
    forms.push_back({Fault::missing_decode, "", skip_decode_keeping_mipmaps});
    forms.push_back({Fault::double_decode, "", [](Suspect& s) { quirks(s).texel_decode = srgb; }});
    forms.push_back({Fault::double_decode, "The second decode is gamma 2.2.",
                     [](Suspect& s) { quirks(s).texel_decode = gamma_22; }});
    forms.push_back(
        {Fault::double_decode, "The first decode came before the upload.", decode_files(), alone});
    forms.push_back({Fault::filter_before_decode, "", decode_late});
  }
  if (has.encoded_mipmaps) forms.push_back({Fault::gamma_mipmaps, "", average_codes});
  if (has.mipmaps) {
    forms.push_back({Fault::no_mipmaps, "", on_textures([](TextureBinding& binding, bool) {
                       binding.texture.sampler.mip_filter = MipFilter::none;
                     })});
  }
  if (has.data_textures) {
    forms.push_back(
        {Fault::data_decoded, "", on_textures([](TextureBinding& binding, bool is_color) {
           if (!is_color && !is_float(binding.texture.image->format()))
             binding.texture.color_space = srgb;
         })});
  }
  if (!has.textures) return;
  forms.push_back({Fault::flip_v, "", on_textures([](TextureBinding& binding, bool) {
                     for (int column = 0; column < 3; ++column)
                       binding.uv_transform[column].y *= -1;
                     binding.uv_transform[2].y += 1;
                   })});
  forms.push_back({Fault::swap_red_blue, "The textures are BGR, and the other colors are right.",
                   [](Suspect& s) { quirks(s).swaps_texels = true; }});
  for (const double half : {0.5, -0.5}) {
    forms.push_back({Fault::half_pixel_offset,
                     fmt::format("Texture coordinates are off by {:+} texel.", half),
                     on_textures([half](TextureBinding& binding, bool) {
                       const Image& image = *binding.texture.image;
                       binding.uv_transform[2] += half / glm::dvec2(image.width(), image.height());
                     }),
                     half > 0});
  }
}

void add_power_curve_forms(const Contents& has, Forms& forms) {
  const auto add = [&](const char* finding, const std::vector<Change>& changes, bool pairs) {
    forms.push_back({Fault::power_curve, finding, all_of(changes), pairs});
  };
  // The target still blends in what it takes for linear light.
  const Change encode_fragments = [](Suspect& suspect) {
    quirks(suspect).fragment_encode = gamma_22;
    quirks(suspect).fragment_decode = srgb;
  };
  const char* out = "The output is encoded with gamma 2.2.";
  add(out, {encode_by_power}, true);
  add(out, {encode_fragments}, alone);
  if (!has.encoded_textures) return;
  const char* in = "Textures are decoded with gamma 2.2.";
  const char* both = "Textures are decoded, and the output is encoded, with gamma 2.2.";
  const char* late_in = "The shader decodes filtered texels with gamma 2.2.";
  const char* late_both =
      "The shader decodes filtered texels, and the output is encoded, with gamma 2.2.";
  add(in, {decode_by_power}, true);
  add(both, {decode_by_power, encode_by_power}, true);
  add(both, {decode_by_power, encode_fragments}, alone);
  add(late_in, {decode_by_power, decode_late}, true);
  add(late_both, {decode_by_power, decode_late, encode_by_power}, true);
  add("The shader does both conversions with gamma 2.2, so filtering, mipmaps and blending all "
      "work on codes.",
      {decode_by_power, decode_late, average_codes, encode_by_power, blend_codes}, alone);
}

void leave_encoded(LinearRgba& color) { color = as_if_linear(encode(srgb, color)); }

/// Returns the change to all but the lights.
Change add_constant_forms(const Contents& has, Forms& forms) {
  const Change materials = [](Suspect& suspect) {
    for (Material& material : suspect.subject.scene.materials) {
      for (SceneColor* color : {&material.color, &material.specular, &material.emissive})
        leave_encoded(color->linear);
    }
  };
  const Change clear = [](Suspect& s) { leave_encoded(s.subject.scene.output.background.linear); };
  const Change lights = [](Suspect& suspect) {
    for (Light& light : suspect.subject.scene.lights) leave_encoded(light.color.linear);
    leave_encoded(suspect.subject.scene.ambient.linear);
  };
  const auto replace = changed_copies<Mesh>([](Mesh& mesh) {
    for (LinearRgba& color : mesh.colors) leave_encoded(color);
  });
  const Change vertices = [replace](Suspect& suspect) {
    for (Object& object : suspect.subject.scene.objects) {
      if (!object.mesh->colors.empty()) replace(object.mesh);
    }
  };

  const auto add = [&](const char* finding, const Change& change, bool pairs) {
    forms.push_back({Fault::constants_not_decoded, finding, change, pairs});
  };
  Change all = all_of({materials, vertices, clear});
  add("", all, true);
  add("Only the materials' colors are wrong.", materials, true);
  add("Only the clear color is wrong.", clear, true);
  add("The lights' colors are wrong too.", all_of({all, lights}), alone);
  if (has.vertex_colors) {
    add("Only the vertex colors are wrong.", vertices, true);
    add("The clear color is right.", all_of({materials, vertices}), alone);
  }
  return all;
}

void add_encode_forms(const SceneData& scene, const Contents& has, const Change& constants,
                      Forms& forms) {
  if (scene.pipeline.output_curve() != Curve::linear()) {
    forms.push_back({Fault::missing_encode, "", skip_encode});
    const Change gamma_space = [](Suspect& suspect) { pipeline(suspect).gamma_space = true; };
    forms.push_back({Fault::gamma_space, "", gamma_space});
    forms.push_back({Fault::gamma_space, "Constant colors are sRGB values too.",
                     all_of({gamma_space, constants}), alone});
    if (has.encoded_mipmaps) {
      forms.push_back({Fault::gamma_space, "The mipmaps are right.",
                       all_of({skip_decode_keeping_mipmaps, skip_encode}), alone});
    }
  }
  forms.push_back({Fault::double_encode, "", [](Suspect& s) { quirks(s).fragment_encode = srgb; }});
  forms.push_back({Fault::double_encode, "The first encode is gamma 2.2.",
                   [](Suspect& s) { quirks(s).fragment_encode = gamma_22; }});
  forms.push_back(
      {Fault::double_encode,
       "The finished image was encoded again, as by a copy or by the code that saved it.",
       [](Suspect& s) { quirks(s).second_encode = srgb; }});
}

void add_blend_forms(const SceneData& scene, const Contents& has, Forms& forms) {
  const Output& output = scene.output;
  if (!scene.pipeline.encoded_blending && scene.pipeline.output_curve() != Curve::linear()) {
    if (output.samples > 1 && !scene.pipeline.encoded_resolve) {
      forms.push_back(
          {Fault::gamma_resolve, "", [](Suspect& s) { pipeline(s).encoded_resolve = true; }});
    }
    if (has.blending || output.samples > 1)
      forms.push_back({Fault::gamma_blending, "", blend_codes});
  }
  if (has.blending) {
    forms.push_back({Fault::premultiplied_alpha, "Color is multiplied by alpha once too often.",
                     [](Suspect& s) { quirks(s).extra_alpha_factors = 1; }});
    forms.push_back({Fault::premultiplied_alpha, "Color is never multiplied by alpha.",
                     [](Suspect& s) { quirks(s).extra_alpha_factors = -1; }});
  }
  if (output.background.linear.a < 1 && output.alpha != OutputAlpha::none) {
    const bool straight = output.alpha == OutputAlpha::straight;
    forms.push_back({Fault::premultiplied_alpha,
                     straight ? "The capture is premultiplied, as a GPU reads it back; set "
                                "output.alpha to \"premultiplied\"."
                              : "The capture has straight alpha; set output.alpha to \"straight\".",
                     [straight](Suspect& s) {
                       s.subject.scene.output.alpha =
                           straight ? OutputAlpha::premultiplied : OutputAlpha::straight;
                     }});
  }
}

void add_offset_forms(Forms& forms) {
  for (const double y : {0.5, 0.0, -0.5}) {
    for (const double x : {0.5, 0.0, -0.5}) {
      if (x == 0 && y == 0) continue;
      forms.push_back({Fault::half_pixel_offset,
                       fmt::format("The image is off by ({:+}, {:+}) pixel, with y down.", x, y),
                       [x, y](Suspect& suspect) {
                         View& view = suspect.subject.scene.view;
                         view.screen_from_world = shifted(view.screen_from_world, x, y);
                       },
                       x == y});
    }
  }
}

void add_read_back_forms(Forms& forms) {
  forms.push_back({Fault::flip_y, "", [](Suspect& s) { s.upside_down = true; }});
  forms.push_back({Fault::swap_red_blue, "", [](Suspect& s) { s.red_and_blue_swapped = true; }});
}

}  // namespace

std::vector<FaultForm> fault_forms(const SceneData& scene) {
  const Contents has(scene);
  Forms forms;
  if (scene.recording) {
    add_read_back_forms(forms);
    return forms;
  }
  Forms constant_forms;
  const Change constants = add_constant_forms(has, constant_forms);
  add_offset_forms(forms);
  add_read_back_forms(forms);
  add_texture_forms(has, forms);
  add_encode_forms(scene, has, constants, forms);
  add_blend_forms(scene, has, forms);
  if (!scene.pipeline.gamma_space) add_power_curve_forms(has, forms);
  forms.insert(forms.end(), constant_forms.begin(), constant_forms.end());
  return forms;
}

}  // namespace graycard

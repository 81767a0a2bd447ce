#include "load/gltf/extensions.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <set>

namespace graycard::gltf {
namespace {

constexpr auto supported_extensions = std::to_array<std::string_view>({
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_avif",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_emissive_strength",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_unlit",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_transform",
    "MSFT_texture_dds",
});

/// These hold metadata, sound, or shapes for physics and picking: nothing that is drawn.
constexpr auto invisible_extensions = std::to_array<std::string_view>({
    "AGI_stk_metadata",
    "EXT_feature_metadata",
    "EXT_instance_features",
    "EXT_mesh_features",
    "EXT_mesh_manifold",
    "EXT_structural_metadata",
    "FB_geometry_metadata",
    "GODOT_single_root",
    "GRIFFEL_bim_data",
    "KHR_audio",
    "KHR_audio_emitter",
    "KHR_collision_shapes",
    "KHR_implicit_shapes",
    "KHR_node_hoverability",
    "KHR_node_selectability",
    "KHR_physics_rigid_bodies",
    "KHR_xmp",
    "KHR_xmp_json_ld",
    "MPEG_audio_spatial",
    "MSFT_audio_emitter",
    "OMI_audio_emitter",
    "OMI_collider",
    "OMI_physics_body",
    "OMI_physics_joint",
    "OMI_physics_shape",
});

/// The names in one of the two lists of extensions that we lack, and that may change the picture.
std::set<std::string> lacking_in(const nlohmann::json& root, const std::string& list,
                                 const Document& document) {
  std::set<std::string> names;
  if (!root.contains(list)) return names;
  for (const nlohmann::json& entry : root[list]) {
    if (!entry.is_string()) document.fail("/" + list, "it must be an array of names");
    const auto& name = entry.get_ref<const std::string&>();
    const auto is_in = [&](const auto& known) {
      return std::find(known.begin(), known.end(), name) != known.end();
    };
    if (!is_in(supported_extensions) && !is_in(invisible_extensions)) names.insert(name);
  }
  return names;
}

std::string joined(const std::set<std::string>& names) {
  std::string list;
  for (const std::string& name : names) list += (list.empty() ? "" : ", ") + name;
  return list;
}

}  // namespace

void check_extensions(const nlohmann::json& root, Document& document) {
  const std::set<std::string> required = lacking_in(root, "extensionsRequired", document);
  if (required.contains("KHR_texture_basisu")) {
    refuse_basis_textures(document, "/extensionsRequired");
  }
  if (!required.empty()) {
    document.fail("/extensionsRequired",
                  fmt::format("the model requires {}, which graycard does not support; export it "
                              "without",
                              joined(required)));
  }
  const std::set<std::string> ignored = lacking_in(root, "extensionsUsed", document);
  for (const std::string& name : ignored) {
    document.warn("/extensionsUsed", name +
                                         " is not supported, so the picture may differ from "
                                         "that of an engine that has it");
  }
  if (!ignored.empty()) {
    document.add_caveat(fmt::format("uses {}, which graycard ignores", joined(ignored)));
  }
}

void refuse_basis_textures(const Document& document, const std::string& place) {
  document.fail(place,
                "the model requires KHR_texture_basisu, and graycard does not decode KTX2 with "
                "Basis Universal; turn its textures into PNG with \"gltf-transform ktxdecompress "
                "in.glb out.glb\", or export it without texture compression");
}

}  // namespace graycard::gltf

// The materials of a glTF file.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "load/gltf/primitives.h"
#include "load/gltf/specular_glossiness.h"
#include "load/model.h"

namespace graycard::gltf {

/// The materials that a model draws with, in the order of their first use.
class MaterialTable {
 public:
  explicit MaterialTable(Document& document) : document_(document) {}

  /// The place in the table of one of the file's materials, or with -1, of glTF's default.
  std::uint32_t use(int material);
  const MeshNeeds& needs(std::uint32_t place) const { return entries_[place].needs; }

  /// Gives the model its materials and textures, with their labels. The first call loads the
  /// images, and no material may be new after it.
  void finish(BufferViews& views, AssetCache& assets, Model& model);

 private:
  /// Where one of a material's textures comes from, as indices of the file.
  struct TextureUse {
    int texture = 0;
    int image = 0;
    int texcoord = 0;
  };

  struct Entry {
    Material material;
    Label label;
    MeshNeeds needs;
    std::map<TextureRole, TextureUse> uses;
    /// Present while the roles `color` and `metallic_roughness` still hold the diffuse and the
    /// specular-glossiness texture.
    std::optional<SpecularGlossiness> unconverted;
  };

  Entry convert(int material);
  template <typename Info>
  void bind(Entry& entry, TextureRole role, const Info& info);
  /// False where the material's fallback is to be drawn instead.
  bool read_specular_glossiness(Entry& entry, int material);
  void assign_uv_sets(Entry& entry, int material) const;
  std::set<int> images_in_use() const;
  /// Makes each texture take the image that needs no extension. False if that changes nothing.
  bool use_fallback_images();
  void load_textures(BufferViews& views, AssetCache& assets);
  void convert_specular_textures(std::uint64_t image_bytes);

  Document& document_;
  std::vector<Entry> entries_;
  std::map<int, std::uint32_t> places_;
  bool has_images_ = false;
};

}  // namespace graycard::gltf

#pragma once

#include <map>
#include <vector>

#include "load/asset_cache.h"
#include "load/gltf/primitives.h"
#include "scene/material.h"

namespace graycard::gltf {

/// The materials that a model draws with, in the order of their first use.
class MaterialTable {
 public:
  explicit MaterialTable(Document& document) : document_(document) {}

  /// The place in the table of one of the file's materials, or with -1, of glTF's default.
  std::uint32_t use(int material);
  const MeshNeeds& needs(std::uint32_t place) const { return entries_[place].needs; }

  /// The materials, with their images loaded.
  std::vector<Material> finish(BufferViews& views, AssetCache& assets);

 private:
  struct Entry {
    Material material;
    MeshNeeds needs;
    std::map<TextureRole, int> images;
    std::map<TextureRole, int> texcoords;
  };

  Entry convert(int material);
  template <typename Info>
  void bind(Entry& entry, TextureRole role, const Info& info);
  void assign_uv_sets(Entry& entry, int material) const;

  Document& document_;
  std::vector<Entry> entries_;
  std::map<int, std::uint32_t> places_;
};

}  // namespace graycard::gltf

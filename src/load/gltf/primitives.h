// From primitives to meshes.
#pragma once

#include <glm/mat4x4.hpp>

#include <array>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "load/gltf/accessors.h"
#include "scene/mesh.h"

namespace graycard::gltf {

/// What a material asks of the meshes that it is drawn on.
struct MeshNeeds {
  std::array<int, 2> texcoords = {0, 1};  ///< The TEXCOORD_n for each of a mesh's two UV sets.
  std::optional<int> tangent_uv_set;      ///< That of its normal texture.
};

/// What a node does to the vertices of its mesh.
struct Deformation {
  std::vector<double> morph_weights;
  const std::vector<glm::dmat4>* joints = nullptr;  ///< With these, the result is in model space.
  bool reverse_winding = false;
};

/// Turns primitives into meshes, and keeps their total within the limits.
class PrimitiveReader {
 public:
  PrimitiveReader(const Document& document, BufferViews& views, Accessors& accessors,
                  Budget& budget);

  /// The limits hold for each pose by itself.
  void start_pose() { announced_ = read_ = {}; }

  /// A number that primitives have in common when read() makes the same mesh of them.
  int identify(const tinygltf::Primitive& primitive, const MeshNeeds& needs);

  /// Counts a mesh by what its accessors declare, so that a model past the limits fails before any
  /// of it is read. Draco data and posed copies may turn out to be more.
  void announce(int mesh);

  /// The primitive must have a POSITION.
  Mesh read(const tinygltf::Primitive& primitive, const MeshNeeds& needs,
            const Deformation& deformation, const std::string& place);

  /// Whether read() leaves out stored vertices that count toward the model's bounds.
  bool leaves_out_vertices(const tinygltf::Primitive& primitive, const MeshNeeds& needs) const;
  /// All the positions of its accessor, deformed, and nothing else.
  Mesh read_extent(const tinygltf::Primitive& primitive, const Deformation& deformation,
                   const std::string& place);

 private:
  struct Totals {
    std::uint64_t vertices = 0;
    std::uint64_t primitives = 0;
  };

  /// The attributes, morph targets, indices, mode, Draco view, UV sets and tangents' UV set.
  using Recipe = std::tuple<std::map<std::string, int>, std::vector<std::map<std::string, int>>,
                            int, int, std::optional<int>, std::array<int, 2>, std::optional<int>>;

  /// Whether the primitive takes only the vertices that its indices name.
  bool selects_vertices(const tinygltf::Primitive& primitive) const;
  void count(Totals& totals, std::uint64_t vertices, std::uint64_t primitives,
             const std::string& place) const;

  const Document& document_;
  BufferViews& views_;
  Accessors& accessors_;
  Budget& budget_;
  std::vector<bool> common_positions_;
  std::map<Recipe, int> recipes_;
  std::map<const tinygltf::Primitive*, int> identities_;
  Totals announced_;
  Totals read_;
};

}  // namespace graycard::gltf

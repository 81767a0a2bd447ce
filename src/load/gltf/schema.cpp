// The part of glTF's schema that can change a picture, as a table. tinygltf takes a property of the
// wrong type for an absent one and checks few indices; after this check, neither can happen.
#include "load/gltf/schema.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <limits>
#include <vector>

#include "core/math.h"
#include "graycard/error.h"

namespace graycard::gltf {
namespace {

using Json = nlohmann::json;

constexpr double max_float = std::numeric_limits<float>::max();
constexpr double max_int = std::numeric_limits<int>::max();

struct Type {
  enum class Kind { any, flag, text, choice, integer, number, vector, index };

  Kind kind = Kind::any;
  std::string_view words;  ///< A choice's values as JSON, or a pointer to what an index counts.
  double low = 0;
  double high = 0;  ///< Also the length of a vector.
};

constexpr Type anything;
constexpr Type flag = {Type::Kind::flag};
constexpr Type text = {Type::Kind::text};
constexpr Type one_of(std::string_view values) { return {Type::Kind::choice, values}; }
constexpr Type index_into(std::string_view list) { return {Type::Kind::index, list}; }
constexpr Type vector_of(int length) { return {Type::Kind::vector, "", 0, double(length)}; }
constexpr Type integer(double low, double high = max_int) {
  return {Type::Kind::integer, "", low, high};
}
constexpr Type number(double low = -max_float, double high = max_float) {
  return {Type::Kind::number, "", low, high};
}
constexpr Type positive = number(std::numeric_limits<float>::min());
constexpr Type accessor = index_into("/accessors");
constexpr Type view = index_into("/bufferViews");
constexpr Type node = index_into("/nodes");
constexpr Type wrap = one_of("33071, 33648, 10497");
constexpr std::string_view ext_meshopt = "bufferViews/*/extensions/EXT_meshopt_compression/";
constexpr std::string_view khr_meshopt = "bufferViews/*/extensions/KHR_meshopt_compression/";

/// In a path, * is each element of an array and ? each member of an object. A final ! marks a
/// member that must be there whenever its parent is.
struct Property {
  std::string_view path;
  Type type;
};

struct Group {
  std::vector<std::string_view> owners;
  std::vector<Property> properties;
};

// clang-format off
const std::vector<Group>& schema() {
  static const std::vector<Group> groups = {
    {{""}, {{"scene", index_into("/scenes")}, {"scenes/*/nodes/*", node}}},
    {{"buffers/*/"}, {{"uri", text}, {"byteLength!", integer(0)}}},
    {{"bufferViews/*/", ext_meshopt, khr_meshopt},
     {{"buffer!", index_into("/buffers")}, {"byteOffset", integer(0)}, {"byteLength!", integer(0)}}},
    {{"bufferViews/*/"}, {{"byteStride", integer(0, 252)}}},
    {{ext_meshopt, khr_meshopt},
     {{"byteStride!", integer(1, 256)}, {"count!", integer(1)},
      {"mode!", one_of(R"("ATTRIBUTES", "TRIANGLES", "INDICES")")},
      {"filter", one_of(R"("NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL", "COLOR")")}}},
    {{"accessors/*/"},
     {{"bufferView", view}, {"byteOffset", integer(0)}, {"count!", integer(0)}, {"normalized", flag},
      {"componentType!", one_of("5120, 5121, 5122, 5123, 5125, 5126")},
      {"type!", one_of(R"("SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4")")},
      {"sparse/count!", integer(0)}, {"sparse/indices!", anything}, {"sparse/values!", anything},
      {"sparse/indices/componentType!", one_of("5121, 5123, 5125")}}},
    {{"accessors/*/sparse/indices/", "accessors/*/sparse/values/"},
     {{"bufferView!", view}, {"byteOffset", integer(0)}}},
    {{"meshes/*/"}, {{"primitives!", anything}, {"weights/*", number()}}},
    {{"meshes/*/primitives/*/"},
     {{"attributes!", anything}, {"attributes/?", accessor}, {"indices", accessor},
      {"material", index_into("/materials")}, {"mode", integer(0, 6)}, {"targets/*/?", accessor}}},
    {{"meshes/*/primitives/*/extensions/KHR_draco_mesh_compression/"},
     {{"bufferView!", view}, {"attributes!", anything}, {"attributes/?", integer(0)}}},
    {{"nodes/*/"},
     {{"children/*", node}, {"mesh", index_into("/meshes")}, {"skin", index_into("/skins")},
      {"camera", index_into("/cameras")}, {"matrix", vector_of(16)}, {"translation", vector_of(3)},
      {"rotation", vector_of(4)}, {"scale", vector_of(3)}, {"weights/*", number()},
      {"extensions/KHR_lights_punctual/light!", index_into("/extensions/KHR_lights_punctual/lights")}}},
    {{"nodes/*/extensions/EXT_mesh_gpu_instancing/"}, {{"attributes/?", accessor}}},
    {{"skins/*/"}, {{"joints!", anything}, {"joints/*", node}, {"inverseBindMatrices", accessor}}},
    {{"animations/*/"},
     {{"channels/*/sampler!", integer(0)}, {"channels/*/target!", anything},
      {"channels/*/target/node", node}, {"channels/*/target/path!", text},
      {"samplers/*/input!", accessor}, {"samplers/*/output!", accessor},
      {"samplers/*/interpolation", one_of(R"("LINEAR", "STEP", "CUBICSPLINE")")}}},
    {{"materials/*/"},
     {{"pbrMetallicRoughness/baseColorFactor", vector_of(4)},
      {"pbrMetallicRoughness/metallicFactor", number()},
      {"pbrMetallicRoughness/roughnessFactor", number()}, {"emissiveFactor", vector_of(3)},
      {"normalTexture/scale", number()}, {"occlusionTexture/strength", number()},
      {"alphaMode", one_of(R"("OPAQUE", "MASK", "BLEND")")}, {"alphaCutoff", number(0)},
      {"doubleSided", flag}, {"extensions/KHR_materials_unlit/?", anything},
      {"extensions/KHR_materials_emissive_strength/emissiveStrength", number(0)}}},
    {{"materials/*/extensions/KHR_materials_pbrSpecularGlossiness/"},
     {{"diffuseFactor", vector_of(4)}, {"specularFactor", vector_of(3)}, {"glossinessFactor", number()}}},
    {{"materials/*/pbrMetallicRoughness/baseColorTexture/",
      "materials/*/extensions/KHR_materials_pbrSpecularGlossiness/diffuseTexture/",
      "materials/*/extensions/KHR_materials_pbrSpecularGlossiness/specularGlossinessTexture/",
      "materials/*/pbrMetallicRoughness/metallicRoughnessTexture/", "materials/*/normalTexture/",
      "materials/*/occlusionTexture/", "materials/*/emissiveTexture/"},
     {{"index!", index_into("/textures")}, {"texCoord", integer(0)},
      {"extensions/KHR_texture_transform/offset", vector_of(2)},
      {"extensions/KHR_texture_transform/rotation", number(-1e5, 1e5)},
      {"extensions/KHR_texture_transform/scale", vector_of(2)},
      {"extensions/KHR_texture_transform/texCoord", integer(0)}}},
    {{"textures/*/"}, {{"sampler", index_into("/samplers")}}},
    {{"textures/*/", "textures/*/extensions/EXT_texture_webp/", "textures/*/extensions/EXT_texture_avif/",
      "textures/*/extensions/MSFT_texture_dds/"},
     {{"source", index_into("/images")}}},
    {{"images/*/"}, {{"uri", text}, {"bufferView", view}}},
    {{"samplers/*/"},
     {{"magFilter", one_of("9728, 9729, 9984, 9985, 9986, 9987")},
      {"minFilter", one_of("9728, 9729, 9984, 9985, 9986, 9987")}, {"wrapS", wrap}, {"wrapT", wrap}}},
    {{"cameras/*/"}, {{"type!", one_of(R"("perspective", "orthographic")")}}},
    {{"cameras/*/perspective/"},
     {{"yfov!", number(1e-6, 3.1415)}, {"znear!", positive}, {"zfar", positive},
      {"aspectRatio", number(0)}}},
    {{"cameras/*/orthographic/"},
     {{"xmag!", number()}, {"ymag!", number()}, {"znear!", number()}, {"zfar!", number()}}},
    {{"extensions/KHR_lights_punctual/lights/*/"},
     {{"type!", one_of(R"("directional", "point", "spot")")}, {"color", vector_of(3)},
      {"intensity", number(0)}, {"range", number(0)}, {"spot/innerConeAngle", number(0, math::pi)},
      {"spot/outerConeAngle", number(0, math::pi)}}},
  };
  return groups;
}
// clang-format on

class Checker {
 public:
  Checker(const Json& root, const std::string& file, const Type& type) : file_(file), type_(type) {
    if (type.kind != Type::Kind::index) return;
    const Json::json_pointer list{std::string(type.words)};
    if (root.contains(list) && root[list].is_array()) list_size_ = root[list].size();
  }

  /// Checks everything that `path` leads to from `value`.
  void follow(Json& value, std::string_view path) {
    if (path.empty()) return check(value);
    std::string_view step = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), step.size() + 1));
    if (step == "*") {
      if (!value.is_array()) fail(value, "an array");
      for (std::size_t i = 0; i < value.size(); ++i) enter(std::to_string(i), value[i], path);
      return;
    }
    if (!value.is_object()) fail(value, "an object");
    if (step == "?") {
      for (const auto& member : value.items()) enter(member.key(), member.value(), path);
      return;
    }
    const bool required = step.ends_with('!');
    if (required) step.remove_suffix(1);
    if (const auto member = value.find(step); member != value.end()) {
      enter(step, *member, path);
    } else if (required) {
      throw Error(file_, place_, fmt::format("\"{}\" is missing; glTF requires it", step));
    }
  }

 private:
  void enter(std::string_view name, Json& value, std::string_view path) {
    const std::size_t length = place_.size();
    place_.append("/").append(name);
    follow(value, path);
    place_.resize(length);
  }

  [[noreturn]] void fail(const Json& value, std::string_view expected) const {
    throw Error(file_, place_,
                fmt::format("{:.60} is not valid; it must be {}", value.dump(), expected));
  }

  static bool is_within(const Json& value, double low, double high) {
    return value.is_number() && value.get<double>() >= low && value.get<double>() <= high;
  }

  /// Also stores it as an integer.
  static bool is_whole(Json& value, double low, double high) {
    if (!is_within(value, low, high) || value != std::floor(value.get<double>())) return false;
    value = value.get<int>();
    return true;
  }

  /// Also stores it as a double, since tinygltf cuts an extension's integers to 32 bits.
  static bool is_real(Json& value, double low, double high) {
    if (!is_within(value, low, high)) return false;
    value = value.get<double>();
    return true;
  }

  bool is_choice(Json& value) const {
    if (!value.is_string() && !is_whole(value, 0, max_int)) return false;
    return fmt::format(" {},", type_.words).find(" " + value.dump() + ",") != std::string::npos;
  }

  bool is_vector(Json& value) const {
    return value.is_array() && value.size() == static_cast<std::size_t>(type_.high) &&
           std::all_of(value.begin(), value.end(),
                       [](Json& part) { return is_real(part, -max_float, max_float); });
  }

  void check_index(Json& value) const {
    if (is_whole(value, 0, static_cast<double>(list_size_) - 1)) return;
    if (!value.is_number()) fail(value, fmt::format("an index into {}", type_.words));
    throw Error(file_, place_,
                fmt::format("index {} is out of range; {} has {} entries, counted from 0",
                            value.dump(), type_.words, list_size_));
  }

  void check(Json& value) const {
    const double low = type_.low;
    const double high = type_.high;
    switch (type_.kind) {
      case Type::Kind::any:
        return;
      case Type::Kind::flag:
        if (!value.is_boolean()) fail(value, "true or false");
        return;
      case Type::Kind::text:
        if (!value.is_string()) fail(value, "a string");
        return;
      case Type::Kind::choice:
        if (!is_choice(value)) fail(value, fmt::format("one of {}", type_.words));
        return;
      case Type::Kind::integer:
        if (!is_whole(value, low, high))
          fail(value, fmt::format("a whole number from {} to {}", low, high));
        return;
      case Type::Kind::number:
        if (!is_real(value, low, high))
          fail(value, fmt::format("a number from {:g} to {:g}", low, high));
        return;
      case Type::Kind::vector:
        if (!is_vector(value)) fail(value, fmt::format("{} numbers", high));
        return;
      case Type::Kind::index:
        return check_index(value);
    }
  }

  const std::string& file_;
  const Type& type_;
  std::size_t list_size_ = 0;
  std::string place_;
};

}  // namespace

void check_schema(Json& root, const std::string& file) {
  for (const Group& group : schema()) {
    for (const std::string_view owner : group.owners) {
      for (const Property& property : group.properties) {
        Checker(root, file, property.type).follow(root, fmt::format("{}{}", owner, property.path));
      }
    }
  }
}

}  // namespace graycard::gltf

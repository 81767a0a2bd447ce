// Reads an OBJ file's statements. tinyobjloader is not used for these: it takes a malformed number
// for zero, converts numbers through the C library's pow, and stops at 255 corners a face.
#include "load/obj/geometry.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "core/files.h"
#include "core/limits.h"
#include "graycard/error.h"
#include "load/obj/scanned.h"
#include "load/obj/statements.h"

namespace graycard::obj {
namespace {

/// Statements that cannot change the picture.
constexpr std::array<std::string_view, 12> harmless = {
    "o",   "g",      "mg",     "vp",         "bevel",     "c_interp",
    "lod", "maplib", "usemap", "shadow_obj", "trace_obj", "d_interp"};

class Reader {
 public:
  explicit Reader(const std::filesystem::path& path) : file_(path.string()), in_(path) {}

  Geometry read() {
    while (in_.next()) read_statement();
    if (!geometry_.colors.empty()) geometry_.colors.resize(positions_.size(), white);
    if (geometry_.elements.empty()) draw_bare_vertices();
    if (!not_finite_.empty()) leave_out_what_is_not_finite();
    if (forget_placeholder_normals(geometry_)) {
      warn("every normal (vn) is zero, so they are left out, and faces get computed ones");
    }
    if (scale_byte_colors(geometry_.colors, colored_)) {
      warn("the vertex colors are taken to run from 0 to 255; write them from 0 to 1");
    }
    set_positions(geometry_, positions_);
    return std::move(geometry_);
  }

 private:
  static constexpr LinearRgba white = {1, 1, 1, 1};

  void read_statement() {
    const std::string_view keyword = in_.keyword();
    if (keyword == "v") return read_position();
    if (keyword == "vt") return read_uv();
    if (keyword == "vn") return read_normal();
    if (keyword == "f" || keyword == "fo") return read_element(Topology::triangles);
    if (keyword == "l") return read_element(Topology::lines);
    if (keyword == "p") return read_element(Topology::points);
    if (keyword == "s") return read_smoothing_group();
    if (keyword == "usemtl") return read_material_name();
    if (keyword == "mtllib") return geometry_.libraries.push_back(std::string(in_.rest()));
    if (std::find(harmless.begin(), harmless.end(), keyword) == harmless.end()) warn_unsupported();
  }

  void warn(const std::string& text) { geometry_.warnings.push_back(file_ + ": " + text); }

  void draw_bare_vertices() {
    constexpr std::string_view lack = "there is no face (f), line (l) or point (p)";
    // The vertices of a free-form surface are control points, which are not its shape.
    if (positions_.empty() || has_free_form_) {
      throw Error(file_, "end of file", fmt::format("{}; export the model as polygons", lack));
    }
    add_point_cloud(geometry_, positions_.size(), material_);
    warn(fmt::format("{}, so the {} vertices are drawn as points", lack, positions_.size()));
  }

  void warn_unsupported() {
    has_free_form_ = has_free_form_ || in_.keyword() == "surf" || in_.keyword() == "curv";
    constexpr std::size_t max_warnings = 8;
    if (unsupported_.size() == max_warnings || !unsupported_.insert(in_.keyword()).second) return;
    warn(
        fmt::format("{}: \"{:.40}\" is not supported and is left out", in_.place(), in_.keyword()));
  }

  template <typename Value>
  void append(std::vector<Value>& list, Value value) const {
    if (list.size() == limits::max_mesh_vertices) {
      in_.fail(fmt::format("more than {} vertices; split the model", limits::max_mesh_vertices));
    }
    list.push_back(value);
  }

  /// Exporters print NaN for the normal of a degenerate face, and scanners for a missed sample.
  double number_or_nan(std::size_t index) {
    const std::string_view word = index < in_.arguments().size() ? in_.arguments()[index] : "";
    if (const std::optional<double> value = parse_precisely(word)) return *value;
    if (!spells_no_number(word)) return in_.precise_number(index);  // Which says what is wrong.
    if (!not_finite_.contains(in_.keyword())) {
      not_finite_[in_.keyword()] = {in_.place(),
                                    fmt::format("\"{:.40}\" is not a finite number", word)};
    }
    return NAN;
  }

  glm::dvec3 vector_at(std::size_t first) {
    return {number_or_nan(first), number_or_nan(first + 1), number_or_nan(first + 2)};
  }

  void leave_out_what_is_not_finite() {
    forget_unknown_values(geometry_, positions_);
    for (const auto& [keyword, first] : not_finite_) {
      if (keyword == "v" && geometry_.elements.empty()) {
        throw Error(
            file_, first.place,
            first.cause +
                ", and nothing is left to draw without such vertices; export the model again");
      }
      const char* outcome = keyword == "v"    ? "whatever uses such a vertex is left out"
                            : keyword == "vn" ? "a face that uses such a normal gets a computed one"
                                              : "such a texture coordinate is left out";
      warn(fmt::format("{}: {}; {}", first.place, first.cause, outcome));
    }
  }

  void read_position() {
    append(positions_, vector_at(0));
    const std::size_t count = in_.arguments().size();
    if (count == 4) in_.number(3);  // A weight, which only free-form surfaces use.
    if (count <= 4) return;
    if (count != 6 && count != 7) {
      in_.fail(fmt::format("a vertex has {} numbers; write x y z, or x y z r g b", count));
    }
    geometry_.colors.resize(positions_.size(), white);
    geometry_.colors.back() = {in_.number(3), in_.number(4), in_.number(5),
                               count == 7 ? in_.number(6) : 1};
    colored_.resize(positions_.size());
    colored_.back() = true;
  }

  void read_uv() {
    const std::size_t count = in_.arguments().size();
    if (count > 3) in_.fail("a texture coordinate has more than 3 numbers; write u v");
    const glm::vec2 uv{number_or_nan(0), count > 1 ? number_or_nan(1) : 0};
    append(geometry_.uvs, {uv.x, 1 - uv.y});
    if (count == 3 && !spells_no_number(in_.arguments()[2])) in_.number(2);
  }

  void read_normal() {
    if (in_.arguments().size() > 3) in_.fail("a normal has more than 3 numbers; write x y z");
    append(geometry_.normals, glm::vec3(vector_at(0)));
  }

  /// OBJ counts from 1, or from -1 for the latest.
  std::int32_t index_from(std::string_view word, std::size_t count, std::string_view what) const {
    if (word.starts_with('+')) word.remove_prefix(1);
    double index = 0;
    const auto [stop, error] = std::from_chars(word.data(), word.data() + word.size(), index);
    if (error != std::errc() || stop != word.data() + word.size() || index != std::floor(index)) {
      in_.fail(
          fmt::format("\"{:.40}\" is not a {} index; write a corner as v, v/vt, v//vn or "
                      "v/vt/vn, in whole numbers",
                      word, what));
    }
    const auto size = static_cast<double>(count);
    if (index == 0 || std::abs(index) > size) {
      in_.fail(
          fmt::format("{} index {:.40} is out of range; indices start at 1, and the file has "
                      "{} before this line",
                      what, word, count));
    }
    return static_cast<std::int32_t>(index > 0 ? index - 1 : size + index);
  }

  Corner corner_from(std::string_view word) const {
    const auto take_field = [&] {
      const std::string_view field = word.substr(0, word.find('/'));
      word.remove_prefix(std::min(word.size(), field.size() + 1));
      return field;
    };
    Corner corner;
    corner.position = index_from(take_field(), positions_.size(), "vertex");
    if (const std::string_view uv = take_field(); !uv.empty()) {
      corner.uv = index_from(uv, geometry_.uvs.size(), "texture coordinate");
    }
    if (!word.empty()) corner.normal = index_from(word, geometry_.normals.size(), "normal");
    return corner;
  }

  void read_element(Topology topology) {
    const std::size_t count = in_.arguments().size();
    const auto least = static_cast<std::size_t>(topology);
    if (count < least) {
      in_.fail(
          fmt::format("\"{}\" has too few vertices; it needs at least {}", in_.keyword(), least));
    }
    if (topology == Topology::triangles && count > limits::max_polygon_corners) {
      in_.fail(fmt::format("a face has more than {} corners; export the model as triangles",
                           limits::max_polygon_corners));
    }
    primitives_ += count - least + 1;
    if (primitives_ > limits::max_mesh_primitives) {
      in_.fail(
          fmt::format("more than {} primitives; split the model", limits::max_mesh_primitives));
    }
    geometry_.elements.push_back({topology, static_cast<std::uint32_t>(geometry_.corners.size()),
                                  static_cast<std::uint32_t>(count), material_, smoothing_group_});
    for (const std::string_view word : in_.arguments()) {
      geometry_.corners.push_back(corner_from(word));
    }
  }

  /// Groups are only ever compared, so any word may name one.
  void read_smoothing_group() {
    const std::string name = to_lower(in_.rest());
    const bool off = name.empty() || name == "off" || parse_number(name) == 0.0F;
    smoothing_group_ = off ? 0 : groups_.emplace(name, groups_.size() + 1).first->second;
  }

  void read_material_name() {
    const auto [entry, is_new] = materials_.emplace(in_.rest(), geometry_.material_names.size());
    if (is_new) geometry_.material_names.push_back(entry->first);
    material_ = entry->second;
  }

  struct Flaw {
    std::string place;
    std::string cause;
  };

  std::string file_;
  Statements in_;
  Geometry geometry_;
  std::vector<glm::dvec3> positions_;
  std::vector<bool> colored_;               ///< Which vertices the file gives a color.
  std::map<std::string, Flaw> not_finite_;  ///< The first under each keyword.
  std::map<std::string, std::uint32_t> materials_ = {{"", 0}};
  std::map<std::string, std::uint32_t> groups_;
  std::set<std::string> unsupported_;
  bool has_free_form_ = false;
  std::uint32_t material_ = 0;
  std::uint32_t smoothing_group_ = 0;
  std::uint64_t primitives_ = 0;
};

}  // namespace

Geometry read_geometry(const std::filesystem::path& path) { return Reader(path).read(); }

}  // namespace graycard::obj

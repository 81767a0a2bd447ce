// From a draw's topology and indices to a list of primitives, as the Vulkan specification's
// "Primitive Topologies" assembles them.
#include <fmt/core.h>

#include <cstring>

#include "core/limits.h"
#include "load/recording/sections.h"

namespace graycard {
namespace {

using Vertices = std::vector<std::uint32_t>;

/// Adds those of `run`, in which there is no restart.
void assemble_run(const Vertices& run, const RecordedDraw& draw, Vertices& list) {
  const auto corners = static_cast<std::size_t>(draw.topology);
  const Assembly assembly = draw.written.assembly;
  if (assembly == Assembly::list) {
    list.insert(list.end(), run.begin(), run.end() - run.size() % corners);
    return;
  }
  const bool by_last = draw.state.raster.last_vertex_provokes;
  for (std::size_t i = 0; i + corners <= run.size(); ++i) {
    const std::size_t odd = i % 2;
    if (draw.topology == Topology::lines) {
      list.insert(list.end(), {run[i], run[i + 1]});
    } else if (assembly == Assembly::fan) {
      list.insert(list.end(), {run[by_last ? 0 : i + 1], run[by_last ? i + 1 : i + 2],
                               run[by_last ? i + 2 : 0]});
    } else if (by_last) {
      list.insert(list.end(), {run[i + odd], run[i + 1 - odd], run[i + 2]});
    } else {
      list.insert(list.end(), {run[i], run[i + 1 + odd], run[i + 2 - odd]});
    }
  }
  if (assembly == Assembly::loop && run.size() > 1)
    list.insert(list.end(), {run.back(), run.front()});
}

Vertices assemble_primitives(const RecordedDraw& draw) {
  const WrittenPrimitives& written = draw.written;
  const std::uint64_t restart = (std::uint64_t{1} << 8 * written.index_bytes) - 1;
  Vertices list;
  Vertices run;
  for (std::size_t i = written.first; i < std::size_t{written.first} + written.count; ++i) {
    std::uint32_t index = written.index_bytes == 0 ? i : 0;
    if (written.index_bytes > 0)
      std::memcpy(&index, &written.indices.bytes[i * written.index_bytes], written.index_bytes);
    if (written.restart && written.index_bytes > 0 && index == restart) {
      assemble_run(run, draw, list);
      run.clear();
    } else {
      run.push_back(index + draw.base_vertex);
    }
  }
  assemble_run(run, draw, list);
  return list;
}

void read_written(const DrawKeys& keys, RecordingLoad& load, RecordedDraw& draw) {
  WrittenPrimitives& written = draw.written;
  std::pair kind(Topology::triangles, Assembly::list);
  keys["topology"].read_choice(kind, {{"points", {Topology::points, Assembly::list}},
                                      {"lines", {Topology::lines, Assembly::list}},
                                      {"line_strip", {Topology::lines, Assembly::strip}},
                                      {"line_loop", {Topology::lines, Assembly::loop}},
                                      {"triangles", {Topology::triangles, Assembly::list}},
                                      {"triangle_strip", {Topology::triangles, Assembly::strip}},
                                      {"triangle_fan", {Topology::triangles, Assembly::fan}}});
  std::tie(draw.topology, written.assembly) = kind;
  keys["restart"].read(written.restart);

  double available = INT32_MAX;
  if (const JsonValue indices = keys["indices"]) {
    written.indices = load.data.read(indices, {"format"});
    written.index_bytes = written_number_size(indices).value_or(0);
    if (indices.is_object())
      indices["format"].read_choice(written.index_bytes, {{"u8", 1}, {"u16", 2}, {"u32", 4}});
    if (written.index_bytes == 0) {
      indices.fail(R"(the indices need a format, as in {"buffer": "name", "format": "u16"})");
    }
    const std::size_t count = written.indices.bytes.size() / written.index_bytes;
    available = static_cast<double>(count);
    keys["base_vertex"].read(draw.base_vertex);
  } else if (!keys["count"]) {
    keys.own.fail(R"(the draw has neither "count" nor "indices")");
  } else if (keys["base_vertex"]) {
    keys["base_vertex"].fail(R"(this is added to indices; without them, use "first")");
  }
  if (keys["first"]) written.first = keys["first"].integer({0, available});
  available -= written.first;
  written.count =
      keys["count"] ? keys["count"].integer({0, available}) : static_cast<int>(available);
}

}  // namespace

void read_primitives(const DrawKeys& keys, RecordingLoad& load, RecordedDraw& draw) {
  read_written(keys, load, draw);
  if (keys["instances"]) draw.instances = keys["instances"].integer(not_negative);
  if (keys["first_instance"]) draw.first_instance = keys["first_instance"].integer(not_negative);
  const auto count = [&](std::uint64_t& total, std::uint64_t more, std::uint64_t limit,
                         std::string_view what) {
    total += more;
    if (total > limit)
      keys.own.fail(fmt::format("the recording has more than the limit of {} {}", limit, what));
  };
  count(load.instances, draw.instances, limits::max_objects, "draws, counting each instance");

  const WrittenPrimitives& written = draw.written;
  auto& list =
      load.index_lists[{written.indices.buffer, written.indices.bytes.data(), written.index_bytes,
                        written.first, written.count, draw.base_vertex, written.restart,
                        written.assembly, draw.topology, draw.state.raster.last_vertex_provokes}];
  if (!list) {
    // In a list, each vertex of a strip or a fan stands once for each corner.
    const int copies = written.assembly == Assembly::list ? 1 : static_cast<int>(draw.topology);
    count(load.indices, std::uint64_t{written.count} * copies, limits::max_mesh_vertices,
          "vertices and indices in draws that differ");
    list = std::make_shared<Vertices>(assemble_primitives(draw));
  }
  draw.indices = list;
  count(load.primitives, list->size() / static_cast<int>(draw.topology) * draw.instances,
        limits::max_scene_primitives, "triangles, lines and points");
}

}  // namespace graycard

// One reader for each part of a recording.
#pragma once

#include <map>
#include <tuple>

#include "load/json/values.h"
#include "load/recording/data.h"
#include "load/shaders/shader_files.h"
#include "scene/recording.h"

namespace graycard {

/// A recording while it is being read.
struct RecordingLoad {
  RecordingLoad(const JsonValue& json, const std::filesystem::path& folder)
      : root(json),
        absent(json[""]),
        data(folder, json["buffers"]),
        shader_files([this](const std::filesystem::path& path) { return data.read_within(path); }) {
  }

  const ImageDescription& image_of(const ImagePlane& plane) const {
    return recording.images[plane.image];
  }
  Rect rect_of(const ImagePlane& plane) const {
    return {0, 0, image_of(plane).width_at(plane.level), image_of(plane).height_at(plane.level)};
  }

  JsonValue root;
  JsonValue absent;  ///< It acts as an object without keys.
  RecordingData data;
  ShaderFiles shader_files;
  Recording recording;
  Definitions<std::uint32_t> images;
  Definitions<Sampler> samplers;
  Definitions<JsonValue> shaders, pipelines;

  /// Draws that name the same indices share their list. A key holds on to its bytes.
  using IndexKey = std::tuple<std::shared_ptr<const Bytes>, const void*, int, std::uint32_t,
                              std::uint32_t, std::int32_t, bool, Assembly, Topology, bool>;
  std::map<IndexKey, std::shared_ptr<const std::vector<std::uint32_t>>> index_lists;
  // Toward the limits.
  std::uint64_t indices = 0;
  std::uint64_t primitives = 0;
  std::uint64_t instances = 0;
};

/// A draw's own keys over those of its pipeline.
struct DrawKeys {
  JsonValue operator[](std::string_view key) const {
    return own[key] || !pipeline[key] ? own[key] : pipeline[key];
  }

  JsonValue pipeline;
  JsonValue own;
};

// images.cpp
TexelFormat read_texel_format(const JsonValue& json);
ImageDescription read_frame_image(const std::string& name, const JsonValue& json,
                                  RecordingData& data);
Sampler read_frame_sampler(const JsonValue& json);
/// An object may have the `other_keys` too.
ImagePlane read_plane(const JsonValue& json, const RecordingLoad& load,
                      JsonValue::Names other_keys = {});
/// For a uniform of the type `layout`.
TextureUnit read_texture_unit(const JsonValue& json, const Layout& layout,
                              const RecordingLoad& load);

// state.cpp
/// `size` is that of the pass's attachments.
PipelineState read_pipeline_state(const DrawKeys& keys, const RecordedPass& pass, const Rect& size);
Rect read_rect(const JsonValue& json);

// draws.cpp
void check_draw_keys(const JsonValue& json, bool is_pipeline);
RecordedDraw read_draw(const JsonValue& json, const RecordedPass& pass, const Rect& size,
                       RecordingLoad& load);

// primitives.cpp
/// Sets the topology, the indices and the instances, and counts them toward the limits.
void read_primitives(const DrawKeys& keys, RecordingLoad& load, RecordedDraw& draw);

// passes.cpp
/// Adds the steps that an entry of `passes` makes.
void read_pass(const JsonValue& json, std::size_t index, RecordingLoad& load);

}  // namespace graycard

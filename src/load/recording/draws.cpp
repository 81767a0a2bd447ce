// A draw's shaders, and what they are given.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "load/json/sections.h"
#include "load/recording/sections.h"
#include "load/shaders/uniforms.h"

namespace graycard {
namespace {

NamedValues merged_values(const DrawKeys& keys, std::string_view key) {
  NamedValues values = named_values(keys.own[key]);
  values.merge(named_values(keys.pipeline[key]));
  return values;
}

std::shared_ptr<const ShaderCode> read_stage(const JsonValue& name, Stage stage,
                                             RecordingLoad& load) {
  const JsonValue& json = look_up(load.shaders, name, "shader");
  const JsonValue settings = json.is_object() ? json : load.absent;
  auto code = load.shader_files.load(json.is_object() ? json["file"] : json, stage, settings);
  check_constants(settings["constants"], {code.get()});
  return code;
}

VertexAttribute read_attribute(const JsonValue& json, const Port& port, RecordingData& data) {
  if (!json.is_object() || !json["format"])
    json.reject(R"(data with a format, such as {"buffer": "name", "format": "r32g32_sfloat"})");
  VertexAttribute attribute = {data.read(json, {"format", "stride", "divisor"}),
                               read_texel_format(json["format"])};
  const TexelFormat& format = attribute.format;
  const bool wants_integers = port.scalar != Scalar::floating;
  if (format.bc != 0 || format.is_depth_stencil)
    json["format"].reject("a format that is neither compressed nor for depth");
  if (format.is_integer() != wants_integers) {
    json["format"].reject(wants_integers
                              ? "a uint or sint format, since the input is an integer"
                              : "a format other than uint and sint, since the input is a float");
  }
  attribute.stride = json["stride"] ? json["stride"].integer(not_negative) : format.bytes;
  if (json["divisor"]) attribute.divisor = json["divisor"].integer({1});
  return attribute;
}

void read_vertex_attributes(const DrawKeys& keys, RecordingData& data, RecordedDraw& draw) {
  const Program& program = draw.vertex.code->program;
  const NamedValues given = merged_values(keys, "attributes");
  check_input_names(program, given);
  draw.attributes.resize(program.input_ports.size());
  for (std::size_t i = 0; i < draw.attributes.size(); ++i) {
    if (!is_attribute(program, i)) continue;
    const Port& port = program.input_ports[i];
    const std::optional<JsonValue> json = value_for(port, given);
    if (!json) {
      keys.own.fail(
          fmt::format(R"({} reads the input {}; give it data under "attributes")", program.name,
                      port.name.empty() ? std::to_string(port.location.value_or(0)) : port.name));
    }
    VertexAttribute attribute = read_attribute(*json, port, data);
    // Inputs that share a location each take their own components of it.
    std::array<Channel, 4>& channels = attribute.format.channels;
    std::rotate(channels.begin(), channels.begin() + port.component, channels.end());
    draw.attributes[i] = attribute;
  }
}

void bind_stages(const DrawKeys& keys, int samples, RecordingLoad& load, RecordedDraw& draw) {
  const NamedValues buffers = merged_values(keys, "buffers");
  for (const auto& [name, json] : buffers)
    check_binding_is_unique(name, json, {draw.vertex.code.get(), draw.fragment.code.get()}, true);
  std::set<std::string> used;
  UniformReader::Hooks hooks = {.samples = static_cast<double>(samples)};
  hooks.depth_range = {draw.state.raster.viewport.min_depth, draw.state.raster.viewport.max_depth};
  hooks.handle = [&](const JsonValue& json, const Layout& layout) {
    draw.textures.push_back(read_texture_unit(json, layout, load));
    return static_cast<std::uint32_t>(draw.textures.size() - 1);
  };
  hooks.whole_blocks = [&](const Uniform& block) {
    std::vector<BufferRange> ranges;
    for (const std::string& name :
         {block.block_name, block.name,
          block.is_push_constant ? "push_constants" : binding_of(block)}) {
      const auto given = buffers.find(name);
      if (name.empty() || given == buffers.end()) continue;
      used.insert(name);
      if (!block.block_count) return std::vector{load.data.read(given->second)};
      for (const JsonValue& each : given->second.items(*block.block_count, *block.block_count)) {
        ranges.push_back(load.data.read(each));
      }
      break;
    }
    return ranges;
  };
  UniformReader uniforms(merged_values(keys, "uniforms"), keys.own, hooks);
  uniforms.check_names({draw.vertex.code.get(), draw.fragment.code.get()});
  for (BoundShader* stage : {&draw.vertex, &draw.fragment}) {
    if (stage->code) *stage = uniforms.bind(stage->code);
    for (const BufferRange& range : stage->buffers) {
      if (range.buffer.use_count() == 1) load.data.count_bytes(keys.own, range.bytes.size());
    }
  }
  for (const auto& [name, json] : buffers) {
    if (!used.contains(name))
      json.fail("the shaders have no block of this name or binding, or it is given twice");
  }
}

bool writes_later_attachments(const RecordedPass& pass, const RecordedDraw& draw) {
  for (std::size_t i = 1; i < pass.colors.size(); ++i) {
    if (pass.colors[i] && draw.state.blends[i].write_mask != 0) return true;
  }
  return false;
}

void check_outputs(const DrawKeys& keys, const RecordedPass& pass, const RecordedDraw& draw) {
  const Program& program = draw.fragment.code->program;
  bool has_second_source = false;
  for (const Wire& wire : program.outputs) {
    const Port& port = program.output_ports[wire.port];
    const auto attachment = static_cast<std::size_t>(attachment_of(program, wire.port));
    if (port.builtin != Builtin::none || attachment >= pass.colors.size()) continue;
    if (port.name == "gl_FragColor" && writes_later_attachments(pass, draw)) {
      keys.own.fail(
          fmt::format("{} writes gl_FragColor, which is not supported with several color "
                      "attachments; write gl_FragData, or mask the others",
                      program.name));
    }
    has_second_source |= port.index == 1;
    const std::optional<ColorAttachment>& color = pass.colors[attachment];
    if (!color || color->plane.format.is_integer() == (port.scalar != Scalar::floating)) continue;
    keys.own.fail(
        fmt::format("of the output {} of {} and color attachment {}, only one is of integers",
                    port.name, program.name, attachment));
  }
  for (const Blend& blend : draw.state.blends) {
    for (const BlendFactor factor :
         {blend.color.src, blend.color.dst, blend.alpha.src, blend.alpha.dst}) {
      if (factor < BlendFactor::src1_color || factor > BlendFactor::one_minus_src1_alpha ||
          has_second_source)
        continue;
      keys["blend"].fail(fmt::format(
          "a factor needs a second source, and {} writes no output with index 1", program.name));
    }
  }
}

}  // namespace

void check_draw_keys(const JsonValue& json, bool is_pipeline) {
  for (const char* stage : {"geometry", "tessellation", "tessellation_control",
                            "tessellation_evaluation", "compute", "mesh", "task"}) {
    if (json[stage])
      json[stage].fail(fmt::format(
          "{} shaders are not supported; graycard runs vertex and fragment shaders", stage));
  }
  for (const char* state : {"depth_clamp", "depth_bounds", "polygon_mode", "logic_op"}) {
    if (json[state]) json[state].fail("this part of Vulkan's pipeline state is not supported");
  }
  json.check_keys({"pipeline",
                   "name",
                   "vertex",
                   "fragment",
                   "topology",
                   "count",
                   "first",
                   "indices",
                   "base_vertex",
                   "restart",
                   "instances",
                   "first_instance",
                   "attributes",
                   "uniforms",
                   "buffers",
                   "viewport",
                   "depth_range",
                   "clip_depth",
                   "scissor",
                   "cull",
                   "front_face",
                   "provoking_vertex",
                   "line_width",
                   "line_rule",
                   "depth_test",
                   "depth_write",
                   "depth_bias",
                   "stencil",
                   "blend",
                   "blend_constant",
                   "alpha_to_coverage",
                   "sample_mask",
                   "sample_shading"});
  if (is_pipeline) json.refuse_keys({"pipeline"}, "a pipeline");
}

RecordedDraw read_draw(const JsonValue& json, const RecordedPass& pass, const Rect& size,
                       RecordingLoad& load) {
  check_draw_keys(json, false);
  const DrawKeys keys = {
      json["pipeline"] ? look_up(load.pipelines, json["pipeline"], "pipeline") : load.absent, json};
  RecordedDraw draw = {.state = read_pipeline_state(keys, pass, size)};
  if (json["pipeline"]) draw.name = json["pipeline"].string();
  if (keys["name"]) draw.name = keys["name"].string();
  read_primitives(keys, load, draw);

  if (!keys["vertex"]) json.fail(R"(the draw has no "vertex" shader)");
  draw.vertex.code = read_stage(keys["vertex"], Stage::vertex, load);
  if (keys["fragment"]) {
    draw.fragment.code = read_stage(keys["fragment"], Stage::fragment, load);
    blaming(json, [&] { return link(draw.vertex.code->program, draw.fragment.code->program); });
    check_outputs(keys, pass, draw);
  }
  read_vertex_attributes(keys, load.data, draw);
  bind_stages(keys, pass.samples, load, draw);
  return draw;
}

}  // namespace graycard

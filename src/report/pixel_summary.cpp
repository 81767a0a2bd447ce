#include "report/pixel_summary.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <cmath>

#include "color/curve.h"
#include "report/program_summary.h"

namespace graycard {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::array role_names = {"color",    "alpha",  "specular",  "metallic_roughness",
                                   "emissive", "normal", "occlusion", "lightmap"};
constexpr std::array mode_names = {"opaque",        "mask",     "blend",
                                   "premultiplied", "additive", "multiply"};
constexpr std::array test_names = {"less",  "less_equal", "greater", "greater_equal",
                                   "equal", "not_equal",  "always",  "never"};
constexpr std::array topology_names = {"point", "line", "triangle"};

template <typename Enum, std::size_t count>
const char* name_in(const std::array<const char*, count>& names, Enum value) {
  return names.at(static_cast<std::size_t>(value));
}

Json json_of(const LinearRgba& c) { return {c.r, c.g, c.b, c.a}; }
Json json_of(const glm::dvec3& v) { return {v.x, v.y, v.z}; }
std::string text_of(const LinearRgba& c) {
  // The sign of a NaN depends on the processor.
  const auto shown = [](float value) { return std::isnan(value) ? std::abs(value) : value; };
  return fmt::format("({:.6g}, {:.6g}, {:.6g}, {:.6g})", shown(c.r), shown(c.g), shown(c.b),
                     shown(c.a));
}
std::string text_of(const glm::dvec3& v) {
  return fmt::format("({:.6g}, {:.6g}, {:.6g})", v.x, v.y, v.z);
}

Json json_of(const TextureTrace& texture) {
  Json texels = Json::array();
  for (const TexelRead& texel : texture.texels) {
    texels.push_back({{"level", texel.level},
                      {"x", texel.x},
                      {"y", texel.y},
                      {"weight", texel.weight},
                      {"decoded", json_of(texel.value)}});
  }
  return {{"role", name_in(role_names, texture.role)},
          {"uv", {texture.uv.x, texture.uv.y}},
          {"lod", texture.lod},
          {"texels", texels},
          {"filtered", json_of(texture.filtered)}};
}

Json json_of(const ShadingTrace& trace) {
  Json terms = {{"base", json_of(trace.base)}};
  if (trace.lit) {
    terms["position"] = json_of(trace.lit->position);
    terms["normal"] = json_of(trace.lit->normal);
    terms["ambient"] = json_of(trace.lit->ambient);
    terms["lights"] = Json::array();
    for (const glm::vec3& light : trace.lit->lights) terms["lights"].push_back(json_of(light));
    if (trace.lit->environment) terms["environment"] = json_of(*trace.lit->environment);
  }
  terms["emissive"] = json_of(trace.emissive);
  terms["color"] = json_of(trace.color);
  return terms;
}

/// As the step's image holds it.
Json json_of(const StepHistory& step, const LinearRgba& c) {
  const Scalar scalar = scalar_of(step.plane.format);
  if (scalar == Scalar::floating || step.plane.format.is_depth_stencil) return json_of(c);
  return {json_of_word(c.r, scalar), json_of_word(c.g, scalar), json_of_word(c.b, scalar),
          json_of_word(c.a, scalar)};
}

std::string text_of(const StepHistory& step, const LinearRgba& color) {
  return step.plane.format.is_integer() ? text_of_words(json_of(step, color)) : text_of(color);
}

Json json_of(const StepHistory& step, const SampleEvent& sample) {
  Json object = {{"sample", sample.sample},
                 {"depth", sample.depth},
                 {"depth_before", sample.depth_before},
                 {"depth_passed", sample.passed},
                 {"before", json_of(step, sample.before)},
                 {"after", json_of(step, sample.after)}};
  if (sample.masked) object["masked"] = true;
  if (const auto& stencil = sample.stencil) {
    object["stencil"] = {
        {"before", stencil->before}, {"after", stencil->after}, {"passed", stencil->passed}};
  }
  return object;
}

Json json_of(const SceneData& scene, const StepHistory& step, const FragmentEvent& fragment) {
  const DrawState& state = *fragment.state;
  Json object = {{scene.recording ? "draw" : "object", fragment.source}};
  if (scene.recording) object["instance"] = fragment.instance;
  object["triangle"] = fragment.primitive;
  object[scene.recording ? "name" : "material"] = state.name;
  object["back_facing"] = fragment.back_facing;
  object["depth_test"] = name_in(test_names, state.depth.test);
  if (!scene.recording) object["alpha_mode"] = name_in(mode_names, state.alpha_mode);
  object["discarded"] = fragment.discarded;
  if (const auto* terms = std::get_if<ShadingTrace>(&fragment.shading)) {
    object["textures"] = Json::array();
    for (const TextureTrace& texture : terms->textures)
      object["textures"].push_back(json_of(texture));
    object["shading"] = json_of(*terms);
  }
  if (const auto* trace = std::get_if<ProgramTrace>(&fragment.shading))
    add_program_json(object, *trace);
  if (const auto& nan = fragment.nan)
    object["nan"] = {{"output", nan->output}, {"line", nan->place}, {"cause", nan->cause}};
  object["samples"] = Json::array();
  for (const SampleEvent& sample : fragment.samples)
    object["samples"].push_back(json_of(step, sample));
  return object;
}

void add_step_json(Json& object, const SceneData& scene, const StepHistory& step) {
  if (std::holds_alternative<DrawPass>(step.step->work)) {
    object["cleared"] = json_of(step, step.cleared);
    object["fragments"] = Json::array();
    for (const FragmentEvent& fragment : step.fragments)
      object["fragments"].push_back(json_of(scene, step, fragment));
  }
  object["resolved"] = json_of(step, step.resolved);
}

const char* type_of(const StepHistory& step) {
  return std::array{"draw", "copy", "blit"}.at(step.step->work.index());
}

std::string line(std::string_view label, const std::string& value) {
  return fmt::format("  {:<14}{}\n", label, value);
}

std::string text_of(const ShadingTrace& trace) {
  std::string text;
  for (const TextureTrace& texture : trace.textures) {
    text += fmt::format("  {} texture at uv ({:.6g}, {:.6g}), level of detail {:.4f}\n",
                        name_in(role_names, texture.role), texture.uv.x, texture.uv.y, texture.lod);
    for (const TexelRead& texel : texture.texels) {
      text += fmt::format("    level {} texel ({}, {}): {:.6f} x {}\n", texel.level, texel.x,
                          texel.y, texel.weight, text_of(texel.value));
    }
    text += fmt::format("    filtered: {}\n", text_of(texture.filtered));
  }
  text += line("base", text_of(trace.base));
  if (trace.lit) {
    text += line("position", text_of(trace.lit->position));
    text += line("normal", text_of(trace.lit->normal));
    text += line("ambient", text_of(trace.lit->ambient));
    for (std::size_t i = 0; i < trace.lit->lights.size(); ++i) {
      text += line(fmt::format("light {}", i), text_of(trace.lit->lights[i]));
    }
    if (trace.lit->environment) text += line("environment", text_of(*trace.lit->environment));
  }
  if (trace.emissive != glm::vec3(0)) text += line("emissive", text_of(trace.emissive));
  return text + line("color", text_of(trace.color));
}

std::string text_of(const SceneData& scene, const StepHistory& step, const FragmentEvent& fragment,
                    const SampleEvent& sample) {
  const DrawState& state = *fragment.state;
  std::string outcome =
      fmt::format("depth {} {} {} {}", sample.depth, name_in(test_names, state.depth.test),
                  sample.depth_before, sample.passed ? "passes" : "fails");
  if (const auto& stencil = sample.stencil) {
    outcome += fmt::format("; stencil {} {}, and becomes {}", stencil->before,
                           stencil->passed ? "passes" : "fails", stencil->after);
    if (!stencil->passed) return outcome;
  }
  if (!sample.passed || fragment.discarded) return outcome;
  if (sample.masked) return outcome + "; the sample mask or alpha-to-coverage leaves it out";
  return outcome + fmt::format("; {} makes {} into {}",
                               scene.recording ? "it" : name_in(mode_names, state.alpha_mode),
                               text_of(step, sample.before), text_of(step, sample.after));
}

std::string text_of(const SceneData& scene, const StepHistory& step,
                    const FragmentEvent& fragment) {
  const DrawState& state = *fragment.state;
  const std::string primitive =
      fmt::format("{} {}", name_in(topology_names, static_cast<int>(fragment.topology) - 1),
                  fragment.primitive);
  std::string text =
      scene.recording
          ? fmt::format("\nDraw {} \"{}\", instance {}, {}", fragment.source, state.name,
                        fragment.instance, primitive)
          : fmt::format("\nObject {}, {}, material \"{}\"", fragment.source, primitive, state.name);
  text += fragment.back_facing ? ", back face\n" : "\n";
  const auto* trace = std::get_if<ProgramTrace>(&fragment.shading);
  if (trace != nullptr) text += describe_program(*trace);
  if (const auto* terms = std::get_if<ShadingTrace>(&fragment.shading)) text += text_of(*terms);
  if (const auto& nan = fragment.nan) {
    text += fmt::format("  {} is NaN, first at {}: {}\n", nan->output, nan->place, nan->cause);
  }
  if (trace != nullptr && trace->discarded) {
    text += "  discarded by the shader\n";
  } else if (fragment.discarded) {
    text += fmt::format("  discarded: alpha is under the cutoff of {}\n", state.alpha_cutoff);
  }
  for (const SampleEvent& sample : fragment.samples) {
    text += line(fmt::format("sample {}", sample.sample), text_of(scene, step, fragment, sample));
  }
  return text;
}

std::string text_of_fragments(const SceneData& scene, const StepHistory& step) {
  std::string text;
  for (const FragmentEvent& fragment : step.fragments) text += text_of(scene, step, fragment);
  return text;
}

std::string text_of_steps(const SceneData& scene, const PixelHistory& history) {
  std::string text =
      fmt::format("Pixel ({}, {}), from the last pass back\n", history.pixel.x, history.pixel.y);
  for (const StepHistory& step : history.passes) {
    text +=
        fmt::format("\n== Pass {} \"{}\", a {}: ({}, {}) of \"{}\"", step.step->index,
                    step.step->name, type_of(step), step.pixel.x, step.pixel.y, step.image->name);
    if (step.plane.level > 0) text += fmt::format(", level {}", step.plane.level);
    if (step.image->slices_at(0) > 1) text += fmt::format(", layer {}", step.plane.slice);
    if (step.used_by)
      text += fmt::format(", which pass {} uses", history.passes[*step.used_by].step->index);
    text += "\n";
    if (std::holds_alternative<DrawPass>(step.step->work))
      text += line("starts as", text_of(step, step.cleared));
    text += text_of_fragments(scene, step) + line("ends as", text_of(step, step.resolved));
  }
  return history.passes.empty() ? text + "\nNo pass writes it.\n" : text;
}

}  // namespace

void add_pixel_json(Json& object, const SceneData& scene, const PixelHistory& history) {
  object["x"] = history.pixel.x;
  object["y"] = history.pixel.y;
  if (scene.recording) {
    object["passes"] = Json::array();
    for (const StepHistory& step : history.passes) {
      Json entry = {{"pass", step.step->index},  {"name", step.step->name},
                    {"type", type_of(step)},     {"image", step.image->name},
                    {"level", step.plane.level}, {"layer", step.plane.slice},
                    {"x", step.pixel.x},         {"y", step.pixel.y}};
      if (step.used_by) entry["used_by"] = *step.used_by;
      add_step_json(entry, scene, step);
      object["passes"].push_back(entry);
    }
  } else {
    add_step_json(object, scene, history.passes.at(0));
  }
  object["linear"] = json_of(history.light);
  object["encoding"] = describe(scene.pipeline.output_curve());
  object["encoded"] = history.codes;
}

std::string describe_pixel(const SceneData& scene, const PixelHistory& history) {
  std::string text;
  if (scene.recording) {
    text = text_of_steps(scene, history) + "\nResult\n";
  } else {
    const StepHistory& step = history.passes.at(0);
    text = fmt::format("Pixel ({}, {}), cleared to {}\n", history.pixel.x, history.pixel.y,
                       text_of(step.cleared)) +
           text_of_fragments(scene, step);
    if (step.fragments.empty()) text += "\nNothing that is drawn covers it.\n";
    text += "\nResult\n" + line("resolved", text_of(step.resolved));
  }
  const auto& [r, g, b, a] = history.codes;
  return text + line("linear output", text_of(history.light)) +
         line("encoded", fmt::format("({}, {}, {}, {}) as {}", r, g, b, a,
                                     describe(scene.pipeline.output_curve())));
}

}  // namespace graycard

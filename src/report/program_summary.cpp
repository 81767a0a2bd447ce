#include "report/program_summary.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <bit>
#include <cmath>

namespace graycard {
namespace {

using Json = nlohmann::ordered_json;

Json json_of_words(std::span<const float> words, Scalar scalar) {
  Json list = Json::array();
  for (const float word : words) list.push_back(json_of_word(word, scalar));
  return list;
}

Json json_of_ports(const std::vector<PortValue>& values) {
  Json object = Json::object();
  for (const PortValue& value : values) {
    const Port& port = *value.port;
    Json words = Json::array();
    for (int c = 0; c < port.count; ++c) {
      const std::optional<float>& word = value.words[c];
      words.push_back(word ? json_of_word(*word, port.scalar) : Json());
    }
    const std::string unnamed =
        port.location ? fmt::format("location {}", *port.location) : "built-in";
    object[port.name.empty() ? unnamed : port.name] = words;
  }
  return object;
}

Json json_of_read(const Program& program, const ImageRead& read) {
  const Scalar scalar = read.access.type.scalar;
  const ImageView& view = read.view->view;
  const int samples = read.view->memory ? read.view->memory->description.samples : 1;
  Json texels = Json::array();
  for (const TexelRead& texel : read.texels) {
    const auto [r, g, b, a] = texel.value;
    texels.push_back({{"level", view.first_level + texel.level},
                      {"layer", view.first_layer + texel.slice / samples},
                      {"x", texel.x},
                      {"y", texel.y},
                      {"weight", texel.weight},
                      {"decoded", json_of_words(std::array{r, g, b, a}, scalar)}});
  }
  Json object = {{"line", program.describe(read.access.line)},
                 {"operation",
                  std::array{"sample", "gather", "fetch"}.at(static_cast<int>(read.access.kind))}};
  if (read.view->memory) object["image"] = read.view->memory->description.name;
  object["coordinates"] = json_of_words(read.coordinates, Scalar::floating);
  if (read.lod) object["lod"] = json_of_word(*read.lod, Scalar::floating);
  object["texels"] = texels;
  object["result"] = json_of_words(read.result, scalar);
  return object;
}

std::string text_of_read(const Json& read) {
  std::string text =
      fmt::format("  {} {}at {}", read["operation"].get<std::string>(),
                  read.contains("image")
                      ? read["image"].dump(-1, ' ', false, Json::error_handler_t::replace) + " "
                      : "",
                  text_of_words(read["coordinates"]));
  if (read.contains("lod")) text += ", level of detail " + text_of_words(read["lod"]);
  text += ", in " + read["line"].get<std::string>() + "\n";
  for (const Json& texel : read["texels"]) {
    const int layer = texel["layer"];
    text += fmt::format("    level {}{} texel ({}, {}): {:.6f} x {}\n", texel["level"].get<int>(),
                        layer == 0 ? "" : fmt::format(" layer {}", layer), texel["x"].get<int>(),
                        texel["y"].get<int>(), texel["weight"].get<double>(),
                        text_of_words(texel["decoded"]));
  }
  return text + fmt::format("    result: {}\n", text_of_words(read["result"]));
}

}  // namespace

Json json_of_word(float word, Scalar scalar) {
  if (scalar == Scalar::integer) return std::bit_cast<std::int32_t>(word);
  if (scalar == Scalar::unsigned_integer) return std::bit_cast<std::uint32_t>(word);
  if (scalar == Scalar::boolean) return std::bit_cast<std::uint32_t>(word) != 0;
  if (std::isfinite(word)) return word;
  return std::isnan(word) ? "nan" : word > 0 ? "inf" : "-inf";
}

std::string text_of_words(const Json& words) {
  if (words.is_string()) return words;
  if (words.is_number_float()) return fmt::format("{:.6g}", words.get<double>());
  if (!words.is_array()) return words.is_null() ? "-" : words.dump();
  std::string text;
  for (const Json& word : words) text += (text.empty() ? "" : ", ") + text_of_words(word);
  return words.size() == 1 ? text : "(" + text + ")";
}

Scalar scalar_of(const TexelFormat& format) {
  if (!format.is_integer()) return Scalar::floating;
  return format.channels[0].numeric == Numeric::sint ? Scalar::integer : Scalar::unsigned_integer;
}

void add_program_json(Json& object, const ProgramTrace& trace) {
  object["shader"] = trace.program->name;
  object["inputs"] = json_of_ports(trace.inputs);
  object["reads"] = Json::array();
  for (const ImageRead& read : trace.reads)
    object["reads"].push_back(json_of_read(*trace.program, read));
  object["outputs"] = json_of_ports(trace.outputs);
}

std::string describe_program(const ProgramTrace& trace) {
  Json facts;
  add_program_json(facts, trace);
  const auto lines = [](std::string_view kind, const Json& ports) {
    std::string text;
    for (const auto& port : ports.items()) {
      text += fmt::format("  {:<13} {}\n", fmt::format("{} {}", kind, port.key()),
                          text_of_words(port.value()));
    }
    return text;
  };
  std::string text =
      fmt::format("  {:<14}{}\n", "shader", trace.program->name) + lines("in", facts["inputs"]);
  for (const Json& read : facts["reads"]) text += text_of_read(read);
  return trace.discarded ? text : text + lines("out", facts["outputs"]);
}

}  // namespace graycard

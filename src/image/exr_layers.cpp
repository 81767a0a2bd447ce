#include "image/exr_layers.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "graycard/error.h"
#include "image/layers.h"

namespace graycard {
namespace {

/// The channels of one part whose names agree up to the last dot.
struct ExrLayer {
  int part = 0;
  std::string prefix;  ///< Without that dot.
  std::string name;    ///< For users: with the part's name, where that says more.
  /// Whole names, by what follows the dot in lower case.
  std::map<std::string, std::string> channels;

  std::string channel(const char* letter, const char* word = "") const {
    auto found = channels.find(letter);
    if (found == channels.end() && *word != '\0') found = channels.find(word);
    return found == channels.end() ? "" : found->second;
  }
  bool has(const char* letter, const char* word = "") const {
    return !channel(letter, word).empty();
  }
  bool is_rgb() const { return has("r", "red") || has("g", "green") || has("b", "blue"); }
  bool is_xyz() const { return !is_rgb() && has("x") && (has("y") || has("z")); }
};

std::vector<ExrLayer> layers_of(const std::vector<ExrPart>& parts) {
  std::vector<ExrLayer> layers;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    std::map<std::string, ExrLayer> by_prefix;
    for (const std::string& channel : parts[part].channels) {
      const std::size_t dot = channel.rfind('.');
      ExrLayer& layer = by_prefix[dot == std::string::npos ? "" : channel.substr(0, dot)];
      // Channels are sorted, so R takes the place before r can.
      layer.channels.emplace(to_lower(channel.substr(dot + 1)), channel);
    }
    const std::string& part_name = parts[part].name;
    for (auto& [prefix, layer] : by_prefix) {
      layer.part = static_cast<int>(part);
      layer.prefix = prefix;
      layer.name = prefix.empty()                  ? (part_name.empty() ? "main" : part_name)
                   : prefix.starts_with(part_name) ? prefix
                                                   : fmt::format("{}.{}", part_name, prefix);
      layers.push_back(std::move(layer));
    }
  }
  return layers;
}

/// Such as "main (A, B, G, R), depth (Z)".
std::string list_layers(const std::vector<ExrLayer>& layers) {
  std::string text;
  for (const ExrLayer& layer : layers) {
    if (text.size() > 1000) return text + ", and more";
    std::string letters;
    for (const auto& [key, whole] : layer.channels) {
      letters += (letters.empty() ? "" : " ") + whole.substr(whole.size() - key.size());
    }
    text += fmt::format("{}{} ({})", text.empty() ? "" : ", ", excerpt(layer.name, 255),
                        excerpt(letters));
  }
  return text;
}

ExrChoice gray_channel(int part, const std::string& channel) {
  return {part, {channel, channel, channel, ""}};
}

/// Absent if its channels make no picture together.
std::optional<ExrChoice> picture_of(const ImageSource& file, const ExrLayer& layer) {
  const std::string alpha = layer.channel("a", "alpha");
  if (layer.is_rgb()) {
    return ExrChoice{layer.part,
                     {layer.channel("r", "red"), layer.channel("g", "green"),
                      layer.channel("b", "blue"), alpha}};
  }
  if (layer.has("ry") || layer.has("by")) {
    file.unsupported("EXR with luminance and chroma channels", "save it as RGB");
  }
  if (layer.is_xyz()) {
    return ExrChoice{layer.part,
                     {layer.channel("x"), layer.channel("y"), layer.channel("z"), alpha}};
  }
  if (const std::string y = layer.channel("y"); !y.empty()) {
    return ExrChoice{layer.part, {y, y, y, alpha}};
  }
  if (layer.channels.size() == 1) return gray_channel(layer.part, layer.channels.begin()->second);
  return std::nullopt;
}

/// 2 for the whole name, 1 for what follows one of its dots, in any letter case, and otherwise 0.
int likeness(const std::string& name, const std::string& wanted) {
  if (name == wanted) return 2;
  return ("." + to_lower(name)).ends_with("." + to_lower(wanted)) ? 1 : 0;
}

ExrChoice named_layer(const ImageSource& file, const std::vector<ExrLayer>& layers) {
  const std::string& wanted = file.layer.name;
  for (const int level : {2, 1}) {
    std::vector<ExrLayer> whole;
    std::vector<ExrChoice> single;
    for (const ExrLayer& layer : layers) {
      if (likeness(layer.name, wanted) == level) whole.push_back(layer);
      for (const auto& [key, channel] : layer.channels) {
        const std::string letter = channel.substr(channel.size() - key.size());
        if (std::max(likeness(channel, wanted), likeness(layer.name + "." + letter, wanted)) ==
            level) {
          single.push_back(gray_channel(layer.part, channel));
        }
      }
    }
    if (whole.empty() && single.empty()) continue;
    if (whole.empty() && single.size() == 1) return single[0];
    if (whole.size() != 1) {
      throw Error(file.name, fmt::format("\"{}\" fits several layers; give more of the name: {}",
                                         wanted, list_layers(layers)));
    }
    const ExrLayer& layer = whole[0];
    if (const std::optional<ExrChoice> choice = picture_of(file, layer)) return *choice;
    if (layer.has("u") && layer.has("v")) {
      return {layer.part, {layer.channel("u"), layer.channel("v"), layer.channel("w"), ""}};
    }
    throw Error(file.name, fmt::format("the channels of {} make no picture; name one of them",
                                       list_layers(whole)));
  }
  no_such_layer(file, list_layers(layers));
}

const ExrLayer* main_layer(const std::vector<ExrLayer>& layers) {
  const auto is_picture = [](const ExrLayer& layer) {
    return layer.is_rgb() || layer.is_xyz() || layer.has("y");
  };
  const ExrLayer& first = layers.front();
  if (layers.size() == 1 || (first.prefix.empty() && is_picture(first))) return &first;
  // What renderers and compositors call the finished picture.
  for (const char* name : {"combined", "beauty", "rgba", "rgb", "finalimage", "color", "c"}) {
    for (const ExrLayer& layer : layers) {
      if (is_picture(layer) && likeness(layer.name, name) > 0) return &layer;
    }
  }
  if (layers[1].part != first.part) return &first;
  const auto is_color = [&](const ExrLayer& layer) {
    return layer.part == first.part && layer.is_rgb();
  };
  if (std::count_if(layers.begin(), layers.end(), is_color) != 1) return nullptr;
  return &*std::find_if(layers.begin(), layers.end(), is_color);
}

}  // namespace

ExrChoice choose_exr_layer(const ImageSource& file, const std::vector<ExrPart>& parts) {
  const std::vector<ExrLayer> layers = layers_of(parts);
  if (layers.empty()) file.corrupt("header", "it has no channel");
  // Beside R, G, B and A there may be others, such as Z, to choose from.
  const bool has_choice =
      layers.size() > 1 || layers[0].channels.size() > (layers[0].has("a") ? 4U : 3U);
  if (heeds_layer(file, has_choice ? 2 : 1)) return named_layer(file, layers);

  const ExrLayer* layer = main_layer(layers);
  std::optional<ExrChoice> choice = layer != nullptr ? picture_of(file, *layer) : std::nullopt;
  if (!choice) {
    throw Error(file.name, "header",
                fmt::format("there is no R, G, B or Y channel outside a layer, and no layer stands "
                            "out; name a layer or a channel {}: {}",
                            how_to_name_a_layer, list_layers(layers)));
  }
  if (layers.size() > 1 && (layer != &layers[0] || !layer->prefix.empty() || !layer->is_rgb())) {
    choice->warning =
        fmt::format("the layer {} is read; choose one {}: {}", excerpt(layer->name, 255),
                    how_to_name_a_layer, list_layers(layers));
  } else if (layer->is_xyz()) {
    choice->warning = "the channels X, Y and Z are read as red, green and blue, with no conversion";
  }
  return *choice;
}

}  // namespace graycard

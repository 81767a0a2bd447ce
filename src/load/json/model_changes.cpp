#include "load/json/model_changes.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

namespace graycard {
namespace {

/// Finds a model's lights, materials or textures by what a scene calls them.
class Catalog {
 public:
  Catalog(std::string_view kind, const std::vector<Label>& labels) : kind_(kind), labels_(labels) {
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (labels[i].index) by_index_[std::to_string(*labels[i].index)].push_back(i);
      for (const std::string& name : names_of(labels[i])) by_name_[name].push_back(i);
    }
  }

  /// Positions among the labels; at least one.
  std::vector<std::size_t> find(const std::string& key, const JsonValue& place) const {
    std::vector<std::size_t> found = positions_of(key);
    if (found.empty()) place.fail(lack_of(key));
    return found;
  }

  /// The entries that name something. Each of the others gets a warning.
  Members known_among(const Members& entries, std::vector<std::string>& warnings) const {
    Members known;
    for (const auto& [key, json] : entries) {
      if (!positions_of(key).empty()) {
        known.emplace_back(key, json);
        continue;
      }
      const std::string warning = json.message("this has no effect, as " + lack_of(key));
      if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) {
        warnings.push_back(warning);
      }
    }
    return known;
  }

  /// Each entry with what it names. "*" comes first, so that the others can make exceptions.
  std::vector<std::pair<JsonValue, std::vector<std::size_t>>> match(const Members& entries) const {
    std::vector<std::pair<JsonValue, std::vector<std::size_t>>> matches;
    for (const bool is_for_all : {true, false}) {
      for (const auto& [key, json] : entries) {
        if ((key == "*") == is_for_all) matches.emplace_back(json, find(key, json));
      }
    }
    return matches;
  }

 private:
  /// An index comes before a name made of digits.
  std::vector<std::size_t> positions_of(const std::string& key) const {
    if (key == "*") {
      std::vector<std::size_t> all(labels_.size());
      std::iota(all.begin(), all.end(), 0);
      return all;
    }
    for (const auto* table : {&by_index_, &by_name_}) {
      if (const auto found = table->find(key); found != table->end()) return found->second;
    }
    return {};
  }

  std::string lack_of(const std::string& key) const {
    return fmt::format("the model uses no {} {:.80}; {}", kind_, json_string(key), contents());
  }

  static std::vector<std::string> names_of(const Label& label) {
    std::vector<std::string> names;
    for (const std::string& name : label.names) {
      if (!name.empty() && std::find(names.begin(), names.end(), name) == names.end()) {
        names.push_back(name);
      }
    }
    return names;
  }

  std::string contents() const {
    constexpr std::size_t most = 40;
    std::multimap<int, std::string> entries;
    for (const Label& label : labels_) {
      std::string text = label.index ? std::to_string(*label.index) : "";
      const std::vector<std::string> names = names_of(label);
      for (std::size_t i = 0; i < names.size(); ++i) {
        text += fmt::format("{}{:.80}",
                            i > 0          ? " or "
                            : text.empty() ? ""
                                           : " ",
                            json_string(names[i]));
      }
      if (!text.empty()) entries.emplace(label.index.value_or(-1), text);
    }
    if (entries.empty()) return "it has none";
    std::string list;
    std::size_t listed = 0;
    for (const auto& [index, text] : entries) {
      if (listed++ < most) list += (list.empty() ? "" : ", ") + text;
    }
    if (listed > most) list += fmt::format(", and {} more", listed - most);
    return "give an index, a name, or * for all. It has " + list;
  }

  std::string_view kind_;
  const std::vector<Label>& labels_;
  std::map<std::string, std::vector<std::size_t>> by_index_;
  std::map<std::string, std::vector<std::size_t>> by_name_;
};

std::vector<Label> texture_labels_of(const Model& model) {
  std::vector<Label> labels;
  labels.reserve(model.textures.size());
  for (const ModelTexture& texture : model.textures) labels.push_back(texture.label);
  return labels;
}

/// An array's elements stand for the indices 0, 1 and so on.
Members entries_of(const JsonValue& json) {
  if (!json.is_array()) return json.members();
  Members entries;
  for (const JsonValue& item : json.items())
    entries.emplace_back(std::to_string(entries.size()), item);
  return entries;
}

void collect_strings(const JsonValue& json, std::set<std::string>& strings) {
  if (json.is_string()) strings.insert(json.string());
  if (!json.is_array() && !json.is_object()) return;
  for (const auto& [key, value] : entries_of(json)) collect_strings(value, strings);
}

template <typename Test>
Members take_entries(Members& entries, Test is_kept) {
  const auto rest = std::stable_partition(entries.begin(), entries.end(), is_kept);
  Members taken(rest, entries.end());
  entries.erase(rest, entries.end());
  return taken;
}

}  // namespace

ModelChanges read_model_changes(const JsonValue& object) {
  return {entries_of(object["lights"]), entries_of(object["materials"]),
          entries_of(object["textures"])};
}

void add_bare_changes(const Model& model, SceneLoad& load, ModelChanges& changes) {
  const auto prepend = [&](std::string_view kind, const std::vector<Label>& labels,
                           const Members& from, Members& to) {
    if (from.empty()) return;
    const Members known = Catalog(kind, labels).known_among(from, load.scene.warnings);
    to.insert(to.begin(), known.begin(), known.end());
  };
  prepend("material", model.material_labels, load.bare_materials, changes.materials);
  prepend("texture", texture_labels_of(model), load.bare_textures, changes.textures);
}

std::vector<Light> changed_lights(const Model& model, const ModelChanges& changes) {
  if (changes.lights.empty()) return model.lights;
  std::vector<Light> lights = model.lights;
  std::vector<bool> is_removed(lights.size());
  for (const auto& [json, matches] : Catalog("light", model.light_labels).match(changes.lights)) {
    std::set<LightType> types;
    for (const std::size_t i : matches) types.insert(lights[i].type);
    const OtherKeys others = types.size() > 1 && !(json.is_object() && json["type"])
                                 ? OtherKeys::skip
                                 : OtherKeys::refuse;
    for (const std::size_t i : matches) {
      is_removed[i] = is_false(json);
      if (!json.is_boolean()) lights[i] = read_light(json, lights[i], others);
    }
  }
  std::vector<Light> kept;
  for (std::size_t i = 0; i < lights.size(); ++i) {
    if (!is_removed[i]) kept.push_back(lights[i]);
  }
  return kept;
}

std::vector<MaterialDefinition> add_model_materials(const Model& model, const ModelChanges& changes,
                                                    const Definitions<TextureDefinition>& textures,
                                                    SceneLoad& load) {
  std::vector<Material>& all = load.scene.materials;
  std::vector<MaterialDefinition> definitions;
  for (const Material& material : model.materials) {
    definitions.push_back({static_cast<std::uint32_t>(all.size()), {}});
    all.push_back(material);
  }
  if (changes.materials.empty() && changes.textures.empty()) return definitions;

  const std::vector<Label> texture_labels = texture_labels_of(model);
  const Catalog texture_catalog("texture", texture_labels);
  const auto texture_of = [&](const std::pair<std::uint32_t, TextureRole>& use) {
    return &all[definitions[use.first].index].texture(use.second).value().texture;
  };
  for (const auto& [json, matches] : texture_catalog.match(changes.textures)) {
    std::vector<Texture*> uses;
    for (const std::size_t i : matches) {
      for (const auto& use : model.textures[i].uses) uses.push_back(texture_of(use));
    }
    change_textures(json, uses, load);
  }

  // Copies, because a material may be given a texture that another gives up.
  std::vector<Texture> own_textures;
  own_textures.reserve(model.textures.size());
  for (const ModelTexture& texture : model.textures)
    own_textures.push_back(*texture_of(texture.uses.front()));
  std::vector<std::pair<JsonValue, MaterialDefinition*>> material_changes;
  for (const auto& [json, matches] :
       Catalog("material", model.material_labels).match(changes.materials)) {
    for (const std::size_t i : matches) material_changes.emplace_back(json, &definitions[i]);
  }
  const auto find_texture = [&](const JsonValue& name) {
    const std::string key = name.is_number() ? std::to_string(name.integer()) : name.string();
    return own_textures[texture_catalog.find(key, name).front()];
  };
  change_materials(material_changes, textures, find_texture, load.scene);
  return definitions;
}

void set_aside_model_changes(const JsonValue& root, Members& materials, Members& textures,
                             SceneLoad& load) {
  std::set<std::string> material_names;
  std::set<std::string> texture_names;
  collect_strings(root["materials"], texture_names);
  for (const JsonValue& object : root["objects"].items()) {
    collect_strings(object["material"], material_names);
    collect_strings(object["materials"], texture_names);
  }
  load.bare_materials = take_entries(
      materials, [&](const auto& entry) { return material_names.contains(entry.first); });
  load.bare_textures = take_entries(textures, [&](const auto& entry) {
    return texture_names.contains(entry.first) && (entry.second["file"] || entry.second["pixels"]);
  });
}

}  // namespace graycard

// An object's `lights`, `materials` and `textures`: changes to those of its model.
#pragma once

#include "load/json/sections.h"

namespace graycard {

/// Each key is a name, an index or "*".
struct ModelChanges {
  Members lights;
  Members materials;
  Members textures;
};

ModelChanges read_model_changes(const JsonValue& object);

/// Adds what set_aside_model_changes took. A scene may hold definitions that nothing uses, so an
/// entry that names nothing in the model gets only a warning.
void add_bare_changes(const Model& model, SceneLoad& load, ModelChanges& changes);

/// Still in the model's space.
std::vector<Light> changed_lights(const Model& model, const ModelChanges& changes);

/// Adds the model's materials to the scene, changed. The result has an entry for each.
std::vector<MaterialDefinition> add_model_materials(const Model& model, const ModelChanges& changes,
                                                    const Definitions<TextureDefinition>& textures,
                                                    SceneLoad& load);

/// Takes out of a bare model's `materials` and `textures` the entries that nothing refers to by
/// name, and that are therefore meant for the model's own. They go to `load`.
void set_aside_model_changes(const JsonValue& root, Members& materials, Members& textures,
                             SceneLoad& load);

}  // namespace graycard

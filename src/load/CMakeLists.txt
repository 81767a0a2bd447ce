target_sources(graycard PRIVATE
  asset_cache.cpp
  assignments.cpp
  load.cpp
  model.cpp
  scene_files.cpp
  studio.cpp
  tangents.cpp
  gltf/accessors.cpp
  gltf/animation.cpp
  gltf/budget.cpp
  gltf/buffer_views.cpp
  gltf/cameras_and_lights.cpp
  gltf/container.cpp
  gltf/document.cpp
  gltf/draco.cpp
  gltf/extensions.cpp
  gltf/gltf_model.cpp
  gltf/images.cpp
  gltf/instances.cpp
  gltf/materials.cpp
  gltf/meshopt.cpp
  gltf/meshopt_attributes.cpp
  gltf/nodes.cpp
  gltf/primitives.cpp
  gltf/schema.cpp
  gltf/skin.cpp
  gltf/specular_glossiness.cpp
  gltf/tinygltf.cpp
  gltf/uri.cpp
  gltf/vertex_selection.cpp
  json/cameras.cpp
  json/color_stages.cpp
  json/lights.cpp
  json/materials.cpp
  json/meshes.cpp
  json/model_changes.cpp
  json/objects.cpp
  json/pipeline_keys.cpp
  json/shader_material.cpp
  json/textures.cpp
  json/values.cpp
  obj/file_names.cpp
  obj/geometry.cpp
  obj/materials.cpp
  obj/meshes.cpp
  obj/mtl_file.cpp
  obj/obj_model.cpp
  obj/scanned.cpp
  obj/statements.cpp
  obj/tinyobj.cpp
  obj/triangulate.cpp
  recording/data.cpp
  recording/draws.cpp
  recording/images.cpp
  recording/passes.cpp
  recording/primitives.cpp
  recording/recording.cpp
  recording/state.cpp
  shaders/shader_files.cpp
  shaders/uniforms.cpp
)

find_package(draco REQUIRED)
target_link_libraries(graycard PRIVATE draco::draco)
# Of these two only the headers are used; gltf/tinygltf.h says why. Little time is spent in them.
find_path(TINYGLTF_INCLUDE_DIR tiny_gltf.h REQUIRED)
find_path(TINYOBJLOADER_INCLUDE_DIR tiny_obj_loader.h REQUIRED)
target_include_directories(graycard SYSTEM PRIVATE ${TINYGLTF_INCLUDE_DIR} ${TINYOBJLOADER_INCLUDE_DIR})
set_source_files_properties(gltf/tinygltf.cpp obj/tinyobj.cpp TARGET_DIRECTORY graycard
                            PROPERTIES COMPILE_OPTIONS -O1)

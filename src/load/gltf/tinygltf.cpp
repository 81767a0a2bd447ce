// Compiles tinygltf.
#include <nlohmann/json.hpp>

#include <fstream>  // Its writer needs this even without the file code.

#define TINYGLTF_IMPLEMENTATION
#define TINYGLTF_NO_INCLUDE_JSON
#include "load/gltf/tinygltf.h"

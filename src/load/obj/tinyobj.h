// tinyobjloader under a namespace of our own, so that an engine's copy of another version is never
// linked in its place.
#pragma once

#define tinyobj graycard_tinyobj
#include <tiny_obj_loader.h>
#undef tinyobj

namespace graycard {
namespace tinyobj = graycard_tinyobj;
}

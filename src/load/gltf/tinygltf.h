// tinygltf under a namespace of our own, without its file and image code. Debian's libdraco and
// many engines hold other builds of it, whose functions would otherwise be linked in place of
// these.
#pragma once

#define TINYGLTF_NO_EXTERNAL_IMAGE
#define TINYGLTF_NO_FS
#define TINYGLTF_NO_STB_IMAGE
#define TINYGLTF_NO_STB_IMAGE_WRITE

#define tinygltf graycard_tinygltf
#include <tiny_gltf.h>
#undef tinygltf

namespace graycard {
namespace tinygltf = graycard_tinygltf;
}

// Compiles tinyobjloader.
#define TINYOBJLOADER_IMPLEMENTATION
#include "load/obj/tinyobj.h"

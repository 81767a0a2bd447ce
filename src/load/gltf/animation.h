#pragma once

#include <vector>

#include "load/gltf/accessors.h"
#include "load/gltf/nodes.h"
#include "load/model.h"

namespace graycard::gltf {

/// Each node's state in a pose. A time outside an animation's keys is clamped to them.
std::vector<NodeState> posed_states(const Document& document, Accessors& accessors,
                                    const Pose& pose);

}  // namespace graycard::gltf

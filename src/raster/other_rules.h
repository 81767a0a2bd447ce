// The steps that only RasterRules other than graycard's own take.
#pragma once

#include <span>

#include "raster/clip.h"
#include "raster/rules.h"
#include "raster/transform.h"
#include "scene/pipeline_state.h"

namespace graycard {

/// With the image moved right and down, in pixels.
glm::dmat4 shifted(const glm::dmat4& screen_from_world, double x, double y);

void move_positions(glm::dvec2 by, Cluster& cluster);

/// A hash of each of a vertex shader's positions, and of what takes it to the screen.
std::vector<std::uint32_t> names_of_positions(const Cluster& cluster, const RasterState& state);

/// Marks the vertices beyond `box` as needing to be clipped.
void mark_outside(const PixelBox& box, const Cluster& cluster, ScreenVertices& vertices);

/// Equal coordinates move alike, so a mesh stays closed, as does an upright or level seam. `slack`
/// is as in Viewport.
ScreenVertex jittered(const RasterRules& rules, glm::dvec2 slack, ScreenVertex vertex);
void jitter(const RasterRules& rules, glm::dvec2 slack, const Cluster& cluster,
            ScreenVertices& vertices);

void move_line_ends(const RasterRules& rules, ScreenVertex& from, ScreenVertex& to);

/// Gives each corner of a clipped triangle the weights, depth and w that the `whole` triangle has
/// there once its own vertices are snapped. `snapped` are the corners of `polygon`.
void vary_over_snapped(const std::array<glm::dvec4, 3>& whole, int bits, ClipPolygon& polygon,
                       std::span<ScreenVertex> snapped);

}  // namespace graycard

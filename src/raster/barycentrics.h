// Perspective-correct interpolation over the snapped vertices.
#pragma once

#include <glm/vec2.hpp>

#include "raster/depth_tile.h"

namespace graycard {

/// The weights of the second and third corner of the mesh's primitive. At (dx, dy) pixels from the
/// anchor they are
///
///   at_anchor + (along_x dx + along_y dy) / (1 + w_slope.x dx + w_slope.y dy),
///
/// and so is any attribute, with its own three terms. The anchor is the corner of the primitive's
/// pixels in the tile that is nearest the viewer. Everything that float arithmetic adds to it is
/// then small, however large the triangle and however near the horizon.
struct Barycentrics {
  explicit Barycentrics(const Pending& source) {
    const auto& [a, b, c] = source.primitive->vertices;
    // Each corner's share of the area, over its w, changes by this much a subpixel.
    const glm::dvec2 inverse_w(b.inverse_w, c.inverse_w);
    const glm::dvec2 area_x(c.y - a.y, a.y - b.y);
    const glm::dvec2 area_y(a.x - c.x, b.x - a.x);
    const glm::dvec2 relative_w = inverse_w - double{a.inverse_w};
    const double w_x = area_x.x * relative_w.x + area_x.y * relative_w.y;
    const double w_y = area_y.x * relative_w.x + area_y.y * relative_w.y;

    const auto area = static_cast<double>(signed_area(a, b, c));
    const PixelBox& box = source.bounds;
    anchor = {box.left + (box.width() & -static_cast<int>(w_x * area > 0)),
              box.top + (box.height() & -static_cast<int>(w_y * area > 0))};
    const double x = anchor.x * subpixels - a.x;
    const double y = anchor.y * subpixels - a.y;
    const double scale = 1 / (area * a.inverse_w + (w_x * x + w_y * y));
    const double pixel_scale = scale * subpixels;

    inverse_w_at_anchor = 1 / (scale * area);
    at_anchor = (area_x * x + area_y * y) * inverse_w * scale;
    w_slope = glm::dvec2(w_x, w_y) * pixel_scale;
    along_x = area_x * inverse_w * pixel_scale - at_anchor * w_slope.x;
    along_y = area_y * inverse_w * pixel_scale - at_anchor * w_slope.y;
    if (source.weights != nullptr) undo_clipping(*source.weights);
  }

  PixelPoint anchor;  ///< A pixel's top-left corner.
  double inverse_w_at_anchor;
  glm::dvec2 w_slope;
  glm::dvec2 at_anchor;
  glm::dvec2 along_x;
  glm::dvec2 along_y;

 private:
  void undo_clipping(const CornerWeights& corners) {
    const auto in_mesh = [&](const glm::dvec2& weights) {
      return (corners[1] - corners[0]) * weights.x + (corners[2] - corners[0]) * weights.y;
    };
    at_anchor = corners[0] + in_mesh(at_anchor);
    along_x = in_mesh(along_x);
    along_y = in_mesh(along_y);
  }
};

}  // namespace graycard

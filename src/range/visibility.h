// Which fragments may show at a few of a tile's pixels, and which must. Unlike the renderer's
// coverage kernel it costs nothing at the other pixels, and keeps both sides of a depth tie.
#pragma once

#include <span>
#include <vector>

#include "frame/prepared_scene.h"
#include "range/depth_range.h"
#include "range/pixel_set.h"
#include "range/profile.h"
#include "raster/edges.h"

namespace graycard {

/// One primitive in one tile.
struct Piece {
  Pending source;
  std::uint32_t state;  ///< Into DrawList::states.
  /// Depth at the center of the tile's first pixel, and its change a pixel.
  double depth, depth_dx, depth_dy;
  /// By sample: the ends of its depth's range, from the depth at the pixel's center.
  std::array<std::array<float, 2>, max_samples> depth_offsets;
  std::uint32_t plane;
  std::uint32_t signature;
};

struct Fragment {
  std::uint32_t piece;
  std::uint16_t pixel;     ///< y * tile_size + x.
  std::uint16_t possible;  ///< A bit for each sample that it may write,
  std::uint16_t certain;   ///< and for each that it does write, unless its alpha drops it.
};

class Visibility {
 public:
  /// What is drawn, and by which rasterizer.
  struct Frame {
    const DrawList& list;
    const Viewport& viewport;
    std::span<const Slice> slices;
    const Profile& profile;
    float clear_depth;
  };

  /// `frame` must stay until the tile is done. Each pixel of `wanted` is inside its scissor.
  void start(const Frame& frame, PixelPoint origin, const TileBits& wanted);

  /// Replaces the fragments by the next ones in drawing order. Returns false when there are none.
  bool advance();

  std::span<const Fragment> fragments() const { return fragments_; }
  const Piece& piece_of(const Fragment& fragment) const { return pieces_[fragment.piece]; }
  /// Whether a later one replaces all of this fragment.
  bool is_hidden(std::size_t index) const { return index < first_shown_[fragments_[index].pixel]; }

  /// Alpha decides whether a masked fragment writes depth, so the tests of advance() assume the
  /// worst. This repeats them, for each fragment in order, once it is known whether it is `kept`.
  Fragment settle(const Fragment& fragment, Outcome kept);

  /// After the last advance(): equal for two rasterizers when they give a pixel the same samples of
  /// the same primitives, with attributes that differ by no more than a shift of the image.
  std::uint32_t signature(int pixel) const { return signatures_[pixel]; }

 private:
  Piece make_piece(const Primitive& primitive, const CornerWeights* weights,
                   const PixelBox& box) const;
  void add_primitive(const Primitive& primitive, const CornerWeights* weights);
  template <std::size_t count>
  void cover(const std::array<Edge, count>& edges, const Piece& piece);
  Fragment test(const Piece& piece, const Fragment& covered, Outcome kept,
                std::vector<DepthRange>& depths) const;
  void add_fragment(const Piece& piece, int pixel, unsigned samples);

  const Frame* frame_ = nullptr;
  PixelPoint origin_{};
  int tile_ = 0;
  TileBits wanted_{};
  bool has_masks_ = false;
  std::size_t slice_ = 0;
  std::size_t entry_ = 0;

  std::vector<Piece> pieces_;
  std::vector<Fragment> fragments_;
  /// By pixel, then sample.
  std::vector<DepthRange> depths_, settled_depths_;
  std::array<std::uint32_t, tile_pixels> first_shown_{};
  std::array<std::uint32_t, tile_pixels> signatures_{};
};

}  // namespace graycard

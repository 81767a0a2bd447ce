// Which fragments may show at a few of a tile's pixels, and which must. Unlike the renderer's
// coverage kernel it costs nothing at the other pixels, and keeps both sides of a depth tie.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "range/raster/kept_depth.h"
#include "range/raster/piece.h"
#include "raster/edges.h"
#include "render/handling.h"

namespace graycard {

/// A bit for each sample where something may be so, and for each where it must.
struct SampleOutcomes {
  Outcome at(int sample) const {
    return static_cast<Outcome>((possible >> sample & 1) + (certain >> sample & 1));
  }

  std::uint16_t possible = 0xffff;
  std::uint16_t certain = 0xffff;
};

struct Fragment {
  std::uint32_t piece;
  std::uint16_t pixel;  ///< y * tile_size + x.
  SampleOutcomes covered;
  SampleOutcomes written;
};

/// What a fragment's shader decides.
struct ShaderVerdict {
  SampleOutcomes kept;
  std::optional<DepthRange> depth;  ///< In place of the primitive's.
};

/// The pixels of a `row` that have any point within `margin` subpixels of every edge's inside.
PixelBox part_near(std::span<const Edge> edges, PixelBox row, int margin);

class Visibility {
 public:
  struct Job : Rasterization {
    std::size_t rasterizer;
    std::span<const Slice> slices;
    std::span<const Handling> handlings;  ///< By state.
    bool has_late_verdicts;               ///< Some shader drops samples or gives depths.
    const KeptDepth* loaded;              ///< Null if the pass clears its depth and stencil.
    bool keeps_depth;                     ///< Something later reads them.
  };

  /// `job` must stay until the tile is done. Each pixel of `wanted` is inside its scissor.
  void start(const Job& job, PixelPoint origin, const TileBits& wanted);

  /// Replaces the fragments by the next ones in drawing order. Returns false when there are none.
  bool advance();

  std::span<const Fragment> fragments() const { return fragments_; }
  const Piece& piece_of(const Fragment& fragment) const { return pieces_[fragment.piece]; }
  /// Whether the fragment's shader may make a difference. A later one may replace all of it.
  bool needs_shading(std::size_t index) const;

  /// The tests of advance() assume the worst of each shader. This repeats them, for each fragment
  /// in order, with what its shader has decided if it was run. Returns which of `samples` it
  /// writes.
  SampleOutcomes settle(const Fragment& fragment, unsigned samples, const ShaderVerdict* verdict);

  /// By pixel, then sample, once every fragment is settled.
  std::span<const SampleState> states() const {
    return job_->has_late_verdicts ? settled_states_ : states_;
  }

  /// After the last advance(): equal for two rasterizers when they give a pixel the same samples of
  /// the same primitives, with attributes that differ by no more than a shift of the image.
  std::uint32_t signature(int pixel) const;

 private:
  void add_primitive(const Primitive& primitive, const PrimitiveList& list);
  template <std::size_t count>
  void cover(const std::array<Edge, count>& edges, const Piece& piece);
  SampleOutcomes test(const Piece& piece, const Fragment& fragment, unsigned samples,
                      const ShaderVerdict* verdict, std::vector<SampleState>& states) const;
  /// As test() and add_fragment(), for what only its depth can keep from the samples that it
  /// covers.
  void add_plain_fragment(const Piece& piece, const DepthState& depth, int pixel, unsigned covered);
  void add_fragment(const Piece& piece, int pixel, SampleOutcomes covered);
  void keep(const Piece& piece, const Fragment& fragment);

  const Job* job_ = nullptr;
  PixelPoint origin_{};
  int tile_ = 0;
  TileBits wanted_{};
  std::size_t slice_ = 0;
  std::size_t entry_ = 0;

  std::vector<Piece> pieces_;
  std::vector<Fragment> fragments_;
  std::vector<SampleState> states_, settled_states_;
  std::array<std::uint32_t, tile_pixels> first_shown_{};
  std::array<std::uint32_t, tile_pixels> signatures_{};
};

}  // namespace graycard

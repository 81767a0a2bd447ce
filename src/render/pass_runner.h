// Runs a pass: bins its primitives, then draws its tiles on every thread.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "render/tile_renderer.h"

namespace graycard {

/// Keeps its allocations from one pass to the next, and nothing else.
class PassRunner {
 public:
  /// Takes a finished tile. Called from several threads.
  using TileSink = std::function<void(TileRenderer&)>;

  /// A pass whose primitives take more bytes than `budget` is drawn in parts.
  explicit PassRunner(std::uint64_t budget = std::uint64_t{512} << 20) : budget_(budget) {}

  void run(const Pass& pass, const TileSink& sink);

 private:
  void draw_tiles(const Pass& pass, const TileSink& sink);

  std::uint64_t budget_;
  Bins bins_;
  /// By the number of samples, then thread.
  std::map<int, std::vector<std::unique_ptr<TileRenderer>>> workers_;
};

}  // namespace graycard

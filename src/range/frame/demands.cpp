#include "range/frame/demands.h"

#include <algorithm>

#include "range/frame/transfer_bounds.h"
#include "render/transfers.h"

namespace graycard {
namespace {

class Demands {
 public:
  explicit Demands(const Frame& frame) : frame_(frame) {}

  PixelSet& of(const PlaneKey& key) {
    const PixelBox box = frame_.box_of({std::get<0>(key), std::get<1>(key)});
    return planes_.try_emplace(key, box.right, box.bottom).first->second;
  }

  /// Returns what is needed of the step, and moves that to its inputs.
  PixelSet pass_on(const PlannedStep& planned) {
    PixelSet pixels(planned.area.right, planned.area.bottom);
    for (const PlaneKey& key : planned.stored) {
      pixels.add(of(key), planned.area);
      if (!planned.kept.contains(key)) planes_.erase(key);
    }
    if (pixels.empty()) return pixels;

    const FrameStep& step = frame_.steps[planned.step];
    const auto* blit = std::get_if<BlitPass>(&step.work);
    if (const auto* copy = std::get_if<Copy>(&step.work)) {
      PixelSet& source = of(key_of(copy->from));
      pixels.for_each([&](int x, int y) {
        source.add(x - copy->x + copy->source.x, y - copy->y + copy->source.y);
      });
    } else if (blit != nullptr && is_one_to_one(*blit)) {
      PixelSet& source = of(key_of(blit->from));
      pixels.for_each([&](int x, int y) {
        source.add(static_cast<int>(blit_source(*blit, 0, x)),
                   static_cast<int>(blit_source(*blit, 1, y)));
      });
    } else {
      add_reads(step, planned, pixels);
    }
    return pixels;
  }

 private:
  void add_reads(const FrameStep& step, const PlannedStep& planned, const PixelSet& pixels) {
    // Over no area, the attachments that a pass loads are the needs that come out empty.
    Needs needs;
    add_inputs(frame_, step, {}, planned.stored, needs);
    for (const auto& [key, box] : needs) {
      if (box.empty()) {
        of(key).add(pixels);
      } else {
        of(key).add(box);
      }
    }
  }

  const Frame& frame_;
  std::map<PlaneKey, PixelSet> planes_;
};

}  // namespace

std::vector<PixelSet> demands_of(const Frame& frame, const std::vector<PlannedStep>& plan,
                                 const PixelSet& wanted) {
  Demands demands(frame);
  demands.of(key_of(frame.output.plane)) = wanted;
  std::vector<PixelSet> by_step;
  for (auto planned = plan.rbegin(); planned != plan.rend(); ++planned)
    by_step.push_back(demands.pass_on(*planned));
  std::reverse(by_step.begin(), by_step.end());
  return by_step;
}

}  // namespace graycard

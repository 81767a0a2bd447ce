// One of a frame's images while the frame runs. A plane takes memory only once something is kept in
// it, and keeps that from frame to frame. One thread at a time may call it.
#pragma once

#include <map>

#include "core/large_array.h"
#include "scene/recording.h"
#include "texture/planar_image.h"

namespace graycard {

class ImageMemory {
 public:
  explicit ImageMemory(ImageDescription image)
      : description(std::move(image)), changes_(description.levels) {}

  /// Goes back to the contents that a frame begins with.
  void reset();

  /// Sample by sample, each in rows without padding.
  const std::uint8_t* read(int level, int slice);
  /// Unless it `keeps` what is there, the bytes are unspecified.
  std::uint8_t* edit(int level, int slice, bool keeps);

  /// It grows whenever the contents of these levels may have changed.
  std::uint64_t version(int first_level, int levels) const;
  bool was_edited() const { return version(0, description.levels) > 0; }

  const ImageDescription description;
  /// The image that a scene's post passes work on is held as this in place of bytes.
  std::optional<PlanarImage> light;

 private:
  struct Plane {
    LargeArray<std::uint8_t> bytes;
    bool is_current = false;
  };

  /// Null if they are zeros.
  const std::uint8_t* first_contents(int level, int slice) const;
  std::uint8_t* make_current(int level, int slice, bool keeps);

  std::map<std::pair<int, int>, Plane> planes_;
  std::vector<std::uint64_t> changes_;  ///< By level.
};

}  // namespace graycard

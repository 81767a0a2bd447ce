// Which image to read from a file that holds several.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "image/source.h"

namespace graycard {

/// How errors and warnings end that are about the choice.
inline constexpr const char* how_to_name_a_layer = R"(with --layer, or "layer" in a JSON file)";

/// Whether a file with `count` images must heed the layer that was asked for.
bool heeds_layer(const ImageSource& file, std::uint64_t count);

/// `present` lists what the file has instead.
[[noreturn]] void no_such_layer(const ImageSource& file, const std::string& present);

/// Images that have numbers, from 0: pages, or a texture's layers, faces and slices.
struct Stack {
  std::uint64_t count = 1;
  const char* noun = "layers";
  /// A cube map's faces have names too. Bit 0 is set if it has +X, then -X, +Y and so on.
  unsigned faces = 0;

  /// The one that was asked for, or else 0.
  std::uint64_t choose(const ImageSource& file) const;
  /// Warns if nothing was asked for although there is a choice.
  void note_choice(const ImageSource& file, DecodedImage& decoded) const;
};

}  // namespace graycard

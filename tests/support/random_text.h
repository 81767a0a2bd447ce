// What the writers of random frames share: text with choices in it, and formats.
#pragma once

#include <string>
#include <string_view>

#include "color/texel_format.h"
#include "support/random.h"
#include "support/random_recording.h"

namespace graycard::test {

class TextRandom : public Random {
 public:
  using Random::Random;

  /// From left to right, `@(a|b)` becomes a or b, `@i(1,5)` an integer and `@r(0,1)` a real. ' is
  /// JSON's quotation mark.
  std::string fill(std::string_view text);
  /// `count` fillings, with commas between them.
  std::string list(int count, std::string_view text);
  /// Data for so many texels. Floats are finite and of moderate size.
  std::string texels(const std::string& format, int count);
};

TexelFormat format_named(const std::string& name);

/// Choices for fill().
extern const std::string float_formats, integer_formats, depth_formats, read_only_formats,
    comparisons;

/// "", "i" or "u", as GLSL's types begin.
std::string type_prefix(const std::string& format);

/// Draws with read.frag into bands of the float image "shown", which is the output.
class Bands {
 public:
  Bands(int width, int height) : width_(width), height_(height) {}

  /// `image` is the value of the sampler `t`. `uniforms` are more entries, for cover.vert.
  void add(const std::string& type, const std::string& read, const std::string& image,
           const std::string& uniforms = "");
  /// The whole frame. The arguments are entries that each end in a comma.
  std::string frame(const std::string& images, const std::string& shaders,
                    const std::string& passes, const std::string& output = "'shown'") const;

 private:
  int width_, height_;
  int count_ = 0;
  std::string shaders_, draws_;
};

std::string random_draws(TextRandom& random, FrameKind kind);
std::string random_sampling(TextRandom& random);
std::string random_transfers(TextRandom& random);

}  // namespace graycard::test

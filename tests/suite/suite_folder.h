#pragma once

#include <array>

#include "suite/run.h"
#include "support/files.h"

namespace graycard::test {

inline Image solid_image(std::array<std::uint8_t, 4> codes, int width = 8, int height = 6) {
  Image image(width, height, PixelFormat::rgba8, Curve::srgb());
  for (std::size_t i = 0; i < image.bytes().size(); ++i) image.bytes()[i] = codes[i % 4];
  return image;
}

/// A scene of one color, images of it, and suites that name them.
class SuiteFolder : public testing::Test {
 protected:
  SuiteFolder() {
    folder.write("scene.json", R"({"output": {"width": 8, "height": 6, "background": "#c86432"}})");
    Image image = solid_image({200, 100, 50, 255});
    write_image(folder / "right.png", image);
    image.row(2)[4 * 5 + 1] += 9;
    write_image(folder / "speck.png", image);
    write_image(folder / "swapped.png", solid_image({50, 100, 200, 255}));
    write_image(folder / "small.png", solid_image({200, 100, 50, 255}, 4, 4));
    folder.write("corrupt.png", "\x89PNG\r\n");
  }

  std::filesystem::path write_suite(const std::string& cases,
                                    const std::string& defaults = "") const {
    return folder.write("suite.json",
                        "{\"defaults\": {" + defaults + "}, \"cases\": [" + cases + "]}");
  }

  SuiteResult run(const std::string& cases, const SuiteOptions& options = {}) const {
    return run_suite(load_suite(write_suite(cases)), options);
  }

  ScratchFolder folder;
};

}  // namespace graycard::test

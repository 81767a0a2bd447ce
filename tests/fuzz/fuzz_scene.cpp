// The input is a JSON scene, or a recording's frame.json.
#include "harness.h"
#include "load/load.h"
#include "load/scene_files.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace graycard;
  // The images and models that scenes name have fuzzers of their own, so each is read only once.
  static std::optional<AssetCache> assets;
  if (!assets || assets->bytes_held() > (64 << 20)) assets.emplace();
  fuzz::expect_success_or_error(
      [&] { parse_scene(fuzz::as_text(data, size), fuzz::folder(), {}, *assets); });
  SceneSurvey().files_of(fuzz::write_input("input.json", fuzz::as_text(data, size)), {});
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  return graycard::fuzz::mutate_text(data, size, room, seed);
}

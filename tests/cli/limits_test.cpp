// Files just past each limit of docs/limits.md, and legal work for which memory runs out.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/files.h"
#include "support/in_folder.h"

namespace graycard::test {
namespace {

std::string list_of(int count, const std::string& item) {
  std::string text = "[" + item;
  for (int i = 1; i < count; ++i) text.append(",").append(item);
  return text + "]";
}

/// Accessors without a view hold zeros, so a tiny file can declare any amount of geometry.
std::string hollow_gltf(int nodes, int primitives, int vertices, int strip_indices = 0) {
  std::string roots = "0";
  for (int i = 1; i < nodes; ++i) roots += fmt::format(",{}", i);
  const std::string primitive =
      fmt::format(R"({{"attributes": {{"POSITION": 0}}{}}})",
                  strip_indices > 0 ? R"(, "indices": 1, "mode": 5)" : "");
  return fmt::format(
      R"({{"asset": {{"version": "2.0"}}, "scenes": [{{"nodes": [{}]}}], "nodes": {},
           "meshes": [{{"primitives": {}}}],
           "accessors": [{{"type": "VEC3", "componentType": 5126, "count": {}}},
                         {{"type": "SCALAR", "componentType": 5125, "count": {}}}]}})",
      roots, list_of(nodes, R"({"mesh": 0})"), list_of(primitives, primitive), vertices,
      std::max(strip_indices, 1));
}

std::string scene_with(const std::string& key, const std::string& value) {
  return fmt::format(
      R"({{"camera": {{"type": "pixels"}}, "meshes": {{"q": {{"shape": "quad"}}}}, "{}": {}}})",
      key, value);
}

class InputLimits : public InFolder {
 protected:
  /// The cap on memory is far below what the work would take, so a limit that is checked too late
  /// shows as the wrong message.
  void expect_refusal(const std::string& file, const std::string& content, const std::string& cause,
                      const std::string& options = "") {
    folder.write(file, content);
    folder.write("out.pfm", "before");
    const Outcome outcome = run(fmt::format("render {} -o out.pfm --threads 2 {}", file, options),
                                can_cap_address_space() ? "ulimit -v 400000" : "");
    EXPECT_EQ(outcome.status, 2) << cause;
    EXPECT_THAT(outcome.err, testing::HasSubstr(cause));
    EXPECT_EQ(read_file(folder / "out.pfm").size(), 6) << cause;
  }
};

TEST_F(InputLimits, OfScenes) {
  folder.write("parts.gltf", hollow_gltf(100, 100, 3));
  const std::array<std::string, 3> cases[] = {
      {"output", R"({"height": 16385})", "from 1 to 16384"},
      {"lights", list_of(1025, "{}"), "limit of 1024"},
      {"lights", R"([{"shadow": {"size": 8193}}])", "from 1 to 8192"},
      {"post", list_of(65, R"({"type": "blur"})"), "limit of 64"},
      {"post", R"([{"type": "blur", "sigma": 257}])", "to 256"},
      {"post", std::string(257, '['), "limit of 256 levels"},
      {"objects", list_of(2'000'001, R"({"mesh":"q"})"), "/objects: found an array of 2000001"},
      {"objects", list_of(201, R"({"model": "parts.gltf"})"), "limit of 2000000 objects"},
  };
  for (const auto& [key, value, cause] : cases) {
    expect_refusal("scene.json", scene_with(key, value), cause);
  }
}

TEST_F(InputLimits, OfModels) {
  const std::pair<std::string, std::string> cases[] = {
      {hollow_gltf(1, 1, 100'000'001), "limit of 100000000 vertices"},
      {hollow_gltf(1, 2, 50'000'001), "/primitives/1: the meshes are past the limit"},
      {hollow_gltf(1, 1, 3, 100'000'003), "100000000 primitives"},
      {hollow_gltf(2001, 1000, 3), "2001000 parts are past the limit"},
      // NOLINTNEXTLINE(bugprone-string-constructor): the length is the point.
      {std::string(10'000'000, '['), "nested more than 256 deep"},
  };
  for (const auto& [model, cause] : cases) expect_refusal("model.gltf", model, cause);

  std::string polygon = "v 0 0 0\nf";
  for (int i = 0; i < 16385; ++i) polygon += " 1";
  expect_refusal("model.obj", polygon, "more than 16384 corners");
}

TEST_F(InputLimits, LegalWorkThatOutgrowsMemoryIsAMessage) {
  if (!can_cap_address_space()) GTEST_SKIP() << "sanitizers need the whole address space";
  const std::string quad = scene_with("objects", R"([{"mesh": "q"}])");
  expect_refusal("scene.json", quad, "out of memory", "--size 16384x16384");
  expect_refusal("scene.json", quad, "out of memory",
                 fmt::format("--set '/lights={}'", list_of(4, R"({"shadow": {"size": 8192}})")));
  expect_refusal("model.gltf", hollow_gltf(1, 1, 100'000'000), "expands past the limit");
}

}  // namespace
}  // namespace graycard::test

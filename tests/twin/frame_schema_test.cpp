// docs/schema/frame.schema.json, in the hands of another validator, and beside the reader.

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <sstream>

#include "graycard/scene.h"
#include "support/errors.h"
#include "support/files.h"
#include "support/program.h"
#include "support/schema_check.h"
#include "twin/frames/frame.h"

namespace graycard {
namespace {

/// Debian's, which has its python3-jsonschema.
const std::string python = "/usr/bin/python3";

nlohmann::json frame_in(const std::filesystem::path& file) {
  return nlohmann::json::parse(std::ifstream(file), nullptr, true, /*ignore_comments=*/true);
}

/// For each frame, "valid" or what is wrong with it.
std::vector<std::string> schema_verdicts(const std::vector<nlohmann::json>& frames) {
  const test::ScratchFolder folder;
  const test::Outcome outcome =
      test::run_tool({python, "-c", R"(
import json, sys, jsonschema
schema, frames = (json.load(open(name)) for name in sys.argv[1:])
jsonschema.Draft202012Validator.check_schema(schema)
for frame in frames:
    error = next(jsonschema.Draft202012Validator(schema).iter_errors(frame), None)
    print(f"{error.json_path}: {error.message[:200]}" if error else "valid"))",
                      test::source_folder() / "docs/schema/frame.schema.json",
                      folder.write("frames.json", nlohmann::json(frames).dump())});
  std::vector<std::string> verdicts;
  std::istringstream lines(outcome.out);
  for (std::string line; std::getline(lines, line);) verdicts.push_back(line);
  EXPECT_EQ(verdicts.size(), frames.size()) << outcome;
  return verdicts;
}

class FrameSchemaValidator : public testing::Test {
 protected:
  void SetUp() override {
    if (test::run_tool({python, "-c", "from jsonschema import Draft202012Validator"}).status != 0) {
      GTEST_SKIP() << "python3-jsonschema is not installed";
    }
  }
};

TEST_F(FrameSchemaValidator, AcceptsTheExampleAndEveryTestFrame) {
  using namespace test::frames;
  const test::ScratchFolder folder;
  std::vector<std::string> names = {"deferred"};
  std::vector<nlohmann::json> all = {
      frame_in(test::source_folder() / "scenes/deferred/frame.json")};
  for (const Frames& table :
       {geometry_frames(), fragment_frames(), transfer_frames(), sampling_frames()}) {
    for (const Frame& frame : table) {
      names.push_back(frame.name);
      all.push_back(frame_in(frame.write(folder.path())));
    }
  }
  const std::vector<std::string> verdicts = schema_verdicts(all);
  for (std::size_t i = 0; i < verdicts.size(); ++i) EXPECT_EQ(verdicts[i], "valid") << names[i];
}

TEST_F(FrameSchemaValidator, RefusesWhatTheReaderRefuses) {
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"/version", "2"},
      {"/images/screen/samples", "3"},
      {"/images/screen/size", "[512]"},
      {"/images/screen", R"({"size": [512, 288]})"},
      {"/buffers/stage/u8", "[1]"},
      {"/buffers/spare", R"({"u8": [256]})"},
      {"/samplers/smooth/wrap", R"("clamp_to_edge")"},
      {"/pipelines/things/pipeline", R"("bulbs")"},
      {"/pipelines/things/attributes/center/stride", "-4"},
      {"/passes/6/colors/0/clear", "0"},
      {"/passes/6/from", R"("depth")"},
      {"/passes/7/draws/1/blend/color", R"(["one", "one", "add"])"},
      {"/passes/7/draws/3/stencil/referense", "1"},
      {"/passes/8", R"({"type": "blit", "to": "light"})"},
  };
  const auto folder = test::source_folder() / "scenes/deferred";
  std::vector<nlohmann::json> wrong;
  for (const auto& [pointer, value] : mistakes) {
    wrong.push_back(frame_in(folder / "frame.json"));
    wrong.back()[nlohmann::json::json_pointer(pointer)] = nlohmann::json::parse(value);
    const LoadOptions options = {.overrides = {fmt::format("{}={}", pointer, value)}};
    EXPECT_NE(test::error_from([&] { Scene::load(folder, options); }), "") << pointer;
  }
  const std::vector<std::string> verdicts = schema_verdicts(wrong);
  for (std::size_t i = 0; i < verdicts.size(); ++i)
    EXPECT_NE(verdicts[i], "valid") << mistakes[i].first;
}

/// A frame with a place for every key, in which the walk's name "a" is one of everything.
constexpr std::string_view frame_with_every_part = R"({
  "version": 1,
  "buffers": {"a": {"buffer": "b"}, "b": {"u32": [0, 0, 0, 0]}},
  "images": {
    "a": {"format": "r32_sfloat", "size": [2, 2], "contents": [{"buffer": "b"}]},
    "b": {"format": "r32_sfloat", "size": [2, 2], "levels": 2, "contents": [{"buffer": "b"}]},
    "color": {"format": "r32_sfloat", "size": [2, 2], "samples": 4},
    "depth": {"format": "d24_unorm_s8_uint", "size": [2, 2], "samples": 4},
    "shadow": {"format": "d24_unorm_s8_uint", "size": [2, 2]},
    "out": {"format": "r32_sfloat", "size": [2, 2]}},
  "shaders": {"a": {"file": "a.vert"}, "sampler": "sampler.frag", "block": "block.frag"},
  "passes": [
    {"colors": [{"image": "color", "clear": [0, 0, 0, 0], "resolve": {"image": "out"}}],
     "depth": {"image": "depth"},
     "draws": [{"vertex": "a", "indices": {"buffer": "b", "format": "u8"}, "depth_range": [0, 1],
                "attributes": {"a": {"buffer": "b", "format": "r32_sfloat"}}}]},
    {"type": "clear", "to": {"image": "depth"}, "depth": 1},
    {"type": "resolve", "from": {"image": "color"}, "to": {"image": "out"}},
    {"type": "copy", "from": {"image": "b"}, "to": {"image": "out"}, "position": [0, 0]},
    {"type": "blit", "from": {"image": "b"}, "to": {"image": "out"},
     "source": [0, 0, 2, 2], "target": [0, 0, 2, 2]},
    {"type": "mipmaps", "image": "b"}],
  "output": {"image": "out"}})";

TEST(FrameSchema, HasTheReadersKeysNamesAndLimits) {
  const test::ScratchFolder folder;
  folder.write("frame.json", frame_with_every_part);
  folder.write("a.vert", "#version 450\nin float a; void main() { gl_Position = vec4(a); }");
  folder.write("sampler.frag", R"(#version 450
    uniform sampler2D a; out vec4 c; void main() { c = texture(a, vec2(0)); })");
  folder.write("block.frag", R"(#version 450
    uniform a { vec4 b; }; out vec4 c; void main() { c = b; })");

  const test::Probe probe = [&](const std::string& assignment) {
    const std::string draw = "/passes/0/draws/0";
    std::vector<std::string> changes;
    if (assignment.starts_with(draw + "/uniforms")) {
      changes = {draw + "/fragment=sampler",
                 draw + R"(/uniforms/a={"image": "shadow", "levels": [0, 1], "layers": [0, 1]})"};
    } else if (assignment.starts_with(draw + "/buffers")) {
      changes = {draw + "/fragment=block", draw + "/buffers/a/buffer=b"};
    }
    // Numbers take the place of the buffer, as data has one source.
    for (const char* numbers : {"/u8/", "/i8/", "/u16/", "/i16/", "/u32/", "/i32/"}) {
      const std::size_t at = assignment.find(numbers);
      if (at != std::string::npos) changes.push_back(assignment.substr(0, at) + "/buffer=null");
    }
    changes.push_back(assignment);
    return test::error_from([&] { Scene::load(folder.path(), {.overrides = changes}); });
  };
  test::expect_reader_matches_schema("frame.schema.json", {probe});
  int index = 0;
  for (const std::string type : {"draw", "clear", "resolve", "copy", "blit", "mipmaps"}) {
    test::expect_reader_matches_definition("frame.schema.json", type + "_pass",
                                           fmt::format("/passes/{}", index++), {probe});
  }
}

}  // namespace
}  // namespace graycard

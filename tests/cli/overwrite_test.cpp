// No command and no spelling of a path puts an output in place of an input or of another output.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <sstream>

#include "core/execution.h"
#include "core/run_files.h"
#include "graycard/render.h"
#include "graycard/validate.h"
#include "support/images.h"
#include "support/in_folder.h"
#include "support/snapshot.h"

namespace graycard::test {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;

struct Named {
  std::string text;  ///< An input's file, or what comes before an output's on the command line.
  std::string role;
};

struct Usage {
  std::string line;
  std::vector<Named> inputs;
  std::vector<Named> outputs;
};

std::vector<Named> operator+(std::vector<Named> first, const std::vector<Named>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::vector<Usage> usages() {
  const std::vector<Named> obj = {{"a.mtl", "material library of"},
                                  {"maps/color.png", "texture of"},
                                  {"gloss.png", "texture of"},
                                  {"unused.png", "texture of"}};
  const std::vector<Named> gltf = {{"b data.bin", "buffer of"}, {"skin.png", "texture of"}};
  const std::vector<Named> scene =
      obj + gltf + std::vector<Named>{{"scene.json", "the scene"}, {"a.obj", "model of"},
                                      {"b.gltf", "model of"},      {"mesh.obj", "mesh of"},
                                      {"wall.png", "texture of"},  {"wall_1.png", "texture of"},
                                      {"sky.png", "texture of"}};
  const std::vector<Named> pictures = {{"--heatmap ", "heat map"}, {"--report ", "report"}};
  const std::vector<Named> reports = {{"--junit ", "JUnit report"}, {"--report ", "HTML report"}};
  const std::vector<Named> suite = {
      {"suite.json", "the suite"},         {"reference.png", "reference of case"},
      {"capture.png", "capture of case"},  {"mask.png", "mask of case"},
      {"profile.json", "profile of case"}, {"extra.png", "texture of"}};
  return {
      {"render scene.json --set /textures/more/file=extra.png",
       scene + std::vector<Named>{{"extra.png", "texture of"}},
       {{"--output ", "the output"}, {"--buffer depth=", "depth buffer"}}},
      {"render a.obj",
       obj + std::vector<Named>{{"a.obj", "the scene"}},
       {{"--output ", "the output"}}},
      {"render b.gltf",
       gltf + std::vector<Named>{{"b.gltf", "the scene"}},
       {{"--buffer uv=", "uv buffer"}, {"--buffer lod=", "lod buffer"}}},
      {"diff reference.png capture.png --mask mask.png",
       {{"reference.png", "expected image"},
        {"capture.png", "actual image"},
        {"mask.png", "the mask"}},
       pictures},
      {"validate scene.json capture.png --mask mask.png --profile profile.json",
       scene + std::vector<Named>{{"capture.png", "the capture"},
                                  {"mask.png", "the mask"},
                                  {"profile.json", "the profile"}},
       pictures},
      {"test suite.json", scene + suite, reports},
      {"test suite.json --filter plain", scene + suite, {reports[0]}},
      {"test suite.json --shard 1/3", scene + suite, {reports[1]}},
      {"merge results.json", {{"results.json", "results of a shard"}}, reports},
  };
}

class Overwriting : public InFolder {
 protected:
  Overwriting() {
    fs::create_directories(folder / "maps/deep");
    fs::create_directory_symlink(".", folder / "here");
    fs::create_directory_symlink("maps/deep", folder / "shortcut");
    for (const char* name : {"maps/color.png", "gloss.png", "unused.png", "skin.png", "wall.png",
                             "sky.png", "extra.png", "reference.png", "capture.png"}) {
      write_image(folder / name, pattern_image(4, 4));
    }
    write_image(folder / "wall_1.png", pattern_image(2, 2));
    write_image(folder / "mask.png", solid_image(4, 4, codes(0, 0, 0)));
    const std::string triangle = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
    folder.write("mesh.obj", triangle);
    folder.write("a.obj", "# A comment\n  MTLLIB a.mtl\nusemtl m\n" + triangle);
    folder.write(
        "a.mtl",
        "newmtl m\nmap_Kd Maps\\Color.PNG -s 2 2\nmap_Ns gloss.png\nnewmtl n\nmap_Ka unused.png");
    folder.write("b data.bin", std::string(36, '\0'));
    folder.write("b.gltf", R"({"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}],
      "buffers": [{"uri": "b%20data.bin", "byteLength": 36}],
      "bufferViews": [{"buffer": 0, "byteLength": 36}],
      "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
      "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
      "images": [{"uri": ".\/skin.png", "name": "old.png"}]})");
    folder.write("scene.json", R"({"description": "old.png", // "file": "old.png"
      "output": {"width": 4, "height": 4}, "environment": {"file": "sky.png"},
      "textures": {"old.png": {"file": "wall.png", "mips": ["wall_1.png"]}},
      "materials": {"m": {"color_texture": "old.png"}}, "meshes": {"m": {"file": "mesh.obj"}},
      "objects": [{"mesh": "m", "material": "m"}, {"model": "a.obj"}, {"model": "b.gltf"}]})");
    folder.write("profile.json", "{}");
    folder.write("suite.json", R"({"cases": [
      {"name": "plain", "reference": "reference.png", "capture": "reference.png"},
      {"name": "drawn", "scene": "scene.json", "reference": "reference.png", "mask": "mask.png"},
      {"name": "gpu", "scene": "scene.json", "capture": "capture.png", "profile": "profile.json",
       "set": "/textures/more={\"file\": \"extra.png\"}"}]})");
    run("test suite.json --filter plain --json > results.json");
  }

  static constexpr int spelling_count = 10;

  /// Another way to name `file`. The last needs the file to exist.
  std::string spelling(const std::string& file, int kind) {
    std::string link = fmt::format("link_{}.png", links_++);
    switch (kind) {
      case 0:
        return file;
      case 1:
        return folder / file;
      case 2:
        return "./maps//.././" + file;
      case 3:
        return "here/here/" + file;
      case 4:
        return "shortcut/../../" + file;
      case 5:
        return "../" + folder.path().filename().string() + "/" + file;
      case 6:
        fs::create_symlink(file, folder / link);
        return link;
      case 7:
        fs::create_symlink("../../" + spelling(file, 6), folder / "maps/deep" / link);
        return "shortcut/" + link;
      case 8:
        fs::create_symlink(folder / "here" / file, folder / link);
        return link;
      default:
        fs::create_hard_link(folder / file, folder / link);
        return link;
    }
  }

  /// With an extension that an image may be written under.
  std::string image_spelling(const std::string& file, int turn) {
    return spelling(file, file.ends_with(".png") ? turn % spelling_count : 6 + turn % 4);
  }

  void expect_refusal(const std::string& line, const std::string& one, const std::string& other) {
    const auto before = snapshot_of(folder.path());
    const Outcome outcome = run(line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_THAT(outcome.err, AllOf(HasSubstr(one), HasSubstr(other))) << line;
    EXPECT_EQ(snapshot_of(folder.path()), before) << line;
    for (const auto& entry : before) {
      if (entry.first.find("/link_") != std::string::npos) fs::remove(entry.first);
    }
  }

 private:
  int links_ = 0;
};

TEST_F(Overwriting, NoOutputOfAnyCommandReplacesAnyOfItsInputs) {
  int turn = 0;
  for (const Usage& usage : usages()) {
    for (const Named& output : usage.outputs) {
      for (const Named& input : usage.inputs) {
        const std::string path = image_spelling(input.text, turn++);
        expect_refusal(fmt::format("{} {}'{}'", usage.line, output.text, path), output.role,
                       input.role);
      }
    }
  }
}

TEST_F(Overwriting, NoSpellingGetsPast) {
  fs::copy_file(folder / "wall.png", folder / "maps/level_01.png");
  for (int kind = 0; kind < spelling_count; ++kind) {
    expect_refusal("render a.obj -o " + spelling("maps/color.png", kind), "the output", "texture");
    expect_refusal("diff wall.png " + spelling("sky.png", kind) + " --heatmap sky.png", "heat map",
                   "actual image");
    expect_refusal("mips " + spelling("maps/level_01.png", kind) + " -o maps", "mip level 1",
                   "the texture");
  }
  expect_refusal("mips maps/level_01.png -o new/../maps/", "mip level 1", "the texture");
  fs::create_symlink("wall.png", folder / "link_.dds");
  expect_refusal("mips wall.png --output link_.dds", "mip chain", "the texture");
}

TEST_F(Overwriting, NoTwoOutputsAreOneFile) {
  folder.write("old.png", "from an earlier run");
  int turn = 0;
  for (const Usage& usage : usages()) {
    if (usage.outputs.size() < 2) continue;
    for (const std::string file : {"new.png", "new.png", "old.png"}) {
      const int kind = file == "old.png" ? spelling_count - 1 : turn++ % (spelling_count - 1);
      expect_refusal(fmt::format("{} {}{} {}{}", usage.line, usage.outputs[0].text, file,
                                 usage.outputs[1].text, spelling(file, kind)),
                     usage.outputs[0].role, usage.outputs[1].role);
    }
  }
  fs::create_symlink("level_00.png", folder / "maps/level_02.png");
  expect_refusal("mips wall.png -o maps", "mip level 2", "mip level 0");
}

TEST_F(Overwriting, EveryOtherFileMayBeWritten) {
  for (const Usage& usage : usages()) {
    folder.write("old.png", "from an earlier run");
    const Outcome outcome = run(usage.line + " " + usage.outputs[0].text + "old.png");
    EXPECT_LT(outcome.status, 2) << usage.line << outcome;
    EXPECT_GT(fs::file_size(folder / "old.png"), 40) << usage.line;
  }
  EXPECT_EQ(run("merge results.json --junit /dev/null --report /dev/null").status, 0);
  for (int kind = 0; kind < spelling_count - 1; ++kind) {
    const std::string line =
        fmt::format("convert sky.png {} --size {}x1", spelling("sky.png", kind), kind + 1);
    EXPECT_EQ(written_by(line, "sky.png").width(), kind + 1);
  }
  EXPECT_EQ(written_by("convert wall.png " + spelling("new.png", 7), "new.png").width(), 4);
}

/// Fails for a command or an option that takes a file, until it has its place in usages().
TEST_F(Overwriting, EveryFileOptionIsTried) {
  std::string tried = "\nconvert \nmips --output \npixel \ninfo ";  // Above, or without outputs.
  for (const Usage& usage : usages()) {
    for (const Named& output : usage.outputs) tried += "\n" + usage.line + " " + output.text;
  }
  const auto is_tried = [&](const std::string& command, const std::string& option) {
    std::istringstream lines(tried);
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with(command + " ") && line.find(option + " ") != line.npos) return true;
    }
    return false;
  };
  const std::string overview = run("--help").out;
  std::istringstream commands(overview.substr(overview.find("Commands:\n") + 10));
  int options = 0;
  for (std::string line; std::getline(commands, line) && !line.empty();) {
    const std::string command = line.substr(2, line.find(' ', 2) - 2);
    EXPECT_TRUE(is_tried(command, "")) << command;
    std::istringstream help(run(command + " --help").out);
    while (std::getline(help, line)) {
      std::string names;
      std::string value;
      std::istringstream(line) >> names >> value;
      if (!names.starts_with('-') ||
          !testing::Value(value, testing::ContainsRegex("FILE|OUT|DIR|FOLDER|PATH"))) {
        continue;
      }
      ++options;
      EXPECT_TRUE(is_tried(command, names.substr(names.rfind(',') + 1))) << command << line;
    }
  }
  EXPECT_GE(options, 13);
}

TEST_F(Overwriting, FilesThatNobodyDeclaredAreGuardedOnEveryThread) {
  RunFiles files;
  run_with({.threads = 4}, [&] {
    const FileContextScope recorded({&files});
    parallel_for_each(32, [&](std::size_t i) { folder.write(fmt::format("{}.out", i), "new"); });
    parallel_for_each(32, [&](std::size_t i) {
      EXPECT_THAT(refusal_of([&] { read_file(folder / fmt::format("here/{}.out", i)); }),
                  HasSubstr("would overwrite"));
    });
    read_file(folder / "a.mtl");
    EXPECT_THAT(refusal_of([&] { write_file(folder / spelling("a.mtl", 9), "lost"); }),
                HasSubstr("an output of this run would overwrite an input of this run"));
  });
}

TEST_F(Overwriting, TheLibraryKeepsWhatAPictureWasMadeFrom) {
  const Scene scene = Scene::load(folder / "scene.json");
  const Image capture = read_image(folder / "capture.png");
  const Image rendered =
      validate(scene, capture, {.diagnose = false, .pictures = true}).pictures->reference;
  const Image map =
      diff(read_image(folder / "reference.png"), capture, {.heat_map = true}).heat_map;
  const auto before = snapshot_of(folder.path());
  for (const char* file : {"here/maps/color.png", "wall_1.png", "capture.png"}) {
    EXPECT_THAT(refusal_of([&] { write_image(folder / file, rendered); }),
                HasSubstr("would overwrite"));
  }
  EXPECT_THAT(refusal_of([&] { write_image(folder / "wall_1.png", render(scene)); }),
              HasSubstr("would overwrite"));
  for (const char* file : {"reference.png", "capture.png"}) {
    EXPECT_THAT(refusal_of([&] { write_image(folder / file, map); }), HasSubstr("made from"));
  }
  EXPECT_EQ(snapshot_of(folder.path()), before);

  // Editing an image, and changing a texture between two loads, lose nothing by accident.
  Image edited = read_image(folder / "wall.png");
  set_pixel(edited, 0, 0, codes(1, 2, 3));
  write_image(folder / "wall.png", edited);
  write_image(folder / "sky.png", solid_image(2, 1, codes(4, 5, 6)));
  write_image(folder / "reference.png", rendered);
  EXPECT_EQ(read_image(folder / "wall.png"), edited);
  EXPECT_EQ(read_image(folder / "reference.png"), rendered);
}

}  // namespace
}  // namespace graycard::test

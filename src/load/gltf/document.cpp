// From a file to tinygltf's model. tinygltf gets the JSON only after it is checked, and without the
// buffers and images, so it never opens a file or follows an offset.
#include "load/gltf/document.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "core/encoding_guess.h"
#include "core/json_shape.h"
#include "core/limits.h"
#include "core/text.h"
#include "graycard/error.h"
#include "load/gltf/container.h"
#include "load/gltf/extensions.h"
#include "load/gltf/schema.h"

namespace graycard::gltf {
namespace {

using Json = nlohmann::json;

Json parse_json(std::span<const std::uint8_t> bytes, const Document& document) {
  std::string text = decode_text(bytes);
  // Some exporters pad a GLB's JSON with zeros instead of spaces.
  text.erase(text.find_last_not_of('\0') + 1);
  // Parsing is iterative, but printing a value and tinygltf's conversions are not.
  if (shape_of_json(text).depth > limits::max_nesting) {
    document.fail("",
                  fmt::format("the JSON is nested more than {} deep; remove the deep \"extras\"",
                              limits::max_nesting));
  }
  Json root;
  try {
    root = Json::parse(text);
  } catch (const Json::exception& error) {
    if (const auto guess = guess_encoding(bytes, ""); guess && guess->garbled_line != 0) {
      document.fail(fmt::format("line {}", guess->garbled_line), EncodingGuess::cause());
    }
    const std::string_view what = error.what();
    document.fail("", fmt::format("neither GLB nor valid JSON: {:.200}; export the file again",
                                  what.substr(what.find(']') + 2)));
  }
  return root;
}

void check_version(const Json& root, const Document& document) {
  const Json::json_pointer version("/asset/version");
  const Json::json_pointer min_version("/asset/minVersion");
  if (!root.is_object() || !root.contains(version) || !root[version].is_string()) {
    document.fail(version.to_string(), "there is no version, so this is not a glTF 2.0 file");
  }
  const auto refuse = [&](const Json::json_pointer& key) {
    document.fail(key.to_string(),
                  fmt::format("version {:.20} is not supported; convert the file to glTF 2.0",
                              root[key].dump()));
  };
  if (const std::string name = root[version]; name != "2" && !name.starts_with("2."))
    refuse(version);
  if (root.contains(min_version) && root[min_version] != "2.0") refuse(min_version);
}

std::vector<Resource> take_resources(Json& root, const std::string& list) {
  std::vector<Resource> resources;
  for (Json& entry : root[list]) {
    Resource& resource = resources.emplace_back();
    if (entry.contains("uri")) resource.uri = std::move(entry["uri"].get_ref<std::string&>());
    if (list == "buffers") resource.byte_length = entry["byteLength"];
    if (list == "images") resource.buffer_view = entry.value("bufferView", -1);
    if (entry.contains("name") && entry["name"].is_string()) resource.name = entry["name"];
  }
  root.erase(list);
  return resources;
}

tinygltf::Model convert(Json& root, const Document& document) {
  // tinygltf refuses indices without a buffer view, as Draco's and sparse ones are. Lend them one.
  const int lent_view = static_cast<int>(root["bufferViews"].size());
  root["bufferViews"].push_back({{"buffer", 0}, {"byteLength", 0}});
  for (Json& accessor : root["accessors"]) accessor.emplace("bufferView", lent_view);

  const std::string text = root.dump();
  tinygltf::Model model;
  std::string error;
  std::string warning;
  if (!tinygltf::TinyGLTF().LoadASCIIFromString(&model, &error, &warning, text.data(), text.size(),
                                                "")) {
    // It also notes what is no failure; the last line is the reason.
    error.erase(error.find_last_not_of(" .\n") + 1);
    document.fail("", "not valid glTF: " + error.substr(error.rfind('\n') + 1));
  }

  model.bufferViews.pop_back();
  for (tinygltf::Accessor& accessor : model.accessors) {
    if (accessor.bufferView == lent_view) accessor.bufferView = -1;
  }
  return model;
}

}  // namespace

std::string place_of(std::string_view list, std::size_t index) {
  return fmt::format("/{}/{}", list, index);
}

const tinygltf::Value* find_member(const tinygltf::ExtensionMap& extensions,
                                   const std::string& extension, const std::string& member) {
  const auto found = extensions.find(extension);
  return found != extensions.end() && found->second.Has(member) ? &found->second.Get(member)
                                                                : nullptr;
}

Document::Document(const std::filesystem::path& path)
    : path_(path), bytes_(read_file(path)), file_size_(bytes_.size()) {
  const Chunks chunks = split_chunks(bytes_, path.string());
  binary_chunk_ = chunks.binary;
  Json root = parse_json(chunks.json, *this);
  if (!binary_chunk_) bytes_ = Bytes();
  check_version(root, *this);
  check_extensions(root, *this);
  check_schema(root, path.string());
  buffers_ = take_resources(root, "buffers");
  images_ = take_resources(root, "images");
  model_ = convert(root, *this);
}

void Document::fail(const std::string& place, const std::string& cause) const {
  throw Error(path_.string(), place, with_encoding_note(cause, path_));
}

void Document::warn(const std::string& place, const std::string& what) {
  std::string text = fmt::format("{}: {}: {}", path_.string(), place, what);
  if (said_.insert(text).second) warnings_.push_back(std::move(text));
}

void Document::add_caveat(const std::string& what) {
  std::string text = fmt::format("{} {}", path_.filename().string(), what);
  if (said_.insert(text).second) caveats_.push_back(std::move(text));
}

}  // namespace graycard::gltf

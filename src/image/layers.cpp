#include "image/layers.h"

#include <fmt/core.h>

#include <charconv>
#include <vector>

#include "graycard/error.h"

namespace graycard {
namespace {

std::vector<std::string> face_names(unsigned faces) {
  std::vector<std::string> names;
  for (int i = 0; i < 6; ++i) {
    if ((faces >> i & 1) != 0) names.push_back({"+-"[i % 2], "XYZ"[i / 2]});
  }
  return names;
}

std::string describe_stack(const Stack& stack) {
  if (stack.count == 1) return "one image";
  std::string text = fmt::format("{} {}, numbered from 0", stack.count, stack.noun);
  if (stack.faces != 0) text += " or named";
  for (const std::string& name : face_names(stack.faces)) text += " " + name;
  return text;
}

}  // namespace

bool heeds_layer(const ImageSource& file, std::uint64_t count) {
  return !file.layer.name.empty() && (count > 1 || !file.layer.only_if_several);
}

void no_such_layer(const ImageSource& file, const std::string& present) {
  throw Error(file.name, fmt::format("there is no layer \"{:.100}\"; the file has {}",
                                     file.layer.name, present));
}

std::uint64_t Stack::choose(const ImageSource& file) const {
  if (!heeds_layer(file, count)) return 0;
  const std::string& name = file.layer.name;
  const std::vector<std::string> names = face_names(faces);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (to_lower(names[i]) == to_lower(name)) return i;
  }
  std::uint64_t number = count;
  const char* end = name.data() + name.size();
  if (std::from_chars(name.data(), end, number).ptr != end || number >= count) {
    no_such_layer(file, describe_stack(*this));
  }
  return number;
}

void Stack::note_choice(const ImageSource& file, DecodedImage& decoded) const {
  if (count == 1 || !file.layer.name.empty()) return;
  decoded.warn(fmt::format("the file has {}, and the first is read; choose one {}",
                           describe_stack(*this), how_to_name_a_layer));
}

}  // namespace graycard

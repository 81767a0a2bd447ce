#include "load/recording/data.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/limits.h"
#include "load/json/sections.h"
#include "load/recording/recording.h"

namespace graycard {
namespace {

namespace fs = std::filesystem;

struct NumberType {
  std::string_view key;
  Scalar scalar;
  int bytes;
};

constexpr std::array<NumberType, 8> number_types = {{{"f32", Scalar::floating, 4},
                                                     {"f16", Scalar::floating, 2},
                                                     {"u32", Scalar::unsigned_integer, 4},
                                                     {"i32", Scalar::integer, 4},
                                                     {"u16", Scalar::unsigned_integer, 2},
                                                     {"i16", Scalar::integer, 2},
                                                     {"u8", Scalar::unsigned_integer, 1},
                                                     {"i8", Scalar::integer, 1}}};

std::uint64_t whole_number(const JsonValue& json, double most) {
  const double value = json.number({0, most});
  if (value != std::floor(value)) json.reject("an integer");
  return static_cast<std::uint64_t>(value);
}

Bytes bytes_of_numbers(const JsonValue& list, const NumberType& type) {
  const Layout layout = {.size = static_cast<std::uint32_t>(type.bytes),
                         .scalar = type.scalar,
                         .bits = 8 * type.bytes};
  const double codes = std::ldexp(1, layout.bits);
  const double least = type.scalar == Scalar::integer ? -codes / 2 : 0;
  Bytes bytes(list.size() * type.bytes);
  for (std::size_t i = 0; i < list.size(); ++i) {
    const JsonValue item = list.at(i);
    const bool is_float = type.scalar == Scalar::floating;
    const double value = is_float ? item.number() : item.number({least, least + codes - 1});
    if (!is_float && value != std::floor(value)) item.reject("an integer");
    write_uniform(layout, {&value, 1}, std::span(bytes).subspan(i * type.bytes));
  }
  return bytes;
}

/// RFC 1952: the two marks, the method, and at the end the size.
Bytes without_gzip(Bytes bytes, const fs::path& path) {
  constexpr std::size_t least_size = 18;
  constexpr std::uint64_t best_ratio = 1032;
  if (bytes.size() < least_size || bytes[0] != 0x1f || bytes[1] != 0x8b || bytes[2] != 8)
    return bytes;
  std::uint32_t size = 0;
  std::memcpy(&size, &bytes[bytes.size() - 4], 4);
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  const bool is_possible = size <= bytes.size() * best_ratio && size < limits::max_file_bytes;
  Bytes plain(is_possible ? size : 0);
  std::size_t used = 0;
  if (!is_possible ||
      libdeflate_gzip_decompress_ex(inflater.get(), bytes.data(), bytes.size(), plain.data(),
                                    plain.size(), &used, nullptr) != LIBDEFLATE_SUCCESS ||
      used != bytes.size()) {
    throw Error(path.string(),
                "it begins as a gzip file, and is damaged, cut short or of 2 GiB or more");
  }
  return plain;
}

}  // namespace

RecordingData::RecordingData(fs::path folder, const JsonValue& buffers)
    : folder_(std::move(folder)) {
  for (const auto& [name, json] : buffers.members()) definitions_.emplace(name, json);
  for (const auto& [name, json] : definitions_) {
    if (!buffers_.contains(name)) buffers_[name] = read(json);
  }
}

Bytes RecordingData::read_within(const fs::path& path) const {
  if (!is_within(folder_, path)) {
    throw Error(path.string(), "it is outside the recording's folder; copy it there");
  }
  if (std::error_code missing; fs::is_other(path, missing))
    throw Error(path.string(), "it is not an ordinary file");
  return without_gzip(read_file(path), path);
}

void RecordingData::count_bytes(const JsonValue& cause, std::uint64_t bytes) {
  bytes_ += bytes;
  if (bytes_ > limits::max_texture_bytes) {
    cause.fail(fmt::format("the recording's images and data take more than the limit of {} MiB",
                           limits::max_texture_bytes >> 20));
  }
}

BufferRange RecordingData::named(const JsonValue& name) {
  const JsonValue& definition = look_up(definitions_, name, "buffer");
  const auto [entry, is_new] = buffers_.try_emplace(name.string());
  if (is_new) {
    if (++depth_ > limits::max_nesting)
      name.fail("buffers are made of other buffers too many times over");
    entry->second = read(definition);
    --depth_;
  }
  const std::optional<BufferRange>& range = entry->second;
  if (!range) name.fail("this buffer is made of itself");
  return *range;
}

BufferRange RecordingData::joined(const JsonValue& list) {
  Bytes bytes;
  for (const JsonValue& item : list.items()) {
    if (item.is_number() || item.is_array()) item.reject(R"(data, such as {"f32": [1, 0.5]})");
    const BufferRange part = read(item);
    count_bytes(item, part.bytes.size());
    bytes.insert(bytes.end(), part.bytes.begin(), part.bytes.end());
    if (bytes.size() >= limits::max_file_bytes) item.fail("a buffer must be under 2 GiB");
  }
  return BufferRange::whole(std::move(bytes));
}

BufferRange RecordingData::read(const JsonValue& json, JsonValue::Names other_keys) {
  if (json.is_string()) return named(json);
  if (json.is_array()) return joined(json);
  std::vector<std::string_view> keys = {"buffer", "file"};
  for (const NumberType& type : number_types) keys.push_back(type.key);
  const auto sources =
      std::count_if(keys.begin(), keys.end(), [&](std::string_view key) { return json[key]; });
  keys.insert(keys.end(), {"offset", "size"});
  keys.insert(keys.end(), other_keys);
  json.check_keys(keys);
  if (sources != 1)
    json.fail(R"(data has exactly one of "buffer", "file", or numbers under a key such as "f32")");

  BufferRange range;
  if (json["buffer"]) range = named(json["buffer"]);
  if (const JsonValue file = json["file"]) {
    BufferRange& known = files_[file.path()];
    if (!known.buffer) {
      known = BufferRange::whole(blaming(file, [&] { return read_within(file.path()); }));
      count_bytes(file, known.bytes.size());
    }
    range = known;
  }
  for (const NumberType& type : number_types) {
    if (!json[type.key]) continue;
    range = BufferRange::whole(bytes_of_numbers(json[type.key], type));
    count_bytes(json, range.bytes.size());
  }
  const auto size = [&] { return static_cast<double>(range.bytes.size()); };
  if (json["offset"]) range.bytes = range.bytes.subspan(whole_number(json["offset"], size()));
  if (json["size"]) range.bytes = range.bytes.first(whole_number(json["size"], size()));
  return range;
}

std::optional<int> written_number_size(const JsonValue& json) {
  for (const NumberType& type : number_types) {
    if (json.is_object() && json[type.key] && type.scalar != Scalar::floating) return type.bytes;
  }
  return std::nullopt;
}

}  // namespace graycard

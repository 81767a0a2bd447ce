#include "image/mip_files.h"

#include <fmt/core.h>

#include "color/pixel_format.h"
#include "core/run_files.h"
#include "graycard/error.h"
#include "image/source.h"

namespace graycard {
namespace {

// DDSD_CAPS | HEIGHT | WIDTH | PITCH | PIXELFORMAT | MIPMAPCOUNT
constexpr std::uint32_t header_flags = 0x2100f;
// DDSCAPS_COMPLEX | TEXTURE | MIPMAP
constexpr std::uint32_t capabilities = 0x401008;
constexpr std::uint32_t rgb_with_alpha = 0x41;
constexpr std::uint32_t four_character_code = 0x4;
constexpr std::uint32_t dx10 = 0x30315844;
constexpr std::uint32_t dxgi_r32g32b32a32_float = 2;
constexpr std::uint32_t dxgi_r16g16b16a16_unorm = 11;
constexpr std::uint32_t texture_2d = 3;

Bytes encode_dds(std::span<const Image> chain) {
  const Image& top = chain.front();
  Bytes file;
  const auto words = [&](std::initializer_list<std::size_t> values) {
    for (const std::size_t value : values) append_little_endian(file, value);
  };
  const std::size_t width = top.width();
  const std::size_t height = top.height();
  append(file, "DDS ");
  words({124, header_flags, height, width, top.row(0).size(), 0, chain.size()});
  words({0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0});

  // Every reader knows the original header, but only the DX10 extension can describe deep formats.
  const bool extended = top.format() != PixelFormat::rgba8;
  if (extended) {
    words({32, four_character_code, dx10, 0, 0, 0, 0, 0});
  } else {
    words({32, rgb_with_alpha, 0, 32, 0xff0000, 0xff00, 0xff, 0xff000000});
  }
  words({capabilities, 0, 0, 0, 0});
  if (extended) {
    const bool floats = top.format() == PixelFormat::rgba32f;
    words({floats ? dxgi_r32g32b32a32_float : dxgi_r16g16b16a16_unorm, texture_2d, 0, 1, 0});
  }

  const std::size_t pixels = file.size();
  for (const Image& level : chain) append(file, level.bytes());
  // Some readers ignore the masks and assume this order, Direct3D 9's A8R8G8B8.
  for (std::size_t i = pixels; !extended && i < file.size(); i += 4)
    std::swap(file[i], file[i + 2]);
  return file;
}

}  // namespace

std::vector<std::string> write_mip_chain(const std::filesystem::path& path,
                                         std::span<const Image> chain) {
  if (extension_of(path) == ".dds") {
    declare_output(path, "the mip chain");
    write_file(path, encode_dds(chain));
    return {path.string()};
  }
  std::error_code error;
  if (path.has_extension() && !std::filesystem::is_directory(path, error)) {
    throw Error(path.string(), "a mip chain goes in a .dds file or a folder; end a folder with /");
  }
  std::vector<std::string> files;
  for (const Image& level : chain) {
    const char* extension = is_float(level.format()) ? "exr" : "png";
    files.push_back(path / fmt::format("level_{:02}.{}", files.size(), extension));
    declare_output(files.back(), fmt::format("mip level {}", files.size() - 1));
  }
  std::filesystem::create_directories(path, error);
  if (error) {
    throw Error(path.string(), "cannot create the folder: " + error.message() + "; check the path");
  }
  for (std::size_t i = 0; i < chain.size(); ++i) write_image(files[i], chain[i]);
  return files;
}

}  // namespace graycard

#include "cli/image_options.h"

#include "cli/console.h"
#include "color/pixel_format.h"
#include "graycard/diff.h"
#include "graycard/error.h"
#include "image/encode.h"
#include "image/orient.h"

namespace graycard::cli {

namespace fs = std::filesystem;

DecodedImage load_image(const fs::path& path, const Layer& layer) {
  DecodedImage decoded = decode_image(read_file(path), path.string(), layer);
  if (!decoded.warning.empty()) print_warning(path.string() + ": " + decoded.warning);
  return decoded;
}

Options layer_options(const std::string& subject) {
  return {
      {"--layer", "NAME", "Which EXR layer, cube face, slice or page of " + subject + " to read"}};
}

Layer layer_of(const Arguments& arguments) {
  const auto layer = arguments.find("--layer");
  return {layer ? layer->text : ""};
}

Options raw_options(const std::string& subject) {
  const Options own = {
      {"--raw", "WxH:FORMAT", subject + " is a raw read-back, such as 1920x1080:bgra8"},
      {"--row-pitch", "N", "Bytes from one raw row to the next (default: no padding)"},
      {"--bottom-up", "", subject + "'s first row is the bottom one, as from glReadPixels"},
  };
  return own + layer_options(subject);
}

DecodedImage load_capture(const Arguments& arguments, const fs::path& path) {
  const auto raw = arguments.find("--raw");
  if (!raw) {
    if (arguments.has("--row-pitch")) {
      throw Error("", "--row-pitch", "this describes a raw read-back; add --raw WxH:FORMAT");
    }
    if (extension_of(path) == ".raw") {
      throw Error(path.string(), "a raw file does not say what it holds; add --raw WxH:FORMAT");
    }
    DecodedImage decoded = load_image(path, layer_of(arguments));
    if (arguments.has("--bottom-up")) flip_rows(decoded.image);
    return decoded;
  }
  if (arguments.has("--layer"))
    throw Error("", "--layer", "a raw read-back has no layers; remove it");
  const auto [sides, format] = raw->split(':', "WIDTHxHEIGHT:FORMAT, such as 1920x1080:bgra8");
  const Size size = sides.size();
  ReadBackLayout layout{size.width, size.height, format.format()};
  if (const auto pitch = arguments.find("--row-pitch")) {
    layout.row_pitch = pitch->integer(1, INT32_MAX);
  }
  layout.bottom_up = arguments.has("--bottom-up");
  const Bytes bytes = read_file(path);
  try {
    return {image_from_read_back(bytes, layout)};
  } catch (const Error& error) {
    throw Error(path.string(), error.cause());
  }
}

Options format_options() {
  return {
      {"--bits", "8|16", "Bits a channel in a PNG, PPM, PGM or PAM"},
      {"--format", "rgba8|bgra8|rgba16|rgb10a2|xr_bias|rgba16f|rgba32f",
       "The layout of a .raw file (default: rgba8); rgba16f also makes a half-float EXR"},
  };
}

PixelFormat output_format(const Arguments& arguments, const fs::path& path, PixelFormat natural) {
  const FileType type = file_type_of(path);
  PixelFormat format = type == FileType::raw ? PixelFormat::rgba8 : stored_format(type, natural);
  if (const auto bits = arguments.find("--bits")) {
    format = bits->choice({"8", "16"}) == 0 ? PixelFormat::rgba8 : PixelFormat::rgba16;
    if (type == FileType::raw || stored_format(type, format) != format) {
      throw Error(path.string(), "--bits",
                  "this kind of file cannot take it; write a .png, or leave --bits out");
    }
  }
  if (const auto named = arguments.find("--format")) {
    format = named->format();
    if (type != FileType::raw && !(type == FileType::exr && is_float(format))) {
      throw Error(path.string(), "--format",
                  "this kind of file cannot take it; write a .raw, or leave --format out");
    }
  }
  return format;
}

void check_image_output(const fs::path& path) {
  file_type_of(path);
  check_output_folder(path);
}

void check_output_folder(const fs::path& path) {
  std::error_code unreadable;
  if (path.has_parent_path() && !fs::is_directory(path.parent_path(), unreadable)) {
    throw Error(path.string(), "cannot write the file: its folder does not exist; create it first");
  }
}

}  // namespace graycard::cli

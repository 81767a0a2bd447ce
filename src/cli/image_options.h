// Options that several commands share for reading and writing images.
#pragma once

#include <filesystem>

#include "cli/command.h"
#include "image/decode.h"

namespace graycard::cli {

/// Prints the decoder's warning, if it has one.
DecodedImage load_image(const std::filesystem::path& path, const Layer& layer = {});

/// --layer, for the positional argument `subject`.
Options layer_options(const std::string& subject);
Layer layer_of(const Arguments& arguments);

/// --raw, --row-pitch, --bottom-up and --layer, which describe the positional argument `subject`.
Options raw_options(const std::string& subject);
/// An image file, or with --raw a read-back.
DecodedImage load_capture(const Arguments& arguments, const std::filesystem::path& path);

/// --bits and --format.
Options format_options();
/// The pixel format for the file at `path`: as those options say, or else the nearest to `natural`.
/// Throws when they do not suit its extension.
PixelFormat output_format(const Arguments& arguments, const std::filesystem::path& path,
                          PixelFormat natural);

/// Throws now, before any long work, when `path` has no image extension or no folder to be in.
void check_image_output(const std::filesystem::path& path);
/// The same for any file: only its folder is checked.
void check_output_folder(const std::filesystem::path& path);

}  // namespace graycard::cli

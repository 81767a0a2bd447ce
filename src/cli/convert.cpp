// graycard convert
#include "image/convert.h"

#include "cli/image_options.h"
#include "cli/json_object.h"
#include "color/curve.h"
#include "color/pixel_format.h"
#include "core/run_files.h"
#include "graycard/error.h"
#include "image/encode.h"
#include "image/resample.h"

namespace graycard::cli {
namespace {

/// Absent without --plain.
std::optional<FileType> plain_type(const Arguments& arguments, const std::string& output) {
  if (!arguments.has("--plain")) return std::nullopt;
  const FileType type = file_type_of(output);
  if (type == FileType::ppm) return FileType::plain_ppm;
  if (type == FileType::pgm) return FileType::plain_pgm;
  throw Error(output, "--plain", "this kind of file has no text form; write a .ppm or a .pgm");
}

Exit run_convert(const Arguments& arguments) {
  const std::string output = arguments.text("OUT");
  check_image_output(output);
  const std::optional<FileType> plain = plain_type(arguments, output);
  declare_input(arguments.text("IN"), "the source image", InPlace::yes);
  declare_output(output, "the output", InPlace::yes);
  Image source = load_capture(arguments, arguments.text("IN")).image;
  const PixelFormat format = output_format(arguments, output, source.format());

  // A PNG can say what its curve is, so there the source's values stay as they are.
  const bool keeps_curve = file_type_of(output) == FileType::png && !is_float(source.format());
  Curve curve = usual_curve(format);
  if (const auto from = arguments.find("--from")) {
    source.set_curve(from->curve());
  } else if (keeps_curve) {
    curve = source.curve();
  }
  if (const auto to = arguments.find("--to")) curve = to->curve();

  Size size{source.width(), source.height()};
  if (const auto given = arguments.find("--size")) size = given->size();
  Image result = resample(source, size.width, size.height, format, curve);
  // Floats that --to has encoded are to be written as they are, not decoded again.
  if (is_float(format)) result.set_curve(Curve::linear());
  if (plain) {
    write_file(output, encode_image(result, *plain));
  } else {
    write_image(output, result);
  }

  if (arguments.json()) {
    JsonObject()
        .set("output", output)
        .set("width", result.width())
        .set("height", result.height())
        .set("format", name_of(format))
        .set("from", describe(source.curve()))
        .set("to", describe(curve))
        .print();
  }
  return Exit::done;
}

}  // namespace

Command convert_command() {
  const Options own = {
      {"IN", "",
       "PNG, JPEG, WebP, AVIF, TIFF, TGA, BMP, PPM, PGM, PAM, PFM, HDR, EXR, DDS or KTX2"},
      {"OUT", "", "The extension picks the format"},
      {"--from", "srgb|linear|EXPONENT",
       "IN's encoding (default: its tag, else sRGB; floats linear)"},
      {"--to", "srgb|linear|EXPONENT",
       "OUT's encoding (default: sRGB, or IN's own; floats linear)"},
      {"--size", "WxH", "Resample in linear light"},
      {"--plain", "", "Write a PPM or PGM as text"},
  };
  return {"convert", "Convert an image to another format, encoding or size, through linear light",
          "graycard convert lightmap.exr lightmap.png --to srgb",
          own + format_options() + raw_options("IN"), run_convert};
}

}  // namespace graycard::cli

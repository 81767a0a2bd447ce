// graycard mips
#include "cli/image_options.h"
#include "cli/json_object.h"
#include "color/curve.h"
#include "color/pixel_format.h"
#include "core/run_files.h"
#include "image/convert.h"
#include "image/mip_files.h"
#include "texture/mip_chain.h"

namespace graycard::cli {
namespace {

Exit run_mips(const Arguments& arguments) {
  declare_input(arguments.text("IMAGE"), "the texture");
  DecodedImage decoded = load_image(arguments.text("IMAGE"), layer_of(arguments));
  Image& top = decoded.image;
  // As for a texture, the file's own tag has no say.
  const auto space = arguments.find("--color-space");
  const Curve curve = space ? space->curve() : usual_curve(top.format());

  std::vector<Image> chain =
      decoded.mips.empty() ? build_mip_levels(top, curve) : std::move(decoded.mips);
  chain.insert(chain.begin(), std::move(top));
  // Floats are written as they are, whatever they were averaged in.
  for (Image& level : chain) level.set_curve(is_float(level.format()) ? Curve::linear() : curve);
  const std::vector<std::string> files = write_mip_chain(arguments.text("--output"), chain);

  if (arguments.json()) {
    JsonObject()
        .set("files", files)
        .set("levels", chain.size())
        .set("format", name_of(chain.front().format()))
        .set("color_space", describe(curve))
        .print();
  }
  return Exit::done;
}

}  // namespace

Command mips_command() {
  return {"mips", "Write the exact mip chain that the renderer samples, for upload to a GPU",
          "graycard mips bricks.png -o bricks.dds",
          Options{
              {"IMAGE", "", "The texture"},
              {"-o,--output", "OUT", "A .dds file, or a folder for one image a level",
               Occurs::required},
              {"--color-space", "srgb|linear|EXPONENT",
               "How texels are encoded (default: srgb; floats linear). Use linear for data"},
          } + layer_options("IMAGE"),
          run_mips};
}

}  // namespace graycard::cli

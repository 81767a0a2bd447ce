#include "cli/compare_options.h"

#include "cli/image_options.h"
#include "core/run_files.h"

namespace graycard::cli {

Options ignore_options() {
  return {
      {"--ignore", "X,Y,W,H", "Leave out a rectangle; repeatable", Occurs::repeated},
      {"--mask", "FILE", "Leave out the pixels where this image is not black"},
      {"--ignore-alpha", "", "Compare color only"},
  };
}

Ignore read_ignore(const Arguments& arguments) {
  Ignore ignore;
  for (const Argument& rect : arguments.all("--ignore")) ignore.rects.push_back(rect.rect());
  if (const auto mask = arguments.find("--mask")) {
    declare_input(mask->text, "the mask");
    ignore.mask = load_image(mask->text).image;
  }
  ignore.alpha = arguments.has("--ignore-alpha");
  return ignore;
}

Options picture_options() {
  return {
      {"--heatmap", "FILE", "Write a picture of where the images differ"},
      {"--report", "FILE.html", "Write a page to explore the differences"},
  };
}

bool wants_pictures(const Arguments& arguments) {
  const auto file = arguments.find("--heatmap");
  if (file) {
    check_image_output(file->text);
    declare_output(file->text, "the heat map");
  }
  const auto report = arguments.find("--report");
  if (report) {
    check_output_folder(report->text);
    declare_output(report->text, "the report");
  }
  return file || report;
}

void write_heat_map(const Arguments& arguments, const Image& heat_map) {
  if (const auto file = arguments.find("--heatmap")) write_image(file->text, heat_map);
}

}  // namespace graycard::cli

#include "image/origin.h"

namespace graycard {

Image read_from(const std::filesystem::path& file, Image image) {
  std::error_code ignored;
  SourceFiles sources;
  sources.files.push_back(
      {std::filesystem::absolute(file, ignored), "an image that it was made from", InPlace::yes});
  ImageAccess::set_sources(image, std::make_shared<const SourceFiles>(std::move(sources)));
  return image;
}

void add_sources(Image& image, const ImageAccess::Sources& files) {
  if (!files) return;
  SourceFiles all = ImageAccess::sources(image) ? *ImageAccess::sources(image) : SourceFiles();
  for (const FileUse& file : files->files) all.files.push_back({file.path, file.role});
  ImageAccess::set_sources(image, std::make_shared<const SourceFiles>(std::move(all)));
}

void check_spares_sources(const std::filesystem::path& path, const Image& image) {
  const ImageAccess::Sources& sources = ImageAccess::sources(image);
  if (!sources) return;
  RunFiles run;
  for (const FileUse& file : sources->files) run.add_input(file);
  run.add_output({path, "the picture", InPlace::yes});
}

}  // namespace graycard

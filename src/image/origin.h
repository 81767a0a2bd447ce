// The files that an image in memory came from, so that write_image does not destroy one of them.
#pragma once

#include <filesystem>
#include <memory>

#include "core/run_files.h"
#include "graycard/image.h"

namespace graycard {

struct ImageAccess {
  /// May be null.
  using Sources = std::shared_ptr<const SourceFiles>;

  static const Sources& sources(const Image& image) { return image.origin_.files; }
  static void set_sources(Image& image, Sources files) { image.origin_.files = std::move(files); }
};

/// `image`, marked as the content of `file`, to which it may be written back.
Image read_from(const std::filesystem::path& file, Image image);

/// Adds `files`, which may be null, to those that `image` was made from and may not replace.
void add_sources(Image& image, const ImageAccess::Sources& files);

/// Throws Error when `path` leads to one of those files.
void check_spares_sources(const std::filesystem::path& path, const Image& image);

}  // namespace graycard

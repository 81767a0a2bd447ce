#include "image/shared_library.h"

#include <dlfcn.h>
#include <fmt/core.h>

#include "graycard/error.h"

namespace graycard {
namespace {

/// In the order of Library.
constexpr const char* sonames[] = {GRAYCARD_AVIF_SONAME,      GRAYCARD_MESHOPTIMIZER_SONAME,
                                   GRAYCARD_TIFF_SONAME,      GRAYCARD_WEBP_SONAME,
                                   GRAYCARD_WEBPDEMUX_SONAME, GRAYCARD_ZSTD_SONAME};

}  // namespace

SharedLibrary::SharedLibrary(Library library, const std::string& file)
    : soname_(sonames[static_cast<int>(library)]),
      handle_(dlopen(soname_, RTLD_LAZY | RTLD_LOCAL)) {
  if (handle_ != nullptr) return;
  // Debian names a library's package after its soname.
  std::string package = soname_;
  if (const std::size_t at = package.find(".so."); at != std::string::npos) package.erase(at, 4);
  throw Error(file, fmt::format("reading this file needs {}, which cannot be loaded ({}); install "
                                "it, as the package {} on Debian",
                                soname_, dlerror(), package));
}

void* SharedLibrary::symbol(const char* name) const {
  if (void* found = dlsym(handle_, name)) return found;
  throw Error(soname_, fmt::format("the library lacks {}; install the version that graycard was "
                                   "built with, or a later one",
                                   name));
}

}  // namespace graycard

// Libraries that only some files need. Each is loaded by the first such file, so that it adds
// nothing to the start of other runs.
#pragma once

#include <string>

namespace graycard {

enum class Library { avif, meshoptimizer, tiff, webp, webp_demux, zstd };

/// Stays loaded until the program ends. Keep it in a function's static variable.
class SharedLibrary {
 public:
  /// Loads the version that goes with the headers of the build, or throws an Error about `file`
  /// that names the package to install.
  SharedLibrary(Library library, const std::string& file);

  /// Throws Error when the library lacks it.
  void* symbol(const char* name) const;

 private:
  const char* soname_;
  void* handle_;
};

/// Declares a member that is called like the library's function, after a member called `library`.
#define GRAYCARD_IMPORT(function)  \
  decltype(&::function) function = \
      reinterpret_cast<decltype(&::function)>(library.symbol(#function))

}  // namespace graycard

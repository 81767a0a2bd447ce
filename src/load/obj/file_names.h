// The files that OBJ and MTL statements name.
#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace graycard::obj {

bool is_file(const std::filesystem::path& path);

/// Exporters often write a path that only their own machine has, and ship the file beside the
/// model. A missing file's path is returned all the same.
std::filesystem::path find_file(const std::filesystem::path& folder, std::string_view written);

/// An `mtllib` line is one name with spaces in it, or several in which "\ " is a space.
std::vector<std::filesystem::path> library_paths(const std::filesystem::path& folder,
                                                 std::string_view line);

/// Those of every `mtllib` in an OBJ file, whose other statements are not looked at.
std::vector<std::filesystem::path> libraries_of(const std::filesystem::path& model);

}  // namespace graycard::obj

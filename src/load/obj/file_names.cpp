#include "load/obj/file_names.h"

#include <string>

#include "core/text.h"
#include "load/obj/statements.h"

namespace graycard::obj {

namespace fs = std::filesystem;

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

fs::path find_file(const fs::path& folder, std::string_view written) {
  if (written.size() > 2 && written.starts_with('"') && written.ends_with('"')) {
    written = written.substr(1, written.size() - 2);
  }
  fs::path path = resolve_path(folder, written);
  if (is_file(path)) return path;
  const fs::path beside = resolve_path(folder, written.substr(written.find_last_of("/\\") + 1));
  return is_file(beside) ? beside : path;
}

std::vector<fs::path> library_paths(const fs::path& folder, std::string_view line) {
  if (const fs::path whole = find_file(folder, line); is_file(whole)) return {whole};
  std::vector<fs::path> paths;
  std::string name;
  for (const char c : std::string(line) + " ") {
    if (c != ' ' && c != '\t') {
      name += c;
    } else if (name.ends_with('\\')) {
      name.back() = ' ';
    } else if (!name.empty()) {
      paths.push_back(find_file(folder, name));
      name.clear();
    }
  }
  return paths;
}

std::vector<fs::path> libraries_of(const fs::path& model) {
  std::vector<fs::path> all;
  for (Statements in(model); in.next("mtllib");) {
    const std::vector<fs::path> paths = library_paths(model.parent_path(), in.rest());
    all.insert(all.end(), paths.begin(), paths.end());
  }
  return all;
}

}  // namespace graycard::obj

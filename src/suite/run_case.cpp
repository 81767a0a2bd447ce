#include "suite/run_case.h"

#include <fmt/core.h>

#include <new>

#include "color/pixel_format.h"
#include "diagnose/picture_warnings.h"
#include "graycard/error.h"
#include "image/encode.h"
#include "image/orient.h"
#include "load/load.h"
#include "validate/validate.h"

namespace graycard {
namespace {

namespace fs = std::filesystem;

void write_with_folders(const fs::path& path, const Image& image) {
  std::error_code reported_by_the_write;
  fs::create_directories(path.parent_path(), reported_by_the_write);
  write_image(path, image);
}

class CaseRun {
 public:
  CaseRun(const Case& entry, const CaseOptions& options, CaseAssets& assets,
          std::vector<std::string>& warnings)
      : case_(entry), options_(options), assets_(assets), warnings_(warnings) {}

  CaseResult run() {
    if (case_.kind == CaseKind::render) return render_and_compare();
    if (case_.kind == CaseKind::validate) return validate_capture();
    const Image reference =
        load(case_.reference, std::nullopt, {case_.layer, /*only_if_several=*/true});
    return compare(reference, load_capture());
  }

 private:
  Image load(const fs::path& path, const std::optional<ReadBackLayout>& raw = std::nullopt,
             const Layer& layer = {}) {
    const Bytes bytes = read_file(path);
    if (raw) {
      try {
        return image_from_read_back(bytes, *raw);
      } catch (const Error& error) {
        throw Error(path.string(), error.cause());
      }
    }
    if (extension_of(path) == ".raw") {
      throw Error(path.string(),
                  R"(a raw file does not say what it holds; add "raw": "WxH:FORMAT")");
    }
    DecodedImage decoded = decode_image(bytes, path.string(), layer);
    if (!decoded.warning.empty()) warnings_.push_back(path.string() + ": " + decoded.warning);
    return std::move(decoded.image);
  }

  Image load_capture() {
    Image capture = load(case_.capture, case_.raw, {case_.layer});
    if (case_.bottom_up) flip_rows(capture);
    return capture;
  }

  SceneData load_the_scene() {
    SceneData scene =
        load_scene(case_.scene, {case_.load.overrides, options_.execution}, assets_.files);
    warnings_.insert(warnings_.end(), scene.warnings.begin(), scene.warnings.end());
    return scene;
  }

  void check_picture(const SceneData& scene, const Image& image) {
    const std::vector<std::string> found =
        picture_warnings(scene, image, case_.region, options_.execution, assets_.prepared);
    warnings_.insert(warnings_.end(), found.begin(), found.end());
  }

  Ignore load_ignore() {
    Ignore ignore = case_.diff.ignore;
    if (!case_.mask.empty()) ignore.mask = load(case_.mask);
    return ignore;
  }

  bool wants_heat_map() const {
    return options_.illustrate != Illustrate::never || !case_.heat_map.empty();
  }

  CaseResult compare(const Image& reference, const Image& capture) {
    if (reference.width() != capture.width() || reference.height() != capture.height()) {
      throw Error(
          case_.reference.string(),
          fmt::format("the sizes differ: it is {}x{}, and the image compared with it is "
                      "{}x{}; make both at one size",
                      reference.width(), reference.height(), capture.width(), capture.height()));
    }
    DiffOptions options = case_.diff;
    options.ignore = load_ignore();
    options.heat_map = wants_heat_map();
    options.execution = options_.execution;
    const DiffResult difference = diff(reference, capture, options);
    if (!case_.heat_map.empty()) write_with_folders(case_.heat_map, difference.heat_map);
    return case_result_of(reference, capture, options, difference, options_.illustrate);
  }

  CaseResult validate_capture() {
    const Image capture = load_capture();
    const SceneData scene = load_the_scene();
    ValidateOptions options{.profile = case_.profile,
                            .ignore = load_ignore(),
                            .pictures = !case_.heat_map.empty(),
                            .execution = options_.execution};
    // Pictures cost more than the verdict, and most cases pass and need none.
    const bool verdict_first = wants_heat_map() && !options.pictures;
    options.diagnose = !verdict_first;
    ValidateResult result = validate(scene, capture, options, assets_.prepared);
    if (verdict_first && (!result.passed || options_.illustrate == Illustrate::always)) {
      options.diagnose = options.pictures = true;
      result = validate(scene, capture, options, assets_.prepared);
    }
    if (result.pictures && !case_.heat_map.empty()) {
      write_with_folders(case_.heat_map, result.pictures->heat_map);
    }
    return case_result_of(capture, result, options_.illustrate);
  }

  /// Absent only when updating, for one that cannot be read.
  std::optional<Image> load_reference(const Rect& area) {
    std::error_code unreadable;
    if (!options_.update && !fs::exists(case_.reference, unreadable) && !unreadable) {
      throw Error(case_.reference.string(), "the reference is missing; create it with --update");
    }
    std::optional<ReadBackLayout> raw;
    if (file_type_of(case_.reference) == FileType::raw) {
      raw = {area.width, area.height, case_.format.value_or(PixelFormat::rgba8)};
    }
    try {
      return load(case_.reference, raw);
    } catch (const Error&) {
      if (!options_.update) throw;
      return std::nullopt;
    }
  }

  PixelFormat render_format(FileType type, const std::optional<Image>& reference) const {
    const PixelFormat wanted =
        case_.format.value_or(reference ? reference->format() : PixelFormat::rgba8);
    return stored_format(type, wanted);
  }

  CaseResult render_and_compare() {
    const FileType type = file_type_of(case_.reference);
    const SceneData scene = load_the_scene();
    const std::optional<Image> reference =
        load_reference(case_.region.value_or(Rect{0, 0, scene.output.width, scene.output.height}));
    Image rendered;
    const FrameStats stats =
        Renderer(scene, options_.execution, assets_.prepared)
            .render({render_format(type, reference), case_.region, options_.execution}, rendered);
    if (stats.nan_pixels > 0) {
      throw Error(scene.file, fmt::format("{} pixels of the render are NaN; look for values in the "
                                          "scene that overflow, with `graycard pixel`",
                                          stats.nan_pixels));
    }
    check_picture(scene, rendered);
    // What a file loses, such as alpha in a PFM, the reference has lost too.
    const bool is_lossless = type == FileType::png || type == FileType::raw;
    const Image stored =
        is_lossless ? Image() : decode_image(encode_image(rendered, type), "").image;
    const Image& capture = is_lossless ? rendered : stored;

    const bool fits = reference && reference->width() == capture.width() &&
                      reference->height() == capture.height();
    if (reference && (fits || !options_.update)) {
      CaseResult result = compare(*reference, capture);
      if (result.passed() || !options_.update) return result;
      return update(rendered, result.summary, result);
    }
    return update(rendered, reference ? "it had another size" : "it was missing or unreadable", {});
  }

  /// `before` keeps the pictures of the old reference, so that the change can be reviewed.
  CaseResult update(const Image& rendered, const std::string& reason, CaseResult before) const {
    write_with_folders(case_.reference, rendered);
    before.status = Status::updated;
    before.summary = fmt::format("wrote {} ({})", case_.reference.string(), reason);
    before.diagnosis.clear();
    if (options_.illustrate != Illustrate::never) before.pictures.preview = make_preview(rendered);
    return before;
  }

  const Case& case_;
  const CaseOptions& options_;
  CaseAssets& assets_;
  std::vector<std::string>& warnings_;
};

}  // namespace

CaseResult run_case(const Case& entry, const CaseOptions& options, CaseAssets& assets) {
  CaseResult result;
  std::vector<std::string> warnings = entry.warnings;
  try {
    result = CaseRun(entry, options, assets, warnings).run();
  } catch (const std::bad_alloc&) {
    result.summary = "out of memory; run fewer cases at once with --threads, or allow more memory";
  } catch (const std::exception& error) {
    result.summary = error.what();
    if (entry.encoding && !is_ascii(result.summary))
      result.summary += ". " + entry.encoding->note();
  }
  if (entry.encoding && entry.encoding->garbled_line != 0 && !is_ascii(entry.name)) {
    warnings.push_back(entry.encoding->note());
  }
  result.name = entry.name;
  result.kind = entry.kind;
  result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
  return result;
}

}  // namespace graycard

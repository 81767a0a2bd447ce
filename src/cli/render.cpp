// graycard render
#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "cli/console.h"
#include "cli/image_options.h"
#include "cli/json_object.h"
#include "cli/scene_options.h"
#include "color/pixel_format.h"
#include "core/execution.h"
#include "core/run_files.h"
#include "diagnose/picture_warnings.h"
#include "image/encode.h"
#include "image/hash.h"
#include "render/renderer.h"
#include "report/buffer_view.h"

namespace graycard::cli {
namespace {

namespace fs = std::filesystem;

class Stopwatch {
 public:
  double milliseconds() const {
    return std::chrono::duration<double, std::milli>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

struct BufferFile {
  Buffer buffer;
  fs::path path;
};

/// Everything that the flags ask for, checked before the scene is loaded.
struct Job {
  fs::path output;
  FrameRequest request;
  int timed_frames = 0;
  std::vector<BufferFile> buffers;
};

std::string default_output(const fs::path& scene) {
  std::error_code unreadable;
  const bool is_folder = fs::is_directory(scene, unreadable);
  return (is_folder ? fs::canonical(scene, unreadable).filename() : scene.stem()).string() + ".png";
}

Job read_job(const Arguments& arguments) {
  Job job;
  const auto output = arguments.find("--output");
  job.output = output ? output->text : default_output(arguments.text("SCENE"));
  check_image_output(job.output);
  declare_output(job.output, output ? "the output" : "the default output (see -o)");
  job.request.format = output_format(arguments, job.output, PixelFormat::rgba8);
  job.request.execution = arguments.execution();
  if (const auto region = arguments.find("--region")) job.request.region = region->rect();
  const auto frames = arguments.find("--frames");
  job.timed_frames = frames ? static_cast<int>(frames->integer(1, 1'000'000)) : arguments.json();
  for (const Argument& buffer : arguments.all("--buffer")) {
    const auto [name, file] = buffer.split('=', "NAME=FILE, such as depth=depth.exr");
    const auto index = name.choice({"depth", "normal", "uv", "lod", "object", "triangle"});
    check_image_output(file.text);
    declare_output(file.text, fmt::format("the {} buffer", name.text));
    job.buffers.push_back({static_cast<Buffer>(index), file.text});
  }
  return job;
}

struct Frames {
  Image image;
  FrameStats stats;
  double median_ms = 0;
};

/// Timed frames are always RGBA8, so that their times can be compared whatever the output is.
Frames draw_frames(Renderer& renderer, const Job& job) {
  Frames frames;
  FrameRequest timed = job.request;
  timed.format = PixelFormat::rgba8;
  std::vector<double> times(job.timed_frames);
  for (double& time : times) {
    const Stopwatch stopwatch;
    frames.stats = renderer.render(timed, frames.image);
    time = stopwatch.milliseconds();
  }
  if (times.empty() || job.request.format != timed.format) {
    frames.stats = renderer.render(job.request, frames.image);
  }

  std::sort(times.begin(), times.end());
  if (!times.empty())
    frames.median_ms = (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
  return frames;
}

void write_buffers(Renderer& renderer, const SceneData& scene, const Job& job) {
  for (const BufferFile& file : job.buffers) {
    Image values = renderer.render_buffer(file.buffer, job.request);
    if (!is_float(stored_format(file_type_of(file.path), values.format()))) {
      values = view_buffer(file.buffer, values, scene.output.clear_depth);
    }
    write_image(file.path, values);
  }
}

Exit run_render(const Arguments& arguments) {
  const Job job = read_job(arguments);
  const Stopwatch loading;
  const Scene loaded = load_scene_argument(arguments);
  const SceneData& scene = SceneAccess::data(loaded);
  const std::shared_ptr<PreparedAssets> assets = make_prepared_assets();
  Renderer renderer(scene, job.request.execution, assets);
  const double load_ms = loading.milliseconds();

  const Frames frames = draw_frames(renderer, job);
  if (frames.stats.nan_pixels > 0) {
    print_warning(
        fmt::format("{}: {} pixels were NaN and are written as 0; `graycard pixel` shows "
                    "how a pixel came about",
                    scene.file, frames.stats.nan_pixels));
  }
  std::vector<std::string> warnings =
      picture_warnings(scene, frames.image, job.request.region, job.request.execution, assets);
  print_warnings(warnings);
  warnings.insert(warnings.begin(), scene.warnings.begin(), scene.warnings.end());
  // The main output comes last, so that it stays as it was if anything else fails.
  write_buffers(renderer, scene, job);
  const Stopwatch writing;
  write_image(job.output, frames.image);
  const double write_ms = writing.milliseconds();

  if (arguments.json()) {
    JsonObject()
        .set("output", job.output.string())
        .set("width", frames.image.width())
        .set("height", frames.image.height())
        .set("samples", scene.output.samples)
        .set("simd", name_of(resolve(job.request.execution.simd)))
        .set("threads", thread_count(job.request.execution))
        .set("load_ms", load_ms)
        .set("frames", job.timed_frames)
        .set("frame_ms", frames.median_ms)
        .set("write_ms", write_ms)
        .set("triangles", frames.stats.primitives)
        .set("nan_pixels", frames.stats.nan_pixels)
        .set("pixels_hash", hash_pixels(frames.image))
        .set("warnings", warnings)
        .print();
  } else if (job.timed_frames > 0) {
    print(fmt::format("{:.2f} ms a frame, the median of {}\n", frames.median_ms, job.timed_frames));
  }
  return Exit::done;
}

}  // namespace

Command render_command() {
  const Options own = {
      {"-o,--output", "OUT", "The extension picks the format (default: SCENE's name with .png)"},
      {"--region", "X,Y,W,H", "Only this rectangle, with the same bits as in the whole image"},
      {"--frames", "N", "Render N times and report the median time"},
      {"--buffer", "NAME=FILE", "Also write depth, normal, uv, lod, object or triangle; repeatable",
       Occurs::repeated},
  };
  return {"render", "Draw a scene or a model",
          "graycard render scene.json -o scene.png --size 1920x1080 --samples 4",
          scene_options() + own + format_options(), run_render};
}

}  // namespace graycard::cli

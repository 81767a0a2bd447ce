#include <algorithm>
#include <map>

#include "frame/lower.h"
#include "shade/fragment_program.h"
#include "shade/vertex_program.h"

namespace graycard {
namespace {

class RecordingLowering {
 public:
  explicit RecordingLowering(const Recording& recording) {
    for (const ImageDescription& image : recording.images) frame.add_image(image);
    for (const RecordedStep& step : recording.steps) {
      frame.steps.push_back({step.name, step.index});
      std::visit([this](const auto& work) { frame.steps.back().work = this->lowered(work); },
                 step.work);
    }
    const RecordedOutput& output = recording.output;
    frame.output = {.plane = output.plane,
                    .flip_y = output.flip_y,
                    .alpha = output.opaque ? OutputAlpha::none : OutputAlpha::premultiplied,
                    .curve = Curve::srgb(),
                    .held = output.holds_codes ? Curve::srgb() : Curve::linear()};
  }

  Frame frame;

 private:
  /// Equal views share their texels.
  std::shared_ptr<ViewTexels> texels_of(const ImageView& view) {
    std::vector<std::shared_ptr<ViewTexels>>& known =
        views_[{view.image, view.first_level, view.first_layer}];
    const auto found = std::find_if(known.begin(), known.end(),
                                    [&](const auto& each) { return each->view == view; });
    if (found != known.end()) return *found;
    return known.emplace_back(
        std::make_shared<ViewTexels>(ViewTexels{.memory = frame.images[view.image], .view = view}));
  }

  static Copy lowered(const Copy& copy) { return copy; }

  BlitPass lowered(const Blit& blit) {
    const ImagePlane& from = blit.from;
    const bool is_volume = frame.images[from.image]->description.is_volume;
    return {blit, texels_of({.image = from.image,
                             .format = from.format,
                             .first_level = from.level,
                             .first_layer = is_volume ? 0 : from.slice})};
  }

  DrawPass lowered(const RecordedPass& recorded) {
    DrawPass pass = {
        .depth = recorded.depth, .area = box_of(recorded.area), .samples = recorded.samples};
    for (const std::optional<ColorAttachment>& color : recorded.colors) {
      pass.colors.emplace_back();
      if (color) pass.colors.back() = {*color, Storage(color->plane.format)};
    }
    const auto list = std::make_shared<DrawList>();
    for (const RecordedDraw& draw : recorded.draws) add_draw(draw, pass, *list);
    pass.list = list;
    std::sort(pass.views.begin(), pass.views.end());
    pass.views.erase(std::unique(pass.views.begin(), pass.views.end()), pass.views.end());
    return pass;
  }

  std::shared_ptr<const ShaderImages> images_of(const RecordedDraw& draw, DrawPass& pass) {
    std::vector<ImageUnit> units;
    for (const TextureUnit& unit : draw.textures) {
      units.push_back({unit.view ? texels_of(*unit.view) : nullptr, unit.sampler});
      if (unit.view) pass.views.push_back(units.back().view);
    }
    return std::make_shared<ShaderImages>(std::move(units));
  }

  void add_draw(const RecordedDraw& draw, DrawPass& pass, DrawList& list) {
    const PipelineState& given = draw.state;
    const TexelFormat depth_format = pass.depth ? pass.depth->plane.format : TexelFormat();
    const std::shared_ptr<const ShaderImages> images = images_of(draw, pass);
    const auto slots =
        draw.fragment.code
            ? std::make_shared<VaryingSlots>(draw.vertex.code->program, draw.fragment.code->program)
            : std::make_shared<VaryingSlots>();
    const std::int32_t base_vertex =
        draw.written.index_bytes > 0 ? draw.base_vertex : draw.written.first;
    const auto stage = std::make_shared<VertexProgram>(
        draw.vertex, images, VertexInputs{draw.attributes, base_vertex, draw.first_instance}, slots,
        given.raster, given.scissor ? box_of(*given.scissor) : pass.area);

    DrawState state = {.depth = {DepthTest::always, false, given.depth_bias},
                       .blends = given.blends,
                       .scissor = stage->scissor,
                       .alpha_to_coverage = given.alpha_to_coverage,
                       .sample_mask = given.sample_mask,
                       .name = draw.name};
    if (depth_format.has_depth())
      state.depth = {given.depth_test, given.depth_write, given.depth_bias};
    if (depth_format.has_stencil()) state.stencil = given.stencil;
    if (draw.fragment.code) {
      state.shader = std::make_shared<FragmentProgram>(
          draw.fragment, images, slots,
          FragmentSetting{.samples = pass.samples,
                          .sample_shading = given.sample_shading,
                          .last_vertex_provokes = given.raster.last_vertex_provokes,
                          .bias = given.depth_bias,
                          .highest_depth_code = highest_depth_code(depth_format)});
    }

    std::shared_ptr<const ClusteredMesh>& mesh = meshes_[draw.indices.get()];
    if (!mesh) mesh = std::make_shared<ClusteredMesh>(draw.topology, *draw.indices);
    const auto number = static_cast<std::uint32_t>(list.states.size());
    for (std::uint32_t instance = 0; instance < draw.instances; ++instance) {
      list.draws.push_back({.mesh = mesh.get(),
                            .mirrored = given.clockwise_is_front,
                            .draws_front = given.cull != Cull::front,
                            .draws_back = given.cull != Cull::back,
                            .instance = instance,
                            .stage = stage.get()});
      list.instances.push_back({.source = number});
      list.state_of_draw.push_back(number);
      frame.primitive_count += mesh->primitive_count;
    }
    list.states.push_back(std::move(state));
    list.holdings.insert(list.holdings.end(), {stage, mesh});
  }

  /// By image, first level and first layer.
  std::map<std::tuple<std::uint32_t, int, int>, std::vector<std::shared_ptr<ViewTexels>>> views_;
  std::map<const void*, std::shared_ptr<const ClusteredMesh>> meshes_;
};

}  // namespace

Frame lower_recording(const Recording& recording) { return RecordingLowering(recording).frame; }

}  // namespace graycard

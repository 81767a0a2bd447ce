// Samples an animation at one time, by Appendix C of the glTF 2.0 specification.
#include "load/gltf/animation.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/math.h"

namespace graycard::gltf {
namespace {

using Value = std::vector<double>;

/// a * weight_a + b * weight_b
Value combine(const Value& a, double weight_a, const Value& b, double weight_b) {
  Value sum(a.size());
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] = a[i] * weight_a + b[i] * weight_b;
  return sum;
}

double dot(const Value& a, const Value& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Along the shorter arc.
Value slerp(const Value& a, const Value& b, double t) {
  // Quantized keys are not quite of unit length, and acos magnifies that near 1.
  const double length_a = std::sqrt(dot(a, a));
  const double length_b = std::sqrt(dot(b, b));
  if (!(length_a * length_b > 0)) return combine(a, 1 - t, b, t);
  const double cosine = dot(a, b) / (length_a * length_b);
  const double angle = math::acos(std::abs(cosine));
  const auto weight = [&](double share) {
    return angle > 1e-6 ? math::sin(share * angle) / math::sin(angle) : share;
  };
  return combine(a, weight(1 - t) / length_a, b, (cosine < 0 ? -1 : 1) * weight(t) / length_b);
}

struct Track {
  std::vector<float> times;
  std::vector<float> outputs;
  std::size_t width = 0;
  bool is_step = false;
  bool is_cubic = false;  ///< Each key then has an in-tangent, a value and an out-tangent.
  bool is_rotation = false;

  Value output(std::size_t index) const {
    const float* first = outputs.data() + index * width;
    return {first, first + width};
  }
  Value value(std::size_t key) const { return output(is_cubic ? 3 * key + 1 : key); }

  Value at(double time) const {
    // Keys are floats: 0.1 must mean the key written as 0.1, which lies a little after it.
    const std::size_t next =
        std::upper_bound(times.begin(), times.end(), static_cast<float>(time)) - times.begin();
    if (next == 0) return value(0);
    const std::size_t key = next - 1;
    if (next == times.size() || is_step) return value(key);

    const double span = double{times[next]} - times[key];
    const double t = std::clamp((time - times[key]) / span, 0.0, 1.0);
    if (!is_cubic) {
      return is_rotation ? slerp(value(key), value(next), t)
                         : combine(value(key), 1 - t, value(next), t);
    }
    const double ease = t * t * (3 - 2 * t);
    const Value slopes =
        combine(output(3 * key + 2), t * (1 - t) * (1 - t), output(3 * next), t * t * (t - 1));
    return combine(combine(value(key), 1 - ease, value(next), ease), 1, slopes, span);
  }
};

std::optional<std::size_t> choose_animation(const Document& document, const Pose& pose) {
  const std::vector<tinygltf::Animation>& animations = document.model().animations;
  if (!pose.animation) {
    return pose.time && !animations.empty() ? std::optional<std::size_t>(0) : std::nullopt;
  }
  const int* index = std::get_if<int>(&*pose.animation);
  const std::string* name = std::get_if<std::string>(&*pose.animation);
  std::string known;
  for (int i = 0; i < static_cast<int>(animations.size()); ++i) {
    if (index ? *index == i : *name == animations[i].name) return i;
    known += fmt::format("{}{} \"{}\"", i == 0 ? "" : ", ", i, animations[i].name);
  }
  document.fail("/animations",
                fmt::format("there is no animation {}; the model has {:.400}",
                            index ? std::to_string(*index) : fmt::format("\"{}\"", *name),
                            known.empty() ? "none" : known));
}

std::size_t morph_target_count(const tinygltf::Model& model, const tinygltf::Node& node) {
  std::size_t count = 0;
  if (node.mesh < 0) return count;
  for (const tinygltf::Primitive& primitive : model.meshes[node.mesh].primitives) {
    count = std::max(count, primitive.targets.size());
  }
  return count;
}

Track read_track(const Document& document, Accessors& accessors,
                 const tinygltf::AnimationSampler& sampler, std::string_view path,
                 std::size_t width, const std::string& place) {
  Track track;
  track.width = width;
  track.is_step = sampler.interpolation == "STEP";
  track.is_cubic = sampler.interpolation == "CUBICSPLINE";
  track.is_rotation = path == "rotation";

  const int output_width = path == "weights" ? 1 : static_cast<int>(width);
  const std::size_t keys = accessors.count(sampler.input);
  const std::size_t needed = keys * (track.is_cubic ? 3 : 1) * width / output_width;
  if (keys == 0 || accessors.count(sampler.output) != needed) {
    document.fail(place, fmt::format("it has {} keys and {} outputs; it needs at least one key, "
                                     "and {} outputs for these",
                                     keys, accessors.count(sampler.output), needed));
  }
  track.times = accessors.floats(sampler.input, 1);
  track.outputs = accessors.floats(sampler.output, output_width);
  const auto is_finite = [](float number) { return std::isfinite(number); };
  if (!std::all_of(track.times.begin(), track.times.end(), is_finite) ||
      !std::is_sorted(track.times.begin(), track.times.end())) {
    document.fail(place, "its key times are out of order or not finite; export the file again");
  }
  if (!std::all_of(track.outputs.begin(), track.outputs.end(), is_finite)) {
    document.fail(place, "an output is not finite; export the file again");
  }
  return track;
}

/// The part of a state that a channel's path names, and how many numbers it has: 0 for none.
std::pair<Value NodeState::*, std::size_t> target_of(const tinygltf::Model& model,
                                                     const tinygltf::AnimationChannel& channel) {
  if (channel.target_node < 0) return {nullptr, 0};
  if (channel.target_path == "translation") return {&NodeState::translation, 3};
  if (channel.target_path == "rotation") return {&NodeState::rotation, 4};
  if (channel.target_path == "scale") return {&NodeState::scale, 3};
  if (channel.target_path != "weights") return {nullptr, 0};
  return {&NodeState::weights, morph_target_count(model, model.nodes[channel.target_node])};
}

}  // namespace

std::vector<NodeState> posed_states(const Document& document, Accessors& accessors,
                                    const Pose& pose) {
  const tinygltf::Model& model = document.model();
  std::vector<NodeState> states = rest_states(model);
  const std::optional<std::size_t> chosen = choose_animation(document, pose);
  if (!chosen) return states;

  const tinygltf::Animation& animation = model.animations[*chosen];
  const std::string place = place_of("animations", *chosen);
  for (const tinygltf::AnimationChannel& channel : animation.channels) {
    const auto [part, width] = target_of(model, channel);
    if (width == 0) continue;
    if (channel.sampler >= static_cast<int>(animation.samplers.size())) {
      document.fail(place + "/channels",
                    fmt::format("sampler index {} is out of range; the animation has {}",
                                channel.sampler, animation.samplers.size()));
    }
    if (part != &NodeState::weights && !model.nodes[channel.target_node].matrix.empty()) {
      document.fail(
          place_of("nodes", channel.target_node),
          "an animated node cannot have a matrix; give it translation, rotation and scale");
    }
    const Track track =
        read_track(document, accessors, animation.samplers[channel.sampler], channel.target_path,
                   width, place + place_of("samplers", channel.sampler));
    states[channel.target_node].*part = track.at(pose.time.value_or(0));
  }
  return states;
}

}  // namespace graycard::gltf

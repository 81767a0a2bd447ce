#include "load/json/pipeline_keys.h"

namespace graycard {

void read_comparison(const JsonValue& json, DepthTest& test) {
  json.read_choice(test, {{"less", DepthTest::less},
                          {"less_equal", DepthTest::less_equal},
                          {"greater", DepthTest::greater},
                          {"greater_equal", DepthTest::greater_equal},
                          {"equal", DepthTest::equal},
                          {"not_equal", DepthTest::not_equal},
                          {"always", DepthTest::always},
                          {"never", DepthTest::never}});
}

void read_cull(const JsonValue& json, Cull& cull) {
  json.read_choice(cull, {{"back", Cull::back}, {"none", Cull::none}, {"front", Cull::front}});
}

void read_filter(const JsonValue& json, Filter& filter) {
  json.read_choice(filter, {{"linear", Filter::linear}, {"nearest", Filter::nearest}});
}

void read_depth_bias(const JsonValue& json, DepthBias& bias) {
  json["constant"].read(bias.constant, {-1e10, 1e10});
  json["slope"].read(bias.slope, {-1e10, 1e10});
  json["clamp"].read(bias.clamp, {-1e10, 1e10});
}

void read_filtering(const JsonValue& json, Sampler& sampler) {
  read_filter(json["mag_filter"], sampler.mag_filter);
  read_filter(json["min_filter"], sampler.min_filter);
  json["mip_filter"].read_choice(
      sampler.mip_filter,
      {{"linear", MipFilter::linear}, {"nearest", MipFilter::nearest}, {"none", MipFilter::none}});
  json["lod_bias"].read(sampler.lod_bias, {-1000, 1000});
  json["anisotropy"].read(sampler.anisotropy, {1, 16});
}

}  // namespace graycard

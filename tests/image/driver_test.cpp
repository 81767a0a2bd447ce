// Random texels in each kind of texture format, against what the OpenGL driver reads from them.
#include <cstring>

#include "image/bcn/blocks.h"
#include "image/file_bytes.h"
#include "image/texture_format.h"
#include "twin/context.h"

namespace graycard::test {
namespace {

constexpr int driver_side = 256;

/// Texel for texel, from the bound texture.
Image fetch_with_driver() {
  const char* source = R"(#version 310 es
    layout(local_size_x = 8, local_size_y = 8) in;
    uniform highp sampler2D texels;
    layout(std430, binding = 0) writeonly buffer Result { highp vec4 values[]; };
    void main() {
      ivec2 at = ivec2(gl_GlobalInvocationID.xy);
      values[at.y * textureSize(texels, 0).x + at.x] = texelFetch(texels, at, 0);
    })";
  const GLuint program = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &source);
  Image image(driver_side, driver_side, PixelFormat::rgba32f, Curve::linear());
  const auto size = static_cast<GLsizeiptr>(image.bytes().size());
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer);
  glBufferData(GL_SHADER_STORAGE_BUFFER, size, nullptr, GL_STREAM_READ);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glUseProgram(program);
  glDispatchCompute(driver_side / 8, driver_side / 8, 1);
  glMemoryBarrier(GL_BUFFER_UPDATE_BARRIER_BIT);
  const void* values = glMapBufferRange(GL_SHADER_STORAGE_BUFFER, 0, size, GL_MAP_READ_BIT);
  twin::check_errors("reading a texture");
  std::memcpy(image.bytes().data(), values, size);
  return image;
}

class DriverTexels : public testing::Test {
 protected:
  void SetUp() override {
    try {
      context_.emplace();
    } catch (const Error& error) {
      GTEST_SKIP() << error.what();
    }
  }

 private:
  std::optional<twin::Context> context_;
};

TEST_F(DriverTexels, RandomBlocks) {
  for (const char* name : {"GL_EXT_texture_compression_s3tc", "GL_EXT_texture_compression_rgtc",
                           "GL_EXT_texture_compression_bptc"}) {
    if (!twin::has_extension(name)) GTEST_SKIP() << "the driver lacks " << name;
  }
  // The driver widens BC1's endpoints to 8 bits, and rounds its results down to 8 bits.
  constexpr float rough = 2.0F / 255;
  const std::tuple<BlockFormat, GLenum, float> cases[] = {
      {BlockFormat::bc1_rgb, GL_COMPRESSED_RGB_S3TC_DXT1_EXT, rough},
      {BlockFormat::bc1_rgba, GL_COMPRESSED_RGBA_S3TC_DXT1_EXT, rough},
      {BlockFormat::bc2, GL_COMPRESSED_RGBA_S3TC_DXT3_EXT, rough},
      {BlockFormat::bc3, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT, rough},
      {BlockFormat::bc4_unorm, GL_COMPRESSED_RED_RGTC1, rough},
      {BlockFormat::bc4_snorm, GL_COMPRESSED_SIGNED_RED_RGTC1, 2 * rough},
      {BlockFormat::bc5_unorm, GL_COMPRESSED_RG_RGTC2, rough},
      {BlockFormat::bc5_snorm, GL_COMPRESSED_SIGNED_RG_RGTC2, 2 * rough},
      {BlockFormat::bc6h_ufloat, GL_COMPRESSED_RGB_BPTC_UNSIGNED_FLOAT, 0},
      {BlockFormat::bc6h_sfloat, GL_COMPRESSED_RGB_BPTC_SIGNED_FLOAT, 0},
      {BlockFormat::bc7, GL_COMPRESSED_RGBA_BPTC_UNORM, 2e-7}};
  for (const auto& [format, gl_format, tolerance] : cases) {
    Bytes bytes = random_bytes(compressed_bytes(format, driver_side, driver_side));
    // Each of BC7's modes with each partition. Random bits give BC6H's modes 128 blocks each.
    for (std::size_t i = 0; format == BlockFormat::bc7 && i < bytes.size() / 16; ++i) {
      const std::size_t start = (i / 8 * 2 + 1) << i % 8;
      bytes[16 * i] = start;
      bytes[16 * i + 1] = start >> 8 ^ (bytes[16 * i + 1] & 0xc0);
    }
    glCompressedTexImage2D(GL_TEXTURE_2D, 0, gl_format, driver_side, driver_side, 0,
                           static_cast<GLsizei>(bytes.size()), bytes.data());
    const Image ours = decode_blocks(bytes, format, driver_side, driver_side, PixelFormat::rgba32f);
    EXPECT_LE(largest_difference(ours, fetch_with_driver()), tolerance) << static_cast<int>(format);
  }
}

TEST_F(DriverTexels, RandomPackedTexels) {
  struct Case {
    std::uint32_t vulkan;
    GLint internal;
    GLenum channels;
    GLenum type;
  };
  for (const Case& each :
       {Case{2, GL_RGBA4, GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4},
        Case{4, GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
        Case{6, GL_RGB5_A1, GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1},
        Case{17, GL_RG8_SNORM, GL_RG, GL_BYTE}, Case{23, GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE},
        Case{64, GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV},
        Case{76, GL_R16F, GL_RED, GL_HALF_FLOAT},
        Case{122, GL_R11F_G11F_B10F, GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV},
        Case{123, GL_RGB9_E5, GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV}}) {
    const TextureFormat format = *TextureFormat::of_vulkan(each.vulkan);
    const Bytes bytes = random_bytes(format.stored_bytes(driver_side, driver_side));
    glTexImage2D(GL_TEXTURE_2D, 0, each.internal, driver_side, driver_side, 0, each.channels,
                 each.type, bytes.data());
    // The driver may flush the subnormal numbers of small floats, and leave -128 below -1.
    const Numeric numeric = format.texel.channels[0].numeric;
    const bool is_real = numeric == Numeric::sfloat || numeric == Numeric::ufloat;
    const float tolerance = is_real                     ? 6.2e-5
                            : numeric == Numeric::snorm ? 1.01 / 127
                                                        : 0.51 / 65535;
    EXPECT_LE(
        largest_difference(format.decode(bytes, driver_side, driver_side), fetch_with_driver()),
        tolerance)
        << each.vulkan;
  }
}

}  // namespace
}  // namespace graycard::test

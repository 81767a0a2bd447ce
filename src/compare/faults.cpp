#include "compare/faults.h"

#include <fmt/core.h>

#include <array>

namespace graycard {
namespace {

constexpr std::array<FaultInfo, 18> table = {{
    {Fault::missing_decode, "missing_decode",
     "Color textures were read as linear, so they look washed out.",
     "Store them as GL_SRGB8_ALPHA8, not GL_RGBA8.",
     "Give their image views VK_FORMAT_R8G8B8A8_SRGB, not _UNORM.",
     "Give their shader resource views DXGI_FORMAT_R8G8B8A8_UNORM_SRGB.",
     "Create them as rgba8unorm-srgb."},
    {Fault::double_decode, "double_decode",
     "Color textures were decoded twice, so they look dark and saturated.",
     "GL_SRGB8_ALPHA8 already decodes; remove the shader's pow(color, 2.2).",
     "An _SRGB image view already decodes; remove the shader's conversion.",
     "An _UNORM_SRGB view already decodes; remove the shader's conversion.",
     "An -srgb format already decodes; remove the shader's conversion."},
    {Fault::missing_encode, "missing_encode",
     "Linear light was stored without encoding, so the image is too dark.",
     "Render to GL_SRGB8_ALPHA8, and on the desktop call glEnable(GL_FRAMEBUFFER_SRGB).",
     "Use an _SRGB color attachment, and read back with a copy: a blit to _UNORM decodes.",
     "Give the render target view an _UNORM_SRGB format, even if the swap chain is _UNORM.",
     "List the -srgb format in the canvas's viewFormats, and render to a view with it."},
    {Fault::double_encode, "double_encode",
     "The output was encoded twice, so the whole image is washed out.",
     "An sRGB framebuffer already encodes; remove the shader's pow(color, 1.0 / 2.2).",
     "An _SRGB attachment already encodes; remove the shader's conversion, or use _UNORM.",
     "An _UNORM_SRGB render target view already encodes; remove the shader's conversion.",
     "An -srgb view already encodes; remove the shader's conversion."},
    {Fault::gamma_space, "gamma_space",
     "Nothing was decoded or encoded, so light was added and scaled as sRGB codes. If that is "
     "intended, set color_pipeline.working_space to \"gamma\".",
     "Use GL_SRGB8_ALPHA8 for color textures and the framebuffer, with GL_FRAMEBUFFER_SRGB.",
     "Use _SRGB formats for color textures and the color attachment.",
     "Use _UNORM_SRGB views for color textures and the render target.",
     "Use -srgb formats for color textures and the render target's view."},
    {Fault::constants_not_decoded, "constants_not_decoded",
     "Material, vertex or clear colors were given as sRGB and used as linear, so they look pale. "
     "No API decodes them.",
     "Decode colors before glUniform, glClearColor and the upload of vertex data.",
     "Decode colors before they go in uniform buffers, push constants and VkClearColorValue.",
     "Decode colors before they go in constant buffers and ClearRenderTargetView.",
     "Decode colors before they go in uniform buffers and clearValue."},
    {Fault::data_decoded, "data_decoded",
     "A normal, roughness or other data map was decoded as sRGB, which bends normals and darkens "
     "values.",
     "Store data maps as GL_RGBA8, not GL_SRGB8_ALPHA8.",
     "Give data maps VK_FORMAT_R8G8B8A8_UNORM, not _SRGB.",
     "Give data maps DXGI_FORMAT_R8G8B8A8_UNORM, or BC5_UNORM for normals.",
     "Create data maps as rgba8unorm."},
    {Fault::filter_before_decode, "filter_before_decode",
     "Texels were filtered and then decoded, so borders between colors are too dark. The driver "
     "may be the cause, since OpenGL allows it. To accept it, set color_pipeline.decode_order to "
     "\"after_filter\".",
     "Let GL_SRGB8_ALPHA8 decode instead of the shader.",
     "Let an _SRGB image view decode instead of the shader.",
     "Let an _UNORM_SRGB view decode instead of the shader.",
     "Let an -srgb format decode instead of the shader."},
    {Fault::gamma_mipmaps, "gamma_mipmaps",
     "Mipmaps were averaged as codes, so detail darkens with distance. `graycard mips` writes a "
     "correct chain.",
     "Call glGenerateMipmap on a GL_SRGB8_ALPHA8 texture, or upload the levels.",
     "Make the levels with vkCmdBlitImage on an _SRGB image, or upload them.",
     "Call GenerateMips on an _UNORM_SRGB view, or give texconv -srgb.",
     "Downsample through -srgb views of both levels, or upload them."},
    {Fault::no_mipmaps, "no_mipmaps", "Only the top level was sampled, so distant textures alias.",
     "Fill every level and set GL_TEXTURE_MIN_FILTER to GL_LINEAR_MIPMAP_LINEAR.",
     "Set the sampler's maxLod to VK_LOD_CLAMP_NONE and the view's levelCount to all levels.",
     "Set the sampler's MaxLOD to FLT_MAX and the view's MipLevels to -1.",
     "Set mipLevelCount, fill every level yourself, and set mipmapFilter to \"linear\"."},
    {Fault::gamma_blending, "gamma_blending",
     "Encoded values were blended, so transparency and smoothed edges are too dark. If that is "
     "intended, set color_pipeline.blending to \"encoded\".",
     "Output linear light to a GL_SRGB8_ALPHA8 or float framebuffer; do not encode in the shader.",
     "Output linear light to an _SRGB or float attachment; do not encode in the shader.",
     "Output linear light to an _UNORM_SRGB or float view; do not encode in the shader.",
     "Output linear light to an -srgb or float view; do not encode in the shader."},
    {Fault::gamma_resolve, "gamma_resolve",
     "Samples were averaged as codes, so smoothed edges are too dark. The driver may be the cause, "
     "since Vulkan and OpenGL allow it for sRGB targets. To accept it, set color_pipeline.resolve "
     "to \"encoded\".",
     "Keep GL_FRAMEBUFFER_SRGB enabled during glBlitFramebuffer, or resolve in a shader.",
     "Resolve between _SRGB or float attachments, or in a shader.",
     "Pass the _UNORM_SRGB format to ResolveSubresource.",
     "Give both the multisampled view and resolveTarget an -srgb format."},
    {Fault::power_curve, "power_curve",
     "Gamma 2.2 stood in for the sRGB curve, which shows in the darks. If that is intended, set "
     "color_pipeline.decode or .encode to 2.2.",
     "Replace pow() with GL_SRGB8_ALPHA8 textures and framebuffer, or the piecewise curve.",
     "Replace pow() with _SRGB formats, or the piecewise curve.",
     "Replace pow() with _UNORM_SRGB views, or the piecewise curve.",
     "Replace pow() with -srgb formats, or the piecewise curve."},
    {Fault::premultiplied_alpha, "premultiplied_alpha",
     "Alpha was multiplied in twice, or not at all, so transparent parts are too dark or too "
     "bright.",
     "The source factor is GL_SRC_ALPHA for straight color and GL_ONE for premultiplied.",
     "srcColorBlendFactor is SRC_ALPHA for straight color and ONE for premultiplied.",
     "SrcBlend is SRC_ALPHA for straight color and ONE for premultiplied.",
     "srcFactor is \"src-alpha\" for straight color and \"one\" for premultiplied; check "
     "premultipliedAlpha on upload."},
    {Fault::half_pixel_offset, "half_pixel_offset",
     "The image or a texture is shifted. Pixel and texel centers are at +0.5.",
     "gl_FragCoord already includes the 0.5; check glViewport and the origin of glReadPixels.",
     "FragCoord already includes the 0.5; check VkViewport and the copy's imageOffset.",
     "Remove any half-pixel correction kept from Direct3D 9, and check the viewport.",
     "@builtin(position) already includes the 0.5; check setViewport and the copy's origin."},
    {Fault::flip_y, "flip_y", "The image is upside down.",
     "glReadPixels returns the bottom row first; reverse the rows, or give --bottom-up.",
     "Clip-space +Y points down; negate the projection's Y or the viewport's height, not both.",
     "Read-backs have the top row first; remove any flip kept from OpenGL or Vulkan.",
     "Read-backs have the top row first; remove any flip kept from WebGL or Vulkan."},
    {Fault::flip_v, "flip_v",
     "Textures are upside down. v = 0 is the image's top row here and in glTF, and its bottom row "
     "in OBJ.",
     "Upload the top row first, without stbi_set_flip_vertically_on_load or UNPACK_FLIP_Y_WEBGL.",
     "Copy the top row first, and use 1 - v for OBJ only.",
     "Upload the top row first, and use 1 - v for OBJ only.",
     "Leave flipY false in copyExternalImageToTexture, and use 1 - v for OBJ only."},
    {Fault::swap_red_blue, "swap_red_blue",
     "Red and blue are exchanged: BGRA was taken for RGBA. For a raw read-back, name its format "
     "bgra8.",
     "Match GL_RGBA or GL_BGRA to the bytes, in glReadPixels and glTexImage2D.",
     "Swapchain images are often B8G8R8A8, and vkCmdCopyImageToBuffer does not reorder them.",
     "The swap chain or texture may be DXGI_FORMAT_B8G8R8A8; Map returns the bytes as they are.",
     "getPreferredCanvasFormat() is often bgra8unorm, and copyTextureToBuffer keeps that order."},
}};

constexpr bool is_in_order() {
  for (std::size_t i = 0; i < table.size(); ++i) {
    if (table[i].fault != static_cast<Fault>(i)) return false;
  }
  return true;
}
static_assert(is_in_order());

}  // namespace

std::span<const FaultInfo> all_faults() { return table; }

const FaultInfo& info_of(Fault fault) { return table.at(static_cast<std::size_t>(fault)); }

Explanation explain(std::span<const Fault> faults, std::string_view finding) {
  Explanation explanation{{}, std::string(finding)};
  for (const Fault fault : faults) {
    const FaultInfo& info = info_of(fault);
    explanation.faults.emplace_back(info.name);
    explanation.advice += fmt::format("{}{}\nOpenGL: {}\nVulkan: {}\nDirect3D: {}\nWebGPU: {}",
                                      explanation.advice.empty() ? "" : "\n", info.symptom,
                                      info.opengl, info.vulkan, info.direct3d, info.webgpu);
  }
  return explanation;
}

}  // namespace graycard

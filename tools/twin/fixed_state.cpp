#include "twin/fixed_state.h"

namespace graycard::twin {
namespace {

GLenum gl_operation(StencilOp op) {
  constexpr std::array<GLenum, 8> names = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                           GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
  return names[static_cast<int>(op)];
}

GLenum gl_operation(BlendOp op) {
  constexpr std::array<GLenum, 5> names = {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT,
                                           GL_MIN, GL_MAX};
  return names[static_cast<int>(op)];
}

GLenum gl_factor(BlendFactor factor) {
  constexpr std::array<GLenum, 19> names = {GL_ZERO,
                                            GL_ONE,
                                            GL_SRC_COLOR,
                                            GL_ONE_MINUS_SRC_COLOR,
                                            GL_DST_COLOR,
                                            GL_ONE_MINUS_DST_COLOR,
                                            GL_SRC_ALPHA,
                                            GL_ONE_MINUS_SRC_ALPHA,
                                            GL_DST_ALPHA,
                                            GL_ONE_MINUS_DST_ALPHA,
                                            GL_CONSTANT_COLOR,
                                            GL_ONE_MINUS_CONSTANT_COLOR,
                                            GL_CONSTANT_ALPHA,
                                            GL_ONE_MINUS_CONSTANT_ALPHA,
                                            GL_SRC1_COLOR,
                                            GL_ONE_MINUS_SRC1_COLOR,
                                            GL_SRC1_ALPHA,
                                            GL_ONE_MINUS_SRC1_ALPHA,
                                            GL_SRC_ALPHA_SATURATE};
  return names[static_cast<int>(factor)];
}

void set_stencil_face(GLenum side, const StencilFace& face) {
  glStencilFuncSeparate(side, gl_comparison(face.test), face.reference, face.read_mask);
  glStencilOpSeparate(side, gl_operation(face.fail), gl_operation(face.depth_fail),
                      gl_operation(face.pass));
  glStencilMaskSeparate(side, face.write_mask);
}

}  // namespace

GLenum gl_comparison(DepthTest test) {
  constexpr std::array<GLenum, 8> names = {GL_LESS,  GL_LEQUAL,   GL_GREATER, GL_GEQUAL,
                                           GL_EQUAL, GL_NOTEQUAL, GL_ALWAYS,  GL_NEVER};
  return names[static_cast<int>(test)];
}

void set_depth(DepthTest test, bool write, const DepthBias& bias) {
  glDepthFunc(gl_comparison(test));
  glDepthMask(write ? GL_TRUE : GL_FALSE);
  set_enabled(GL_POLYGON_OFFSET_FILL, bias.constant != 0 || bias.slope != 0);
  if (bias.clamp == 0) return glPolygonOffset(bias.slope, bias.constant);
  require_extension("GL_ARB_polygon_offset_clamp", "a clamped depth bias");
  extension_function<PFNGLPOLYGONOFFSETCLAMPPROC>("glPolygonOffsetClamp")(bias.slope, bias.constant,
                                                                          bias.clamp);
}

void set_culling(Cull cull) {
  set_enabled(GL_CULL_FACE, cull != Cull::none);
  glCullFace(cull == Cull::front ? GL_FRONT : GL_BACK);
}

void set_stencil(const std::optional<Stencil>& stencil) {
  set_enabled(GL_STENCIL_TEST, stencil.has_value());
  if (!stencil) return;
  set_stencil_face(GL_FRONT, stencil->front);
  set_stencil_face(GL_BACK, stencil->back);
}

void set_blend(GLuint attachment, const Blend& blend) {
  const auto writes = [&](int channel) { return (blend.write_mask >> channel) & 1U; };
  glColorMaski(attachment, writes(0), writes(1), writes(2), writes(3));
  (blend.is_on() ? glEnablei : glDisablei)(GL_BLEND, attachment);
  glBlendEquationSeparatei(attachment, gl_operation(blend.color.op), gl_operation(blend.alpha.op));
  glBlendFuncSeparatei(attachment, gl_factor(blend.color.src), gl_factor(blend.color.dst),
                       gl_factor(blend.alpha.src), gl_factor(blend.alpha.dst));
  glBlendColor(blend.constant[0], blend.constant[1], blend.constant[2], blend.constant[3]);
}

}  // namespace graycard::twin

// The reflection models. Each is made for a vector of fragments, and returns the share of a light's
// energy that goes toward the viewer, before the cosine.
#if defined(GRAYCARD_SHADE_REFLECTANCE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_SHADE_REFLECTANCE_INL_H
#undef GRAYCARD_SHADE_REFLECTANCE_INL_H
#else
#define GRAYCARD_SHADE_REFLECTANCE_INL_H
#endif

#include <cmath>
#include <numbers>

#include "core/vector_math-inl.h"
#include "shade/surface-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

struct Lambert {
  Lambert() = default;
  HWY_INLINE Lambert(const Surface& surface, const Lighting& /*lighting*/, int i)
      : base(load3(surface.scratch.base, i)),
        position(load3(surface.scratch.varyings.position, i)),
        normal(load3(surface.scratch.varyings.normal, i)) {}

  HWY_INLINE Floats3 reflected(const Floats3& /*to_light*/, Floats /*n_dot_l*/) const {
    return base;
  }

  Floats3 base, position, normal;
};

/// Raises a number to a fixed power, given its square. A whole power takes a few multiplications
/// and is no less accurate.
class PowerFromSquare {
 public:
  PowerFromSquare() = default;
  explicit PowerFromSquare(float exponent)
      : exponent_(exponent),
        whole_(exponent <= 4096 && exponent == std::floor(exponent) ? static_cast<int>(exponent)
                                                                    : -1) {}

  /// `square` is from 0 to 1.
  HWY_INLINE Floats operator()(Floats square) const {
    if (whole_ < 0) return pow(square, splat(exponent_ / 2));
    Floats result = splat(1);
    if (HWY_UNLIKELY((whole_ & 1) != 0)) result = hn::Sqrt(square);
    for (int bits = whole_ >> 1; bits != 0; bits >>= 1) {
      if ((bits & 1) != 0) result = result * square;
      square = square * square;
    }
    return result;
  }

 private:
  float exponent_;
  int whole_;
};

struct BlinnPhong : Lambert {
  BlinnPhong() = default;
  HWY_INLINE BlinnPhong(const Surface& surface, const Lighting& lighting, int i)
      : Lambert(surface, lighting, i),
        view(view_from(lighting, position)),
        n_dot_v(dot(normal, view)),
        specular(splat(surface.constants.specular)),
        sharpen(surface.constants.shininess) {
    if (const BatchColors* map = surface.texture(TextureRole::specular))
      specular = specular * load3(*map, i);
  }

  HWY_INLINE Floats3 reflected(const Floats3& to_light, Floats n_dot_l) const {
    const Floats3 halfway = to_light + view;
    const Floats length_squared = at_least(dot(halfway, halfway), splat(least_length_squared));
    const Floats along_normal = positive(n_dot_l + n_dot_v);
    return base +
           specular * sharpen(at_most(along_normal * along_normal / length_squared, splat(1)));
  }

  Floats3 view;
  Floats n_dot_v;
  Floats3 specular;
  PowerFromSquare sharpen;
};

/// The glTF 2.0 specification's Appendix B: GGX, height-correlated Smith visibility, and Schlick's
/// Fresnel term.
struct MetallicRoughnessModel : Lambert {
  MetallicRoughnessModel() = default;
  HWY_INLINE MetallicRoughnessModel(const Surface& surface, const Lighting& lighting, int i)
      : Lambert(surface, lighting, i),
        view(view_from(lighting, position)),
        n_dot_v(hn::Abs(dot(normal, view))) {
    const MetallicRoughness values(surface, i);
    const Floats alpha = values.roughness * values.roughness;
    alpha_squared = alpha * alpha;
    cosine_weight = alpha_squared - splat(surface.cosine_error);
    view_masking = masking(n_dot_v);
    const Floats dielectric = splat(1) - values.metallic;
    head_on = base * values.metallic + repeat(splat(dielectric_reflectance) * dielectric);
    diffuse =
        base * (dielectric * splat((1 - dielectric_reflectance) * std::numbers::inv_pi_v<float>));
  }

  HWY_INLINE Floats masking(Floats cosine) const {
    return hn::Sqrt(alpha_squared + (splat(1) - alpha_squared) * (cosine * cosine));
  }

  HWY_INLINE Floats3 reflected(const Floats3& to_light, Floats n_dot_l) const {
    const Floats3 halfway = normalize(to_light + view);
    const Floats n_dot_h = dot(normal, halfway);
    // The squared sine as a cross product: 1 - cosine^2 has no bits left in a narrow highlight.
    const Floats3 sine = cross(normal, halfway);
    const Floats spread = positive(dot(sine, sine) + cosine_weight * (n_dot_h * n_dot_h));
    const Floats visible = n_dot_v * masking(n_dot_l) + n_dot_l * view_masking;
    const Floats lobe = hn::IfThenElseZero(
        n_dot_h > splat(0), alpha_squared * splat(0.5F * std::numbers::inv_pi_v<float>) /
                                at_least(spread * spread * visible, splat(1e-30F)));

    const Floats grazing = positive(splat(1) - hn::Abs(dot(view, halfway)));
    const Floats fresnel = (grazing * grazing) * (grazing * grazing) * grazing;
    return (diffuse + head_on * lobe) * (splat(1) - fresnel) + repeat(lobe * fresnel);
  }

  Floats3 view;
  Floats n_dot_v, alpha_squared, cosine_weight, view_masking;
  /// With the dielectric and the metal already mixed.
  Floats3 head_on, diffuse;
};

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// The operations that have one right result: each gives the evaluator's, on every target.
#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "support/random_grammar.h"
#include "support/shader_runs.h"

namespace graycard::test {
namespace {

float awkward_float(Random& random) {
  const float sign = random.pick({-1.0F, 1.0F});
  switch (random.integer(0, 4)) {
    case 0:
      return sign * random.pick<float>({0,
                                        0x1p-149,
                                        0x1p-126,
                                        0x1p-25,
                                        0x1p-24,
                                        0x1p-14,
                                        0x1.fffffep-2,
                                        0.5,
                                        1,
                                        65504,
                                        65519,
                                        65520,
                                        0x1.fffffep22,
                                        0x1p23,
                                        0x1.fffffep30,
                                        0x1p31,
                                        0x1.fffffep31,
                                        0x1p32,
                                        0x1.fffffep127,
                                        INFINITY,
                                        NAN});
    case 1:
      return std::bit_cast<float>(static_cast<std::uint32_t>(random.bits()));
    case 2:
      return static_cast<float>(random.integer(-12, 12)) / 2;
    case 3:
      return random.real(-70000, 70000);
    default:
      return random.real(-1.5, 1.5);
  }
}

int awkward_integer(Random& random) {
  if (random.chance(0.3)) return random.integer(-3, 35);
  if (random.chance(0.5)) return static_cast<int>(random.bits());
  return random.pick(
      {0, -1, INT32_MIN, INT32_MAX, 32767, -32768, 65535, 65536, 16777217, -150, 200});
}

const std::vector<Inputs>& awkward_inputs() {
  static const std::vector<Inputs> inputs = [] {
    Random random(1);
    std::vector<Inputs> all(trials(1024));
    for (Inputs& x : all) {
      for (int c = 0; c < 4; ++c) {
        for (Vec4* each : {&x.a, &x.b, &x.c}) (*each)[c] = awkward_float(random);
        for (Vec4* each : {&x.i, &x.j}) (*each)[c] = awkward_integer(random);
      }
      // A field of bits: its offset and its length.
      x.k.x = random.integer(0, 31);
      x.k.y = random.integer(0, 32 - static_cast<int>(x.k.x));
    }
    return all;
  }();
  return inputs;
}

/// Specifications let these choose the sign of a zero.
constexpr std::optional<double> any_zero = 0.0;

void expect_exact(const BoundShader& shader, std::optional<double> tolerance = {}) {
  const std::vector<Inputs>& inputs = awkward_inputs();
  EXPECT_EQ(first_difference(evaluate(shader, inputs, Precision::rounded), execute(shader, inputs),
                             inputs, tolerance),
            "");
  EXPECT_EQ(difference_between_targets(shader, inputs), "");
}

/// `types` defines F, I and U.
void expect_exact(const std::string& types, std::initializer_list<const char*> statements,
                  std::optional<double> tolerance = {}) {
  for (const std::string each : statements) {
    SCOPED_TRACE(types + each);
    expect_exact(shader_of("F x = F(a), y = F(b), z = F(c), w; I p = I(i), q = I(j), r, s;"
                           "U u = U(i), v = U(j), t, h;" +
                               each + ";",
                           types),
                 tolerance);
  }
}

const std::string types_32 = "#define F vec4\n#define I ivec4\n#define U uvec4\n";
const std::string types_16 = "#define F f16vec4\n#define I i16vec4\n#define U u16vec4\n";

TEST(ExactOperations, OfFloats) {
  for (const std::string& types : {types_32, types_16}) {
    expect_exact(types, {"f = x + y",
                         "f = x - y",
                         "f = x * y",
                         "f = x / y",
                         "f = -x",
                         "f = x * y.x",
                         "f = x * y + z",
                         "f = x * y + z * x",
                         "f = fma(x, y, z)",
                         "f = mod(x, y)",
                         "f = abs(x)",
                         "f = floor(x)",
                         "f = ceil(x)",
                         "f = trunc(x)",
                         "f = round(x)",
                         "f = roundEven(x)",
                         "f = fract(x)",
                         "f = sqrt(x)",
                         "f = step(x, y)",
                         "f = modf(x, w)",
                         "modf(x, w); f = w",
                         "f = mix(x, y, lessThan(x, z))",
                         "n = ivec4(isnan(x)) + 2 * ivec4(isinf(x))",
                         "n = ivec4(x.x < y.x, x.y <= y.y, x.z > y.z, x.w >= y.w)",
                         "n = ivec4(x.x == y.x, x.y != y.y, x.xy == y.xy, x.zw != y.zw)"});
    expect_exact(types, {"f = min(x, y)", "f = max(x, y)", "f = clamp(x, y, z)", "f = sign(x)"},
                 any_zero);
  }
  expect_exact(types_32, {"f = ldexp(x, p)", "f = frexp(x, n)", "f = frexp(f16vec4(x), n)",
                          "f = ldexp(f16vec4(x), p)"});
}

TEST(ExactOperations, SumsGoFromTheFirstTermToTheLast) {
  expect_exact(types_32,
               {"f = vec4(dot(x, y), dot(x.xyz, z.xyz), dot(x.xy, y.zw), 0)",
                "f = mat4(x, y, z, x.wzyx) * y", "f = y * mat4(x, y, z, x.wzyx)",
                "f.xy = mat3x2(x, y.xy) * z.xyz", "f.xyz = z.xy * mat3x2(x, y.xy)",
                "f = vec4(mat3x2(x, y.xy) * mat2x3(z, y.zw))", "f = vec4(mat2(x) * y.x)",
                "f = vec4(transpose(mat2x3(x, y.xy)))", "f = vec4(outerProduct(x.xyz, y.xy))",
                "f = vec4(matrixCompMult(mat2(x), mat2(y)))", "f.x = dot(f16vec4(x), f16vec4(y))"});
}

TEST(ExactOperations, OfIntegers) {
  for (const std::string& types : {types_32, types_16}) {
    expect_exact(types, {"n = p + q",
                         "n = p - q",
                         "n = p * q",
                         "n = -p",
                         "n = p / q",
                         "n = p % q",
                         "n = ivec4(u + v)",
                         "n = ivec4(u * v)",
                         "n = ivec4(u / v)",
                         "n = ivec4(u % v)",
                         "n = (p & q) ^ (~p | I(k))",
                         "n = p << q",
                         "n = p >> q",
                         "n = ivec4(u >> v)",
                         "n = abs(p)",
                         "n = sign(p)",
                         "n = min(p, q)",
                         "n = max(p, q)",
                         "n = clamp(p, q, I(k))",
                         "n = ivec4(min(u, v))",
                         "n = ivec4(max(u, v))",
                         "n = ivec4(clamp(u, v, u.wzyx))",
                         "n = ivec4(p.x < q.x, p.y <= q.y, p.z > q.z, p.w >= q.w)",
                         "n = ivec4(u.x < v.x, u.y <= v.y, u.z > v.z, u.w >= v.w)",
                         "n = ivec4(p.x == q.x, u.y != v.y, any(equal(p, q)), all(lessThan(u, v)))",
                         "n = ivec4(p.x < 0 ^^ q.x < 0, p.y < 0 == q.y < 0, not(bvec2(p)))"});
  }
  expect_exact(
      types_32,
      {"n = bitCount(p)", "n = bitfieldReverse(p)", "n = findLSB(p)", "n = findMSB(p)",
       "n = findMSB(u)", "n = bitfieldExtract(p, k.x, k.y)", "n = I(bitfieldExtract(u, k.x, k.y))",
       "n = bitfieldInsert(p, q, k.x, k.y)", "n.xy = I(uaddCarry(u, v, t)).xy; n.zw = I(t).xy",
       "n.xy = I(usubBorrow(u, v, t)).xy; n.zw = I(t).xy",
       "umulExtended(u, v, h, t); n = I(h.xy, t.xy)",
       "imulExtended(p, q, r, s); n = I(r.xy, s.xy)"});
}

TEST(ExactOperations, FusedStepsGiveTheBitsOfTheirParts) {
  for (const std::string& types : {types_32, types_16}) {
    expect_exact(types,
                 {"n = ivec4(u ^ (u >> U(1, 13, 15, 0)))", "n = ivec4((u >> 7) ^ u)",
                  "n = ivec4(v ^ (u >> 7))", "n = p ^ (p >> 7)", "n = ivec4((u ^ (u >> 13)) * v)",
                  "t = u ^ (u >> 5); n = ivec4(U(40503) * t + t)",
                  "f = vec4(u >> U(1, 8, 15, 0)) / 16777216.0",
                  "f = vec4(-0.25, 3, 0, 4) * vec4(u >> 8)", "f = vec4(p >> 8) * 0.5"});
  }
  expect_exact(types_32,
               {"n = I(u ^ (u >> U(31, 32, 33, 63)))", "f = F(u >> U(31, 32, 33, 63)) * 2.0",
                "t = u; h = t >> 3; for (int m = 0; m < k.x % 3; ++m) t = (t ^ h) * v;"
                "n = I(t ^ h)"});
}

TEST(ExactOperations, WithAnyOfTheOperandsShared) {
  for (int shared = 0; shared < 16; ++shared) {
    const auto operand = [&](int which, const char* own, const char* constant) {
      return std::string("w.") + "xyzw"[which] + " = " +
             ((shared >> which & 1) != 0 ? constant : own) + ";";
    };
    // A loop's counter is shared, and yet is not computed ahead in the prologue.
    const std::string statement =
        "for (float m = 1.0; m < 3.0; ++m) {" + operand(0, "x.x", "m / 3.0") +
        operand(1, "x.y", "m / 7.0") + operand(2, "x.z", "m / 9.0") +
        operand(3, "x.w", "m / 11.0") +
        "f = vec4(w.x * w.y + w.z * w.w, w.x * w.z + w.y, w.z - w.w, floor(w.x)); }";
    expect_exact(types_32, {statement.c_str()});
  }
}

TEST(ExactOperations, Conversions) {
  for (const std::string& types : {types_32, types_16}) {
    expect_exact(types, {"f = x", "n = p", "n = ivec4(u)", "n = I(x)", "n = ivec4(U(x))",
                         "f = F(p)", "f = F(u)", "n = I(a)", "f = vec4(u)", "f = F(bvec4(x))"});
  }
  expect_exact(
      types_32,
      {"n = I(U(min(x, 2147483520.0)))", "n = floatBitsToInt(x + y)", "f = intBitsToFloat(p)",
       "n = float16BitsToInt16(f16vec4(x))", "f = int16BitsToFloat16(i16vec4(p))",
       "n.x = int(packFloat2x16(f16vec2(x)))", "f.xy = unpackFloat2x16(u.x)",
       "n.x = packInt2x16(i16vec2(p))", "n.xy = unpackInt2x16(p.x)",
       "n = I(packUnorm4x8(x), packSnorm4x8(x), packUnorm2x16(y.xy), packSnorm2x16(y.xy))",
       "n.x = int(packHalf2x16(x.xy))", "f.xy = unpackHalf2x16(u.x)", "f = unpackUnorm4x8(u.x)",
       "f = unpackSnorm4x8(u.x)", "f = F(unpackUnorm2x16(u.x), unpackSnorm2x16(u.y))"});
}

TEST(ExactOperations, ThatGlslHasNoWordFor) {
  struct Replacement {
    std::string statement, from, to;
  };
  const std::vector<Replacement> replacements = {
      {"f = mod(a, b)", "OpFMod", "OpFRem"},
      {"n = i % j", "OpSMod", "OpSRem"},
      {"f = -a", "OpFNegate", "OpQuantizeToF16"},
      {"f = min(a, b)", "FMin", "NMin"},
      {"f = max(a, b)", "FMax", "NMax"},
      {"f = clamp(a, b, c)", "FClamp", "NClamp"},
      {"n = ivec4(equal(a, b))", "OpFOrdEqual", "OpFOrdNotEqual"},
      {"n = ivec4(equal(a, b))", "OpFOrd", "OpFUnord"},
      {"n = ivec4(lessThan(a, b))", "OpFOrd", "OpFUnord"},
      {"n = ivec4(lessThanEqual(a, b))", "OpFOrd", "OpFUnord"},
      {"n = ivec4(greaterThan(a, b))", "OpFOrd", "OpFUnord"},
      {"n = ivec4(greaterThanEqual(a, b))", "OpFOrd", "OpFUnord"},
      // The instruction, and not the type, says whether an integer has a sign.
      {"n = i / j", "OpSDiv", "OpShiftRightLogical"},
      {"n = ivec4(lessThan(i, j))", "OpSLess", "OpULess"},
      {"n = min(i16vec4(i), i16vec4(j))", "SMin", "UMin"},
      {"f = vec4(i)", "OpConvertSToF", "OpConvertUToF"},
  };
  for (const Replacement& each : replacements) {
    SCOPED_TRACE(each.statement + " with " + each.to);
    std::string text =
        disassembled(vulkan_spirv(with_interface("void main() { " + each.statement + "; }")));
    text.replace(text.find(each.from), each.from.size(), each.to);
    expect_exact(shader_from_spirv(assembled(text)), any_zero);
  }
}

}  // namespace
}  // namespace graycard::test

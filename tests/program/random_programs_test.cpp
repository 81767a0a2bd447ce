// The executor against the oracle's evaluator, on random programs whose invocations diverge.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "support/random_grammar.h"
#include "support/random_program.h"
#include "support/shader_runs.h"

namespace graycard::test {
namespace {

/// Values are from -1 to 1, and no operation magnifies an error but the last derivative.
constexpr double program_tolerance = 4e-6;

std::vector<Inputs> diverging_inputs(Random& random) {
  std::vector<Inputs> inputs(72);
  for (Inputs& each : inputs) {
    for (int c = 0; c < 4; ++c) {
      each.a[c] = random.real(-1, 1);
      each.i[c] = random.chance(0.8) ? random.integer(-4, 12) : random.integer(-99999, 99999);
    }
  }
  return inputs;
}

void check_program(BoundShader shader, std::uint64_t seed) {
  Random random(seed);
  std::vector<int> given(32);
  for (int& each : given) each = random.integer(-2, 5);
  if (shader.buffers.size() > 2) shader.buffers[2] = buffer_of(given);
  std::vector<Inputs> inputs = diverging_inputs(random);
  std::vector<Outputs> outputs = execute(shader, inputs);
  ASSERT_EQ(first_difference(evaluate(shader, inputs), outputs, inputs, program_tolerance), "");
  EXPECT_EQ(difference_between_targets(shader, inputs), "");

  // Alone, most branches are skipped, where in a crowd none is.
  const int alone = shader.code->program.needs_quads ? 4 : 1;
  EXPECT_EQ(first_difference(outputs, execute(shader, inputs, Simd::best, alone), inputs), "");
  for (int copies = 0; copies < 2; ++copies) {
    inputs.insert(inputs.begin(), inputs.rbegin()[0]);
    inputs.insert(inputs.begin(), Inputs{});
    outputs.insert(outputs.begin(), 2, Outputs{});
  }
  std::vector<Outputs> shifted = execute(shader, inputs, Simd::best, 36);
  std::fill_n(shifted.begin(), 4, Outputs{});
  EXPECT_EQ(first_difference(outputs, shifted, inputs), "");
}

TEST(RandomPrograms, AgreeWithTheEvaluatorOnEveryTargetAndInAnyBatch) {
  for (int seed = 0; seed < trials(100); ++seed) {
    SCOPED_TRACE(seed);
    check_program(shader_from_glsl(with_interface(random_program(seed, false))), seed);
  }
}

TEST(RandomPrograms, AgreeAfterTheOptimizerInEachVersionOfSpirv) {
  const std::vector<std::vector<std::string>> recipes = {
      {"--ssa-rewrite"},
      {"--eliminate-dead-branches", "--merge-return", "--inline-entry-points-exhaustive",
       "--private-to-local", "--scalar-replacement", "--convert-local-access-chains",
       "--ssa-rewrite", "--merge-blocks"},
      {"--ssa-rewrite", "--eliminate-dead-code-aggressive", "--redundancy-elimination",
       "--merge-blocks", "--if-conversion", "--loop-invariant-code-motion"},
      {"-O"}};
  int optimized_programs = 0;
  for (int seed = 0; seed < trials(28); ++seed) {
    SCOPED_TRACE(seed);
    const Words plain = vulkan_spirv(with_interface(random_program(~seed, true)), seed % 7);
    const Words words = optimized(plain, recipes[seed % recipes.size()]);
    if (words.empty()) continue;
    ++optimized_programs;
    ASSERT_EQ(words[1], 1U << 16 | seed % 7 << 8);
    check_program(shader_from_spirv(words), seed);
  }
  EXPECT_GT(optimized_programs, trials(28) * 9 / 10);
}

TEST(RandomPrograms, DerivativesOfInputsAreTheSameInAnyBranchAsAtTheStart) {
  const std::string slope = "(dFdx(a.x * a.y) + dFdy(a[i.x & 3])) / 4.0";
  for (int seed = 0; seed < trials(20); ++seed) {
    Random random(seed);
    const std::vector<Inputs> inputs = diverging_inputs(random);
    const auto results = [&](const std::string& leaf) {
      return execute(shader_from_glsl(with_interface(leaf + random_program(seed, false))), inputs,
                     Simd::best, 8);
    };
    EXPECT_EQ(first_difference(results("float early = " + slope + ";\n#define LEAF early"),
                               results("#define LEAF (" + slope + ")"), inputs),
              "")
        << "seed " << seed;
  }
}

TEST(RandomPrograms, DivergeAndDiscard) {
  std::size_t results = 0;
  int partly_discarded = 0;
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const BoundShader shader = shader_from_glsl(with_interface(random_program(seed, false)));
    std::set<double> distinct;
    std::set<bool> fates;
    for (const Outputs& each : execute(shader, diverging_inputs(random))) {
      distinct.insert(each.n.x + each.n.y);
      fates.insert(each.discarded);
    }
    results += distinct.size();
    partly_discarded += int{fates.size() == 2};
  }
  EXPECT_GT(results, 40U * 20);
  EXPECT_GT(partly_discarded, 1);
}

}  // namespace
}  // namespace graycard::test

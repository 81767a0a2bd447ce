// The input is a SPIR-V module. One that is accepted is run too, on zeros and without images.
#include <cstring>
#include <random>

#include "harness.h"
#include "program/executor.h"
#include "program/spirv/check.h"

namespace {

using namespace graycard;

class NoImages : public Images {
  void access(Simd /*simd*/, const ImageOperation& /*access*/, std::uint32_t /*image*/,
              std::uint32_t /*sampler*/, const ImageOperands<Lanes>& /*operands*/, int /*count*/,
              BatchColors& result) const override {
    result = {};
  }
};

void run(const Program& program) {
  constexpr int count = 4;
  const NoImages images;
  const std::vector<std::span<const std::uint8_t>> buffers(program.buffer_count,
                                                           program.loose_defaults);
  const auto executor = std::make_unique<Executor>();
  executor->bind(Simd::best, program, {buffers, &images});
  for (const Wire& wire : program.inputs) std::fill_n(executor->input(wire), count, 0.0F);
  // Waiting for the limit on an endless loop would take most of the fuzzer's time.
  int steps = 0;
  executor->run(count, [&](std::size_t /*step*/) {
    if (++steps > 20'000) throw std::bad_alloc();
  });
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::vector<std::uint32_t> words;
  fuzz::expect_success_or_error([&] { words = check_spirv({data, size}, "input"); });
  for (const Stage stage : {Stage::vertex, Stage::fragment}) {
    if (!words.empty())
      fuzz::expect_success_or_error([&] { run(make_program(words, stage, "input")); });
  }
  return 0;
}

/// Few changes of bytes leave a module valid. Most of the time, this changes one word a little, or
/// to another of the module's.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  std::minstd_rand random(seed);
  if (size < 24 || random() % 4 == 0) return LLVMFuzzerMutate(data, size, room) / 4 * 4;
  const auto any_word = [&] { return data + 4 * (5 + random() % (size / 4 - 5)); };
  std::uint8_t* target = any_word();
  std::uint32_t word = 0;
  std::memcpy(&word, random() % 3 == 0 ? any_word() : target, sizeof word);
  word += random() % 9 - 4;
  std::memcpy(target, &word, sizeof word);
  return size;
}

// The input is a suite file.
#include "harness.h"
#include "suite/suite.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace graycard;
  const std::filesystem::path file = fuzz::write_input("input.json", fuzz::as_text(data, size));
  fuzz::expect_success_or_error([&] {
    Suite suite = load_suite(file);
    filter_suite(suite, {suite.cases.back().name});
    if (suite.cases.empty()) std::abort();
  });
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  return graycard::fuzz::mutate_text(data, size, room, seed);
}

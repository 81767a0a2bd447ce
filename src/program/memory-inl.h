// The steps that read and write memory.
#if defined(GRAYCARD_PROGRAM_MEMORY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GRAYCARD_PROGRAM_MEMORY_INL_H
#undef GRAYCARD_PROGRAM_MEMORY_INL_H
#else
#define GRAYCARD_PROGRAM_MEMORY_INL_H
#endif

#include <algorithm>
#include <cstring>

#include "program/apply-inl.h"

HWY_BEFORE_NAMESPACE();
namespace graycard::HWY_NAMESPACE {

/// Sets each lane to `word_at(lane)`, from the last to the first: the result may take the register
/// of a shared operand, whose first lane is read until the end.
template <typename Function>
HWY_INLINE void set_by_lane(Machine& machine, Register result, const Function& word_at) {
  float* out = machine.at(result);
  for (int lane = machine.count - 1; lane >= 0; --lane) out[lane] = word_at(lane);
  machine.strides[result] = chunk_lanes;
}

HWY_INLINE std::span<const std::uint8_t> buffer_at(const Machine& machine, std::uint32_t number) {
  const auto& buffers = machine.bindings.buffers;
  return number < buffers.size() ? buffers[number] : std::span<const std::uint8_t>();
}

template <typename Word>
HWY_INLINE std::uint32_t read_word(std::span<const std::uint8_t> buffer, std::uint64_t address) {
  Word word = 0;
  if (address + sizeof word <= buffer.size()) std::memcpy(&word, &buffer[address], sizeof word);
  return word;
}

template <typename Word>
HWY_NOINLINE void load_from_buffer(Machine& machine, const Step& step) {
  const Lanes number = machine.lanes_of(step.operands[0]);
  const Lanes address = machine.lanes_of(step.operands[1]);
  const std::uint64_t offset = step.immediate;
  if (number.varies) {
    return set_by_lane(machine, step.result, [&](int lane) HWY_ATTR {
      return std::bit_cast<float>(read_word<Word>(buffer_at(machine, word_of(number, lane)),
                                                  word_of(address, lane) + offset));
    });
  }
  const std::span<const std::uint8_t> buffer = buffer_at(machine, word_of(number));
  if (!address.varies) {
    return fill_register(machine, step.result, read_word<Word>(buffer, word_of(address) + offset));
  }
  float* out = machine.at(step.result);
  for (int i = 0; i < machine.count; i += lanes) {
    // Neighbors often read the same bone or light.
    const std::uint32_t first = word_of(address, i);
    if (hn::AllTrue(unsigneds, as_unsigned(load(address.words + i)) == splat_unsigned(first))) {
      store(as_words(splat_unsigned(read_word<Word>(buffer, first + offset))), out + i);
      continue;
    }
    for (int lane = i; lane < i + lanes; ++lane) {
      out[lane] = std::bit_cast<float>(read_word<Word>(buffer, word_of(address, lane) + offset));
    }
  }
  machine.strides[step.result] = chunk_lanes;
}

HWY_INLINE void find_buffer_size(Machine& machine, const Step& step) {
  const Lanes number = machine.lanes_of(step.operands[0]);
  const auto size_at = [&](int lane) HWY_ATTR {
    return static_cast<std::uint32_t>(buffer_at(machine, word_of(number, lane)).size());
  };
  if (!number.varies) return fill_register(machine, step.result, size_at(0));
  set_by_lane(machine, step.result,
              [&](int lane) HWY_ATTR { return std::bit_cast<float>(size_at(lane)); });
}

HWY_INLINE void pick_register(Machine& machine, const Step& step) {
  const Lanes index = machine.lanes_of(step.operands[0]);
  const auto chosen = [&](int lane) HWY_ATTR {
    return machine.program
        ->lists[step.operands[1] + std::min(word_of(index, lane), step.immediate - 1)];
  };
  if (!index.varies) return copy_register(machine, chosen(0), step.result);
  set_by_lane(machine, step.result,
              [&](int lane) HWY_ATTR { return machine.lanes_of(chosen(lane))[lane]; });
}

/// The lanes of the local word that `lane` addresses.
HWY_INLINE float* local_word(const Machine& machine, const Step& step, const Lanes& address,
                             int lane) {
  const std::uint32_t word =
      std::min(word_of(address, lane) + step.immediate, machine.program->local_words - 1);
  return machine.locals + std::size_t{word} * batch_size;
}

HWY_INLINE void load_local(Machine& machine, const Step& step) {
  const Lanes address = machine.lanes_of(step.operands[0]);
  if (!address.varies) {
    return copy_lanes(local_word(machine, step, address, 0), true, machine, step.result);
  }
  set_by_lane(machine, step.result,
              [&](int lane) HWY_ATTR { return local_word(machine, step, address, lane)[lane]; });
}

HWY_INLINE void store_local(Machine& machine, const Step& step) {
  const Lanes address = machine.lanes_of(step.operands[0]);
  const Lanes value = machine.lanes_of(step.operands[1]);
  const Lanes mask = machine.lanes_of(step.operands[2]);
  if (address.varies) {
    for (int lane = 0; lane < machine.count; ++lane) {
      if (word_of(mask, lane) != 0) local_word(machine, step, address, lane)[lane] = value[lane];
    }
    return;
  }
  float* word = local_word(machine, step, address, 0);
  for (int i = 0; i < machine.count; i += lanes) {
    store(select_words(load_lanes(mask, i), load_lanes(value, i), load(word + i)), word + i);
  }
}

HWY_INLINE void clear_local(Machine& machine, const Step& step) {
  const std::size_t words = word_of(machine.lanes_of(step.operands[0]));
  std::fill_n(machine.locals + std::size_t{step.immediate} * batch_size, words * batch_size, 0.0F);
}

}  // namespace graycard::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// A small hash, for signatures and for choices that must look random and be the same everywhere.
#pragma once

#include <cstdint>

namespace graycard {

constexpr std::uint32_t mix_bits(std::uint32_t hash, std::uint32_t value) {
  hash = (hash ^ value) * 0x9e3779b1U;
  hash = (hash ^ hash >> 15) * 0x85ebca6bU;
  return hash ^ hash >> 13;
}

}  // namespace graycard

// Random text from a grammar, expanded from left to right so that a seed gives the same everywhere.
#pragma once

#include <cstdlib>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "support/random.h"

namespace graycard::test {

/// `$x` in a text stands for one of the choices of the rule x.
struct Rule {
  std::vector<std::string> leaves;
  /// Taken two times in three while there is depth left.
  std::vector<std::string> branches;
};

using Grammar = std::map<char, Rule>;

template <typename Value>
const Value& one_of(Random& random, const std::vector<Value>& choices) {
  return choices[random.bits() % choices.size()];
}

inline std::string expand(Random& random, const Grammar& grammar, std::string_view text,
                          int depth = 0) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '$') {
      result += text[i];
      continue;
    }
    const Rule& rule = grammar.at(text[++i]);
    const bool branches = depth > 0 && !rule.branches.empty() && random.chance(2.0 / 3);
    const std::string& choice = one_of(random, branches ? rule.branches : rule.leaves);
    result += expand(random, grammar, choice, depth - 1);
  }
  return result;
}

/// `usual` times $GRAYCARD_THOROUGH, for a longer search than the tests have time for.
inline int trials(int usual) {
  const char* factor = std::getenv("GRAYCARD_THOROUGH");
  return factor == nullptr ? usual : usual * std::atoi(factor);
}

}  // namespace graycard::test

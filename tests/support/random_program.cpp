#include "support/random_program.h"

#include <fmt/core.h>

#include <array>

#include "support/random_grammar.h"

namespace graycard::test {
namespace {

constexpr std::string_view program_globals = R"(
struct Item { int k; vec2 p; int q[2]; };
layout(std140, binding = 0) uniform Given { ivec4 given[8]; };
int g0 = 1, g1, table[20];
float h0;
#ifndef LEAF
#define LEAF a.w
#endif
)";

/// Every function has these, so any statement fits anywhere.
constexpr std::string_view program_locals = R"(
  int i2 = i0 ^ 5, i3, k0, k1, k2, few[4] = int[](i0, i1, 2, 3), many[24];
  uint u0 = uint(i1);
  float f1 = a.y;
  bool b0 = i0 < i1;
  vec3 v0 = a.xyz;
  ivec3 w0 = i.zyx;
  mat3 m0 = mat3(a.xyz, a.yzw, a.zwx);
  Item item = Item(i0, a.zw, int[](i1, 7)), items[5];
)";

Grammar program_grammar(bool stays_in_range) {
  Grammar grammar = {
      {'c', {{"0", "1", "2", "3", "5", "7", "(-1)", "(-6)", "100", "65537"}}},
      {'I',
       {{"i0", "i1", "i2", "i3", "g0", "g1", "i0", "i1", "item.k", "w0.y", "few[1]", "many[3]"},
        {"few[$4]", "many[$8 * 3]", "table[$8 + $8]", "items[$4].q[$2]", "item.q[$2]", "w0[$2]"}}},
      {'i',
       {{"$I", "$I", "$I", "$c", "k0", "k1", "k2", "i.z", "i.w", "given[0].x", "given[1].y"},
        {"($i + $i)",
         "($i - $i)",
         "($i * $i)",
         "($i ^ $i)",
         "($i & $i)",
         "($i | $i)",
         "(~$i)",
         "($i >> ($i & 7))",
         "($i << ($i & 3))",
         "($i / (($i & 7) + 1))",
         "(($i & 1023) % 7)",
         "min($i, $i)",
         "max($i, $i)",
         "($b ? $i : $i)",
         "int($b)",
         "int(u0 >> 3)",
         "$I",
         "$I",
         "given[$8][$4]",
         "bitCount($i)",
         "int(float($i & 255) * 0.25)"}}},
      {'b',
       {{"b0", "(($I & 1) == 0)", "(($I & 3) != 1)", "($I < $i)", "(given[2].x > 1)",
         "(given[2].y < k0)"},
        {"(($i & 3) == 0)", "(($i & 7) > 2)", "($i >= $i)", "($b && $b)", "($b || $b)", "(!$b)",
         "($b != $b)", "(u0 < uint($i))", "any(lessThan(w0, ivec3($i)))", "(w0.xy == ivec2($i))",
         "(float($i & 15) < 6.5)"}}},
      {'F',
       {{"f0", "f1", "h0", "v0.z", "item.p.x"}, {"v0[$2]", "m0[$2][$2 + 1]", "items[$4].p[$2]"}}},
      {'f',
       {{"$F", "$F", "a.x", "LEAF", "0.25", "(-0.7)"},
        {"(($f + $f) * 0.5)", "(($f - $f) / 2.0)", "($f * $f * 0.5)", "(-$f)", "sin($f)", "cos($f)",
         "abs($f)", "min($f, $f)", "mix($f, $f, 0.3)", "($b ? $f : $f)", "(dot($v, $v) / 6.0)",
         "(float($i & 15) / 16.0)", "tanh($f)", "(exp($f) / 3.0)", "(length($v) * 0.5)", "$F"}}},
      {'v',
       {{"v0", "a.wzy", "m0[1]", "vec3(item.p, f0)"},
        {"vec3($f, $f, $f)", "(m0 * $v / 6.0)", "($v * m0 / 6.0)", "(cross($v, $v) / 4.0)",
         "$v.zxy", "m0[$2]", "max($v, $v)", "($v * $f * 0.5)", "($b ? $v : $v)"}}},
      {'s',
       {{"$I = $i;",
         "$I += $i;",
         "$I ^= $i + 1;",
         "$I = $I * 3 + $i;",
         "$I++;",
         "g0 = g0 * 31 + $i;",
         "$F = $f;",
         "$F = $f;",
         "b0 = $b;",
         "u0 = u0 * 1664525u + uint($i);",
         "v0 = $v;",
         "v0.zx = $v.xy;",
         "w0.zy = ivec2($i, $i);",
         "m0 = transpose(m0) * m0 / 6.0;",
         "m0[$2] = $v;",
         "item = items[$4];",
         "items[$4] = item;",
         "many[$8 * 3] = $i;",
         "few[$4] = $i;",
         "table[$8] += $i;",
         "item.q = int[]($i, $i);",
         "{ int t = i0; i0 = i1; i1 = i2; i2 = t; }"}}},
  };
  // Indices below 2, 4 and 8.
  for (const char size : {'2', '4', '8'}) {
    const int mask = size - '1';
    grammar[size] = {{fmt::format("(i0 & {})", mask), fmt::format("(k0 & {})", mask),
                      fmt::format("(given[3].x & {})", mask), "1"},
                     {fmt::format("((i1 + $i) & {})", mask)}};
    if (!stays_in_range) grammar[size].leaves.emplace_back("((i2 & 31) - 8)");
  }
  return grammar;
}

class ProgramWriter {
 public:
  ProgramWriter(std::uint64_t seed, bool stays_in_range)
      : random_(seed), grammar_(program_grammar(stays_in_range)) {}

  std::string write() {
    text_ = program_globals;
    const bool differentiates = random_.chance(0.3);
    ending_ = differentiates ? "demote;" : random_.pick({"discard;", "demote;"});
    for (int count = random_.integer(0, 3); functions_ < count; ++functions_) {
      text_ += fmt::format("int fn{}(int i0, inout int i1, out float f0) {{", functions_);
      write_body("return $i;", random_.integer(3, 9));
      add("g1 += i2 + few[$4] + many[$8 * 3]; return $i; }");
    }
    // A derivative needs the quad together again, as it is after a call.
    const bool is_called = differentiates || random_.chance(0.5);
    add(is_called ? "void body() {" : "void main() {");
    add("int i0 = i.x, i1 = i.y; float f0 = a.x;");
    write_body("{ n = ivec4(g0, $i, $i, -1); f.x = $f; return; }", random_.integer(6, 24));
    add("for (k0 = 0; k0 < 8; ++k0) g1 = g1 * 7 + many[k0 * 3] + table[k0] + few[k0 & 3];");
    add("n = ivec4(g0 + g1, i0 + 3 * i1 + 5 * i2 + 7 * i3, w0.x + w0.y + w0.z + int(u0) + int(b0),"
        " item.k + item.q[0] + items[$4].q[$2]);");
    add("f = vec4((f0 + f1 + h0) / 3.0, (v0 + m0[$2] + vec3(item.p, 0)) / 3.0); }");
    if (is_called) add("void main() { body();");
    if (differentiates) add("f = vec4(dFdx(f.x), dFdyCoarse(f.y), fwidth(h0), dFdy(f.w));");
    if (is_called) add("}");
    return text_;
  }

 private:
  void add(std::string_view line) { text_ += expand(random_, grammar_, line, 2) + "\n"; }

  void write_body(std::string_view leave, int statements) {
    text_ += program_locals;
    leave_ = leave;
    calls_left_ = functions_ > 0 ? 3 : 0;
    for (budget_ = statements; budget_ > 0;) write_statement(0, false);
  }

  void write_block(int loops, bool can_break) {
    add("{");
    for (int count = random_.integer(1, 4); count > 0; --count) write_statement(loops, can_break);
    if (random_.chance(0.12)) write_jump(loops, can_break);
    add("}");
  }

  void write_jump(int loops, bool can_break) {
    const int kind = random_.integer(0, 9);
    if (kind < 4 && can_break) return add("break;");
    if (kind < 7 && loops > 0) return add("continue;");
    if (kind == 9) return add("if (($I & 7) == 3) " + ending_);
    add(kind % 2 == 0 ? leave_ : "if ($b) " + leave_);
  }

  void write_loop(int loops) {
    const auto counted = [&](const char* form) { add(fmt::format(fmt::runtime(form), loops)); };
    const int kind = random_.integer(0, 5);
    constexpr std::array heads = {"for (k{0} = 0; k{0} < ($i & 3) + 1; ++k{0})",
                                  "for (k{0} = 0; k{0} < 3; ++k{0}, $I += k{0})",
                                  "for (k{0} = given[4].x & 3; k{0} > 0; --k{0})",
                                  "k{0} = 0; while (k{0}++ < 4 && $b)",
                                  "k{0} = 0; do",
                                  "for (k{0} = 0;;) if (++k{0} > ($I & 3)) break; else"};
    counted(heads[kind]);
    write_block(loops + 1, true);
    if (kind == 4) counted("while (++k{0} < 4 && $b);");
  }

  void write_switch(int loops) {
    add("switch ($i & 7) {");
    const int cases = random_.integer(1, 4);
    const int default_place = random_.integer(0, cases);
    for (int i = 0, label = -1; i < cases; ++i) {
      if (i == default_place) add("default:");
      for (int labels = random_.integer(i == default_place ? 0 : 1, 2); labels > 0; --labels) {
        add(fmt::format("case {}:", label += random_.integer(1, 2)));
      }
      write_block(loops, true);
      if (random_.chance(0.6)) add("break;");
    }
    add("}");
  }

  void write_statement(int loops, bool can_break) {
    const int kind = --budget_ > 0 ? random_.integer(0, 15) : 15;
    if (kind < 3) {
      add("if ($b)");
      write_block(loops, can_break);
      if (kind == 0) return;
      add(kind == 1 ? "else" : "else if ($b)");
      write_block(loops, can_break);
    } else if (kind < 6 && loops < 3) {
      write_loop(loops);
    } else if (kind == 6) {
      write_switch(loops);
    } else if (kind < 9 && can_break) {
      add("if ($b) {");
      write_jump(loops, can_break);
      add("}");
    } else if (kind < 11 && calls_left_-- > 0) {
      const std::string call = fmt::format("fn{}($i, $I, $F)", random_.integer(0, functions_ - 1));
      add(kind == 9 ? "b0 = $b && " + call + " > 0;" : "$I = " + call + ";");
    } else if (kind == 11 && random_.chance(0.3)) {
      add("if (((i0 + $I) & 7) == 3) " + ending_);
    } else {
      add("$s");
    }
  }

  Random random_;
  Grammar grammar_;
  std::string text_;
  std::string ending_;  ///< How an invocation is discarded.
  std::string leave_;   ///< How the function returns.
  int functions_ = 0;
  int calls_left_ = 0;
  int budget_ = 0;
};

}  // namespace

std::string random_program(std::uint64_t seed, bool stays_in_range) {
  return ProgramWriter(seed, stays_in_range).write();
}

}  // namespace graycard::test

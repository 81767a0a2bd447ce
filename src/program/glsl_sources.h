// The texts of one GLSL shader: serves its includes to glslang, and finds the lines that a log
// blames.
#pragma once

#include <glslang/Public/ShaderLang.h>

#include <deque>

#include "program/glsl.h"

namespace graycard {

struct Complaint {
  std::string file;
  int line = 0;
  std::string cause;
  std::string log;  ///< All that glslang said.
};

class GlslSources : public glslang::TShader::Includer {
 public:
  GlslSources(const SourceText& main, const GlslOptions& options);

  /// As glslang is to read it.
  const SourceText& main() const { return texts_[0]; }

  IncludeResult* includeLocal(const char* written, const char* from, std::size_t depth) override;
  IncludeResult* includeSystem(const char* written, const char* from, std::size_t depth) override {
    return includeLocal(written, from, depth);
  }
  void releaseInclude(IncludeResult* /*result*/) override {}

  /// The first in a log of lines such as "ERROR: lit.frag:12: 'x' : undeclared identifier".
  Complaint first_complaint(const std::string& log) const;
  [[noreturn]] void fail(const Complaint& complaint) const;

 private:
  const SourceText& add(SourceText source);
  /// Without its indentation. Empty if there is no such line.
  std::string line_of(const Complaint& complaint) const;

  const GlslOptions& options_;
  std::deque<SourceText> texts_;
  std::deque<IncludeResult> results_;
  std::uint64_t bytes_ = 0;
  std::string failure_;  ///< Of the first include that failed.
};

}  // namespace graycard

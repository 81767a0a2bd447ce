// The files of a whole suite. Filters and shards choose what runs, but not whose a file is.
#pragma once

#include <set>
#include <string>
#include <string_view>

#include "core/run_files.h"
#include "suite/suite.h"

namespace graycard {

/// Such as: the mask of case "lobby".
std::string role_in(const Case& entry, std::string_view what);

/// The suite, each file that a case names, and those that its scenes name.
void add_suite_inputs(const Suite& suite, RunFiles& files);

/// The cases that may rewrite their reference: for each file, the first to render it.
std::set<const Case*> owners_of_references(const Suite& suite);

}  // namespace graycard

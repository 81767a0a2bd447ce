// A recording's steps, by docs/recordings.md.
#pragma once

#include "oracle/oracle.h"
#include "scene/recording.h"

namespace graycard::oracle {

Result render(const Recording& recording);

}  // namespace graycard::oracle

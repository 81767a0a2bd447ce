// Finds the faults under which a failed capture is legal.
#pragma once

#include "diagnose/trial.h"

namespace graycard {

/// Single faults, or pairs when none fits alone: at most three, the closest first.
Diagnosis diagnose(const Evidence& evidence);

}  // namespace graycard

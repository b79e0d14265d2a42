/* A few small flows whose answers are known, to show that a device and its driver compute rightly. */
#pragma once

#include "core/compute/compute.h"

/* Prints a line for each flow. Fails if any result is wrong: at once, unless `to_the_end` is set. */
bool self_check(Compute *compute, bool to_the_end, Error *error);

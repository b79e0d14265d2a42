/* A few small flows whose answers are known, to show that a device and its driver compute rightly. */
#pragma once

#include "core/compute/compute.h"

/* Prints a line for each flow. Fails if any result is wrong. */
bool self_check(Compute *compute, Error *error);

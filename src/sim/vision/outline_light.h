/* How the light has changed between the room as it was learnt and a new picture. */
#pragma once

#include "kernels/sim/vision/outline.h"

enum { PROBE_COUNT = PROBES_ACROSS * PROBES_DOWN };

/* Gives the share of the probes that show the room in that light. */
double outline_light_measure(const LightProbe probes[PROBE_COUNT], Lighting *lighting);

/* Estimates the global change of illumination between the background model and a new picture. */
#pragma once

#include "kernels/sim/vision/background_model.h"

enum { PROBE_COUNT = PROBES_ACROSS * PROBES_DOWN };

/* Finds each channel's gain and the sensor noise. Returns the fraction of the probes that match the background under
 * that gain. */
double illumination_estimate(const LightProbe probes[PROBE_COUNT], Illumination *illumination);

/* The range and the curve of a slider. Most keys allow far more than anyone wants, so the range lies around a typical
 * value. */
#pragma once

#include "core/scene/scene.h"

typedef struct {
    double low, high;
    double knee; /* linear below this magnitude and logarithmic above (asinh); 0 for linear throughout */
    bool is_whole;
} SliderScale;

/* For number `component` of a parameter. `usual` may be 0 or NaN. The scale holds `value`, with room beyond it where
 * the parameter has any, so that repeated drags reach every value. */
SliderScale slider_scale_for(const Parameter *parameter, const Scene *scene, int component, double usual, double value);

/* The position of a value along the slider, from 0 to 1. */
double slider_position(SliderScale scale, double value);
/* The value at a position along the slider, rounded to a few digits. */
double slider_value(SliderScale scale, double share);

double round_to_digits(double value, int digits);

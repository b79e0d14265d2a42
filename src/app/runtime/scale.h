/* Which values a slider spans. Most keys allow far more than anyone wants, so a slider lies about a usual value. */
#pragma once

#include "core/scene/scene.h"

typedef struct {
    double low, high;
    double knee; /* even below this size, and logarithmic above; 0 for even throughout */
    bool is_whole;
} Scale;

/* For number `component` of a parameter. `usual` may be 0 or NaN. The scale holds `value`, with room beyond it where
 * the parameter has any, so that repeated drags reach every value. */
Scale scale_for(const Parameter *parameter, const Scene *scene, int component, double usual, double value);

/* From 0 to 1 along the slider. */
double scale_share(Scale scale, double value);
/* Rounded to a few digits. */
double scale_value(Scale scale, double share);

double round_to_digits(double value, int digits);

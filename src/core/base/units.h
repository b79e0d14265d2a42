/* Units of measure that may follow a number, such as cm, km/h or °C. */
#pragma once

#include "core/base/error.h"

/* number in the wanted unit = scale × number as written + offset */
typedef struct {
    double scale, offset;
} Conversion;

/* Finds how to turn `written` into `wanted`, whatever their letter case. A `wanted` of "%" stands for a plain share,
 * and "" takes no unit. A difference of temperatures has no offset. A refusal names both kinds of quantity. */
bool unit_conversion(const char *written, const char *wanted, bool is_difference, Conversion *conversion, Error *error);

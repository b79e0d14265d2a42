/* Finds values that are valid, and yet probably do not say what their author meant. */
#pragma once

#include "core/base/parameter.h"

/* Whether a valid value is read with a decimal comma. */
bool value_has_decimal_comma(const Parameter *parameter, const char *text, int dimensions);

/* If a valid value is doubtful, returns true, and `doubt` says how it is read and what to write instead.
 * `among_decimal_commas` tells that other values by the same author have those. */
bool value_is_doubtful(const Parameter *parameter, const char *text, int dimensions, bool among_decimal_commas,
                       Error *doubt);

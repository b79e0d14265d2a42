/* `undine motion`: the motion from one picture file to another, as a .flo file. */
#pragma once

#include "core/base/error.h"

/* `device` counts as in compute_open. Replaces `output` if it exists. */
bool motion_between_files(const char *first, const char *second, const char *output, int device, Error *error);

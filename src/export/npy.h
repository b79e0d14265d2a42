/* NumPy's .npy files. */
#pragma once

#include "base/field.h"

/* float32, indexed [y][x] or [z][y][x], with a last index only if there are several channels. */
bool npy_write(const char *path, const Field *field, Error *error);

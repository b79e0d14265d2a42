/* NumPy's .npy files. */
#pragma once

#include "core/base/field.h"

/* float32, indexed [y][x] or [z][y][x], with a last index only if there are several channels. */
enum { NPY_HEADER_BYTES = 128 };

/* Makes the file's header. The field's values follow it just as they lie in memory. */
void npy_header(const Field *field, char header[NPY_HEADER_BYTES]);
bool npy_write(const char *path, const Field *field, Error *error);

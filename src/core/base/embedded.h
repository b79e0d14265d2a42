/* The kernels, shaders and presets that the build put into the library. */
#pragma once

#include "core/base/text.h"

typedef struct {
    const char *path; /* as in the source tree; NULL ends the list */
    const char *text;
} EmbeddedFile;

extern const EmbeddedFile embedded_files[];

/* NULL if there is no such file. */
const char *embedded_text(const char *path);

/* Appends a kernel or shader to `source`, and expands its `#include "path"` lines. Each file is included only once. */
void embedded_expand(Text *source, const char *path);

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

/* Adds a kernel or shader to `source`. A line `#include "path"` gives way to that file, the first time only. */
void embedded_expand(Text *source, const char *path);

/* USD as text: a layer for each frame, and one that joins them as value clips. */
#pragma once

#include "core/base/mesh.h"
#include "core/base/text.h"

/* Time codes are frames. */
typedef struct {
    int64_t frame;
    double fps;
} UsdTime;

/* Writes at `to`, and gives the place after it. */
char *usd_put_frame(char *to, const Mesh *mesh, UsdTime time);

/* For STEM_0000.usd up to this frame, which is `last`. The stem is a plain word. */
void usd_print_clips(Text *text, const char *stem, const Mesh *last, UsdTime time);

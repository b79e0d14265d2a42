/* USD as text: a layer for each frame, and one that joins them as value clips. */
#pragma once

#include "core/base/mesh.h"
#include "core/base/text.h"

/* Time codes are frames. */
typedef struct {
    int64_t frame;
    double fps;
} UsdTime;

/* Writes one frame's layer at `to`, and returns the end of what it wrote. */
char *usd_put_frame(char *to, const Mesh *mesh, UsdTime time);

/* Prints the layer that joins STEM_0000.usd up to this frame, whose mesh is `last`. `stem` must need no quoting. */
void usd_print_clips(Text *text, const char *stem, const Mesh *last, UsdTime time);

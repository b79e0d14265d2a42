/* The glow round bright parts: blurred at falling sizes and summed on the way back up. It is computed at a fixed
 * small size, so it looks the same, and costs the same, in a picture of any size. */
#pragma once

#include "render/gl/gl.h"

enum { BLOOM_LEVELS = 4 };

/* All zeros is a valid start. */
typedef struct {
    Texture levels[BLOOM_LEVELS]; /* the caller draws the bright light into the first */
    Texture glow;                 /* the root of a sixteenth of the light */
    GLuint shader;
} Bloom;

/* Binds the first level for drawing. `aspect` is the domain's width over its height. */
bool bloom_begin(Bloom *bloom, double aspect, Error *error);
void bloom_spread(Bloom *bloom);
void bloom_release(Bloom *bloom);

/* Bloom: the glow round bright parts. The bright light is blurred down a pyramid, and summed on the way back up. The
 * pyramid has a fixed small size, so bloom looks the same, and costs the same, in a picture of any size. */
#pragma once

#include "core/scene/view_settings.h"
#include "render/gl/shader_variant.h"

enum { BLOOM_LEVELS = 4 };

/* All zeros is a valid start. */
typedef struct {
    Texture levels[BLOOM_LEVELS]; /* the caller draws the bright light into the first */
    Texture glow;                 /* the result: sqrt(light / 16) */
    Texture halo, streaks;        /* with light shafts: the bloom alone, and their first pass */
    ShaderVariant shader, shaft_shaders[2];
} Bloom;

/* Binds the first level for drawing. `aspect` is the domain's width over its height. */
bool bloom_begin(Bloom *bloom, double aspect, const ViewSettings *view, Error *error);
/* Blurs the first level into `glow`. With light shafts, that holds them too, and both at their strengths. */
bool bloom_spread(Bloom *bloom, const ViewSettings *view, Error *error);
void bloom_release(Bloom *bloom);

/* A texture of the slopes of ripples that are finer than the solver's cells. */
#pragma once

#include "kernels/render/surface/records.h"
#include "render/render_frame.h"

/* All zeros is a valid start. */
typedef struct {
    SharedBuffer texels; /* see kernels/render/surface/ripples.cl */
    Texture texture;
    RippleLayout layout;
} Ripples;

/* `program` is a unity build that includes the kernels. The first shows the world's own ripples. The second makes a
 * repeating pattern that moves with simulated time, as the wind raises on a sea. */
bool ripples_show_field(Ripples *ripples, const RenderFrame *frame, Program *program, Error *error);
bool ripples_show_pattern(Ripples *ripples, const RenderFrame *frame, Program *program, Error *error);
void ripples_release(Ripples *ripples);

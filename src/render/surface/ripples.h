/* Ripples finer than the solver's cells: a repeating pattern of slopes, which moves with simulated time. */
#pragma once

#include "render/render_frame.h"

/* All zeros is a valid start. */
typedef struct {
    SharedBuffer texels; /* see kernels/render/surface/ripples.cl */
    Texture texture;
} Ripples;

/* `program` is a unity build that includes the kernel. */
bool ripples_update(Ripples *ripples, const RenderFrame *frame, Program *program, Error *error);
void ripples_release(Ripples *ripples);

/* Emitters that move. Each acts along the whole straight line that it has come in a step, and so leaves no gaps. */
#pragma once

#include "kernels/sim/grid/trail.h"
#include "sim/grid/mac_grid.h"

typedef struct {
    float centres[MAX_PARTS][3]; /* m; NaN for an emitter that did not act */
    float moves[MAX_PARTS][3];   /* m, in this step */
    bool starts[MAX_PARTS];      /* whether it acts in this step and did not in the last, or has jumped */
} EmitterTrails;

/* Takes the emitters as they are now, and as starting. */
void trails_reset(EmitterTrails *trails, const MacGrid *mac);
/* Once in each step, before the emitters act. */
void trails_advance(EmitterTrails *trails, const MacGrid *mac);
/* After the grid's own records. */
void trails_serialize(EmitterTrails *trails, const MacGrid *mac, Archive *archive);

/* The trail of the scene's emitter of this index, which has this shape, for cells of `cell_size` metres. */
Trail trail_of(const EmitterTrails *trails, int emitter, Shape shape, float cell_size);

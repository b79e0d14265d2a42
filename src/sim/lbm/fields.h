/* The water's fields as users get them: at cell centres, in SI units. */
#pragma once

#include "kernels/core/scene/block.h"
#include "sim/lbm/water.h"

/* A dense copy of the box of `cells` cells from `low`, which may reach anywhere: floats indexed [z][y][x][channel], of
 * which there are four (see kernels/core/scene/block.h). The buffer is the water's, and lasts until the next call. */
cl_mem water_read_block(Water *water, BlockContent content, const int low[3], const int cells[3]);

/* Over the domain. */
bool water_read_field(Water *water, FieldName name, Field *field, Error *error);
/* The same of `count` layers along z. The field of solids comes only whole. */
bool water_read_layers(Water *water, FieldName name, int first, int count, Field *field, Error *error);

typedef struct {
    double mass;      /* kg, in 2D for a metre of depth; summed in double from the cells, and all that waits in them */
    double mass_held; /* of that, what is on the account of moving obstacles */
    double mass_flying;             /* and what is in drops */
    double volume;                  /* m³, by fill */
    double max_speed;               /* m/s; NaN if the water has stopped being finite */
    double mass_entered, mass_left; /* since the start */
    int64_t liquid_updates;
} WaterTotals;

/* Waits for the device. */
WaterTotals water_totals(Water *water);

/* The liquid's fields and totals as users get them: at cell centres, in SI units. */
#pragma once

#include "kernels/core/scene/block.h"
#include "sim/lbm/lbm.h"

/* Returns a dense copy of the box of `cells` cells from `low`, which may reach beyond the domain: floats indexed
 * [z][y][x][channel], with four channels (see kernels/core/scene/block.h). The solver owns the buffer, which is
 * valid until the next call. */
cl_mem lbm_read_block(LbmSolver *lbm, BlockContent content, const int low[3], const int cells[3]);

/* Reads a field over the whole domain. */
bool lbm_read_field(LbmSolver *lbm, FieldName name, Field *field, Error *error);
/* Reads `count` layers along z. The field of solids can only be read whole. */
bool lbm_read_layers(LbmSolver *lbm, FieldName name, int first, int count, Field *field, Error *error);

/* See FluidType.read_columns. */
void lbm_read_columns(LbmSolver *lbm, cl_mem columns, double unit_speed);

typedef struct {
    double mass;                    /* kg, in 2D for a metre of depth; all there is, with the next three */
    double mass_held;               /* on account: in cells that cannot show it, and with moving obstacles */
    double mass_trapped;            /* with obstacles that have sealed liquid in or covered it */
    double mass_flying;             /* in drops of spray */
    double volume;                  /* m³, of the fill and the drops, and up to the true surface of moving obstacles */
    double max_speed;               /* m/s; NaN if the simulation has blown up */
    double mass_entered, mass_left; /* since the start */
    int64_t liquid_updates;
    int64_t clamped; /* cell updates in which a limiter acted */
} LbmTotals;

/* Waits for the device. */
LbmTotals lbm_totals(LbmSolver *lbm);
/* The test for NaN of lbm_totals, left on the device: see FluidType.flag_faults. */
void lbm_flag_faults(LbmSolver *lbm, cl_mem faults);

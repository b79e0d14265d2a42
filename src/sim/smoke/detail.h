/* Detail that is finer than the velocity's cells: added eddies, and the fields on the dye's grid that they carry. None
 * of it acts back on the flow. */
#pragma once

#include "sim/smoke/state.h"

/* Whether the dye takes detail_advect in place of the grid's own advection. */
bool detail_is_active(const Smoke *smoke);

/* Moves the eddies on by a step. It follows advect_backtrace. */
void detail_advance_eddies(Smoke *smoke);

typedef struct {
    float rates[3]; /* 1/s, at which each channel fades */
    float least[3]; /* smaller values become 0, so that a volume stays mostly empty */
    cl_mem coat;    /* or NULL; its water says how freely the field moves */
    bool is_grey, is_linear;
} DetailOptions;

/* `field` has three planes, and trades places with the carrier's spare ones. */
void detail_advect(Smoke *smoke, cl_mem *field, DetailCarrier *carrier, DetailOptions options);

void detail_carrier_release(DetailCarrier *carrier, Compute *compute);
void detail_release_eddies(Smoke *smoke);

/* One cell of the shallow water: loading, storing, and changing its flow. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/sea/sea.h"

#define SHALLOWEST 0.1f /* the least height, as a fraction of the depth at rest */

/* The elevation h - 1, the discharge q = h u, and the momentum flux S = q q / h + Π, as xx, zz and xz. */
typedef struct {
    lanes elevation, discharge[2], flux[3];
} SeaCell;

INLINE SeaCell load_sea(__global const float *at, Grid grid)
{
    SeaCell cell = {load(at)};
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        if (k < 2) cell.discharge[k] = load(at + (SEA_DISCHARGE + k) * grid.plane);
        cell.flux[k] = load(at + (SEA_FLUX + k) * grid.plane);
    }
    return cell;
}

/* Past the end of a row this writes ghost cells. That is harmless, since they are land. */
INLINE void store_sea(__global float *at, Grid grid, SeaCell cell)
{
    store(at, cell.elevation);
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        if (k < 2) store(at + (SEA_DISCHARGE + k) * grid.plane, cell.discharge[k]);
        store(at + (SEA_FLUX + k) * grid.plane, cell.flux[k]);
    }
}

/* Returns component k of the advective momentum flux q q / h. */
INLINE lanes advective_flux(SeaCell cell, int k)
{
    return cell.discharge[k == 1] * cell.discharge[k > 0] / greater(1.0f + cell.elevation, SHALLOWEST);
}

/* Returns the cell with another elevation and discharge, and the same non-equilibrium stress. */
INLINE SeaCell with_flow(SeaCell cell, lanes elevation, lanes along_x, lanes along_z)
{
    SeaCell next = {elevation, {along_x, along_z}};
    UNROLLED_FOR (int k = 0; k < 3; k++)
        next.flux[k] = cell.flux[k] - advective_flux(cell, k) + advective_flux(next, k);
    return next;
}

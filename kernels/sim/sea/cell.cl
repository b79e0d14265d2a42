/* One cell of shallow water. */
#pragma once

#include "kernels/core/compute/grid.cl"
#include "kernels/core/compute/maths.cl"
#include "kernels/sim/sea/sea.h"

#define SHALLOWEST 0.1f

typedef struct {
    lanes rise, flow[2], flux[3];
} SeaCell;

INLINE SeaCell load_sea(__global const float *at, Grid grid)
{
    SeaCell cell = {load(at)};
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        if (k < 2) cell.flow[k] = load(at + (SEA_FLOW + k) * grid.plane);
        cell.flux[k] = load(at + (SEA_FLUX + k) * grid.plane);
    }
    return cell;
}

/* Past a row's end it writes ghosts, which are land. */
INLINE void store_sea(__global float *at, Grid grid, SeaCell cell)
{
    store(at, cell.rise);
    UNROLLED_FOR (int k = 0; k < 3; k++) {
        if (k < 2) store(at + (SEA_FLOW + k) * grid.plane, cell.flow[k]);
        store(at + (SEA_FLUX + k) * grid.plane, cell.flux[k]);
    }
}

INLINE lanes carried_flux(SeaCell cell, int k)
{
    return cell.flow[k == 1] * cell.flow[k > 0] / greater(1.0f + cell.rise, SHALLOWEST);
}

/* Gives it another height and discharge, and keeps its stress. */
INLINE SeaCell with_flow(SeaCell cell, lanes rise, lanes along_x, lanes along_z)
{
    SeaCell next = {rise, {along_x, along_z}};
    UNROLLED_FOR (int k = 0; k < 3; k++) next.flux[k] = cell.flux[k] - carried_flux(cell, k) + carried_flux(next, k);
    return next;
}

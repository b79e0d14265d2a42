/* The stream of gas through an emitter; kernels/sim/grid/stream.cl has the equation. */
#pragma once

#include "kernels/sim/grid/stream.h"
#include "sim/grid/mac_grid.h"

/* For a field with cells of `cell` metres. Only a box or a sphere with a velocity and no feather has a stream. */
Stream stream_of(const MacGrid *mac, const Part *emitter, Shape shape, float cell);

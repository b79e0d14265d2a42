/* The stream of gas through an emitter; kernels/sim/grid/stream.cl has the equation. */
#pragma once

#include "kernels/sim/grid/stream.h"
#include "sim/grid/mac_grid.h"

/* For a field with cells of `cell` metres. Only a box, sphere or cylinder with a velocity and no feather has one. */
Stream stream_of(const MacGrid *mac, const Part *emitter, Shape shape, float cell);

/* Whether the shape is too thin to bring still gas up to speed, so that the whole stream needs its velocity. */
bool is_thin_for_stream(Stream stream, Shape shape, int dimensions, float cell);

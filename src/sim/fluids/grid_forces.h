/* What strokes, cameras and control particles do on the MAC grid, for smoke and the level set alike. Call these between
 * the two halves of a step. */
#pragma once

#include "sim/fluid.h"
#include "sim/grid/smoke.h"

typedef struct {
    double least_radius; /* m */
    double top_speed;    /* m/s, of the pointer, before `stir.force` scales it */
} BrushLimits;

void grid_apply_brush(Smoke *smoke, const Stroke *stroke, BrushLimits limits);
/* Along the line of sight. */
void grid_follow_camera(Smoke *smoke, const CameraInput *camera);
bool grid_apply_controls(Smoke *smoke, Control *controls, Error *error);

static inline FluidClock grid_clock(const Smoke *smoke)
{
    const double time_step = smoke->scene->smoke.time_step;
    return (FluidClock){(double)smoke->steps * time_step, time_step};
}

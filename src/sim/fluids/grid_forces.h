/* What strokes, cameras and control particles do on the MAC grid, for smoke and the level set alike. Call these between
 * the two halves of a step. */
#pragma once

#include "sim/fluid.h"
#include "sim/grid/paint.h"

typedef struct {
    double least_radius; /* m */
    double top_speed;    /* m/s, of the pointer, before `stir.force` scales it */
} BrushLimits;

/* From a pointer's stroke on the screen to a brush in the domain. */
GridStroke grid_stroke_of(const MacGrid *mac, const Stroke *stroke, BrushLimits limits);
/* The camera's motion pushes the fluid at every depth along the line of sight. */
void grid_follow_camera(MacGrid *mac, const CameraInput *camera);
/* `phi` is the level set that bounds the fluid, or NULL for a gas. */
bool grid_apply_controls(MacGrid *mac, cl_mem phi, Control *controls, Error *error);

static inline FluidClock grid_clock(const MacGrid *mac)
{
    return (FluidClock){mac_grid_time(mac), mac_grid_time_step(mac)};
}

/* From a stroke on the screen to what it does in the domain, for any solver. */
#pragma once

#include "core/scene/scene.h"
#include "kernels/core/scene/shape.h"
#include "sim/stroke.h"

/* The dye at this shade of the palette; see Stroke.shade. */
void brush_colour(const StirSettings *settings, double shade, float colour[3]);

/* The same for paint, whose colours mix as pigments. */
void brush_paint(const Scene *scene, double shade, float colour[3]);

/* A ball of liquid, in SI units. */
typedef struct {
    Shape shape;
    float velocity[3], dye[3];
} Drop;

/* What a stroke with TOOL_DROP or TOOL_POUR adds at this simulated time. `drop_radius` is in m. */
Drop brush_drop(const Scene *scene, double time, const Stroke *stroke, double drop_radius);

#include "sim/grid/stream.h"

#include <math.h>

#include "core/base/vector.h"

/* The area of a box as seen along a unit vector, over 2^(dimensions - 1). */
static double box_section(const double half_sides[3], const double direction[3], int dimensions)
{
    double sum = 0;
    for (int axis = 0; axis < dimensions; axis++) {
        double face = fabs(direction[axis]);
        for (int k = 0; k < dimensions; k++) face *= k == axis ? 1 : half_sides[k];
        sum += face;
    }
    return sum;
}

/* Each edge of a box, seen along the stream, bounds a slab. In 2D only the edges along z count. */
static void set_slabs(Stream *stream, const double half_sides[3], const double direction[3], int dimensions)
{
    for (int edge = dimensions == 3 ? 0 : 2; edge < 3; edge++) {
        double normal[3];
        vector_cross(normal, direction, (const double[3]){edge == 0, edge == 1, edge == 2});
        const double length = vector_length(normal);
        for (int axis = 0; axis < dimensions && length > 1e-6; axis++) {
            stream->normals[edge][axis] = (float)(normal[axis] / length);
            stream->half_widths[edge] += (float)(fabs(normal[axis]) / length * half_sides[axis]);
        }
    }
}

Stream stream_of(const MacGrid *mac, const Part *emitter, Shape shape, float cell)
{
    const int dimensions = mac->dimensions;
    const double speed = emitter->velocity.count ? vector_length(emitter->velocity.at) : 0;
    if (speed == 0 || emitter->feather > 0 || shape.sdf || shape.cylinder || shape.hollow > 0) return (Stream){0};
    Stream stream = {.travel = (float)(speed * mac_grid_time_step(mac))};
    /* Below this half width, the cells' coverages would not add up to the cross-section. */
    const double least = (dimensions == 3 ? 1.5 : 0.75) * cell,
                 radius = shape.radius > 0 ? fmax(shape.radius, least) : 0;
    double direction[3] = {0}, given[3] = {0}, widened[3] = {0};
    for (int axis = 0; axis < dimensions; axis++) {
        direction[axis] = emitter->velocity.at[axis] / speed;
        given[axis] = shape.half_sides[axis];
        widened[axis] = radius > 0 ? 0 : fmax(given[axis], least);
        /* The zone holds the cross-section's soft edge, and no gas may leap over it in a step. */
        const double across = sqrt(fmax(1 - direction[axis] * direction[axis], 0));
        const double reach =
            radius > 0 ? fmax(radius + cell, hypot(radius + cell / 2, stream.travel / 2))
                       : fmax(widened[axis] + across * cell, fabs(direction[axis]) * fmaxf(stream.travel / 2, cell));
        stream.ball = radius > 0 ? (float)reach : 0;
        stream.direction[axis] = (float)direction[axis];
        stream.centre[axis] = shape.centre[axis];
        stream.low[axis] = (float)fmax(shape.centre[axis] - reach, 0);
        stream.high[axis] = (float)fmin(shape.centre[axis] + reach, mac->grid.cells[axis] * mac->cell_size);
    }
    if (radius > 0) {
        /* A soft edge one cell wide adds π h² / 12 to a disc's area. */
        stream.disc = (float)(dimensions == 3 ? sqrt(radius * radius - cell * cell / 12) : radius);
        stream.strength = (float)pow(shape.radius / radius, dimensions - 1);
    } else {
        set_slabs(&stream, widened, direction, dimensions);
        stream.strength =
            (float)(box_section(given, direction, dimensions) / box_section(widened, direction, dimensions));
    }
    return stream;
}

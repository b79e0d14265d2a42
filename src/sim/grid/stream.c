#include "sim/grid/stream.h"

#include <math.h>

#include "core/base/vector.h"

static const float resolved_cells = 4; /* across a shape that brings its gas up to speed */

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

/* The area of a cylinder as seen along a unit vector, over 4: its end is an ellipse, and its side a rectangle. */
static double cylinder_section(Shape shape, const double direction[3])
{
    const int axis = shape.cylinder - 1;
    const double radius = shape.half_sides[(axis + 1) % 3], cosine = fabs(direction[axis]);
    return radius * (M_PI / 4 * radius * cosine + shape.half_sides[axis] * sqrt(fmax(1 - cosine * cosine, 0)));
}

/* Returns the radius of the shape as seen along a unit vector, or 0 if it does not look round from there. */
static double round_radius(Shape shape, const double direction[3])
{
    const bool is_end_on = shape.cylinder && fabs(direction[shape.cylinder - 1]) > 1 - 1e-6;
    return is_end_on ? shape.half_sides[shape.cylinder % 3] : shape.radius;
}

bool is_thin_for_stream(Stream stream, Shape shape, int dimensions, float cell)
{
    double least = INFINITY;
    for (int axis = 0; axis < dimensions; axis++) least = fmin(least, shape.half_sides[axis] + shape.radius);
    return 2 * least < fmaxf(resolved_cells * cell, stream.travel);
}

Stream stream_of(const MacGrid *mac, const Part *emitter, Shape shape, float cell)
{
    const int dimensions = mac->dimensions;
    const double speed = emitter->velocity.count ? vector_length(emitter->velocity.at) : 0;
    if (speed == 0 || emitter->feather > 0 || shape.sdf || shape.hollow > 0) return (Stream){0};
    Stream stream = {.travel = (float)(speed * mac_grid_time_step(mac))};
    /* Below this half width, the cells' coverages would not add up to the cross-section. */
    const double least = (dimensions == 3 ? 1.5 : 0.75) * cell;
    if (shape.radius > 0) {
        const double radius = fmax(shape.radius, least);
        stream.ball = (float)fmax(radius + cell, hypot(radius + cell / 2, stream.travel / 2));
    }
    double direction[3] = {0}, given[3] = {0}, widened[3] = {0};
    for (int axis = 0; axis < dimensions; axis++) {
        direction[axis] = emitter->velocity.at[axis] / speed;
        given[axis] = shape.half_sides[axis];
        widened[axis] = fmax(given[axis], least);
        /* The zone holds the cross-section's soft edge, and no gas may leap over it in a step. */
        const double across = sqrt(fmax(1 - direction[axis] * direction[axis], 0));
        const double reach = stream.ball > 0 ? stream.ball
                                             : fmax(widened[axis] + across * cell,
                                                    fabs(direction[axis]) * fmaxf(stream.travel / 2, cell));
        stream.direction[axis] = (float)direction[axis];
        stream.centre[axis] = shape.centre[axis];
        stream.low[axis] = (float)fmax(shape.centre[axis] - reach, 0);
        stream.high[axis] = (float)fmin(shape.centre[axis] + reach, mac->grid.cells[axis] * mac->cell_size);
    }
    const double given_radius = round_radius(shape, direction);
    if (given_radius > 0) {
        const double radius = fmax(given_radius, least);
        /* A soft edge one cell wide adds π h² / 12 to a disc's area. */
        stream.disc = (float)(dimensions == 3 ? sqrt(radius * radius - cell * cell / 12) : radius);
        stream.strength = (float)pow(given_radius / radius, dimensions - 1);
    } else {
        /* A slanting cylinder marks the stream of the box round it, and that is fainter. */
        const double section =
            shape.cylinder ? cylinder_section(shape, direction) : box_section(given, direction, dimensions);
        set_slabs(&stream, widened, direction, dimensions);
        stream.strength = (float)(section / box_section(widened, direction, dimensions));
    }
    return stream;
}

/* Fills, emitters, sinks and strokes. */
#include "kernels/smoke/paint.h"
#include "base/hash.h"
#include "base/numbers.h"
#include "smoke/phases.h"

static const char source[] = "kernels/smoke/paint.cl";
static const double beats_per_second = 7;
static const double grip = 3;        /* of a moving brush, for each radius that it travels */
static const double dwell_rate = 12; /* of a brush that stays put, 1/s */

/* A field and the cells of it that are to be painted. */
typedef struct {
    cl_mem field;
    Grid grid;
    Paint paint;
    Extent extent;
} Canvas;

static Canvas canvas_of(Smoke *smoke, Quantity quantity, const float values[3], const double low[3],
                        const double high[3])
{
    const bool is_dye = quantity == QUANTITY_DYE, is_heat = quantity == QUANTITY_HEAT;
    Canvas canvas = {is_dye    ? smoke->dye
                     : is_heat ? smoke->heat
                               : smoke->velocity,
                     is_dye ? smoke->dye_grid : smoke->grid,
                     {.staggered = !is_dye && !is_heat},
                     {0}};
    Paint *paint = &canvas.paint;
    paint->channels = is_dye ? 3 : is_heat ? 1 : smoke->dimensions;
    paint->cell_size = smoke_cell_size(smoke, canvas.grid);
    for (int channel = 0; channel < paint->channels; channel++) {
        paint->values[channel] = values[channel];
        smoke->has_dye |= is_dye && values[channel] != 0;
        smoke->has_heat |= is_heat && values[channel] != 0;
    }
    int counts[3] = {1, 1, 1};
    for (int axis = 0; axis < smoke->dimensions; axis++) {
        const double cell = paint->cell_size.at[axis], end = canvas.grid.cells[axis] + paint->staggered;
        paint->first[axis] = (int)clamp(floor(low[axis] / cell) - 1, 0, end);
        if (axis == 0) paint->first[0] -= paint->first[0] % smoke->compute->lanes;
        counts[axis] = (int)clamp(ceil(high[axis] / cell) + 2, 0, end) - paint->first[axis];
    }
    paint->width = counts[0];
    canvas.extent = (Extent){counts[0], counts[1], counts[2]};
    return canvas;
}

/* A shape that reaches a wall goes on beyond it, or the cells at the wall would count as its edge. */
static Shape through_walls(const Smoke *smoke, Shape shape, float margin)
{
    for (int axis = 0; axis < smoke->dimensions && shape.radius == 0 && shape.hollow == 0 && !shape.stencil; axis++) {
        const float cell = (float)smoke->cell_size, side = cell * (float)smoke->grid.cells[axis];
        float low = shape.centre[axis] - shape.half_sides[axis], high = shape.centre[axis] + shape.half_sides[axis];
        if (low < 0.01F * cell && high > 0) low = -margin;
        if (high > side - 0.51F * cell && low < side) high = side + margin;
        shape.centre[axis] = (low + high) / 2;
        shape.half_sides[axis] = (high - low) / 2;
    }
    return shape;
}

static bool has_own_colours(const Smoke *smoke, const Part *part)
{
    const Stencil *stencil = shapes_stencil(smoke->shapes, part);
    return part->own_colours == 1 && stencil && stencil->has_colours;
}

static void paint_shape(Smoke *smoke, Quantity quantity, const Part *part, Shape shape, const float values[3])
{
    shape = through_walls(smoke, shape, (float)(part->feather + smoke->cell_size));
    double low[3], high[3], thinnest = INFINITY;
    for (int axis = 0; axis < smoke->dimensions; axis++) {
        const double reach = shape.half_sides[axis] + shape.radius + part->feather / 2;
        low[axis] = shape.centre[axis] - reach;
        high[axis] = shape.centre[axis] + reach;
        thinnest = fmin(thinnest, reach);
    }
    Canvas canvas = canvas_of(smoke, quantity, values, low, high);
    canvas.paint.own_colours = quantity == QUANTITY_DYE && has_own_colours(smoke, part);
    const double beats = (double)smoke->steps * smoke->scene->smoke.time_step * beats_per_second;
    const Flicker flicker = {
        (float)part->flicker, (float)fmax(thinnest * (shape.stencil ? 0.15 : 1), 2 * smoke->cell_size),
        hash_mix((uint32_t)smoke->scene->domain.seed) + (uint32_t)(int64_t)beats, (float)(beats - floor(beats))};
    LAUNCH(smoke_program(smoke, source), "paint_shape", canvas.extent, canvas.field, canvas.grid, canvas.paint,
           smoke->shapes->store, shape, fmaxf((float)part->feather, canvas.paint.cell_size.at[0]), flicker);
}

static void paint_own_values(Smoke *smoke, Quantity quantity, const Part *part, Shape shape)
{
    const Numbers heat = {!isnan(part->temperature), {part->temperature - smoke->scene->smoke.ambient}};
    const Numbers white = {3, {1, 1, 1}}, *dye = !part->dye.count && has_own_colours(smoke, part) ? &white : &part->dye;
    const Numbers *given = quantity == QUANTITY_DYE ? dye : quantity == QUANTITY_HEAT ? &heat : &part->velocity;
    const float values[3] = {(float)given->at[0], (float)given->at[1], (float)given->at[2]};
    if (given->count) paint_shape(smoke, quantity, part, shape, values);
}

void paint_fills(Smoke *smoke, bool of_outline)
{
    const Parts *fills = &smoke->scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        for (Quantity quantity = QUANTITY_VELOCITY; quantity <= QUANTITY_DYE && part->outline == of_outline; quantity++)
            paint_own_values(smoke, quantity, part, shapes_find(smoke->shapes, part));
}

void paint_sources(Smoke *smoke, Quantity quantity)
{
    static const float nothing[3] = {0};
    const Scene *scene = smoke->scene;
    const double time = (double)smoke->steps * scene->smoke.time_step;
    for (const Part *part = scene->emitters.at; part < scene->emitters.at + scene->emitters.count; part++)
        if (part_acts(part, time)) paint_own_values(smoke, quantity, part, shapes_find(smoke->shapes, part));
    if (quantity == QUANTITY_VELOCITY) return;

    for (const Part *part = scene->sinks.at; part < scene->sinks.at + scene->sinks.count; part++)
        if (part_acts(part, time)) paint_shape(smoke, quantity, part, shapes_find(smoke->shapes, part), nothing);
    /* With conduction, the solve holds an obstacle's temperature on its very surface. */
    for (const Part *part = scene->obstacles.at; part < scene->obstacles.at + scene->obstacles.count; part++)
        if (quantity == QUANTITY_HEAT && scene->smoke.diffusivity == 0)
            paint_own_values(smoke, quantity, part, smoke->shapes->obstacles[part - scene->obstacles.at]);
}

static void paint_brush(Smoke *smoke, Quantity quantity, const SmokeStroke *stroke, Brush brush, const float values[3])
{
    double low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = fmin(stroke->from[axis], stroke->to[axis]) - 1.5 * brush.radius;
        high[axis] = fmax(stroke->from[axis], stroke->to[axis]) + 1.5 * brush.radius;
    }
    const Canvas canvas = canvas_of(smoke, quantity, values, low, high);
    LAUNCH(smoke_program(smoke, source), "paint_stroke", canvas.extent, canvas.field, canvas.grid, canvas.paint, brush);
}

void smoke_stroke(Smoke *smoke, const SmokeStroke *stroke)
{
    double squares = 0;
    for (int axis = 0; axis < smoke->dimensions; axis++) squares += pow(stroke->to[axis] - stroke->from[axis], 2);
    const double length = sqrt(squares);
    Brush brush = {.length = (float)length, .radius = (float)stroke->radius};
    for (int axis = 0; axis < smoke->dimensions; axis++) {
        brush.start[axis] = (float)stroke->from[axis];
        brush.direction[axis] = length > 0 ? (float)((stroke->to[axis] - stroke->from[axis]) / length) : 0;
    }
    brush.amount = (float)(grip * length / stroke->radius);
    if (stroke->pushes && length > 0) paint_brush(smoke, QUANTITY_VELOCITY, stroke, brush, stroke->velocity);

    brush.amount += (float)(dwell_rate * stroke->seconds);
    if (stroke->heat != 0) paint_brush(smoke, QUANTITY_HEAT, stroke, brush, (const float[3]){stroke->heat});
    float middle[3];
    for (int channel = 0; channel < 3; channel++) {
        middle[channel] = (stroke->dye[0][channel] + stroke->dye[1][channel]) / 2;
        brush.spread[channel] = stroke->dye[1][channel] - middle[channel];
    }
    brush.streaks = length > 0 ? stroke->streaks : 0;
    if (stroke->colours) paint_brush(smoke, QUANTITY_DYE, stroke, brush, middle);
}

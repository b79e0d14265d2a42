/* Fills, emitters, sinks and strokes. */
#include "kernels/sim/grid/paint.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "sim/grid/phases.h"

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
    if (quantity == QUANTITY_FUEL && values[0] != 0) fire_provide(smoke);
    cl_mem const fields[] = {smoke->velocity, smoke->heat, smoke->fuel, smoke->dye};
    Canvas canvas = {
        fields[quantity], is_dye ? smoke->dye_grid : smoke->grid, {.staggered = quantity == QUANTITY_VELOCITY}, {0}};
    if (!canvas.field) return canvas;
    Paint *paint = &canvas.paint;
    paint->channels = is_dye ? 3 : paint->staggered ? smoke->dimensions : 1;
    paint->cell_size = smoke_cell_size(smoke, canvas.grid);
    for (int channel = 0; channel < paint->channels; channel++) {
        paint->values[channel] = values[channel];
        smoke->has_dye |= is_dye && values[channel] != 0;
        smoke->has_heat |= is_heat && values[channel] != 0;
    }
    int counts[3] = {1, 1, 1};
    for (int axis = 0; axis < min_int(smoke->dimensions, 3); axis++) {
        const double cell = paint->cell_size.at[axis], end = canvas.grid.cells[axis] + paint->staggered;
        paint->first[axis] = (int)clamp(floor(low[axis] / cell) - 1, 0, end);
        if (axis == 0) paint->first[0] -= paint->first[0] % smoke->compute->lanes;
        counts[axis] = (int)clamp(ceil(high[axis] / cell) + 2, 0, end) - paint->first[axis];
    }
    paint->width = counts[0];
    canvas.extent = (Extent){counts[0], counts[1], counts[2]};
    return canvas;
}

Shape shape_through_walls(const Smoke *smoke, Shape shape, float margin)
{
    const bool is_block = shape.radius == 0 && shape.hollow == 0 && !shape.sdf && shape.angle == 0;
    for (int axis = 0; axis < smoke->dimensions && is_block; axis++) {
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
    const Sdf *sdf = shapes_sdf(smoke->shapes, part);
    return part->own_colours == 1 && sdf && sdf->has_colours;
}

/* The painted edge lies `growth` metres outside the shape's own. */
static void paint_grown(Smoke *smoke, Quantity quantity, const Part *part, Shape shape, float growth,
                        const float values[3])
{
    shape = shape_through_walls(smoke, shape, (float)(part->feather + 2 * smoke->cell_size));
    const double diagonal = hypotf(hypotf(shape.half_sides[0], shape.half_sides[1]), shape.half_sides[2]);
    double low[3], high[3], thinnest = INFINITY;
    for (int axis = 0; axis < smoke->dimensions; axis++) {
        const double reach = (shape.angle != 0 ? diagonal : shape.half_sides[axis]) + shape.radius + part->feather / 2 +
                             fmaxf(growth, 0);
        low[axis] = shape.centre[axis] - reach;
        high[axis] = shape.centre[axis] + reach;
        thinnest = fmin(thinnest, reach);
    }
    Canvas canvas = canvas_of(smoke, quantity, values, low, high);
    canvas.paint.own_colours = quantity == QUANTITY_DYE && has_own_colours(smoke, part);
    const double beats = (double)smoke->steps * smoke->scene->smoke.time_step * beats_per_second;
    const Flicker flicker = {(float)part->flicker, (float)fmax(thinnest * (shape.sdf ? 0.15 : 1), 2 * smoke->cell_size),
                             hash_mix((uint32_t)smoke->scene->domain.seed) + (uint32_t)(int64_t)beats,
                             (float)(beats - floor(beats))};
    LAUNCH(smoke_kernels(smoke), "paint_shape", canvas.extent, canvas.field, canvas.grid, canvas.paint,
           smoke->shapes->store, shape, fmaxf((float)part->feather, canvas.paint.cell_size.at[0]), growth, flicker);
}

/* A liquid's values reach into the air round it, or its surface would take up the air's. */
void paint_shape(Smoke *smoke, Quantity quantity, const Part *part, Shape shape, const float values[3])
{
    const bool is_liquid = smoke->scene->solver == SOLVER_LEVELSET;
    paint_grown(smoke, quantity, part, shape, is_liquid ? (float)smoke->cell_size : 0, values);
}

static void paint_own_values(Smoke *smoke, Quantity quantity, const Part *part, Shape shape)
{
    const Numbers heat = {!isnan(part->temperature), {part->temperature - smoke->scene->smoke.ambient}};
    const Numbers white = {3, {1, 1, 1}}, *dye = !part->dye.count && has_own_colours(smoke, part) ? &white : &part->dye;
    const Numbers fuel = {!isnan(part->fuel), {part->fuel}};
    const Numbers *const by_quantity[] = {&part->velocity, &heat, &fuel, dye}, *given = by_quantity[quantity];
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
    for (const Part *part = scene->pumps.at; part < scene->pumps.at + scene->pumps.count; part++)
        if (quantity == QUANTITY_VELOCITY && part_acts(part, time))
            paint_own_values(smoke, quantity, part, shapes_find(smoke->shapes, part));
    if (quantity == QUANTITY_VELOCITY || scene->solver == SOLVER_LEVELSET) return;

    for (const Part *part = scene->sinks.at; part < scene->sinks.at + scene->sinks.count; part++)
        if (part_acts(part, time)) paint_shape(smoke, quantity, part, shapes_find(smoke->shapes, part), nothing);
    for (int i = 0; i < scene->obstacles.count; i++) {
        const Part *part = &scene->obstacles.at[i];
        const Shape shape = smoke->shapes->obstacles[i];
        /* With conduction, the solve holds an obstacle's temperature on its very surface. */
        if (quantity == QUANTITY_HEAT && !isnan(part->temperature)) {
            if (scene->smoke.diffusivity == 0) paint_own_values(smoke, quantity, part, shape);
        } else if (smoke->shapes->movements[i].moves) {
            /* Blurring would let it sweep up a little in each step. */
            const Grid grid = quantity == QUANTITY_DYE ? smoke->dye_grid : smoke->grid;
            paint_grown(smoke, quantity, part, shape, -smoke_cell_size(smoke, grid).at[0] / 2, nothing);
        }
    }
}

static void paint_brush(Smoke *smoke, Quantity quantity, const SmokeStroke *stroke, Brush brush, const float values[3])
{
    double low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = fmin(stroke->from[axis], stroke->to[axis]) - 1.5 * brush.radius;
        high[axis] = fmax(stroke->from[axis], stroke->to[axis]) + 1.5 * brush.radius;
        brush.sight[axis] = quantity == QUANTITY_VELOCITY ? (float)stroke->sight[axis] : 0;
        low[axis] -= fabsf(brush.sight[axis]) * 2 * scene_longest_side(smoke->scene);
        high[axis] += fabsf(brush.sight[axis]) * 2 * scene_longest_side(smoke->scene);
    }
    const Canvas canvas = canvas_of(smoke, quantity, values, low, high);
    LAUNCH(smoke_kernels(smoke), "paint_stroke", canvas.extent, canvas.field, canvas.grid, canvas.paint, brush);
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
    const double *sight = smoke->dimensions == 3 ? stroke->sight : (const double[3]){0, 0, -1};
    double left[3];
    vector_cross(left, (const double[3]){brush.direction[0], brush.direction[1], brush.direction[2]}, sight);
    for (int axis = 0; axis < 3; axis++) brush.left[axis] = (float)left[axis];
    brush.amount = (float)(grip * length / stroke->radius);
    if (stroke->pushes && length > 0) paint_brush(smoke, QUANTITY_VELOCITY, stroke, brush, stroke->velocity);

    brush.amount += (float)(dwell_rate * stroke->seconds);
    if (stroke->heat != 0) paint_brush(smoke, QUANTITY_HEAT, stroke, brush, (const float[3]){stroke->heat});
    if (stroke->fuel != 0) paint_brush(smoke, QUANTITY_FUEL, stroke, brush, (const float[3]){stroke->fuel});
    float middle[3];
    for (int channel = 0; channel < 3; channel++) {
        middle[channel] = (stroke->dye[0][channel] + stroke->dye[1][channel]) / 2;
        brush.spread[channel] = stroke->dye[1][channel] - middle[channel];
    }
    brush.streaks = length > 0 ? stroke->streaks : 0;
    if (stroke->colours) paint_brush(smoke, QUANTITY_DYE, stroke, brush, middle);
}

#include "sim/grid/paint.h"

#include <float.h>

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/pigment.h"
#include "kernels/sim/grid/paint.h"
#include "kernels/sim/grid/planes.h"
#include "sim/grid/stream.h"
#include "sim/shapes/barriers.h"

static const double beats_per_second = 7; /* of an emitter's flicker */
/* Under a brush, a field relaxes toward the brush's values by exp(-amount). */
static const double amount_per_radius = 3;  /* that the brush travels */
static const double amount_per_second = 12; /* for all but the velocity, so that a brush at rest paints too */

/* A field and the cells of it that are to be painted. */
typedef struct {
    cl_mem field;
    Grid grid;
    Paint paint;
    Extent extent;
} PaintRegion;

/* The cells round a box in metres. The extent is empty if zeros are painted into a field that does not exist. */
static PaintRegion region_of_box(MacGrid *mac, PaintTarget target, const float values[3], const double low[3],
                                 const double high[3])
{
    PaintRegion region = {.grid = mac_grid_layout(mac, target.quantity)};
    Paint *paint = &region.paint;
    paint->staggered = target.quantity == QUANTITY_VELOCITY;
    paint->channels = target.encoding >= ENCODING_FINE_HEAT ? 1 : mac_grid_channels(mac, target.quantity);
    /* A grid whose origin lies a plane further on is that plane. */
    if (target.encoding == ENCODING_FINE_FUEL) region.grid.origin += FIRE_FUEL * region.grid.plane;
    if (target.buffer == &mac->dye) mac->dye_is_grey &= values[0] == values[1] && values[1] == values[2];
    paint->cell_size = mac_grid_cell_size(mac, region.grid);
    bool is_nonzero = false;
    for (int channel = 0; channel < min_int(paint->channels, 3); channel++) {
        paint->values[channel] = values[channel];
        is_nonzero |= values[channel] != 0;
    }
    if (is_nonzero && target.is_nonzero) *target.is_nonzero = true;
    if (is_nonzero && !*target.buffer) *target.buffer = grid_buffer(mac->compute, region.grid, paint->channels);
    region.field = *target.buffer;
    if (!region.field) return region;
    int counts[3] = {1, 1, 1};
    for (int axis = 0; axis < min_int(mac->dimensions, 3); axis++) {
        const double cell = paint->cell_size.at[axis], end = region.grid.cells[axis] + paint->staggered;
        paint->first[axis] = (int)clamp(floor(low[axis] / cell) - 1, 0, end);
        if (axis == 0) paint->first[0] -= paint->first[0] % mac->compute->lanes;
        counts[axis] = (int)clamp(ceil(high[axis] / cell) + 2, 0, end) - paint->first[axis];
    }
    paint->width = counts[0];
    region.extent = (Extent){counts[0], counts[1], counts[2]};
    return region;
}

Shape shape_through_walls(const MacGrid *mac, Shape shape, float margin)
{
    for (int axis = 0; axis < mac->dimensions && shape.hollow == 0 && shape.angle == 0; axis++) {
        if (!SHAPE_IS_BOX(shape) && axis + 1 != shape.cylinder) continue;
        const float cell = (float)mac->cell_size, side = cell * (float)mac->grid.cells[axis];
        float low = shape.centre[axis] - shape.half_sides[axis], high = shape.centre[axis] + shape.half_sides[axis];
        if (low < 0.01F * cell && high > 0) low = -margin;
        if (high > side - 0.51F * cell && low < side) high = side + margin;
        shape.centre[axis] = (low + high) / 2;
        shape.half_sides[axis] = (high - low) / 2;
    }
    return shape;
}

bool stops_at_walls(const MacGrid *mac, Shape shape, Trail trail)
{
    return mac->anchors && !shape.sdf && shape.hollow == 0 && shape.angle == 0 && trail.count == 0;
}

static bool has_own_colours(const MacGrid *mac, const Part *part)
{
    const Sdf *sdf = shapes_sdf(mac->shapes, part);
    return part->own_colours == 1 && sdf && sdf->has_colours;
}

/* The exponent by which an emitter's rate relaxes a cell in this step, or 0 for a part that sets its values at once.
 * An emitter that moves is over each cell of its trail for only a part of the step. */
static float relaxation_amount(const MacGrid *mac, const Part *part, Trail trail, double width)
{
    const double travel = (double)trail.count * glm_vec3_norm(trail.pitch);
    if (!(part->rate > 0)) return 0;
    return (float)fmax(part->rate * mac_grid_time_step(mac) * (travel > 0 ? width / (width + travel) : 1), FLT_MIN);
}

static void paint_swept_shape(MacGrid *mac, PaintTarget target, const Part *part, Shape shape, Trail trail,
                              Stream stream, float growth, const float values[3])
{
    shape = shape_through_walls(mac, shape, (float)(part->feather + 2 * mac->cell_size));
    const double diagonal = hypotf(hypotf(shape.half_sides[0], shape.half_sides[1]), shape.half_sides[2]);
    double low[3], high[3], thinnest = INFINITY;
    for (int axis = 0; axis < mac->dimensions; axis++) {
        const double reach = (shape.angle != 0 ? diagonal : shape.half_sides[axis]) + shape.radius + part->feather / 2 +
                             fmaxf(growth, 0);
        const float back = (float)trail.count * trail.pitch[axis];
        low[axis] = shape.centre[axis] - reach + fminf(back, 0);
        high[axis] = shape.centre[axis] + reach + fmaxf(back, 0);
        if (stream.travel > 0) {
            low[axis] = stream.low[axis];
            high[axis] = stream.high[axis];
        }
        thinnest = fmin(thinnest, reach);
    }
    PaintRegion region = region_of_box(mac, target, values, low, high);
    region.paint.amount = relaxation_amount(mac, part, trail, 2 * thinnest);
    region.paint.own_colours = target.buffer == &mac->dye && has_own_colours(mac, part);
    mac->dye_is_grey &= !region.paint.own_colours;
    if (region.paint.own_colours && target.encoding == ENCODING_PIGMENT) {
        region.paint.thickness = (float)part->thickness;
        for (int k = 0; k < 3; k++) region.paint.values[k] = part->dye.count ? (float)part->dye.at[k] : 1;
    }
    const double beats = mac_grid_time(mac) * beats_per_second;
    const Flicker flicker = {(float)part->flicker, (float)fmax(thinnest * (shape.sdf ? 0.15 : 1), 2 * mac->cell_size),
                             hash_mix((uint32_t)mac->scene->domain.seed) + (uint32_t)(int64_t)beats,
                             (float)(beats - floor(beats))};
    const bool has_anchors = !region.paint.staggered && !(target.quantity == QUANTITY_DYE && mac->dye_scratch);
    if ((stream.travel > 0 || growth > 0) && part->feather == 0 && stops_at_walls(mac, shape, trail))
        LAUNCH(mac_grid_solids_program(mac), "paint_near_solids", region.extent, region.field, region.grid,
               region.paint, mac->shapes->store, shape, growth, flicker, stream, shapes_barriers(mac->shapes),
               mac->anchors, (int)has_anchors);
    else
        LAUNCH(mac->kernels, "paint_shape", region.extent, region.field, region.grid, region.paint, mac->shapes->store,
               shape, trail, fmaxf((float)part->feather, region.paint.cell_size.at[0]), growth, flicker, stream);
}

void paint_grown_shape(MacGrid *mac, PaintTarget target, const Part *part, Shape shape, float growth,
                       const float values[3])
{
    paint_swept_shape(mac, target, part, shape, (Trail){0}, (Stream){0}, growth, values);
}

static float margin_of(const MacGrid *mac)
{
    return (float)(mac->options.paint_margin * mac->cell_size);
}

void paint_shape(MacGrid *mac, PaintTarget target, const Part *part, Shape shape, const float values[3])
{
    paint_grown_shape(mac, target, part, shape, margin_of(mac), values);
}

/* Which of a source's values the target takes. */
static Quantity source_quantity(PaintTarget target)
{
    if (target.encoding == ENCODING_FINE_HEAT) return QUANTITY_TEMPERATURE;
    return target.encoding == ENCODING_FINE_FUEL ? QUANTITY_FUEL : target.quantity;
}

/* Turns a colour into the values of pigment or of its coat, and leaves those of any other target. */
static void encode_paint(const MacGrid *mac, PaintTarget target, float thickness, float values[3])
{
    const float colour[3] = {values[0], values[1], values[2]};
    if (target.encoding == ENCODING_PIGMENT) {
        pigment_of(colour, values);
        for (int k = 0; k < 3; k++) values[k] *= thickness;
    } else if (target.encoding == ENCODING_COAT) {
        values[COAT_THICKNESS] = thickness;
        values[COAT_WATER] = (float)mac->scene->paint.water;
        values[COAT_SHEEN] = 0;
    }
}

static void paint_swept_part(MacGrid *mac, PaintTarget target, const Part *part, Shape shape, Trail trail,
                             Stream stream)
{
    ASSERT(target.quantity <= QUANTITY_DYE);
    const Numbers heat = {!isnan(part->temperature), .at = {part->temperature - mac->scene->smoke.ambient}};
    const Numbers white = {3, .at = {1, 1, 1}},
                  *dye = !part->dye.count && has_own_colours(mac, part) ? &white : &part->dye;
    const Numbers fuel = {!isnan(part->fuel), .at = {part->fuel}};
    const Numbers *const by_quantity[] = {&part->velocity, &heat, &fuel, dye},
                         *given = by_quantity[source_quantity(target)];
    float values[3] = {(float)given->at[0], (float)given->at[1], (float)given->at[2]};
    encode_paint(mac, target, (float)part->thickness, values);
    if (given->count) paint_swept_shape(mac, target, part, shape, trail, stream, margin_of(mac), values);
}

void paint_part(MacGrid *mac, PaintTarget target, const Part *part, Shape shape)
{
    paint_swept_part(mac, target, part, shape, (Trail){0}, (Stream){0});
}

void paint_fills(MacGrid *mac, PaintTarget target, bool of_outline)
{
    const Parts *fills = &mac->scene->fills;
    for (const Part *part = fills->at; part < fills->at + fills->count; part++)
        if (part->outline == of_outline) paint_part(mac, target, part, shapes_find(mac->shapes, part));
}

static void paint_acting(MacGrid *mac, PaintTarget target, const Parts *parts)
{
    for (const Part *part = parts->at; part < parts->at + parts->count; part++)
        if (part_acts(part, mac_grid_time(mac))) paint_part(mac, target, part, shapes_find(mac->shapes, part));
}

void paint_emitters(MacGrid *mac, const EmitterTrails *trails, PaintTarget target)
{
    const float cell = mac_grid_cell_size(mac, mac_grid_layout(mac, target.quantity)).at[0];
    for (int i = 0; i < mac->scene->emitters.count; i++) {
        const Part *part = &mac->scene->emitters.at[i];
        if (!part_acts(part, mac_grid_time(mac))) continue;
        /* A rate needs time to act. The dye of an emitter that heals is painted by sim/smoke/healing.c. */
        const bool has_rate = !isnan(part->rate);
        if (has_rate && (part->rate == 0 || mac->steps == 0)) continue;
        if (part->heals && source_quantity(target) == QUANTITY_DYE) continue;
        const Shape shape = shapes_find(mac->shapes, part);
        const Trail trail = trail_of(trails, i, shape, cell);
        /* A liquid's emitter is metered by its volume, and colours all of it. A burner must reach its temperature. */
        const bool ignites = source_quantity(target) == QUANTITY_TEMPERATURE && part->fuel > 0;
        const bool is_metered = !mac->options.paint_margin && !trail.count && !ignites && !has_rate;
        const Stream stream = is_metered ? stream_of(mac, part, shape, cell) : (Stream){0};
        const bool follows_shape =
            target.quantity == QUANTITY_VELOCITY && !is_thin_for_stream(stream, shape, mac->dimensions, cell);
        paint_swept_part(mac, target, part, shape, trail, follows_shape ? (Stream){0} : stream);
    }
    if (target.quantity == QUANTITY_VELOCITY) paint_acting(mac, target, &mac->scene->pumps);
}

static void paint_brush(MacGrid *mac, PaintTarget target, const GridStroke *stroke, Brush brush, const float values[3])
{
    double low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = fmin(stroke->from[axis], stroke->to[axis]) - 1.5 * brush.radius;
        high[axis] = fmax(stroke->from[axis], stroke->to[axis]) + 1.5 * brush.radius;
        brush.sight[axis] = target.quantity == QUANTITY_VELOCITY ? (float)stroke->sight[axis] : 0;
        low[axis] -= fabsf(brush.sight[axis]) * 2 * scene_longest_side(mac->scene);
        high[axis] += fabsf(brush.sight[axis]) * 2 * scene_longest_side(mac->scene);
    }
    const PaintRegion region = region_of_box(mac, target, values, low, high);
    LAUNCH(mac->kernels, "paint_stroke", region.extent, region.field, region.grid, region.paint, brush);
}

static double stroke_length(const MacGrid *mac, const GridStroke *stroke)
{
    double squares = 0;
    for (int axis = 0; axis < mac->dimensions; axis++) squares += pow(stroke->to[axis] - stroke->from[axis], 2);
    return sqrt(squares);
}

static Brush brush_of(const MacGrid *mac, const GridStroke *stroke, Quantity quantity)
{
    const double length = stroke_length(mac, stroke);
    Brush brush = {.length = (float)length, .radius = (float)stroke->radius};
    for (int axis = 0; axis < mac->dimensions; axis++) {
        brush.start[axis] = (float)stroke->from[axis];
        brush.direction[axis] = length > 0 ? (float)((stroke->to[axis] - stroke->from[axis]) / length) : 0;
    }
    const double *sight = mac->dimensions == 3 ? stroke->sight : (const double[3]){0, 0, -1};
    double left[3];
    vector_cross(left, (const double[3]){brush.direction[0], brush.direction[1], brush.direction[2]}, sight);
    for (int axis = 0; axis < 3; axis++) brush.left[axis] = (float)left[axis];
    brush.amount = (float)(amount_per_radius * length / stroke->radius);
    if (quantity != QUANTITY_VELOCITY) brush.amount += (float)(amount_per_second * stroke->seconds);
    return brush;
}

void paint_stroke_scalar(MacGrid *mac, PaintTarget target, const GridStroke *stroke, float value)
{
    paint_brush(mac, target, stroke, brush_of(mac, stroke, target.quantity), (const float[3]){value});
}

static void paint_colours(MacGrid *mac, const GridStroke *stroke, PaintTarget target)
{
    Brush brush = brush_of(mac, stroke, QUANTITY_DYE);
    const bool moves = stroke_length(mac, stroke) > 0, is_paint = target.encoding != ENCODING_PLAIN;
    float edges[2][3], middle[3];
    for (int edge = 0; edge < 2; edge++) {
        for (int k = 0; k < 3; k++) edges[edge][k] = stroke->dye[edge][k] / (is_paint ? stroke->thickness : 1);
        encode_paint(mac, target, stroke->thickness, edges[edge]);
    }
    for (int channel = 0; channel < 3; channel++) {
        middle[channel] = (edges[0][channel] + edges[1][channel]) / 2;
        brush.spread[channel] = edges[1][channel] - middle[channel];
    }
    mac->dye_is_grey &= brush.spread[0] == brush.spread[1] && brush.spread[1] == brush.spread[2];
    brush.streaks = moves ? stroke->streaks : 0;
    brush.bristles = moves ? stroke->bristles : 0;
    brush.splay = stroke->splay;
    brush.is_flat = is_paint;
    paint_brush(mac, target, stroke, brush, middle);
}

static void push(MacGrid *mac, const GridStroke *stroke)
{
    if (stroke->pushes && stroke_length(mac, stroke) > 0)
        paint_brush(mac, velocity_target(mac), stroke, brush_of(mac, stroke, QUANTITY_VELOCITY), stroke->velocity);
}

void paint_stroke(MacGrid *mac, const GridStroke *stroke)
{
    push(mac, stroke);
    if (stroke->colours) paint_colours(mac, stroke, dye_target(mac));
}

void paint_pigment_stroke(MacGrid *mac, const GridStroke *stroke, PaintTarget pigment, PaintTarget coat)
{
    push(mac, stroke);
    if (!stroke->colours) return;
    paint_colours(mac, stroke, pigment);
    paint_colours(mac, stroke, coat);
}

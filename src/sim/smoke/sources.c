#include "sim/smoke/sources.h"

#include <math.h>

#include "core/base/assert.h"
#include "sim/smoke/combustion.h"

static const float nothing[3] = {0};

static PaintTarget target_of(Smoke *smoke, Quantity quantity)
{
    ASSERT(quantity <= QUANTITY_DYE);
    const PaintTarget targets[] = {
        [QUANTITY_VELOCITY] = velocity_target(&smoke->mac),
        [QUANTITY_TEMPERATURE] = {QUANTITY_TEMPERATURE, &smoke->temperature, &smoke->has_heat},
        [QUANTITY_FUEL] = {QUANTITY_FUEL, &smoke->fuel, &smoke->has_heat}, /* fuel may burn, and so brings heat */
        [QUANTITY_DYE] = dye_target(&smoke->mac),
    };
    return targets[quantity];
}

/* The first fuel that is painted allocates its own plane, but not `burnt`. */
static void finish_painting(Smoke *smoke)
{
    if (smoke->fuel) combustion_allocate(smoke);
}

void smoke_apply_fills(Smoke *smoke, bool of_outline)
{
    for (Quantity quantity = QUANTITY_VELOCITY; quantity <= QUANTITY_DYE; quantity++)
        paint_fills(&smoke->mac, target_of(smoke, quantity), of_outline);
    finish_painting(smoke);
}

static void paint_sinks(MacGrid *mac, PaintTarget target)
{
    const Parts *sinks = &mac->scene->sinks;
    for (const Part *part = sinks->at; part < sinks->at + sinks->count; part++)
        if (part_acts(part, mac_grid_time(mac)))
            paint_shape(mac, target, part, shapes_find(mac->shapes, part), nothing);
}

static void paint_obstacles(MacGrid *mac, PaintTarget target)
{
    const Parts *obstacles = &mac->scene->obstacles;
    for (int i = 0; i < obstacles->count; i++) {
        const Part *part = &obstacles->at[i];
        const Shape shape = mac->shapes->obstacles[i];
        if (target.quantity == QUANTITY_TEMPERATURE && !isnan(part->temperature)) {
            /* With conduction, the temperature is a Dirichlet condition of the diffusion instead. */
            if (mac->scene->smoke.diffusivity == 0) paint_part(mac, target, part, shape);
        } else if (mac->shapes->obstacle_motions[i].moves) {
            /* Numerical diffusion leaks a little into a moving obstacle in each step, so its inside is cleared. */
            const float cell = mac_grid_cell_size(mac, mac_grid_layout(mac, target.quantity)).at[0];
            paint_grown_shape(mac, target, part, shape, -cell / 2, nothing);
        }
    }
}

void smoke_apply_sources(Smoke *smoke, Quantity quantity)
{
    const PaintTarget target = target_of(smoke, quantity);
    paint_emitters(&smoke->mac, &smoke->trails, target);
    if (quantity == QUANTITY_VELOCITY) return;
    paint_sinks(&smoke->mac, target);
    paint_obstacles(&smoke->mac, target);
    finish_painting(smoke);
}

void smoke_stroke(Smoke *smoke, const GridStroke *stroke, float heat, float fuel)
{
    paint_stroke(&smoke->mac, stroke);
    if (heat != 0) paint_stroke_scalar(&smoke->mac, target_of(smoke, QUANTITY_TEMPERATURE), stroke, heat);
    if (fuel != 0) paint_stroke_scalar(&smoke->mac, target_of(smoke, QUANTITY_FUEL), stroke, fuel);
    finish_painting(smoke);
}

#include "sim/smoke/sources.h"

#include <math.h>

#include "core/base/assert.h"
#include "sim/smoke/combustion.h"
#include "sim/smoke/healing.h"

static const float nothing[3] = {0};

enum { MAX_TARGETS = 4 };

static PaintTarget fine_target(Smoke *smoke, Encoding encoding)
{
    if (encoding == ENCODING_PIGMENT)
        return (PaintTarget){QUANTITY_DYE, &smoke->mac.dye, &smoke->mac.has_dye, encoding};
    return (PaintTarget){QUANTITY_DYE, encoding == ENCODING_COAT ? &smoke->coat : &smoke->fine_fire, NULL, encoding};
}

static PaintTarget target_of(Smoke *smoke, Quantity quantity)
{
    ASSERT(quantity <= QUANTITY_DYE);
    const PaintTarget targets[] = {
        [QUANTITY_VELOCITY] = velocity_target(&smoke->mac),
        [QUANTITY_TEMPERATURE] = {QUANTITY_TEMPERATURE, &smoke->temperature, &smoke->has_heat, ENCODING_PLAIN},
        /* Fuel may burn, and so brings heat. */
        [QUANTITY_FUEL] = {QUANTITY_FUEL, &smoke->fuel, &smoke->has_heat, ENCODING_PLAIN},
        [QUANTITY_DYE] = smoke->coat ? fine_target(smoke, ENCODING_PIGMENT) : dye_target(&smoke->mac),
    };
    return targets[quantity];
}

/* The fields on the dye's grid are all painted with the dye, once they have been advected. Returns the count. */
static int list_targets(Smoke *smoke, Quantity quantity, PaintTarget targets[MAX_TARGETS])
{
    int count = 0;
    targets[count++] = target_of(smoke, quantity);
    if (quantity == QUANTITY_DYE && smoke->coat) targets[count++] = fine_target(smoke, ENCODING_COAT);
    if (quantity == QUANTITY_DYE && smoke->fine_fire) {
        targets[count++] = fine_target(smoke, ENCODING_FINE_HEAT);
        targets[count++] = fine_target(smoke, ENCODING_FINE_FUEL);
    }
    return count;
}

/* The first fuel that is painted allocates its own plane, but not `burnt`. */
static void finish_painting(Smoke *smoke)
{
    if (smoke->fuel) combustion_allocate(smoke);
}

void smoke_apply_fills(Smoke *smoke, bool of_outline)
{
    for (Quantity quantity = QUANTITY_VELOCITY; quantity <= QUANTITY_DYE; quantity++) {
        PaintTarget targets[MAX_TARGETS];
        const int count = list_targets(smoke, quantity, targets);
        for (int i = 0; i < count; i++) paint_fills(&smoke->mac, targets[i], of_outline);
    }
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
        const bool is_fine_heat = target.encoding == ENCODING_FINE_HEAT;
        if ((target.quantity == QUANTITY_TEMPERATURE || is_fine_heat) && !isnan(part->temperature)) {
            /* With conduction, the temperature is a Dirichlet condition of the diffusion instead. */
            if (mac->scene->smoke.diffusivity == 0 || is_fine_heat) paint_part(mac, target, part, shape);
        } else if (mac->shapes->obstacle_motions[i].moves) {
            /* Numerical diffusion leaks a little into a moving obstacle in each step, so its inside is cleared. */
            const float cell = mac_grid_cell_size(mac, mac_grid_layout(mac, target.quantity)).at[0];
            paint_grown_shape(mac, target, part, shape, -cell / 2, nothing);
        }
    }
}

void smoke_apply_sources(Smoke *smoke, Quantity quantity)
{
    if (quantity == QUANTITY_DYE) healing_restore_dye(smoke);
    PaintTarget targets[MAX_TARGETS];
    const int count = list_targets(smoke, quantity, targets);
    for (int i = 0; i < count; i++) {
        paint_emitters(&smoke->mac, &smoke->trails, targets[i]);
        if (quantity == QUANTITY_VELOCITY) return;
        paint_sinks(&smoke->mac, targets[i]);
        paint_obstacles(&smoke->mac, targets[i]);
    }
    finish_painting(smoke);
}

void smoke_stroke(Smoke *smoke, const GridStroke *stroke, float heat, float fuel)
{
    if (smoke->coat)
        paint_pigment_stroke(&smoke->mac, stroke, fine_target(smoke, ENCODING_PIGMENT),
                             fine_target(smoke, ENCODING_COAT));
    else
        paint_stroke(&smoke->mac, stroke);
    if (heat != 0 && smoke->fine_fire)
        paint_stroke_scalar(&smoke->mac, fine_target(smoke, ENCODING_FINE_HEAT), stroke, heat);
    if (fuel != 0 && smoke->fine_fire)
        paint_stroke_scalar(&smoke->mac, fine_target(smoke, ENCODING_FINE_FUEL), stroke, fuel);
    if (heat != 0) paint_stroke_scalar(&smoke->mac, target_of(smoke, QUANTITY_TEMPERATURE), stroke, heat);
    if (fuel != 0) paint_stroke_scalar(&smoke->mac, target_of(smoke, QUANTITY_FUEL), stroke, fuel);
    finish_painting(smoke);
}

/* A world's figures, fields and surface, through the Fluid interface. */
#include <math.h>
#include <string.h>

#include "core/base/assert.h"
#include "sim/surface/surface.h"
#include "sim/world/state.h"
#include "sim/world/world.h"

static const char *const stat_names[STATS] = {[STAT_MAX_SPEED] = "max_speed",
                                              [STAT_MASS] = "mass",
                                              [STAT_VOLUME] = "volume",
                                              [STAT_MASS_ENTERED] = "mass_entered",
                                              [STAT_MASS_LEFT] = "mass_left",
                                              [STAT_LIQUID_UPDATES] = "liquid_updates",
                                              [STAT_SEA_LEVEL] = "sea_level",
                                              [STAT_SEA_LIMITED] = "sea_limited",
                                              [STAT_BULK_SPEED] = "bulk_speed",
                                              [STAT_MASS_HELD] = "mass_held",
                                              [STAT_MASS_TRAPPED] = "mass_trapped",
                                              [STAT_CLAMPED] = "clamped"};

/* NaN if the fluid lacks it. */
static double stat_of(Fluid *fluid, FluidStat stat, FluidStats *cache)
{
    if (!cache->is_known[stat]) fluid->type->measure(fluid, stat, cache);
    ASSERT(cache->is_known[stat] || stat != STAT_MAX_SPEED);
    return cache->is_known[stat] ? cache->values[stat] : NAN;
}

bool world_measure_cached(World *world, const char *name, FluidStats *cache, double *value, Error *error)
{
    const struct {
        const char *name;
        double value;
    } own[] = {{"solver_bytes", (double)world->compute->held_bytes},
               {"cell_size", scene_cell_size(world->scene)},
               {"steps", (double)world->steps}};
    for (size_t i = 0; i < sizeof own / sizeof *own; i++) {
        if (strcmp(name, own[i].name) != 0) continue;
        *value = own[i].value;
        return true;
    }
    for (FluidStat stat = 0; stat < STATS; stat++) {
        if (strcmp(name, stat_names[stat]) != 0) continue;
        const double found = stat_of(world->fluid, stat, cache);
        if (!cache->is_known[stat]) break;
        *value = found;
        return compute_check(world->compute, error);
    }
    return REFUSE(error, "this world has no measure \"%s\"", name);
}

bool world_measure(World *world, const char *name, double *value, Error *error)
{
    return world_measure_cached(world, name, &(FluidStats){0}, value, error);
}

bool world_check_speed(const World *world, double speed, Error *error)
{
    if (!compute_check(world->compute, error)) return false;
    return !isnan(speed) || FAIL(error, "the fluid stopped being finite (NaN) by %.4g s; %s", world_time(world),
                                 world->fluid->type->instability_cure);
}

bool world_max_speed(World *world, double *speed, Error *error)
{
    *speed = stat_of(world->fluid, STAT_MAX_SPEED, &(FluidStats){0});
    return world_check_speed(world, *speed, error);
}

bool world_read_field(World *world, FieldName name, Field *field, Error *error)
{
    if ((name == FIELD_HEIGHT || name == FIELD_CURRENT) && !scene_has(world->scene, FLUID_HEIGHT_MAP))
        return REFUSE(error, "only a [sea] has the field \"%s\"", field_name(name));
    return world->fluid->type->read_field(world->fluid, name, field, error);
}

bool world_read_layers(World *world, FieldName name, int first, int count, Field *field, Error *error)
{
    Fluid *fluid = world->fluid;
    if (!fluid->type->read_layers || name >= FIELD_SOLID)
        return REFUSE(error, "only the velocity, pressure, dye and fill of [water] come in layers");
    int cells[3];
    scene_cells(world->scene, world->scene->domain.cells, cells);
    if (first < 0 || count < 1 || count > cells[2] - first)
        return REFUSE(error, "the layers run from 0 to %d", cells[2] - 1);
    return fluid->type->read_layers(fluid, name, first, count, field, error);
}

const Mesh *world_extract_surface(World *world, Error *error)
{
    static const Mesh empty;
    Fluid *fluid = world->fluid;
    if (!scene_has(world->scene, FLUID_LIQUID) || world->scene->dimensions != 3) {
        REFUSE(error, "only a 3D liquid has a surface");
        return NULL;
    }
    if (!fluid->type->surface) return &empty;
    Surface *surface = fluid->type->surface(fluid, error);
    return surface ? surface_extract(surface, error) : NULL;
}

bool world_within_budget(const World *world, Error *error)
{
    const Fluid *fluid = world->fluid;
    return !fluid->type->check_memory || fluid->type->check_memory(fluid, error);
}

const char *world_warning(World *world)
{
    Fluid *fluid = world->fluid;
    const Scene *scene = world->scene;
    const char *warning = fluid->type->warning ? fluid->type->warning(fluid) : NULL;
    const bool may_be_empty = scene_has(scene, FLUID_LIQUID) && !scene_has(scene, FLUID_HEIGHT_MAP);
    if (warning || !may_be_empty || scene->emitters.count || stat_of(fluid, STAT_VOLUME, &(FluidStats){0}) > 0)
        return warning;
    return scene->fills.count ? "there is no water: each [fill] lies inside an obstacle or outside the walls"
                              : "there is no water: the scene has no [fill] or [emitter]";
}

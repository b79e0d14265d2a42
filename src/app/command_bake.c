/* `undine bake`: fields and figures for other programs. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/commands.h"
#include "app/interrupt.h"
#include "app/progress.h"
#include "app/show.h"
#include "base/clock.h"
#include "export/bake_folder.h"
#include "surface/surface.h"
#include "water/fields.h"

/* What a bake writes for each frame. */
typedef struct {
    bool fields[FIELD_NAMES], has_mesh;
    MeshFormat format;
    Surface *surface;
} Products;

static bool choose_fields(const Scene *scene, const char *list, bool chosen[FIELD_NAMES], Error *error)
{
    if (strcasecmp(list, "none") == 0) return true;
    while (*(list += strspn(list, ", "))) {
        char word[64];
        FieldName name;
        snprintf(word, sizeof word, "%.*s", (int)strcspn(list, ", "), list);
        list += strcspn(list, ", ");
        if (!field_find(word, &name, error)) return false;
        chosen[name] = true;
    }
    if (scene_has_liquid(scene))
        return !(chosen[FIELD_TEMPERATURE] || chosen[FIELD_FUEL]) ||
               REFUSE(error, "water has no field \"%s\"", chosen[FIELD_FUEL] ? "fuel" : "temperature");
    return !chosen[FIELD_FILL] || REFUSE(error, "smoke has no field \"fill\": it fills the whole domain");
}

/* Asked for nothing, a bake writes what most users of that scene want. */
static bool choose_products(const Options *options, const Scene *scene, Products *products, Error *error)
{
    const bool is_water = scene_has_liquid(scene), has_surface = is_water && scene->dimensions == 3;
    const char *mesh = options->mesh ? options->mesh : has_surface && !options->fields ? "ply" : "none";
    const char *fields = options->fields ? options->fields
                         : has_surface   ? "none"
                         : is_water      ? "velocity,fill"
                                         : "velocity,dye";
    products->has_mesh = strcasecmp(mesh, "none") != 0;
    if (products->has_mesh && !has_surface)
        return REFUSE(error, "--mesh needs 3D water; this scene has no surface to mesh");
    return choose_fields(scene, fields, products->fields, error) &&
           (!products->has_mesh || mesh_format_find(mesh, &products->format, error));
}

static void drop_surface(void *context)
{
    Products *products = context;
    if (products->surface) surface_destroy(products->surface);
    products->surface = NULL;
}

static bool write_products(const BakeFolder *folder, World *world, Products *products, int64_t frame, Error *error)
{
    bool good = true;
    for (FieldName name = 0; good && name < FIELD_NAMES; name++) {
        Field field = {0};
        good = !products->fields[name] || (world_read_field(world, name, &field, error) &&
                                           bake_folder_add_field(folder, name, frame, &field, error));
        free(field.values);
    }
    if (!good || !products->has_mesh || !scene_has_liquid(&world->scene) || world->scene.dimensions != 3) return good;
    if (!products->surface && !(products->surface = world_surface(world, error))) return false;
    const Mesh *mesh = surface_extract(products->surface, error);
    return mesh && bake_folder_add_mesh(folder, products->format, frame, mesh, error);
}

static void add_water_stats(Water *water, BakeStats *stats)
{
    const WaterTotals totals = water_totals(water);
    stats->mass = totals.mass;
    stats->mass_entered = totals.mass_entered;
    stats->mass_left = totals.mass_left;
    stats->volume = totals.volume;
    stats->liquid_updates = totals.liquid_updates;
    stats->time_step = water->time_step;
}

/* A level set keeps no tally of what enters and leaves, so those columns hold NaN. */
static void add_levelset_stats(World *world, int64_t steps, BakeStats *stats)
{
    stats->volume = world_liquid_volume(world);
    stats->mass = stats->volume * world->scene.smoke.density;
    stats->liquid_updates +=
        llround((double)steps * stats->volume / pow(world->smoke->cell_size, world->scene.dimensions));
    stats->time_step = world_time_step(world);
    stats->mass_entered = stats->mass_left = NAN;
}

static bool bake_frames(Show *show, const BakeFolder *folder, Products *products, int64_t last, Error *error)
{
    Progress progress = progress_begin(last);
    BakeStats stats = {0};
    bool good = true;
    for (; good && stats.frame <= last; stats.frame++) {
        const double start = clock_seconds();
        good = show_run_to(show, (double)stats.frame / show->options->fps, &stats.max_speed, error) &&
               (!interrupted() || FAIL(error, "interrupted; %s holds %lld of %lld frames", folder->path,
                                       (long long)stats.frame, (long long)last + 1));
        if (show->steps > stats.steps) stats.solver_seconds += clock_seconds() - start;
        if (show->world->scene.solver == SOLVER_LEVELSET)
            add_levelset_stats(show->world, show->steps - stats.steps, &stats);
        stats.steps = show->steps;
        stats.time = show->simulated_seconds;
        stats.solver_bytes = show->compute->held_bytes;
        if (show->world->water) add_water_stats(show->world->water, &stats);
        good = good && write_products(folder, show->world, products, stats.frame, error) &&
               bake_folder_add_stats(folder, &stats, error);
        progress_tell(&progress, stats.frame);
    }
    progress_end(&progress);
    return good;
}

bool command_bake(const Options *options, Error *error)
{
    Show show;
    BakeFolder folder = {.stats_file = -1};
    Products products = {0};
    bool good = show_load(&show, options, error) && choose_products(options, show.first_scene, &products, error) &&
                bake_folder_check(options->output, options->overwrite, error);
    show.before_world_ends = (Task){drop_surface, &products};
    const int64_t last = good ? show_frame_count(&show) : 0;
    good = good && show_build(&show, error) && show_check_camera(&show, error) &&
           bake_folder_open(&folder, options->output, scene_has_liquid(&show.world->scene), error) &&
           show_begin(&show, error) && bake_frames(&show, &folder, &products, last, error);
    drop_surface(&products);
    bake_folder_close(&folder);
    return show_close(&show, good, error);
}

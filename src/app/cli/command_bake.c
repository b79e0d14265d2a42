/* `undine bake`: fields and figures for other programs. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/cli/bake.h"
#include "app/cli/commands.h"
#include "app/cli/progress.h"
#include "core/base/clock.h"
#include "core/scene/spray_rules.h"
#include "io/devices/choice.h"
#include "io/system/interrupt.h"

static bool has_surface(const Scene *scene)
{
    return scene_has(scene, FLUID_LIQUID) && scene->dimensions == 3;
}

static bool check_field(const Scene *scene, FieldName name, Error *error)
{
    const bool is_of_height_map = name == FIELD_HEIGHT || name == FIELD_CURRENT;
    const bool is_liquid = scene_has(scene, FLUID_LIQUID);
    if (!scene_has(scene, is_of_height_map ? FLUID_HEIGHT_MAP : FLUID_VOLUME_FIELDS))
        return REFUSE(error, "this scene has no field \"%s\": height and current are a sea's, and its only ones",
                      field_name(name));
    if ((name == FIELD_TEMPERATURE || name == FIELD_FUEL) && !scene_has(scene, FLUID_TEMPERATURE))
        return REFUSE(error, "%s has no field \"%s\"", is_liquid ? "water" : "this fluid", field_name(name));
    return name != FIELD_FILL || is_liquid || REFUSE(error, "smoke has no field \"fill\": it fills the whole domain");
}

static bool choose_fields(const Scene *scene, const char *list, bool chosen[FIELD_NAMES], Error *error)
{
    if (strcasecmp(list, "none") == 0) return true;
    while (*(list += strspn(list, ", "))) {
        char word[64];
        FieldName name;
        snprintf(word, sizeof word, "%.*s", (int)strcspn(list, ", "), list);
        list += strcspn(list, ", ");
        if (!field_find(word, &name, error) || !check_field(scene, name, error)) return false;
        chosen[name] = true;
    }
    return true;
}

static const char *default_fields(const Scene *scene)
{
    if (has_surface(scene)) return "none";
    if (!scene_has(scene, FLUID_VOLUME_FIELDS)) return scene_has(scene, FLUID_HEIGHT_MAP) ? "height,current" : "none";
    return scene_has(scene, FLUID_LIQUID) ? "velocity,fill" : "velocity,dye";
}

/* Without --fields and --mesh, a bake writes what most users of that scene want. */
static bool choose_outputs(Bake *bake, Error *error)
{
    const Options *options = bake->show.options;
    const Scene *scene = bake->show.first_scene;

    const char *mesh = options->mesh ? options->mesh : has_surface(scene) && !options->fields ? "ply" : "none";
    const char *fields = options->fields ? options->fields : default_fields(scene);
    bake->has_mesh = strcasecmp(mesh, "none") != 0;
    if (bake->has_mesh && !has_surface(scene))
        return REFUSE(error, "--mesh needs 3D water; this scene has no surface to mesh");
    if (!bake->has_mesh && (options->smooth || options->preview))
        return REFUSE(error, "--smooth and --preview need a --mesh");
    return choose_fields(scene, fields, bake->fields, error) &&
           (!bake->has_mesh || mesh_format_find(mesh, &bake->writer.format, error));
}

static bool take_mesh(Bake *bake, const char *what, MeshCopy *copy, Error *error)
{
    undine_mesh *mesh;
    if (!CALL(error, undine_world_mesh, bake->show.handle, what, &mesh)) return false;
    *copy = mesh->copy;
    mesh->copy = (MeshCopy){0};
    undine_mesh_destroy(&mesh);
    return true;
}

static bool take_meshes(Bake *bake, BakeFrame *frame, Error *error)
{
    const Scene *first = bake->show.first_scene, *scene = world_scene(bake->show.world);
    if (!bake->has_mesh || !has_surface(scene)) return true;
    const bool has_spray = scene_has(first, FLUID_SPRAY) && (first->spray.drops > 0 || scene_has_whitewater(first));
    frame->preview_side = bake->show.options->preview * scene_cell_size(scene);
    return take_mesh(bake, "surface", &frame->meshes[SERIES_SURFACE], error) &&
           (!has_spray || (take_mesh(bake, "drops", &frame->meshes[SERIES_DROPS], error) &&
                           take_mesh(bake, "foam", &frame->meshes[SERIES_FOAM], error)));
}

static bool take_field(const Show *show, FieldName name, Field *field, Error *error)
{
    int shape[4];
    if (!CALL(error, undine_world_read, show->handle, field_name(name), shape, NULL, 0)) return false;
    *field = (Field){world_scene(show->world)->dimensions, {shape[0], shape[1], shape[2]}, shape[3], NULL};
    return field_allocate(field, error) &&
           CALL(error, undine_world_read, show->handle, field_name(name), shape, field->values, SIZE_MAX);
}

static bool hand_over_frame(Bake *bake, Error *error)
{
    BakeFrame frame = {.stats = bake->stats};
    bool good = true;
    const Communicator *communicator = bake->show.options->communicator;
    for (FieldName name = 0; good && name < FIELD_NAMES; name++) {
        const bool is_shared = communicator && name < FIELD_SOLID && bake->show.first_scene->dimensions == 3;
        good = !bake->fields[name] || (is_shared ? bake_write_in_layers(bake, name, error)
                                                 : take_field(&bake->show, name, &frame.fields[name], error));
    }
    good = good && take_meshes(bake, &frame, error) &&
           (!communicator_is_root(communicator) || async_writer_add(&bake->writer, &frame, error));
    bake_frame_free(&frame);
    return good;
}

/* NaN where the solver has no such measure. */
static double measure(const Show *show, const char *name)
{
    double value;
    return undine_world_measure(show->handle, name, &value, NULL) == UNDINE_OK ? value : NAN;
}

static void update_stats(Bake *bake)
{
    const Show *show = &bake->show;
    BakeStats *stats = &bake->stats;
    const Scene *scene = world_scene(show->world);
    Communicator *communicator = show->options->communicator;
    stats->mass = measure(show, "mass");
    stats->mass_entered = measure(show, "mass_entered");
    stats->mass_left = measure(show, "mass_left");
    stats->mass_held = measure(show, "mass_held");
    stats->mass_trapped = measure(show, "mass_trapped");
    stats->clamped = measure(show, "clamped");
    stats->volume = measure(show, "volume");
    /* A liquid that does not count its cell updates is taken to have updated its present volume in each step. */
    const double updates = measure(show, "liquid_updates");
    if (!isnan(updates))
        stats->liquid_updates = llround(updates);
    else if (scene_has(scene, FLUID_LIQUID))
        stats->liquid_updates += llround((double)(show->steps - stats->steps) * fmax(stats->volume, 0) /
                                         pow(scene_cell_size(scene), scene->dimensions));
    stats->time_step = undine_world_time_step(show->handle);
    stats->steps = show->steps;
    stats->time = show->simulated_seconds;
    stats->solver_bytes = (size_t)communicator_max(communicator, measure(show, "solver_bytes"));
    stats->wait_seconds = communicator_sum(communicator, bake->wait_seconds) / (communicator ? communicator->size : 1);
    stats->bytes_sent = communicator_sum(communicator, bake->bytes_sent);
    stats->imbalance =
        communicator && communicator->mean_work > 0 ? communicator->most_work / communicator->mean_work : 1;
}

static bool bake_frame(Bake *bake, int64_t last, Error *error)
{
    Show *show = &bake->show;
    BakeStats *stats = &bake->stats;
    const Communicator *communicator = show->options->communicator,
                       before = communicator ? *communicator : (Communicator){0};
    const double start = clock_seconds();
    if (!show_run_to(show, (double)stats->frame / show->options->fps, &stats->max_speed, error)) return false;
    if (show->steps > stats->steps) stats->solver_seconds += clock_seconds() - start;
    if (communicator && show->steps > stats->steps) {
        bake->wait_seconds += communicator->wait_seconds - before.wait_seconds;
        bake->bytes_sent += communicator->bytes_sent - before.bytes_sent;
    }
    if (interrupted())
        return bake_write_checkpoint(bake, error) &&
               FAIL(error, "interrupted; %s holds %lld of %lld frames, and --resume goes on", show->options->output,
                    (long long)stats->frame, (long long)last + 1);
    update_stats(bake);
    if (!hand_over_frame(bake, error)) return false;
    /* The first frame's checkpoint tells --resume whose frames these are, and the last one lets a bake be made longer.
     */
    const bool is_due = interrupt_take_request() || stats->frame == 0 || stats->frame == last ||
                        clock_seconds() - bake->last_checkpoint >= show->options->checkpoint;
    if (stats->frame > 0) choice_forbid_restart(); /* which would delete the frames so far */
    stats->frame++;
    return !communicator_any(show->options->communicator, is_due) || bake_write_checkpoint(bake, error);
}

static bool bake_frames(Bake *bake, int64_t last, Error *error)
{
    const int64_t first = bake->stats.frame;
    Progress progress = progress_begin(last - first);
    bool good = true;
    bake->last_checkpoint = clock_seconds();
    while (good && bake->stats.frame <= last) {
        good = bake_frame(bake, last, error);
        progress_update(&progress, bake->stats.frame - 1 - first);
    }
    progress_end(&progress);
    return good;
}

static bool check_mpi_support(const Options *options, const Scene *scene, Error *error)
{
    if (!options->communicator) return true;
    if (!scene_has(scene, FLUID_DISTRIBUTED))
        return REFUSE(error, "only [water] is shared among ranks; bake this scene without mpirun");
    return !(options->camera || options->sound || options->replay || options->save_input) ||
           REFUSE(error, "a bake with a camera, sound or saved input cannot be shared among ranks; leave mpirun out");
}

/* Only the first rank writes. */
static bool lock_folder(Bake *bake, Error *error)
{
    const Options *options = bake->show.options;
    return !communicator_is_root(options->communicator) ||
           bake_folder_lock(&bake->lock, options->output, options->overwrite || options->resume, error);
}

static bool open_folder(Bake *bake, Error *error)
{
    const Options *options = bake->show.options;
    return !communicator_is_root(options->communicator) ||
           (bake_folder_open(&bake->writer.folder, options->output,
                             scene_has(world_scene(bake->show.world), FLUID_LIQUID), bake->stats.frame, error) &&
            async_writer_start(&bake->writer, error));
}

bool command_bake(const Options *options, Error *error)
{
    Bake bake = {.writer = {.folder.stats_file = -1, .fps = options->fps, .smoothing = options->smooth}};
    Show *show = &bake.show;
    bool good = bake_load_scene(&bake, options, error);
    good = good && choose_outputs(&bake, error) && check_mpi_support(options, show->first_scene, error) &&
           (!communicator_is_root(options->communicator) ||
            bake_folder_check(options->output, options->overwrite || options->resume, error));
    /* If another rank has failed, this one ends quietly and leaves the message to that one. */
    if (communicator_any(options->communicator, !good) && good) return show_close(show, true, error);
    const int64_t last = good ? show_frame_count(show) : 0;
    good = good && show_build(show, error) && show_check_camera(show, error) && lock_folder(&bake, error) &&
           (!options->resume || bake_resume(&bake, error)) && open_folder(&bake, error) && show_begin(show, error) &&
           bake_frames(&bake, last, error);
    async_writer_stop(&bake.writer);
    if (bake.lock.is_held) good = bake_folder_end(options->output, good, error);
    write_lock_release(&bake.lock);
    return show_close(show, good, error);
}

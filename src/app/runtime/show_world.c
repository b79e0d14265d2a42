#include "app/runtime/show_world.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/remembered_quality.h"
#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/scene/sections.h"
#include "io/system/log.h"
#include "io/video/image.h"
#include "io/video/panorama.h"

enum { MAX_FADE_STEPS = 12 }; /* in one step of the new world */

static bool check_panorama(const char *path, Error *error)
{
    Panorama panorama;
    if (!panorama_read(path, &panorama, error)) return false;
    if (panorama.mended > 0)
        log_note("%s has %ld values that are negative, infinite or not a number; they count as black or as very bright",
                 path, panorama.mended);
    free(panorama.rgb);
    return true;
}

bool show_check_files(const Scene *scene, Error *error)
{
    if (look_environment(&scene->look) == ENVIRONMENT_FILE && !check_panorama(scene->look.environment, error))
        return false;
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++) {
        Picture picture = {0};
        if (layer->picture[0] && !image_read(layer->picture, &picture, error)) return false;
        free(picture.rgba);
    }
    for (int i = 0; i < scene->control_count; i++) {
        Scene *run = scene->controls[i].run[0] ? recording_load(scene, &scene->controls[i], error) : NULL;
        if (scene->controls[i].run[0] && !run) return false;
        free(run);
    }
    Text warnings = {0};
    const bool good = shapes_check(scene, image_read_shape, &warnings, error);
    for (char *rest = warnings.chars, *line; (line = strsep(&rest, "\n")) && *line;) log_note("%s", line);
    free(warnings.chars);
    return good;
}

int quality_mode_level(QualityMode mode)
{
    static const int levels[] = {[QUALITY_AUTO] = RUNG_MEDIUM,
                                 [QUALITY_LOW] = RUNG_LOW,
                                 [QUALITY_MEDIUM] = RUNG_MEDIUM,
                                 [QUALITY_HIGH] = RUNG_HIGH,
                                 [QUALITY_ULTRA] = RUNG_ULTRA};
    return levels[mode];
}

static bool sets_grid(const Options *options, const Scene *scene)
{
    for (int i = 0; i < options->setting_count; i++) {
        char name[ADDRESS_SIZE];
        Address address;
        Error unknown;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(options->settings[i], "= "), options->settings[i]);
        if (!scene_find(scene, name, &address, &unknown)) continue;
        const size_t offset = address.member_offset + address.parameter->offset;
        if (offset == offsetof(Scene, domain.cells) || offset == offsetof(Scene, smoke.dye_cells)) return true;
    }
    return false;
}

/* A bake has no picture, so it takes the largest. */
static Quality ladder_quality(const Show *show, const Scene *scene, int level)
{
    int size[2] = {LARGEST_PICTURE_WIDTH, LARGEST_PICTURE_HEIGHT};
    if (show->options->command != COMMAND_BAKE) options_picture_size(show->options, scene, size);
    return quality_for_scene(scene, level, show->picture_size[0] ? show->picture_size : size);
}

Quality show_quality_for(const Show *show, const Scene *scene, Quality proposed)
{
    if (show->quality_mode != QUALITY_AUTO)
        proposed = ladder_quality(show, scene, quality_mode_level(show->quality_mode));
    if (sets_grid(show->options, scene)) proposed.cells = proposed.dye_cells = 1;
    return proposed;
}

Quality show_quality_at(const Show *show, const Scene *scene, int level)
{
    return show_quality_for(show, scene, ladder_quality(show, scene, level));
}

bool show_adapts(const Show *show)
{
    return show->quality_mode == QUALITY_AUTO && !show->replay;
}

int show_starting_level(const Show *show, const Scene *scene)
{
    const int level = show->adaptive.level;
    if (!show_adapts(show)) return level;
    /* An edit of the scene that plays keeps its rung. */
    const bool is_alike = show->world && world_compute(show->world) == show->compute &&
                          scene_cost_key(scene) == scene_cost_key(world_written_scene(show->world));
    if (is_alike) return level;
    const int remembered = show->remembers ? rung_recall(scene, &show->compute->device, show->remembers) : -1;
    return remembered >= 0 ? remembered : min_int(level, RUNG_HIGH);
}

static WorldRequest request_for(const Show *show, const Scene *scene, Quality quality)
{
    const Options *options = show->options;
    return (WorldRequest){.scene = scene,
                          .quality = quality,
                          .screen_aspect = show->screen_aspect,
                          .measures_motion = options->osc_out || options->link || options->link_listen,
                          .has_camera = show->camera || scene->camera.use};
}

typedef struct {
    WorldRequest request;
    Compute *compute;
    undine_world *world;
    Error *error;
} WarmUp;

static void warm_up(void *context)
{
    WarmUp *job = context;
    job->world = world_request_fulfil(&job->request, job->compute, job->error);
}

static undine_world *tell_warning(undine_world *world)
{
    const char *warning = undine_world_warning(world);
    if (warning) log_note("%s", warning);
    return world;
}

undine_world *show_create_world(Show *show, const Scene *scene, Quality quality, Error *error)
{
    WarmUp job = {request_for(show, scene, quality), show->compute, NULL, error};
    background_compile((Callback){warm_up, &job}, show->compute, show->while_compiling);
    return tell_warning(job.world);
}

void show_drop_standby(Show *show)
{
    undine_world *world = standby_take(&show->standby, show->while_compiling);
    if (world) show_release_world(show, world->world);
    undine_world_destroy(&world);
}

bool show_can_prepare(const Show *show)
{
    return !show->fade.world && !standby_is_busy(&show->standby);
}

bool show_prepare_scene(Show *show, const Scene *scene, Error *error)
{
    ASSERT(show_can_prepare(show));
    const int level = show_starting_level(show, scene);
    const WorldRequest request = request_for(show, scene, show_quality_at(show, scene, level));
    if (standby_matches(&show->standby, show->compute, &request)) return true;
    show_drop_standby(show);
    return standby_start(&show->standby, show->compute, request, level, show_check_files, error);
}

undine_world *show_take_standby(Show *show, const Scene *scene, Quality quality)
{
    const WorldRequest request = request_for(show, scene, quality);
    return standby_matches(&show->standby, show->compute, &request)
               ? tell_warning(standby_take(&show->standby, show->while_compiling))
               : NULL;
}

undine_world *show_create_first_world(Show *show, Error *error)
{
    const Scene *scene = show->first_scene;
    const int level = show_starting_level(show, scene);
    if (level != show->adaptive.level) {
        const Quality quality = show_quality_at(show, scene, level);
        undine_world *world = show_create_world(show, scene, quality, error);
        if (world) {
            show->quality = quality;
            show->adaptive = adaptive_quality_begin(level);
            return world;
        }
        /* What fitted once may not fit today, and must not end every start. */
        rung_remember(scene, &show->compute->device, show->remembers, RUNG_MEDIUM);
        if (error->status != STATUS_BAD_INPUT) return NULL;
    }
    return show_create_world(show, scene, show->quality, error);
}

void show_release_world(Show *show, const World *world)
{
    show->ending = world;
    if (show->before_world_ends.run) show->before_world_ends.run(show->before_world_ends.context);
}

static void end_fade(Show *show)
{
    if (show->fade.world) show_release_world(show, show->fade.world);
    undine_world_destroy(&show->fade.handle);
    show->fade = (CrossFade){0};
}

/* A world from the standby brings its Compute along. */
static void follow_compute(Show *show)
{
    Compute *compute = world_compute(show->world);
    if (compute != show->standby.compute) return;
    compute_wait(show->compute, "changing the scene");
    compute->timing = show->compute->timing;
    show->compute->timing = false;
    show->standby.compute = show->compute;
    show->compute = compute;
    if (show->finder) finder_thread_send_to(show->finder, compute);
}

void show_replace_world(Show *show, undine_world *handle, double fade_seconds)
{
    ASSERT(handle && handle != show->handle);
    /* Only two worlds are drawn. Amid a fade, the one that shows more goes on fading from where it is. */
    const double share = show_fade_share(show);
    if (share > 0.5) {
        show_release_world(show, show->world);
        undine_world_destroy(&show->handle);
        show->fade.played -= show->seconds - show->fade.start;
    } else {
        end_fade(show);
        show->fade = (CrossFade){show->handle, show->world, .pixel_scale = show->quality.pixels};
    }
    show->fade.start = show->seconds;
    show->fade.seconds = fade_seconds;
    show->fade.first_share = share > 0 ? fmax(share, 1 - share) : 1;
    if (!show->is_drawn || fade_seconds == 0) end_fade(show);
    show->handle = handle;
    show->world = handle->world;
    follow_compute(show);
    if (show->is_drawn) world_prepare_for_drawing(show->world);
}

/* The fading world is seen only for a moment, so it may fall behind, and its failures are ignored. */
void show_step_fade(Show *show)
{
    CrossFade *fade = &show->fade;
    for (int steps = 0; steps < MAX_FADE_STEPS && fade->played < show->seconds - show->lead - fade->start; steps++) {
        undine_world_queue_step(fade->handle, NULL);
        fade->played += undine_world_time_step(fade->handle) / world_scene(fade->world)->domain.time_scale;
    }
    if (show_fade_share(show) == 0) end_fade(show);
}

double show_fade_share(const Show *show)
{
    if (!show->fade.world) return 0;
    const double left = clamp(1 - (show->seconds - show->lead - show->fade.start) / show->fade.seconds, 0, 1);
    return show->fade.first_share * left * left * (3 - 2 * left);
}

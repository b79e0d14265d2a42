#include "app/runtime/show_quality.h"

#include <stdlib.h>

#include "app/runtime/show_camera.h"
#include "app/runtime/show_events.h"
#include "app/runtime/show_world.h"

static bool apply_level(Show *show, int level, Error *error)
{
    const Quality quality = show_quality_for(show, world_written_scene(show->world), quality_at(level));
    return quality_same(quality, show->quality) ||
           show_apply(show, (Event){.kind = EVENT_QUALITY, .quality = quality}, error);
}

bool show_choose_quality(Show *show, QualityMode mode, Error *error)
{
    const QualityMode before = show->quality_mode;
    const int level = mode == QUALITY_AUTO ? show->adaptive.level : quality_mode_level(mode);
    show->quality_mode = mode;
    const bool taken = apply_level(show, level, error);
    if (taken) show->adaptive = adaptive_quality_begin(level);
    if (!taken) show->quality_mode = before;
    return taken;
}

bool show_adapt_quality(Show *show, double load, double seconds, Error *error)
{
    if (show->quality_mode != QUALITY_AUTO || show->replay || show->fade.world) return true;
    const int before = show->adaptive.level, level = adaptive_quality_update(&show->adaptive, load, seconds);
    if (level == before || apply_level(show, level, error)) return true;
    if (error->status != STATUS_BAD_INPUT) return false;
    adaptive_quality_refused(&show->adaptive);
    return true;
}

bool show_choose_device(Show *show, int device, Error *error)
{
    Compute *before = show->compute, *chosen = compute_open(device, 0, error);
    Scene *scene = chosen ? scene_clone(world_written_scene(show->world), error) : NULL;
    show->compute = chosen;
    const bool good = scene && show_change_scene(show, scene, 0, error);
    const bool moved = world_compute(show->world) == chosen; /* true also if only saving the event failed */
    show->compute = moved ? chosen : before;
    compute_close(moved ? before : chosen);
    free(scene);
    if (!moved) return good;
    /* The finder is made again on the new device, so it learns the background anew. */
    show->device = device;
    finder_thread_close(show->finder);
    show->finder = NULL;
    Error later;
    return show_update_camera(show, world_scene(show->world), good ? error : &later) && good;
}

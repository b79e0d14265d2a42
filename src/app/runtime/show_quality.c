#include "app/runtime/show_quality.h"

#include <math.h>
#include <stdlib.h>

#include "app/runtime/open_device.h"
#include "app/runtime/remembered_quality.h"
#include "app/runtime/show_camera.h"
#include "app/runtime/show_events.h"
#include "app/runtime/show_world.h"

static const double settling_seconds = 10; /* after which a rung is remembered */
/* While the grid changes, the device holds the old fluid and one that is about 1.5 times as large. The rest of its
 * memory is left to OpenGL and the desktop, which OpenCL does not count. */
static const double regrid_peak = 2.5, usable_memory = 0.7;

static bool apply_level(Show *show, int level, Error *error)
{
    const Quality quality = show_quality_at(show, world_written_scene(show->world), level);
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
    show->settled_seconds = 0;
    if (!taken) show->quality_mode = before;
    return taken;
}

/* Drivers allocate lazily, and a launch that then finds no memory ends the show. So the climb stops well before. */
static bool may_raise(const Show *show)
{
    const int level = show->adaptive.level;
    if (level < RUNG_MEDIUM) return true;
    const Compute *compute = show->compute;
    if (regrid_peak * (double)compute->held_bytes > usable_memory * (double)compute->device.memory_bytes) return false;
    const Scene *scene = world_written_scene(show->world);
    return !quality_same(show_quality_at(show, scene, level), show_quality_at(show, scene, RUNG_ULTRA));
}

/* Above a scene's top all rungs are alike, so going down from one of them would gain nothing. */
static void drop_to_top(Show *show)
{
    const Scene *scene = world_written_scene(show->world);
    int level = show->adaptive.level;
    while (level > RUNG_HIGH &&
           quality_same(show_quality_at(show, scene, level - 1), show_quality_at(show, scene, level)))
        level--;
    if (level != show->adaptive.level) show->adaptive = adaptive_quality_begin(level);
}

/* While the rung holds: remembers it once, and each second lets the dye follow the window's size. */
static bool hold_level(Show *show, double seconds, Error *error)
{
    const double before = show->settled_seconds, after = show->settled_seconds += seconds;
    const int level = show_adapts(show) ? show->adaptive.level : quality_mode_level(show->quality_mode);
    if (show->remembers && show_adapts(show) && before < settling_seconds && after >= settling_seconds)
        rung_remember(world_written_scene(show->world), &show->compute->device, show->remembers, level);
    return level <= RUNG_HIGH || floor(after) == floor(before) || apply_level(show, level, error) ||
           error->status == STATUS_BAD_INPUT;
}

bool show_adapt_quality(Show *show, double load, double seconds, Error *error)
{
    if (show->replay || show->fade.world) return true;
    if (!show_adapts(show)) return hold_level(show, seconds, error);
    drop_to_top(show);
    const int before = show->adaptive.level;
    const int level = adaptive_quality_update(&show->adaptive, load, seconds, may_raise(show));
    if (level == before) return hold_level(show, seconds, error);
    show->settled_seconds = 0;
    if (apply_level(show, level, error)) return true;
    if (error->status != STATUS_BAD_INPUT) return false;
    adaptive_quality_refused(&show->adaptive);
    return true;
}

void show_forget_quality(const Show *show)
{
    if (show->remembers && show->world && show->adaptive.level > RUNG_MEDIUM)
        rung_remember(world_written_scene(show->world), &show->compute->device, show->remembers, RUNG_MEDIUM);
}

bool show_lower_ceiling(Show *show)
{
    const int level = show->adaptive.level - 1;
    Error refusal;
    if (!show_adapts(show) || level < RUNG_MEDIUM || level > show->adaptive.ceiling) return false;
    show->adaptive.ceiling = level - 1; /* if this fails, it is not tried in every frame */
    if (!apply_level(show, level, &refusal)) return false;
    show->adaptive = adaptive_quality_begin(level);
    show->adaptive.ceiling = level;
    show->settled_seconds = 0;
    return true;
}

bool show_choose_device(Show *show, int device, Error *error)
{
    Compute *before = show->compute;
    Compute *chosen = open_device((DeviceRequest){.number = device, .is_drawn = show->is_drawn}, error);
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

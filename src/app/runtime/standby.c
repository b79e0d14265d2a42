#include "app/runtime/standby.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "core/base/assert.h"
#include "core/compute/sibling.h"
#include "io/video/image.h"
#include "render/preload.h"

enum { BACKGROUND_NICENESS = 10 };

undine_world *world_request_fulfil(const WorldRequest *request, Compute *compute, Error *error)
{
    undine_scene scene = {.resolved = request->scene,
                          .reader = image_read_shape,
                          .quality = request->quality,
                          .screen_aspect = request->screen_aspect,
                          .measures_motion = request->measures_motion};
    scene.quality.keeps_look = true; /* for every later change of quality too */
    undine_world *world;
    if (!CALL(error, undine_world_open, &world, &scene, device_handle(compute)) ||
        !CALL(error, undine_world_prepare, world, request->has_camera)) {
        undine_world_destroy(&world);
        return NULL;
    }
    /* The check for NaN has a kernel too. A fault that it finds is found again after the first step. */
    health_begin(&world->health, world->world);
    health_end(&world->health, world->world, &(Error){0});
    return world;
}

static void warm_up_drawing(World *world)
{
    renderer_preload(world);
    if (world_view(world).fluid.has_liquid && world_scene(world)->dimensions == 3)
        world_extract_surface(world, &(Error){0});
}

static void *make_world(void *context)
{
    Standby *standby = context;
    Error untold;
    setpriority(PRIO_PROCESS, (id_t)gettid(), BACKGROUND_NICENESS); /* on Linux, of this thread alone */
    /* The new world must fit beside the one that plays. */
    standby->compute->held_bytes += standby->playing_bytes;
    if (standby->check(standby->request.scene, &untold))
        standby->handle = world_request_fulfil(&standby->request, standby->compute, &untold);
    if (standby->handle) warm_up_drawing(standby->handle->world);
    standby->compute->held_bytes -= standby->playing_bytes;
    malloc_trim(0); /* the compiler, and the world before this one, leave much free memory behind */
    atomic_store(&standby->is_done, true);
    return NULL;
}

static bool open_twin(Standby *standby, const Compute *playing, Error *error)
{
    Compute *own = standby->compute;
    if (own && own->context == playing->context && !own->failure.status) return true;
    compute_close(own);
    return (standby->compute = compute_open_twin(playing, error)) != NULL;
}

bool standby_start(Standby *standby, const Compute *playing, WorldRequest request, int level, SceneCheck check,
                   Error *error)
{
    ASSERT(!standby->request.scene);
    if (!open_twin(standby, playing, error) || !(request.scene = scene_clone(request.scene, error))) return false;
    standby->compute->timing = false;
    *standby = (Standby){standby->compute, request, level, check, .playing_bytes = playing->held_bytes};
    if (worker_start(&standby->worker, make_world, standby, error)) return true;
    free((Scene *)request.scene);
    standby->request.scene = NULL;
    return false;
}

bool standby_has_scene(const Standby *standby, const Compute *playing, const Scene *scene)
{
    if (!standby->request.scene || standby->compute->context != playing->context) return false;
    Text own = {0}, other = {0};
    scene_print(&own, standby->request.scene);
    scene_print(&other, scene);
    const bool same = !own.failed && !other.failed && strcmp(own.chars, other.chars) == 0;
    free(own.chars);
    free(other.chars);
    return same;
}

bool standby_matches(const Standby *standby, const Compute *playing, const WorldRequest *request)
{
    const WorldRequest *own = &standby->request;
    return own->screen_aspect == request->screen_aspect && quality_same(own->quality, request->quality) &&
           standby_has_scene(standby, playing, request->scene);
}

bool standby_is_busy(const Standby *standby)
{
    return standby->request.scene && !atomic_load(&standby->is_done);
}

World *standby_world(const Standby *standby)
{
    return standby->request.scene && !standby_is_busy(standby) && standby->handle ? standby->handle->world : NULL;
}

static void await_thread(void *worker)
{
    worker_stop(worker);
}

undine_world *standby_take(Standby *standby, ProgressListener listener)
{
    if (standby_is_busy(standby))
        background_compile((Callback){await_thread, &standby->worker}, standby->compute, listener);
    else
        worker_stop(&standby->worker);
    undine_world *world = standby->handle;
    free((Scene *)standby->request.scene);
    *standby = (Standby){.compute = standby->compute};
    return world;
}

/* The world of the next scene, made ahead on a thread and a queue of its own while another plays. */
#pragma once

#include <stdatomic.h>

#include "app/runtime/background_compile.h"
#include "io/system/worker.h"
#include "sim/api/handles.h"

/* All that a show's new world depends on. */
typedef struct {
    const Scene *scene;
    Quality quality;
    double screen_aspect;
    bool measures_motion, has_camera;
} WorldRequest;

/* Makes a world and warms it up, so that no kernel is compiled during a frame. The caller destroys it. */
undine_world *world_request_fulfil(const WorldRequest *request, Compute *compute, Error *error);

typedef bool (*SceneCheck)(const Scene *scene, Error *error);

/* All zeros holds nothing. */
typedef struct {
    /* A twin of the show's Compute. The two trade places when the world is taken, and this one then has the world
     * that fades out. */
    Compute *compute;
    WorldRequest request; /* its scene is the standby's own; NULL if none is asked for */
    int level;            /* the rung of its quality */
    SceneCheck check;
    size_t playing_bytes;
    Worker worker;
    atomic_bool is_done;
    undine_world *handle; /* the thread's until `is_done`; NULL if it has failed */
} Standby;

/* The standby must hold nothing, and no world may be on its Compute. `check` runs on the thread too. A failure there is
 * not told, since making the world in the usual way will meet it again. */
bool standby_start(Standby *standby, const Compute *playing, WorldRequest request, int level, SceneCheck check,
                   Error *error);

/* Whether it has been asked for this scene on this device. */
bool standby_has_scene(const Standby *standby, const Compute *playing, const Scene *scene);
/* The same for the whole request. */
bool standby_matches(const Standby *standby, const Compute *playing, const WorldRequest *request);

bool standby_is_busy(const Standby *standby);
/* The world once it is ready; else NULL. */
World *standby_world(const Standby *standby);

/* Waits for the thread, and hands over the world, which is NULL after a failure. The standby then holds nothing. */
undine_world *standby_take(Standby *standby, ProgressListener listener);

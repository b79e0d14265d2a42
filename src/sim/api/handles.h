/* What lies behind the public handles. The program reaches in only to hand over a scene that it has read, and to draw
 * or write what a handle holds. */
#pragma once

#include <stdatomic.h>
#include <stdio.h>

#include "sim/fluid.h"
#include "sim/surface/copy.h"
#include "sim/world/health.h"
#include "sim/world/world.h"
#include "undine/undine.h"

struct undine_scene {
    char *source;
    char **settings;
    int setting_count;
    GivenMesh *meshes;
    Text warnings; /* about the text that `resolved` was read from */
    /* The program sets only these. */
    const Scene *resolved; /* NULL until it is used */
    PictureReader reader;
    Quality quality;
    double screen_aspect; /* of the picture that will be drawn; 0 if none will */
    bool measures_motion; /* of the camera's pictures, for peers, even if the scene has no use for it */
};

struct undine_world {
    World *world;
    Scene *origin;
    double screen_aspect; /* as the caller gave it; with 0, the world takes that of a checkpoint */
    undine_scene *preset; /* the name and settings of the preset that it was made from, or NULL */
    Text warnings;        /* about the text of its scene, or of its last setting */
    Compute *own_compute; /* NULL on the caller's device */
    atomic_bool is_cancelled;
    cl_event queued_steps; /* a marker behind the last full batch of steps, or NULL */
    HealthCheck health;    /* for the program, which checks for NaN without undine_world_wait */
    /* What was read since the world last changed. */
    Field field;
    FieldName field_name;
    FluidStats stats;
};

struct undine_mesh {
    MeshCopy copy;
};

static inline Overrides api_overrides(const undine_scene *scene)
{
    return (Overrides){(const char *const *)scene->settings, scene->setting_count};
}

static inline undine_device *device_handle(Compute *compute)
{
    return (undine_device *)compute;
}

/* For the library: gives a call's status and message. */
static inline undine_status api_report(bool good, const Error *error, undine_message *message)
{
    if (good) return UNDINE_OK;
    if (message) snprintf(message->text, sizeof message->text, "%s", error->message);
    return error->status == STATUS_BAD_INPUT ? UNDINE_BAD_INPUT : UNDINE_FAILED;
}

#define GIVEN(pointer, error) ((pointer) || REFUSE(error, "`" #pointer "` is NULL"))

/* For the program: calls a public function, and takes its failure as an Error. */
#define CALL(error, function, ...) api_succeeded(function(__VA_ARGS__, (undine_message *)(error)->message), error)
_Static_assert(sizeof(undine_message) == sizeof((Error *)0)->message, "one is written over the other");

static inline bool api_succeeded(undine_status status, Error *error)
{
    if (status != UNDINE_OK) error->status = status == UNDINE_BAD_INPUT ? STATUS_BAD_INPUT : STATUS_FAILED;
    return status == UNDINE_OK;
}

/* scene.c. Makes `resolved`, unless it is there. */
bool api_resolve(undine_scene *scene, Error *error);
/* scene.c. Copies all but the meshes and `resolved`. The caller destroys the copy, after a failure too. */
bool api_copy_scene(undine_scene **copy, const undine_scene *scene, Error *error);
/* world.c. Refuses NULL, and forgets what was read. */
bool api_change(undine_world *world, Error *error);
/* results.c. Fails if the fluid is no longer finite. */
bool api_find_speed(undine_world *world, Error *error);

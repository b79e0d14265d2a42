#include "sim/world/checkpoint.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "core/base/hash.h"
#include "core/scene/presets.h"
#include "core/scene/stored.h"
#include "sim/world/state.h"

bool world_can_be_serialized(const World *world, Error *error)
{
    const CameraInput *remote = &world->cameras[REMOTE_CAMERA];
    const bool saw_pictures = world->cameras[LOCAL_CAMERA].pictures_seen || remote->pictures_seen || remote->motion ||
                              world->shapes->sees_visitor;
    const char *cause = saw_pictures              ? "has been shown pictures"
                        : world->was_regridded    ? "has been refined"
                        : world->is_just_reshaped ? "has taken another shape, until it has stepped"
                        : world->stroke_count     ? "has strokes waiting for a step"
                                                  : NULL;
    return !cause || REFUSE(error, "a checkpoint cannot be made of a world that %s", cause);
}

/* As text, so that a later version with more keys still reads it. In reading, the caller frees the scene. */
static Scene *keep_scene(Archive *archive, const char *name, const Scene *scene)
{
    Error error = {0};
    char *own = archive_reads(archive) ? NULL : stored_scene_print(scene, &error);
    char *text = error.status ? NULL : archive_serialize_text(archive, name, own);
    Scene *found = text && archive_reads(archive) ? stored_scene_parse(text, &error) : NULL;
    if (error.status) archive_fail(archive, &error);
    free(own);
    free(text);
    return found;
}

/* NULL if the file is unsound, which is told when it is loaded. */
static Scene *read_origin(const char *path)
{
    Error ignored;
    Archive *archive = archive_open(path, &ignored);
    if (!archive) return NULL;
    free(archive_serialize_text(archive, "note", NULL));
    Scene *origin = keep_scene(archive, "origin", NULL);
    archive_close(archive, &ignored);
    return origin;
}

bool checkpoint_find_preset_scene(const char *path, const char *preset, Overrides overrides, const Scene *asked,
                                  Scene **held, Error *error)
{
    *held = NULL;
    Scene *stored = preset_find(preset) >= 0 ? read_origin(path) : NULL;
    Error cause;
    const bool differs = stored && !(asked && stored_scene_is_alike(stored, asked, true, &cause));
    const StoredMatch match = differs ? stored_scene_match(stored, preset, overrides, &cause) : STORED_OTHER_SCENE;
    if (match == STORED_SAME_REQUEST)
        *held = stored;
    else
        free(stored);
    if (match != STORED_OTHER_SETTINGS) return true;
    *error = cause;
    error_prefix(error, "cannot go on from %s: ", path);
    return false;
}

/* Of the bytes of the meshes and pictures that shape the fluid. */
static uint64_t hash_of_files(const Shapes *shapes)
{
    uint64_t hash = HASH_START;
    for (int i = SDF_OF_PARTS; i < shapes->sdf_count; i++) {
        const Part *part = shapes->sdfs[i].part;
        Error none;
        size_t size;
        char *bytes = part->image[0] || part->mesh[0] == '/'
                          ? file_read(part->image[0] ? part->image : part->mesh, SIZE_MAX, &size, &none)
                          : NULL;
        if (bytes) hash = hash_bytes(hash, bytes, size);
        free(bytes);
        const MeshSdf *mesh_sdf = shapes->sdfs[i].mesh_sdf;
        if (mesh_sdf) hash ^= mesh_sdf->model.fingerprint * (uint64_t)i;
    }
    return hash;
}

static void keep_scenes(World *world, const Scene *origin, Archive *archive)
{
    Scene *first = keep_scene(archive, "origin", origin), *last = keep_scene(archive, "scene", world->written);
    const uint64_t files = hash_of_files(world->shapes);
    uint64_t kept_files = files;
    archive_serialize(archive, "files", &kept_files, sizeof kept_files);
    Error error;
    if (first && last && archive_is_good(archive)) {
        last->communicator = origin->communicator;
        if (!scene_takes_screen_shape(last)) last->screen_aspect = world->written->screen_aspect;
        if (stored_scene_is_alike(first, origin, true, &error) && stored_scene_is_alike(last, origin, false, &error) &&
            (files == kept_files ||
             REFUSE(&error, "it is from another scene: a mesh or a picture has changed since")) &&
            world_set_screen(world, last->screen_aspect, &error))
            scene_copy(world->written, last);
        else
            archive_fail(archive, &error);
    }
    free(first);
    free(last);
}

void world_serialize(World *world, const Scene *origin, Archive *archive)
{
    keep_scenes(world, origin, archive);
    if (!archive_is_good(archive)) return;
    world->is_half_read = archive_reads(archive);
    world->is_just_reshaped = false;
    world->stroke_count = 0;
    double time = world_time(world);
    archive_serialize(archive, "time", &time, sizeof time);
    SERIALIZE(archive, "steps", world->steps);
    SERIALIZE(archive, "last_stirred", world->last_stirred);
    SERIALIZE(archive, "signals.values", world->signals.values);
    uint8_t is_heard[SIGNALS];
    for (int i = 0; i < SIGNALS; i++) is_heard[i] = world->signals.is_heard[i];
    archive_serialize(archive, "signals.is_heard", is_heard, sizeof is_heard);
    for (int i = 0; i < SIGNALS; i++) world->signals.is_heard[i] = is_heard[i];
    if (!archive_require(archive, time >= 0 && time < 1e12 && world->steps >= 0 && world->steps < INT64_MAX / 2,
                         "time"))
        return;
    /* Keyframes were last applied for the end of a step as it was foreseen, which the solver may then have shortened.
     */
    SERIALIZE(archive, "acted_time", world->acted_time);
    if (archive_reads(archive) && archive_require(archive, fabs(world->acted_time - time) < 1e6, "acted_time"))
        world_evaluate_scene(world, world->acted_time);

    if (archive_is_good(archive)) shapes_serialize(world->shapes, archive);
    world->fluid->type->serialize(world->fluid, archive);
    particles_serialize(&world->particles, archive);
    for (int i = 0; i < world->scene->control_count; i++)
        control_serialize(&world->controls[i], &world->scene->controls[i], world->shapes, archive);
    Error error;
    if (!compute_check(world->compute, &error)) archive_fail(archive, &error);
    world->is_half_read &= !archive_is_good(archive);
}

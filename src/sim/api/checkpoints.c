/* The public functions that save and load a world. */
#include <stdlib.h>
#include <string.h>

#include "sim/api/handles.h"
#include "sim/world/checkpoint.h"
#include "sim/world/state.h"

static bool keep(undine_world *world, Archive *archive, const char *note, Error *error)
{
    free(archive_serialize_text(archive, "note", note));
    world_serialize(world->world, world->origin, archive);
    return archive_close(archive, error);
}

undine_status undine_world_save(undine_world *world, const char *path, const char *note, undine_message *message)
{
    Error error;
    Archive *archive = NULL;
    return api_report(
        GIVEN(world, &error) && GIVEN(path, &error) && world_can_be_serialized(world->world, &error) &&
            (archive = archive_create(communicator_is_root(world->origin->communicator) ? path : NULL, &error)) &&
            keep(world, archive, note ? note : "", &error),
        &error, message);
}

undine_status undine_checkpoint_check(const char *path, char *note, size_t capacity, undine_message *message)
{
    Error error;
    Archive *archive = GIVEN(path, &error) ? archive_open(path, &error) : NULL;
    char *text = archive ? archive_serialize_text(archive, "note", NULL) : NULL;
    const bool good = archive && archive_close(archive, &error) && text &&
                      (!note || strlen(text) < capacity ||
                       REFUSE(&error, "the note of %s needs room for %zu bytes", path, strlen(text) + 1));
    if (good && note) memcpy(note, text, strlen(text) + 1);
    free(text);
    return api_report(good, &error, message);
}

static bool load(undine_world *world, const char *path, Error *error)
{
    Archive *archive = archive_open(path, error);
    if (!archive) return false;
    /* The world takes the shape that is stored, and then that of its own screen again. */
    const double aspect = world->screen_aspect, before = world->world->written->screen_aspect;
    if (keep(world, archive, NULL, error)) return aspect == 0 || world_set_screen(world->world, aspect, error);
    if (!strstr(error->message, path)) error_prefix(error, "cannot go on from %s: ", path);
    Error later;
    if (world->world->is_half_read) world_reset(world->world, &later);
    world_set_screen(world->world, before, &later);
    return false;
}

/* Loads into a new world of that scene, which then takes the old one's place in the handle. */
static bool load_as(undine_world *world, const Scene *scene, const char *path, Error *error)
{
    undine_scene given = {.resolved = scene,
                          .reader = world->preset->reader,
                          .quality = world->preset->quality,
                          .screen_aspect = world->screen_aspect};
    undine_world *other;
    if (!CALL(error, undine_world_open, &other, &given, device_handle(world->world->compute))) return false;
    const bool good = load(other, path, error);
    if (good) {
        World *old_world = world->world;
        Scene *old_origin = world->origin;
        world->world = other->world;
        world->origin = other->origin;
        other->world = old_world;
        other->origin = old_origin;
    }
    undine_world_destroy(&other);
    return good;
}

undine_status undine_world_load(undine_world *world, const char *path, undine_message *message)
{
    Error error;
    if (!api_change(world, &error) || !GIVEN(path, &error)) return api_report(false, &error, message);
    const undine_scene *preset = world->preset;
    Scene *held = NULL;
    const bool good = (!preset || checkpoint_find_preset_scene(path, preset->source, api_overrides(preset),
                                                               world->origin, &held, &error)) &&
                      (held ? load_as(world, held, path, &error) : load(world, path, &error));
    free(held);
    return api_report(good, &error, message);
}

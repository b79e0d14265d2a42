/* The public functions that save and load a world. */
#include <stdlib.h>
#include <string.h>

#include "api/handles.h"
#include "world/checkpoint.h"

static bool keep(undine_world *world, Archive *archive, const char *note, Error *error)
{
    free(archive_keep_text(archive, "note", note));
    world_keep(world->world, world->origin, archive);
    return archive_close(archive, error);
}

undine_status undine_world_save(undine_world *world, const char *path, const char *note, undine_message *message)
{
    Error error;
    Archive *archive = NULL;
    return api_report(GIVEN(world, &error) && GIVEN(path, &error) && world_can_be_kept(world->world, &error) &&
                          (archive = archive_create(team_leads(world->origin->team) ? path : NULL, &error)) &&
                          keep(world, archive, note ? note : "", &error),
                      &error, message);
}

undine_status undine_checkpoint_check(const char *path, char *note, size_t capacity, undine_message *message)
{
    Error error;
    Archive *archive = GIVEN(path, &error) ? archive_open(path, &error) : NULL;
    char *text = archive ? archive_keep_text(archive, "note", NULL) : NULL;
    const bool good = archive && archive_close(archive, &error) && text &&
                      (!note || strlen(text) < capacity ||
                       REFUSE(&error, "the note of %s needs room for %zu bytes", path, strlen(text) + 1));
    if (good && note) memcpy(note, text, strlen(text) + 1);
    free(text);
    return api_report(good, &error, message);
}

undine_status undine_world_load(undine_world *world, const char *path, undine_message *message)
{
    Error error, later;
    Archive *archive = api_change(world, &error) && GIVEN(path, &error) ? archive_open(path, &error) : NULL;
    if (!archive) return api_report(false, &error, message);
    if (keep(world, archive, NULL, &error)) return UNDINE_OK;
    if (!strstr(error.message, path)) error_prefix(&error, "cannot go on from %s: ", path);
    if (world->world->is_half_read) world_reset(world->world, &later);
    return api_report(false, &error, message);
}

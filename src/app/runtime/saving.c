#include "app/runtime/saving.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/draft.h"
#include "core/base/file.h"
#include "core/scene/knobs.h"
#include "io/video/image.h"

static const char suffix[] = ".ini";

bool saving_path(const char *name, char path[PATH_SIZE], Error *error)
{
    name += strspn(name, " \t");
    const char *home = strncmp(name, "~/", 2) == 0 ? getenv("HOME") : NULL;
    name += home != NULL;
    size_t length = strlen(name);
    while (length > 0 && strchr(" \t", name[length - 1])) length--;
    const char *ending = length >= strlen(suffix) ? name + length - strlen(suffix) : "";
    const bool has_suffix = strncasecmp(ending, suffix, strlen(suffix)) == 0;
    length -= has_suffix ? strlen(suffix) : 0;
    if (length == 0 || name[length - 1] == '/') return REFUSE(error, "give the scene a name");
    return snprintf(path, PATH_SIZE, "%s%.*s%.4s", home ? home : "", (int)length, name, has_suffix ? ending : suffix) <
               PATH_SIZE / 2 ||
           REFUSE(error, "this name is too long");
}

/* The absolute path of the file's folder, with a trailing slash. */
static bool find_folder(const char *path, char folder[PATH_SIZE + 1], Error *error)
{
    const char *slash = strrchr(path, '/');
    char given[PATH_SIZE];
    snprintf(given, sizeof given, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    if (!realpath(given, folder)) return file_write_failed(path, errno, error);
    if (folder[1]) memcpy(folder + strlen(folder), "/", 2);
    return true;
}

/* Relative paths let the scene's folder be moved together with the files in it. */
static void make_paths_relative(Scene *draft, const char *folder)
{
    const size_t length = strlen(folder);
    for (Address address = {0}; length > 1 && address_next(draft, &address);) {
        char *value = address_value(draft, address);
        const ParameterType type = address.parameter->type;
        if (!type_may_name_file(type) || strncmp(value, folder, length) != 0) continue;
        value[0] = '.';
        memmove(value + 1, value + length - 1, strlen(value + length - 1) + 1);
    }
}

static bool has_paint(const Picture *painting)
{
    for (size_t at = 3; at < picture_bytes(painting); at += 4)
        if (painting->rgba[at] >= 128) return true;
    return false;
}

static bool holds_picture(const char *path, const Picture *picture)
{
    Error ignored;
    Picture held;
    const bool same = image_read(path, &held, &ignored) && held.width == picture->width &&
                      held.height == picture->height && memcmp(held.rgba, picture->rgba, picture_bytes(picture)) == 0;
    free(held.rgba);
    return same;
}

/* Adds the painted obstacles as an image obstacle, which replaces `*draft` by a larger scene. An existing image file
 * is never overwritten, since another scene may use it. `made` names the file if it is new. */
static bool add_painting(Scene **draft, const Picture *painting, const char *path, const char *folder,
                         char made[PATH_SIZE], Error *error)
{
    if ((*draft)->obstacles.count == MAX_PARTS)
        return REFUSE(error, "a scene has at most %d obstacles, and the painted ones need one more", MAX_PARTS);
    const Section *section = section_named("obstacle");
    Scene *larger = scene_clone_with_room(*draft, section, error);
    if (!larger) return false;
    free(*draft);
    *draft = larger;
    char part_name[NAME_SIZE];
    draft_fresh_name(larger, section, "painted", part_name);
    Part *part = scene_add_member(larger, section, part_name);
    part->mask = MASK_ALPHA;

    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const int stem = (int)(strlen(name) - strlen(suffix));
    for (int number = 1;; number++) {
        snprintf(part->image, sizeof part->image, "%s%.*s-painted-%d.png", folder, stem, name, number);
        if (!file_exists(part->image)) break;
        if (holds_picture(part->image, painting)) return true;
    }
    memcpy(made, part->image, PATH_SIZE);
    return image_write_png(made, painting, true, error);
}

/* A scene that would not load again, as when one of its pictures has been deleted, is not written. */
static bool write_draft(const Scene *draft, const char *path, Error *error)
{
    Text text = {0};
    draft_print(&text, draft);
    char *printed = text_finish(&text, error);
    Scene *again = printed ? scene_parse(printed, path, (Overrides){0}, error) : NULL;
    const bool good = again && file_write(path, NULL, 0, printed, strlen(printed), error);
    free(again);
    free(printed);
    return good;
}

bool saving_write(const World *world, const char *path, Error *error)
{
    char folder[PATH_SIZE + 1], made[PATH_SIZE] = "";
    const Picture *painting = world_painting(world);
    Scene *draft = find_folder(path, folder, error) ? draft_of(world_written_scene(world), error) : NULL;
    bool good = draft && (!has_paint(painting) || add_painting(&draft, painting, path, folder, made, error));
    if (good) make_paths_relative(draft, folder);
    if (good) knobs_prune(draft);
    good = good && write_draft(draft, path, error);
    if (!good && made[0]) remove(made);
    free(draft);
    return good;
}

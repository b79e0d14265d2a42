#include "app/runtime/paths.h"

#include <errno.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/saved_input.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"
#include "core/scene/sections.h"

enum { FULL_PATH = 2 * PATH_MAX };

/* Also for a file that does not exist yet. False if its folder does not either. */
static bool resolve(const char *path, char full[FULL_PATH])
{
    if (realpath(path, full)) return true;
    const char *slash = strrchr(path, '/');
    char folder[PATH_MAX], resolved[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
    const bool found = realpath(folder, resolved) != NULL;
    snprintf(full, FULL_PATH, "%s/%s", found ? resolved : folder, slash ? slash + 1 : path);
    return found;
}

/* Whether writing `written`, which may be numbered frames or a bake's folder, would replace `other`. */
static bool collide(const char *written, const char *other, bool is_bake)
{
    char first[FULL_PATH], second[FULL_PATH];
    if (!written || !other || !*other) return false;
    resolve(written, first);
    resolve(other, second);
    const size_t length = strlen(first);
    if (is_bake && strncmp(first, second, length) == 0)
        return strcmp(second + length, "/stats.csv") == 0 ||
               fnmatch("/*_[0-9][0-9][0-9][0-9]*.???", second + length, FNM_PATHNAME) == 0 || !second[length];
    const char *mark = strrchr(first, '%'), *after = mark ? mark + 1 + strspn(mark + 1, "0123456789") : "";
    if (*after != 'd' || strncmp(first, second, (size_t)(mark - first)) != 0) return strcmp(first, second) == 0;
    const char *number = second + (mark - first);
    return strspn(number, "0123456789") > 0 && strcmp(number + strspn(number, "0123456789"), after + 1) == 0;
}

static bool check_unwritten(const char *read, const char *written, bool is_bake, Error *error)
{
    return !read || !file_exists(read) || !collide(written, read, is_bake) ||
           REFUSE(error, "%s would be both read and written; choose another name", read);
}

/* Every picture and font that the scene names. */
static bool check_scene_files(const Scene *scene, const char *written, bool is_bake, Error *error)
{
    for (const Section *section = sections; scene && section->name; section++)
        for (int member = 0; member < section_count(section, scene); member++)
            for (const Parameter *key = section->parameters; key->name; key++) {
                const char *value = (const char *)section_member(section, scene, member) + key->offset;
                if (type_may_name_file(key->type) && !check_unwritten(value, written, is_bake, error)) return false;
            }
    return true;
}

bool paths_check(const Options *options, const Scene *scene, Error *error)
{
    char camera_log_in[FULL_PATH] = "", camera_log_out[FULL_PATH] = "", full[FULL_PATH];
    if (options->replay) snprintf(camera_log_in, sizeof camera_log_in, SAVED_INPUT_CAMERA_LOG, options->replay);
    if (options->save_input)
        snprintf(camera_log_out, sizeof camera_log_out, SAVED_INPUT_CAMERA_LOG, options->save_input);
    const bool is_preset =
        options->command != COMMAND_MOTION && options->operands[0] && preset_find(options->operands[0]) >= 0;
    const char *read[] = {is_preset ? NULL : options->operands[0],
                          options->operands[1],
                          options->camera,
                          options->replay,
                          camera_log_in,
                          options->sound,
                          options->playlist};

    const char *const written[] = {options->output, options->record, options->save_input,
                                   *camera_log_out ? camera_log_out : NULL};
    for (int i = 0; i < COUNT_OF(written); i++) {
        const bool is_bake = i == 0 && options->command == COMMAND_BAKE;
        for (int k = 0; k < COUNT_OF(read); k++)
            if (!check_unwritten(read[k], written[i], is_bake, error)) return false;
        if (!check_scene_files(scene, written[i], is_bake, error)) return false;
        for (int k = i + 1; k < COUNT_OF(written); k++)
            if (collide(written[i], written[k], is_bake))
                return REFUSE(error, "%s would be written twice; choose another name", written[k]);
    }
    if (!options->save_input) return true;
    return (resolve(options->save_input, full) || file_write_failed(options->save_input, ENOENT, error)) &&
           input_writer_check(options->save_input, options->overwrite || options->resume, error);
}

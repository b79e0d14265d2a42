#include "app/runtime/own_scenes.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/runtime/saving.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "io/video/image.h"

enum { LONGEST_NAME = 200 }; /* bytes, which leaves room for the suffixes within NAME_MAX */

/* The XDG specification has a relative path ignored. */
bool own_scenes_folder(char folder[PATH_SIZE], Error *error)
{
    const char *data = getenv("XDG_DATA_HOME"), *home = getenv("HOME");
    const bool has_data = data && data[0] == '/';
    if (!has_data && (!home || !home[0]))
        return FAIL(error, "there is no folder for your scenes: set HOME or XDG_DATA_HOME");
    snprintf(folder, PATH_SIZE, "%s%s/undine/scenes", has_data ? data : home, has_data ? "" : "/.local/share");
    return true;
}

void own_scene_name(const char *path, char name[PATH_SIZE])
{
    const char *slash = strrchr(path, '/'), *start = slash ? slash + 1 : path, *dot = strrchr(start, '.');
    snprintf(name, PATH_SIZE, "%.*s", (int)(dot && dot > start ? (size_t)(dot - start) : strlen(start)), start);
}

bool own_scene_path(const char *name, char path[PATH_SIZE], Error *error)
{
    char folder[PATH_SIZE], file[PATH_SIZE];
    if (strchr(name, '/') || name[strspn(name, " \t")] == '.')
        return REFUSE(error, "a scene's name cannot hold a slash, or start with a dot");
    if (strlen(name) > LONGEST_NAME) return REFUSE(error, "this name is too long");
    if (!saving_path(name, file, error) || !own_scenes_folder(folder, error)) return false;
    snprintf(path, PATH_SIZE, "%s/%s", folder, file);
    return true;
}

/* Unlike file_exists, this counts a link whose file has gone. */
static bool is_taken(const char *path)
{
    struct stat facts;
    return lstat(path, &facts) == 0;
}

static void fresh_name_in(const char *folder, const char *stem, char name[PATH_SIZE])
{
    int length = min_int((int)strlen(stem), LONGEST_NAME - 10);
    while (length > 0 && (stem[length] & 0xc0) == 0x80) length--; /* a character of UTF-8 stays whole */
    snprintf(name, PATH_SIZE, "%.*s", length, stem);
    int digits = length;
    while (digits > 0 && isdigit((unsigned char)stem[digits - 1])) digits--;
    if (digits > 1 && digits < length && stem[digits - 1] == ' ') length = digits - 1;
    for (int number = 2;; number++) {
        char path[PATH_SIZE];
        snprintf(path, sizeof path, "%s/%s.ini", folder, name);
        if (!is_taken(path)) return;
        snprintf(name, PATH_SIZE, "%.*s %d", length, stem, number);
    }
}

void own_scene_fresh_name(const char *stem, char name[PATH_SIZE])
{
    Error ignored;
    char folder[PATH_SIZE] = "";
    own_scenes_folder(folder, &ignored);
    fresh_name_in(folder, stem, name);
}

static bool is_same_file(const char *a, const char *b)
{
    char first[PATH_MAX], second[PATH_MAX];
    return strcmp(a, b) == 0 || (realpath(a, first) && realpath(b, second) && strcmp(first, second) == 0);
}

/* Finds the folder's file or link that leads to this scene. */
static bool find_listed(const char *path, char listed[PATH_SIZE])
{
    Error ignored;
    char folder[PATH_SIZE], name[PATH_SIZE];
    if (!own_scenes_folder(folder, &ignored)) return false;
    own_scene_name(path, name);
    snprintf(listed, PATH_SIZE, "%s/%s.ini", folder, name);
    bool is_found = is_same_file(listed, path);
    DIR *listing = is_found ? NULL : opendir(folder);
    for (const struct dirent *entry; listing && !is_found && (entry = readdir(listing));) {
        snprintf(listed, PATH_SIZE, "%s/%s", folder, entry->d_name);
        is_found = is_same_file(listed, path);
    }
    if (listing) closedir(listing);
    return is_found;
}

static void thumbnail_beside(const char *path, char thumbnail[PATH_SIZE])
{
    char name[PATH_SIZE];
    const char *slash = strrchr(path, '/');
    own_scene_name(path, name);
    snprintf(thumbnail, PATH_SIZE, "%.*s%s.thumbnail.png", slash ? (int)(slash + 1 - path) : 0, path, name);
}

bool own_scene_find_thumbnail(const char *path, char thumbnail[PATH_SIZE])
{
    char listed[PATH_SIZE];
    thumbnail_beside(path, thumbnail);
    if (!file_exists(thumbnail) && find_listed(path, listed)) thumbnail_beside(listed, thumbnail);
    return file_exists(thumbnail);
}

/* Crops the picture to the thumbnail's proportions, and shrinks it with a box filter. */
static void shrink(const Picture *picture, const Picture *small)
{
    const double step = fmin((double)picture->width / small->width, (double)picture->height / small->height);
    const double left = (picture->width - step * small->width) / 2, top = (picture->height - step * small->height) / 2;
    const int side = max_int((int)lround(step), 1);
    for (int pixel = 0; pixel < small->width * small->height; pixel++) {
        const int column = pixel % small->width, row = pixel / small->width;
        int sums[4] = {0};
        for (int tap = 0; tap < side * side; tap++) {
            const int x = min_int((int)(left + step * column) + tap % side, picture->width - 1),
                      y = min_int((int)(top + step * row) + tap / side, picture->height - 1);
            for (int k = 0; k < 4; k++) sums[k] += picture->rgba[4 * ((size_t)y * picture->width + x) + k];
        }
        for (int k = 0; k < 4; k++) small->rgba[4 * (size_t)pixel + k] = (uint8_t)(sums[k] / (side * side));
    }
}

bool own_scene_enlist(const char *path, const Picture *picture, Error *error)
{
    char folder[PATH_SIZE], listed[PATH_SIZE], stem[PATH_SIZE], name[PATH_SIZE], real[PATH_MAX];
    if (!own_scenes_folder(folder, error) || !file_make_folder(folder, error)) return false;
    if (!find_listed(path, listed)) {
        own_scene_name(path, stem);
        fresh_name_in(folder, stem[strspn(stem, ".")] ? stem + strspn(stem, ".") : "scene", name);
        snprintf(listed, sizeof listed, "%s/%s.ini", folder, name);
        if (!realpath(path, real) || symlink(real, listed) != 0) return file_write_failed(listed, errno, error);
    }
    Picture small = {THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT, NULL};
    if (!(small.rgba = malloc(picture_bytes(&small)))) return OUT_OF_MEMORY(error);
    shrink(picture, &small);
    thumbnail_beside(listed, name);
    const bool good = image_write_png(name, &small, false, error);
    free(small.rgba);
    return good;
}

bool own_scene_remove(const char *path, char kept[PATH_SIZE], Error *error)
{
    char listed[PATH_SIZE], folder[PATH_SIZE], bin[PATH_SIZE], stem[PATH_SIZE], name[PATH_SIZE];
    char thumbnail[PATH_SIZE], kept_thumbnail[PATH_SIZE];
    if (!own_scenes_folder(folder, error)) return false;
    if (!find_listed(path, listed)) return REFUSE(error, "%s is no longer among your scenes", path);
    thumbnail_beside(listed, thumbnail);
    const ssize_t length = readlink(listed, kept, PATH_SIZE - 1);
    if (length >= 0) {
        kept[length] = '\0';
        remove(thumbnail);
        return remove(listed) == 0 || file_write_failed(listed, errno, error);
    }
    snprintf(bin, sizeof bin, "%s/removed", folder);
    own_scene_name(listed, stem);
    fresh_name_in(bin, stem, name);
    snprintf(kept, PATH_SIZE, "%s/%s.ini", bin, name);
    if (!file_make_folder(bin, error)) return false;
    if (rename(listed, kept) != 0) return file_write_failed(kept, errno, error);
    thumbnail_beside(kept, kept_thumbnail);
    rename(thumbnail, kept_thumbnail);
    return true;
}

#include "app/kiosk/playlist.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/show_world.h"
#include "core/base/encoding.h"
#include "core/base/file.h"

static const double default_seconds = 120;

static char *trimmed(char *text, const char *also)
{
    for (char *end = text + strlen(text); end > text && (strchr(" \t", end[-1]) || strchr(also, end[-1]));)
        *--end = '\0';
    while (*text && (strchr(" \t", *text) || strchr(also, *text))) text++;
    return text;
}

/* If the line ends in a number, cuts that off as the entry's seconds. */
static bool take_seconds(char *line, double *seconds, Error *error)
{
    char *word = line + strlen(line);
    while (word > line && strchr("0123456789.-", word[-1])) word--;
    *seconds = default_seconds;
    if (word == line || !*word || !strchr(" \t,;", word[-1])) return true;
    Numbers numbers;
    if (!numbers_parse(word, 1, 1, &numbers, error)) return false;
    *word = '\0';
    return (*seconds = numbers.at[0]) >= 1 || REFUSE(error, "a scene plays for at least 1 s");
}

static bool add_entry(Playlist *playlist, char *line, const char *path, Error *error)
{
    if (playlist->count == MAX_PLAYLIST_ENTRIES)
        return REFUSE(error, "a playlist has at most %d scenes", MAX_PLAYLIST_ENTRIES);
    PlaylistEntry *entry = &playlist->entries[playlist->count];
    if (!take_seconds(line, &entry->seconds, error)) return false;
    char *name = trimmed(line, ",;\"");
    for (char *at = name; (at = strchr(at, '\\'));) *at = '/'; /* as written on Windows */
    const char *folder_end = *name != '/' && strpbrk(name, "./") ? strrchr(path, '/') : NULL,
               *slash = strrchr(name, '/');
    if (asprintf(&entry->scene, "%.*s%s", folder_end ? (int)(folder_end + 1 - path) : 0, path, name) < 0)
        return OUT_OF_MEMORY(error);
    playlist->count++;
    const char *stem = slash ? slash + 1 : name, *dot = strrchr(stem, '.');
    snprintf(entry->name, sizeof entry->name, "%.*s", (int)(dot ? (size_t)(dot - stem) : strlen(stem)), stem);
    Scene *scene = scene_load(entry->scene, (Overrides){0}, error);
    const bool good = scene && show_check_files(scene, error);
    free(scene);
    return good;
}

bool playlist_read(Playlist *playlist, const char *path, Error *error)
{
    size_t size;
    char *bytes = file_read(path, 1 << 20, &size, error), *text = bytes ? encoding_normalise(bytes, size, error) : NULL;
    if (bytes && !text) error_prefix(error, "%s: ", path);
    bool good = text != NULL;
    int number = 0;
    for (char *rest = text; good && rest;) {
        char *line = trimmed(strsep(&rest, "\n"), ""), *comment = strstr(line, " #");
        number++;
        if (comment || (comment = strstr(line, " ;"))) *comment = '\0';
        good = !*line || strchr("#;", *line) || add_entry(playlist, trimmed(line, ",;"), path, error);
        if (!good) error_prefix(error, "%s:%d: ", path, number);
    }
    free(bytes);
    free(text);
    return good && (playlist->count > 0 || REFUSE(error, "%s names no scene; give one on each line", path));
}

void playlist_free(Playlist *playlist)
{
    while (playlist->count > 0) free(playlist->entries[--playlist->count].scene);
}

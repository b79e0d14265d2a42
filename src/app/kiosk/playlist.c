#include "app/kiosk/playlist.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/scene_file.h"
#include "app/runtime/show_world.h"
#include "core/base/doubts.h"
#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/scene/presets.h"
#include "io/system/log.h"

static const double default_seconds = 120, longest_fade = 600;
static const char separators[] = " \t,;\"";

/* One way to read a line. */
typedef struct {
    char scene[2 * PATH_SIZE]; /* as scene_load takes it */
    char time[PATH_SIZE];      /* may be empty */
    bool exists;
} Reading;

static void copy_trimmed(char to[PATH_SIZE], const char *from, const char *end)
{
    while (from < end && strchr(separators, *from)) from++;
    while (end > from && strchr(separators, end[-1])) end--;
    snprintf(to, PATH_SIZE, "%.*s", (int)(end - from), from);
}

/* The scene's name lies before `split`, and the time from there to `end`. `path` is the playlist's. */
static void split_line(const char *line, const char *split, const char *end, const char *path, Reading *reading)
{
    char name[PATH_SIZE];
    copy_trimmed(name, line, split);
    copy_trimmed(reading->time, split, end);
    for (char *at = name; (at = strchr(at, '\\'));) *at = '/'; /* as written on Windows */
    const char *folder_end = *name != '/' && strpbrk(name, "./") ? strrchr(path, '/') : NULL;
    snprintf(reading->scene, sizeof reading->scene, "%.*s%s", folder_end ? (int)(folder_end + 1 - path) : 0, path,
             name);
    reading->exists = *name && (preset_find(reading->scene) >= 0 || file_exists(reading->scene));
}

/* A name may hold spaces and numbers, so the line is split where that names a scene: before a plain number at its end,
 * else before any word that starts with a digit. Failing that, it is split for the sake of the message. */
static void read_line(const char *line, const char *end, const char *path, Reading *reading)
{
    while (end > line && strchr(" \t,;", end[-1])) end--;
    const char *number = end;
    while (number > line && strchr("0123456789.-", number[-1])) number--;
    if (number == line || !strchr(" \t,;", number[-1])) number = end;
    const char *likely = NULL;
    split_line(line, number, end, path, reading);
    for (const char *at = line + 1; at < end && !reading->exists; at++) {
        if (!isdigit((unsigned char)*at) || !strchr(separators, at[-1])) continue;
        double seconds;
        Error no_time;
        split_line(line, at, end, path, reading);
        if (!likely && seconds_parse(reading->time, &seconds, &no_time)) likely = at;
    }
    if (!reading->exists) split_line(line, likely ? likely : number, end, path, reading);
}

/* A comment starts with # or ; after a space, outside quotes. Returns the line's end if there is none. */
static const char *find_comment(const char *line)
{
    const char *closing = *line == '"' ? strchr(line + 1, '"') : NULL;
    const char *at = closing ? closing : line;
    while (*at && !((*at == '#' || *at == ';') && at > line && strchr(" \t", at[-1]))) at++;
    return at;
}

/* A semicolon after a tab, or before a # comment, separates the time if one follows: "ink ; 30 # calm". */
static void read_before_comment(const char *line, const char *path, Reading *reading)
{
    const char *end = strstr(line, " #");
    double seconds;
    Error no_time;
    if (!end && !(end = strstr(line, " ;"))) end = line + strlen(line);
    read_line(line, end, path, reading);
    if (!reading->exists || (*reading->time && !seconds_parse(reading->time, &seconds, &no_time)))
        read_line(line, find_comment(line), path, reading);
}

/* "ink ; 30" plays for the default time, and "ink #2.ini" plays ink. Returns true if the comment belongs to the line.
 */
static bool is_cut(const char *line, const char *path, const Reading *read, Error *doubt)
{
    const char *comment = find_comment(line);
    Reading whole;
    double seconds;
    if (!*comment || *read->time) return false;
    for (const char *end = comment; *end;) {
        read_line(line, end = find_comment(end + 1), path, &whole);
        if (!whole.exists || (*whole.time && !seconds_parse(whole.time, &seconds, doubt))) continue;
        const bool is_same = strcmp(whole.scene, read->scene) == 0;
        if (is_same && (!*whole.time || *comment == '#')) continue;
        if (is_same)
            REFUSE(doubt, "\"%s\" is a comment, so the scene plays for %g s. If it is the time, write %.*s%s", comment,
                   default_seconds, (int)(comment - line), line, whole.time);
        else
            REFUSE(doubt, "\"%s\" is a comment. If it belongs to the file's name, put that in quotes", comment);
        return true;
    }
    return false;
}

/* A spreadsheet in much of Europe writes twenty minutes as 1.200, and nobody times a scene to the millisecond. */
static bool has_thousands_point(const char *time, Error *doubt)
{
    return value_is_doubtful(&(Parameter){.type = TYPE_INTEGER}, time, 0, false, doubt);
}

/* "ink 30 fade 4" and "ink 30 cut" say how the scene begins. Blanks those words out of the line, and gives the fade's
 * seconds, or NaN. */
static bool take_fade(char *line, double *seconds, Error *error)
{
    char *end = line + (find_comment(line) - line);
    *seconds = NAN;
    for (char *at = end - 1; at > line && *at != '"'; at--) {
        if (!strchr(" \t,;", at[-1])) continue;
        const bool cuts = strncasecmp(at, "cut", 3) == 0 && at + 3 + strspn(at + 3, " \t,;") >= end;
        const bool fades = strncasecmp(at, "fade", 4) == 0 && at + 4 < end && strchr(separators, at[4]);
        if (!cuts && !fades) continue;
        char time[PATH_SIZE];
        copy_trimmed(time, cuts ? end : at + 4, end);
        if (!seconds_parse(cuts ? "0" : time, seconds, error)) return false;
        memset(at, ' ', (size_t)(end - at));
        return (*seconds >= 0 && *seconds <= longest_fade) ||
               REFUSE(error, "a fade lasts from 0 to %g s", longest_fade);
    }
    return true;
}

static bool add_entry(Playlist *playlist, const Reading *reading, double fade_seconds, Error *error)
{
    if (playlist->count == MAX_PLAYLIST_ENTRIES)
        return REFUSE(error, "a playlist has at most %d scenes", MAX_PLAYLIST_ENTRIES);
    PlaylistEntry *entry = &playlist->entries[playlist->count];
    entry->seconds = default_seconds;
    entry->fade_seconds = fade_seconds;
    if (*reading->time && !seconds_parse(reading->time, &entry->seconds, error)) return false;
    if (entry->seconds < 1) return REFUSE(error, "a scene plays for at least 1 s");
    if (!(entry->scene = strdup(reading->scene))) return OUT_OF_MEMORY(error);
    playlist->count++;
    const char *slash = strrchr(entry->scene, '/'), *stem = slash ? slash + 1 : entry->scene, *dot = strrchr(stem, '.');
    snprintf(entry->name, sizeof entry->name, "%.*s", (int)(dot ? (size_t)(dot - stem) : strlen(stem)), stem);
    Scene *scene = scene_file_load(entry->scene, (Overrides){0}, error);
    const bool good = scene && show_check_files(scene, error);
    free(scene);
    return good;
}

static bool take_line(Playlist *playlist, char *line, const char *path, int number, Error *error)
{
    if (!line[strspn(line, separators)] || *line == '#' || *line == ';') return true;
    if (find_comment(line) - line >= PATH_SIZE) return REFUSE(error, "a line has at most %d bytes", PATH_SIZE - 1);
    Reading reading;
    Error doubt;
    read_before_comment(line, path, &reading);
    /* A file's name may hold those words too, so they are looked for only in a line that makes no sense without. */
    double fade_seconds = NAN, seconds;
    if (!reading.exists || (*reading.time && !seconds_parse(reading.time, &seconds, &doubt))) {
        if (!take_fade(line, &fade_seconds, error)) return false;
        read_before_comment(line, path, &reading);
    }
    if (!*reading.scene) return REFUSE(error, "a line starts with a preset or a scene file");
    if ((strlen(line) < PATH_SIZE && is_cut(line, path, &reading, &doubt)) ||
        (reading.exists && has_thousands_point(reading.time, &doubt))) {
        if (!reading.exists) return REFUSE(error, "%s", doubt.message);
        Text warning = {0};
        text_print(&warning, "%s:%d: %s\n", path, number, doubt.message);
        log_warnings(&warning);
    }
    return add_entry(playlist, &reading, fade_seconds, error);
}

bool playlist_read(Playlist *playlist, const char *path, Error *error)
{
    size_t size;
    char *bytes = file_read(path, 1 << 20, &size, error), *text = bytes ? encoding_normalise(bytes, size, error) : NULL;
    if (bytes && !text) error_prefix(error, "%s: ", path);
    bool good = text != NULL;
    int number = 0;
    for (char *rest = text; good && rest;) {
        char *line = strsep(&rest, "\n");
        good = take_line(playlist, line + strspn(line, " \t"), path, ++number, error);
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

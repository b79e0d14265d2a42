#include "core/scene/entries.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"

enum { MAX_ENTRIES = 20000, HEADING_SIZE = 256 };

/* inih cuts lines at 200 bytes and headings at 50, joins indented lines, and knows nothing of quotes, line numbers or
 * empty sections. So the parser is fed only the skeleton of each line, and this struct holds the rest meanwhile. */
typedef struct {
    Entries *entries;
    const char *text; /* as it was given; `copy` is cut up */
    char *copy, *rest, *value;
    const char *comment; /* in `text`, up to the end of its line */
    char heading[HEADING_SIZE];
    int line;
    bool after_heading, failed;
    Error *error;
} Feeder;

static char *skip_space(char *text)
{
    while (space_length(text)) text += space_length(text);
    return text;
}

static char *trim(char *text)
{
    char *start = skip_space(text), *end = start;
    for (char *at = start; *at; at = skip_space(at)) end = ++at;
    *end = '\0';
    return start;
}

/* A # starts a comment only after a space, for it may be part of a file's name. */
static char *without_comment(char *text)
{
    for (char *at = text; *at; at++)
        if (*at == ';' || (*at == '#' && (at == text || space_length(at - 1)))) {
            *at = '\0';
            break;
        }
    return trim(text);
}

/* Strips quotes in place. Inside them nothing starts a comment, and a doubled quote stands for one. Returns NULL if
 * the quotes do not close, or if text follows them. */
static char *unquote(char *text, bool comments)
{
    static const char *const pairs[][2] = {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}};
    text = skip_space(text);
    for (int i = 0; i < COUNT_OF(pairs); i++) {
        const size_t length = strlen(pairs[i][0]);
        if (strncmp(text, pairs[i][0], length) != 0) continue;
        char *to = text;
        for (char *from = text + length; *from; *to++ = *from++) {
            if (strncmp(from, pairs[i][1], length) != 0) continue;
            from += length;
            if (strncmp(from, pairs[i][1], length) == 0) continue;
            *to = '\0';
            return *without_comment(from) ? NULL : text;
        }
        return NULL;
    }
    return comments ? without_comment(text) : trim(text);
}

static bool copy_name(char to[NAME_SIZE], char *from, Error *error)
{
    const char *name = unquote(from, false);
    if (!name || strpbrk(name, "[]=;#\"\n\r")) return REFUSE(error, "a name cannot hold any of [ ] = ; # \"");
    if (strlen(name) >= NAME_SIZE)
        return REFUSE(error, "the name \"%.60s\" is longer than %d bytes", name, NAME_SIZE - 1);
    snprintf(to, NAME_SIZE, "%s", name);
    encoding_lower(to);
    return true;
}

/* `heading` is a section's name, optionally followed by a space or a dot and a member's name. */
static bool add(Entries *entries, char *heading, char *key, const char *value, const char *comment, int line,
                Error *error)
{
    if (entries->count == MAX_ENTRIES) return REFUSE(error, "a scene has at most %d keys", MAX_ENTRIES);
    if (entries->count == entries->capacity) {
        const int capacity = 2 * entries->capacity + 64;
        SceneEntry *grown = realloc(entries->at, (size_t)capacity * sizeof *grown);
        if (!grown) return OUT_OF_MEMORY(error);
        entries->at = grown;
        entries->capacity = capacity;
    }
    SceneEntry entry = {.line = line};
    char *name = heading = skip_space(heading);
    while (*name && *name != '.' && !space_length(name)) name++;
    char *section_end = name;
    name += *name == '.' ? 1 : space_length(name);
    *section_end = '\0';
    if (!copy_name(entry.section, heading, error) || !copy_name(entry.name, name, error) ||
        !copy_name(entry.key, key, error))
        return false;
    const size_t comment_length = strcspn(comment, "\n");
    if (!(entry.value = calloc(strlen(value) + comment_length + 2, 1))) return OUT_OF_MEMORY(error);
    entry.comment = memcpy(stpcpy(entry.value, value) + 1, comment, comment_length);
    entries->at[entries->count++] = entry;
    return true;
}

static int take_key(void *context, const char *section, const char *key, const char *no_value)
{
    (void)no_value;
    Feeder *feeder = context;
    char heading[HEADING_SIZE], key_copy[256];
    snprintf(heading, sizeof heading, "%s", feeder->heading);
    snprintf(key_copy, sizeof key_copy, "%s", key);
    feeder->failed =
        *section ? !add(feeder->entries, heading, key_copy, feeder->value, feeder->comment, feeder->line, feeder->error)
                 : !REFUSE(feeder->error, "a key needs a section above it, such as [domain]");
    return !feeder->failed;
}

/* `start` is where the value or its opening quote stood in the copy. */
static const char *find_comment(const Feeder *feeder, const char *start)
{
    const char *given = feeder->text + (start - feeder->copy);
    const size_t length = strlen(feeder->value);
    if (strncmp(given, feeder->value, length) != 0) return "";
    const char *after = given + length, *mark = after;
    while (space_length(mark)) mark += space_length(mark);
    return *mark == ';' || *mark == '#' ? after : "";
}

static bool prepare_line(Feeder *feeder, char *line, char *to, size_t capacity)
{
    line = skip_space(line);
    const size_t key_length = strcspn(line, "=:;#");
    if (*line != '[' && key_length > 0 && line[key_length] && strchr("=:", line[key_length])) {
        line[key_length] = '\0';
        snprintf(to, capacity, "%.100s=", trim(line));
        char *start = skip_space(line + key_length + 1);
        if ((feeder->value = unquote(start, true))) feeder->comment = find_comment(feeder, start);
        return feeder->value || REFUSE(feeder->error, "the quotes must close, and enclose the whole value");
    }
    line = without_comment(line);
    const size_t length = strlen(line);
    feeder->after_heading = length > 2 && line[0] == '[' && strchr(line, ']') == line + length - 1;
    if (length > 0 && !feeder->after_heading)
        return REFUSE(feeder->error, "expected \"key = value\" or \"[section]\", but found \"%.80s\"", line);
    if (length >= HEADING_SIZE) return REFUSE(feeder->error, "a section's name has at most %d bytes", NAME_SIZE - 1);
    if (length > 0) snprintf(feeder->heading, sizeof feeder->heading, "%.*s", (int)length - 2, line + 1);
    snprintf(to, capacity, "%s", length > 0 ? "[heading]" : "");
    return true;
}

static char *feed_line(char *to, int capacity, void *context)
{
    Feeder *feeder = context;
    if (feeder->failed) return NULL;
    if (feeder->after_heading) {
        feeder->after_heading = false;
        feeder->comment = feeder->value = "";
        snprintf(to, (size_t)capacity, "="); /* an empty key makes inih report the heading */
        return to;
    }
    if (!feeder->rest) return NULL;
    feeder->line++;
    feeder->failed = !prepare_line(feeder, strsep(&feeder->rest, "\n"), to, (size_t)capacity);
    return feeder->failed ? NULL : to;
}

bool entries_read(Entries *entries, const char *text, Error *error)
{
    char *copy = strdup(text);
    if (!copy) return OUT_OF_MEMORY(error);
    Feeder feeder = {.entries = entries, .text = text, .copy = copy, .rest = copy, .error = error};
    const int fault = ini_parse_stream(feed_line, &feeder, take_key, &feeder);
    free(copy);
    if (feeder.failed) error_prefix(error, "%s:%d: ", entries->path, feeder.line);
    return !feeder.failed && (fault == 0 || REFUSE(error, "%s: this is not an INI file", entries->path));
}

bool entries_override(Entries *entries, const char *assignment, Error *error)
{
    char *copy = strdup(assignment);
    if (!copy) return OUT_OF_MEMORY(error);
    char *value = copy;
    char *key = strrchr(strsep(&value, "="), '.');
    if (key) *key++ = '\0';
    if (value) value = unquote(value, false);
    const bool added = key && *key && value ? add(entries, copy, key, value, "", 0, error)
                                            : REFUSE(error, "expected section.key=value or section.name.key=value");
    free(copy);
    if (!added) error_prefix(error, "--set %.200s: ", assignment);
    return added;
}

void entries_free(Entries *entries)
{
    for (int i = 0; i < entries->count; i++) free(entries->at[i].value);
    free(entries->at);
}

bool entry_same_key(const SceneEntry *a, const SceneEntry *b)
{
    return same_word(a->key, b->key) && strcmp(a->name, b->name) == 0 && same_word(a->section, b->section);
}

/* Whether the entry gives its section a shape, and does not merely say that it has none of this kind. */
static bool gives_shape(const SceneEntry *entry)
{
    static const char *const keys[] = {"box", "sphere", "cylinder", "image", "text", "mesh"};
    const bool is_text = same_word(entry->key, "text");
    if (!*entry->value || (!is_text && same_word(entry->value, "none"))) return false;
    for (int i = 0; i < COUNT_OF(keys); i++)
        if (same_word(entry->key, keys[i])) return true;
    return false;
}

static bool replaces_shape(const SceneEntry *override, const SceneEntry *entry)
{
    return entry->line && strcmp(override->name, entry->name) == 0 && same_word(override->section, entry->section) &&
           gives_shape(override) && gives_shape(entry);
}

bool entry_is_overridden(const Entries *entries, const SceneEntry *entry)
{
    for (const SceneEntry *later = entries->at + entries->count - 1; later > entry && !later->line; later--)
        if (entry_same_key(entry, later) || replaces_shape(later, entry)) return true;
    return false;
}

void entries_join_path(const Entries *entries, const SceneEntry *entry, const char *name, char *path, size_t size)
{
    const char *slash = *name == '/' || !entry->line ? NULL : strrchr(entries->path, '/');
    snprintf(path, size, "%.*s%s", slash ? (int)(slash + 1 - entries->path) : 0, entries->path, name);
    if (!file_exists(path))
        for (char *at = path; (at = strchr(at, '\\'));) *at = '/'; /* as written on Windows */
}

void entries_locate(const Entries *entries, const SceneEntry *entry, Error *error)
{
    if (entry->key[0])
        error_prefix(error, "%s.%s%s%s: ", entry->section, entry->name, entry->name[0] ? "." : "", entry->key);
    if (entry->line)
        error_prefix(error, "%s:%d: ", entries->path, entry->line);
    else
        error_prefix(error, "--set ");
}

/* A comment is set apart by spaces, and does not end as a file's name does. */
static bool comment_is_abrupt(const SceneEntry *entry)
{
    const char *mark = entry->comment + strspn(entry->comment, " \t"), *dot = strrchr(mark, '.');
    if (!*mark || !mark[1]) return false;
    return (mark == entry->comment && *entry->value) || (*mark == '#' && !space_length(mark + 1)) ||
           (dot && isalpha((unsigned char)dot[1]) && strlen(dot) <= 5);
}

bool entries_blame(const Entries *entries, const SceneEntry *entry, Error *error)
{
    const Error cause = *error;
    if (comment_is_abrupt(entry))
        error_set(error, cause.status,
                  "%.1500s (\"%.200s\" is a comment: put a text or a path with ; or # in quotes, spaces between "
                  "numbers, and bars between keys or points)",
                  cause.message, entry->comment + strspn(entry->comment, " \t"));
    entries_locate(entries, entry, error);
    return false;
}

bool entries_blame_key(const Entries *entries, const char *section, const char *name, const char *key, Error *error)
{
    const SceneEntry *blamed = NULL;
    for (const SceneEntry *entry = entries->at; entry < entries->at + entries->count; entry++)
        if (same_word(entry->section, section) && strcmp(entry->name, name) == 0 &&
            (!blamed || same_word(entry->key, key) || (!*entry->value && comment_is_abrupt(entry))))
            blamed = entry;
    if (blamed) return entries_blame(entries, blamed, error);
    error_prefix(error, "%s: ", entries->path);
    return false;
}

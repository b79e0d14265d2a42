#include "core/scene/entries.h"

#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/encoding.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"

enum { MAX_ENTRIES = 20000 };

/* inih cuts lines at 200 bytes, joins indented ones, and knows nothing of quotes, line numbers or empty sections. So
 * the parser is fed each line trimmed and without its value, and this struct holds the value meanwhile. */
typedef struct {
    Entries *entries;
    char *rest, *value;
    int line;
    bool after_heading, failed;
    Error *error;
} Feeder;

static size_t space_length(const char *text)
{
    if (*text && strchr(" \t\f\v", *text)) return 1;
    return strncmp(text, "\xc2\xa0", 2) == 0 ? 2 : strncmp(text, "\xe2\x80\x8b", 3) == 0 ? 3 : 0;
}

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
static bool add(Entries *entries, char *heading, char *key, const char *value, int line, Error *error)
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
    if (!(entry.value = strdup(value))) return OUT_OF_MEMORY(error);
    entries->at[entries->count++] = entry;
    return true;
}

static int take_key(void *context, const char *section, const char *key, const char *no_value)
{
    (void)no_value;
    Feeder *feeder = context;
    char heading[256], key_copy[256];
    snprintf(heading, sizeof heading, "%s", section);
    snprintf(key_copy, sizeof key_copy, "%s", key);
    feeder->failed = *section ? !add(feeder->entries, heading, key_copy, feeder->value, feeder->line, feeder->error)
                              : !REFUSE(feeder->error, "a key needs a section above it, such as [domain]");
    return !feeder->failed;
}

static bool prepare_line(Feeder *feeder, char *line, char *to, size_t capacity)
{
    line = skip_space(line);
    const size_t key_length = strcspn(line, "=:;#");
    if (*line != '[' && key_length > 0 && line[key_length] && strchr("=:", line[key_length])) {
        line[key_length] = '\0';
        snprintf(to, capacity, "%.100s=", trim(line));
        feeder->value = unquote(line + key_length + 1, true);
        return feeder->value || REFUSE(feeder->error, "the quotes must close, and enclose the whole value");
    }
    line = without_comment(line);
    const size_t length = strlen(line);
    feeder->after_heading = length > 2 && line[0] == '[' && strchr(line, ']') == line + length - 1;
    if (length > 0 && !feeder->after_heading)
        return REFUSE(feeder->error, "expected \"key = value\" or \"[section]\", but found \"%.80s\"", line);
    if (length > NAME_SIZE + 2) return REFUSE(feeder->error, "a heading has at most %d bytes", NAME_SIZE);
    snprintf(to, capacity, "%s", line);
    return true;
}

static char *feed_line(char *to, int capacity, void *context)
{
    Feeder *feeder = context;
    if (feeder->failed) return NULL;
    if (feeder->after_heading) {
        feeder->after_heading = false;
        feeder->value = "";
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
    Feeder feeder = {.entries = entries, .rest = copy, .error = error};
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
    const bool added = key && *key && value ? add(entries, copy, key, value, 0, error)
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

bool entry_is_overridden(const Entries *entries, const SceneEntry *entry)
{
    for (const SceneEntry *later = entries->at + entries->count - 1; later > entry && !later->line; later--)
        if (entry_same_key(entry, later)) return true;
    return false;
}

bool entries_blame(const Entries *entries, const SceneEntry *entry, Error *error)
{
    if (entry->key[0])
        error_prefix(error, "%s.%s%s%s: ", entry->section, entry->name, entry->name[0] ? "." : "", entry->key);
    if (entry->line)
        error_prefix(error, "%s:%d: ", entries->path, entry->line);
    else
        error_prefix(error, "--set ");
    return false;
}

bool entries_blame_key(const Entries *entries, const char *section, const char *name, const char *key, Error *error)
{
    const SceneEntry *blamed = NULL;
    for (const SceneEntry *entry = entries->at; entry < entries->at + entries->count; entry++)
        if (same_word(entry->section, section) && strcmp(entry->name, name) == 0 &&
            (!blamed || same_word(entry->key, key)))
            blamed = entry;
    if (blamed) return entries_blame(entries, blamed, error);
    error_prefix(error, "%s: ", entries->path);
    return false;
}

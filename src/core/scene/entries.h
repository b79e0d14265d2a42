/* The parsed lines of a scene file and the overrides after them. Values are still text, and each entry has its line
 * number, for messages. */
#pragma once

#include "core/scene/scene.h"

typedef struct {
    char section[NAME_SIZE], name[NAME_SIZE]; /* lower case; the name may be empty */
    char key[NAME_SIZE];                      /* empty for a section's heading */
    char *value;
    const char *comment; /* what follows an unquoted value, with the spaces before it; else empty */
    int line;            /* 0 for an override */
} SceneEntry;

typedef struct {
    const char *path;
    SceneEntry *at;
    int count, capacity;
} Entries;

bool entries_read(Entries *entries, const char *text, Error *error);
bool entries_override(Entries *entries, const char *assignment, Error *error);
void entries_free(Entries *entries);

bool entry_same_key(const SceneEntry *a, const SceneEntry *b);
/* Whether a later override sets the same key as this entry, or gives its part another shape than the file's. */
bool entry_is_overridden(const Entries *entries, const SceneEntry *entry);

/* A file's name that an entry gives, as seen from the working folder. */
void entries_join_path(const Entries *entries, const SceneEntry *entry, const char *name, char *path, size_t size);

/* Prefixes the message with the entry's file, line and key. */
void entries_locate(const Entries *entries, const SceneEntry *entry, Error *error);

/* The same for a refusal, which also tells of a comment that looks like a part of the value. Returns false. */
bool entries_blame(const Entries *entries, const SceneEntry *entry, Error *error);

/* Blames the last entry that set this key; failing that, the section's first line; failing that, the file. */
bool entries_blame_key(const Entries *entries, const char *section, const char *name, const char *key, Error *error);

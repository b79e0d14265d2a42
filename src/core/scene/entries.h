/* The lines of a scene file and the overrides after them, as text, each knowing where it came from. */
#pragma once

#include "core/scene/scene.h"

typedef struct {
    char section[NAME_SIZE], name[NAME_SIZE]; /* lower case; the name may be empty */
    char key[NAME_SIZE];                      /* empty for a section's heading */
    char *value;
    int line; /* 0 for an override */
} Entry;

typedef struct {
    const char *path;
    Entry *at;
    int count, capacity;
} Entries;

bool entries_read(Entries *entries, const char *text, Error *error);
bool entries_override(Entries *entries, const char *assignment, Error *error);
void entries_free(Entries *entries);

/* Says before the message where the entry stands, and gives false. */
bool entries_blame(const Entries *entries, const Entry *entry, Error *error);

/* The same for the last entry that set this key, else for its section's first line, else for the file. */
bool entries_blame_key(const Entries *entries, const char *section, const char *name, const char *key, Error *error);

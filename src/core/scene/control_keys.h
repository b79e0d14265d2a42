/* The validation of [control] sections, and the parser of their `path` key. */
#pragma once

#include "core/scene/entries.h"

enum { MAX_PATH_PLACES = 128 };

typedef struct {
    int count;
    float at[MAX_PATH_PLACES][3];
} Path;

/* The first serves to check a text: it takes edges and shares as those of a domain of 1 m. */
bool path_parse(const char *text, int dimensions, Path *path, Error *error);
bool path_in_domain(const char *text, const Scene *scene, Path *path, Error *error);
bool resolve_controls(Scene *scene, const Entries *entries, Error *error);

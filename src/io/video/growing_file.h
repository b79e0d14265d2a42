/* A file that grows under its final name, and replaces an older one only by ending well. */
#pragma once

#include <limits.h>
#include <stdint.h>

#include "core/base/error.h"

typedef struct {
    int descriptor;
    char path[PATH_MAX];
    char older_path[PATH_MAX]; /* where the older file waits; empty if there was none */
    bool is_ours;              /* false for a device or pipe */
    int64_t good_bytes;        /* the writer sets this: so much of the file is of use by itself */
} GrowingFile;

/* Says why nothing could be written at `path`, touching nothing. */
bool growing_file_check(const char *path, bool overwrite, Error *error);

bool growing_file_open(GrowingFile *file, const char *path, bool overwrite, Error *error);

/* Unless `ok`, cuts the file to its good bytes, gives an older file its name back, and adds to `error` what is where.
 * A file with no good bytes is removed. */
bool growing_file_close(GrowingFile *file, bool ok, Error *error);

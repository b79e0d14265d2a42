/* An output file that grows under its final name. An older file of that name is moved aside, and is deleted only if
 * the new one ends well. */
#pragma once

#include <limits.h>
#include <stdint.h>

#include "core/base/error.h"

typedef struct {
    int descriptor;
    char path[PATH_MAX];
    char older_path[PATH_MAX]; /* where the older file waits; empty if there was none */
    bool is_regular;           /* false for a device or a pipe */
    int64_t good_bytes;        /* set by the writer: the length of the part that is playable by itself */
} GrowingFile;

/* Checks that a file could be written at `path`, without touching anything. */
bool growing_file_check(const char *path, bool overwrite, Error *error);

bool growing_file_open(GrowingFile *file, const char *path, bool overwrite, Error *error);

/* Unless `ok`, truncates the file to its good bytes, gives an older file its name back, and adds to `error` where
 * each now is. A file with no good bytes is removed. */
bool growing_file_close(GrowingFile *file, bool ok, Error *error);

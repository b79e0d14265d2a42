/* An output file that can be read while it grows. An older file of its name is not touched until the new one is
 * complete: the new one grows beside it as film.unfinished-XXXXXX.mp4, and then takes its place in one rename. */
#pragma once

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#include "core/base/error.h"

typedef struct {
    int descriptor;
    char path[PATH_MAX];       /* where it grows */
    char older_path[PATH_MAX]; /* the file that it is to replace; empty if there is none */
    int older_descriptor;      /* holds that file's lock */
    bool is_regular;           /* false for a device or a pipe */
    int64_t good_bytes;        /* set by the writer: the length of the part that is usable by itself */
    int64_t appended_bytes;    /* by growing_file_append */
    bool is_synced;            /* set by a writer that has put another file at `path`, which is on the disk already */
} GrowingFile;

/* Checks that a file could be written at `path`, and that no other program is writing it, without touching anything. */
bool growing_file_check(const char *path, bool overwrite, Error *error);

bool growing_file_open(GrowingFile *file, const char *path, bool overwrite, Error *error);

bool growing_file_append(GrowingFile *file, const void *bytes, size_t count, Error *error);

/* Unless `ok`, truncates the file to its good bytes, leaves an older file as it is, and adds to `error` where the new
 * one is. A file with no good bytes is removed. */
bool growing_file_close(GrowingFile *file, bool ok, Error *error);

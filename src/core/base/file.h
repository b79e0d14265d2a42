/* Reading and writing whole files. */
#pragma once

#include <limits.h>
#include <stdio.h>

#include "core/base/error.h"

/* The file's bytes and a NUL after them; the caller frees them. A file of more than `limit` bytes is refused
 * before it is read. */
char *file_read(const char *path, size_t limit, size_t *size, Error *error);

/* An atomic write: the file appears whole or not at all, even if the program is killed. */
typedef struct {
    FILE *stream;
    const char *path;            /* borrowed */
    char partial[PATH_MAX + 32]; /* the temporary name; empty for a pipe or a device */
    bool is_nameless;
} WholeFile;

bool whole_file_open(WholeFile *file, const char *path, Error *error);
/* If `keep` is false, the file is discarded and `error` is not touched. */
bool whole_file_close(WholeFile *file, bool keep, Error *error);

/* Writes `head` and then `body`. The file appears whole or not at all. */
bool file_write(const char *path, const void *head, size_t head_size, const void *body, size_t body_size, Error *error);

/* Makes a folder and those above it. */
bool file_make_folder(const char *path, Error *error);

bool file_exists(const char *path);

/* Fails with the cause and the cure of an errno value met while writing `path`. */
bool file_write_failed(const char *path, int error_number, Error *error);

/* Refuses a file that exists, unless `overwrite` is set. */
bool file_may_write(const char *path, bool overwrite, Error *error);

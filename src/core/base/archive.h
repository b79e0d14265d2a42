/* A checkpoint's file: named records in one zstd frame. The same calls write it and read it back, in the same order.
 * The first failure is remembered, and later calls do nothing. docs/programmers/formats.md gives the layout. */
#pragma once

#include <stddef.h>

#include "core/base/error.h"

enum { ARCHIVE_VERSION = 6 };

typedef struct Archive Archive;

/* `path` must outlive the archive. Writing to a NULL path discards the data. archive_open verifies the whole file
 * first, and refuses one that is damaged or too new. */
Archive *archive_create(const char *path, Error *error);
Archive *archive_open(const char *path, Error *error);
/* Reports the first failure. A file that is being written appears only if there was none. */
bool archive_close(Archive *archive, Error *error);

bool archive_reads(const Archive *archive);
bool archive_is_good(const Archive *archive);
/* The file's version, which in reading may be older than ARCHIVE_VERSION. */
int archive_version(const Archive *archive);
/* In reading an older version: passes over records, up to and including the next one of this name. */
void archive_skip_through(Archive *archive, const char *name);

/* Writes or reads a number or an array of numbers. Reading refuses a record of another name or size. */
void archive_serialize(Archive *archive, const char *name, void *bytes, size_t size);
/* A record's name is part of the file format, so it is spelt out: the variable may be renamed, and the record may
 * not. */
#define SERIALIZE(archive, name, variable) archive_serialize(archive, name, &(variable), sizeof(variable))
void archive_serialize_flag(Archive *archive, const char *name, bool *flag);

/* Returns the count that was written or read, or 0 after a failure. The count is never above `most`, nor above what
 * the rest of the file could hold. */
int archive_serialize_count(Archive *archive, const char *name, int count, int most);
/* Returns a copy of the text, which the caller frees, or NULL after a failure. Reading ignores `text`. */
char *archive_serialize_text(Archive *archive, const char *name, const char *text);

/* Refuses the file as damaged unless `condition` holds. Returns whether nothing has failed so far. */
bool archive_require(Archive *archive, bool condition, const char *name);
void archive_fail(Archive *archive, const Error *error);

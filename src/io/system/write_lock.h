/* Keeps two programs from writing the same output. The locks are those of flock(2), which the system drops when a
 * process ends in any way, so a stale one cannot block. On a file system without locks, all is allowed. */
#pragma once

#include <limits.h>

#include "core/base/error.h"

/* Locks an open file until it is closed. A refusal names `output`. */
bool write_lock_descriptor(int descriptor, const char *output, Error *error);

/* Refuses if the file at `path` is locked, and makes no file. */
bool write_lock_check(const char *path, const char *output, Error *error);

/* For output of many files: an empty file that stands for them all. Zeros are a lock that is not held. */
typedef struct {
    bool is_held;
    int descriptor;
    char path[PATH_MAX];
} WriteLock;

bool write_lock_take(WriteLock *lock, const char *path, const char *output, Error *error);
/* Removes the lock's file. */
void write_lock_release(WriteLock *lock);

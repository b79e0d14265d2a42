/* Compiled programs on disk, in UNDINE_CACHE (empty: no cache), else $XDG_CACHE_HOME/undine, else ~/.cache/undine.
 * PoCL uses its own cache unless UNDINE_CACHE is set. A cache that cannot be read or written costs time only. */
#pragma once

#include <limits.h>

#include "core/compute/compute.h"

/* Names the cache's file for a hash, on one device and driver, and makes its folder. False if there is no cache. A
 * power cut may leave any file there empty or short, so its reader must check it. */
bool cache_entry_path(const Device *device, uint64_t key, const char *extension, char path[PATH_MAX]);
/* The same for a file of one kind, such as "program", that belongs to one source. */
bool program_cache_path(const Compute *compute, const char *source, const char *options, const char *extension,
                        char path[PATH_MAX]);

/* Returns the cached program, built and ready, or NULL. */
cl_program program_cache_load(const Compute *compute, const char *source, const char *options);
void program_cache_store(const Compute *compute, const char *source, const char *options, cl_program program);

/* Compiled programs on disk, in UNDINE_CACHE (empty: no cache), else $XDG_CACHE_HOME/undine, else ~/.cache/undine.
 * PoCL uses its own cache unless UNDINE_CACHE is set. A cache that cannot be read or written costs time only. */
#pragma once

#include "core/compute/compute.h"

/* Returns the cached program, built and ready, or NULL. */
cl_program program_cache_load(const Compute *compute, const char *source, const char *options);
void program_cache_store(const Compute *compute, const char *source, const char *options, cl_program program);

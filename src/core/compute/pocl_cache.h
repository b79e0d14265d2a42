/* PoCL's own cache of compiled kernels. PoCL trusts every file that it finds there, and aborts on a damaged one. It
 * renames a linked kernel into place without a sync, so a power cut leaves such files. */
#pragma once

#include <limits.h>
#include <stdbool.h>

/* The folder that PoCL uses, by the same variables. */
void pocl_cache_folder(char folder[PATH_MAX]);

/* Removes the programs and kernels that are empty, cut short or zeroed, so that PoCL compiles them again. PoCL names a
 * file only once it is whole, so this takes nothing from another process. A file costs some 30 µs, so a cache of over
 * 400 is checked only once after each boot, unless `always` is set. */
void pocl_cache_mend(bool always);

/* Keeps a command from writing over its own input, or writing one file twice. */
#pragma once

#include "app/runtime/options.h"

/* `scene` may be NULL. This also refuses a --save-input file that exists or has no folder, before anything is written.
 */
bool paths_check(const Options *options, const Scene *scene, Error *error);

/* Takes a show from its scene to another, by live changes if they are enough. */
#pragma once

#include "app/runtime/show.h"

/* Changes the show to `wanted`, which is an edit of `before`. The fluid restarts only if a fixed key differs from
 * the running scene, and is not automatic in both `wanted` and `before`. */
bool edit_follow(Show *show, const Scene *wanted, const Scene *before, Error *error);

/* Remembers the rung on which automatic quality settled, for each scene and device, from one run to the next.
 *
 * The file is $XDG_STATE_HOME/undine/quality. Each line is a hash and a rung, the newest first. It is only a hint, so
 * what cannot be read or written is passed over in silence. */
#pragma once

#include "core/compute/device.h"
#include "core/scene/quality.h"

enum { MAX_REMEMBERED_RUNGS = 512 };

/* A hash of what decides a scene's cost. Its seed, its colours and the name of its file do not count. */
uint64_t scene_cost_key(const Scene *written);

/* `renderer` is OpenGL's name for what draws. Returns -1 if no rung is remembered. */
int rung_recall(const Scene *written, const Device *device, const char *renderer);
void rung_remember(const Scene *written, const Device *device, const char *renderer, int rung);

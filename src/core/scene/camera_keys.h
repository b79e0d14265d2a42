/* The validation of [camera], and what a scene needs from a camera. */
#pragma once

#include "core/scene/entries.h"
#include "core/scene/sections.h"

/* Reads `camera.corners`. */
bool corners_parse(const char *text, float corners[4][2], Error *error);
bool resolve_camera(const Scene *scene, const Entries *entries, Error *error);

/* Whether a [drive] follows this signal. */
bool scene_follows_camera(const Scene *scene, SignalSource signal);
/* Whether the scene needs the portrait: the visitors' colour-graded picture, cut out from the room. */
bool scene_wants_portrait(const Scene *scene);
/* Whether anything in the scene depends on the visitors' mask. If nothing does, segmentation is skipped. */
bool scene_wants_mask(const Scene *scene);

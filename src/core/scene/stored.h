/* A scene as a checkpoint stores it, and the test of whether a stored scene is the one that a user asks for.
 *
 * Presets change between releases, so a stored scene cannot be recognised by comparing it with the preset of the same
 * name. Its text therefore starts with a comment that records the request: the preset's name, and which keys were
 * overridden. The first releases wrote no such comment. Their scenes are recognised by the frozen copies of those
 * releases' presets in assets/released. */
#pragma once

#include "core/scene/entries.h"

/* A hash of the set of keys that the entries override. Their order and their values do not count. */
uint64_t overridden_keys_hash(const Entries *entries);

/* The caller frees the text and the scene. A last comment holds the screen's shape, if the domain takes that. */
char *stored_scene_print(const Scene *scene, Error *error);
Scene *stored_scene_parse(const char *text, Error *error);

/* Refuses two scenes that differ, and names the first key in which they do. Keys for a camera are never compared,
 * because a stored world has never seen a picture. Live keys are compared only if `in_live_keys` is set. A key's
 * former default passes for today's, and the stored world goes on with the former. */
bool stored_scene_is_alike(const Scene *stored, const Scene *asked, bool in_live_keys, Error *error);

typedef enum {
    STORED_OTHER_SCENE,    /* nothing shows that the stored scene came from this preset */
    STORED_OTHER_SETTINGS, /* it came from this preset with other overrides, and `error` says so */
    STORED_SAME_REQUEST    /* it came from this preset, as that was then, with these overrides */
} StoredMatch;

/* Whatever the preset holds today does not matter. On a match, the request is recorded in `stored`. */
StoredMatch stored_scene_match(Scene *stored, const char *preset, Overrides overrides, Error *error);

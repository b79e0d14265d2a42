#include "core/scene/keyframes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/blend.h"

enum { MOST_KEYS = 128 };

/* A track's `keys` text, split into times and values. */
typedef struct {
    char text[KEYS_SIZE];
    int count;
    double times[MOST_KEYS];
    const char *values[MOST_KEYS];
} Keys;

static char *trimmed(char *text)
{
    text += strspn(text, " \t");
    for (char *end = text + strlen(text); end > text && strchr(" \t", end[-1]);) *--end = '\0';
    return text;
}

/* Finds the | before the next key. Gradients and texts may hold a | too, so only one that a time and a colon follow
 * counts. */
static char *next_key(char *text)
{
    for (char *bar = strchr(text, '|'); bar; bar = strchr(bar + 1, '|')) {
        const size_t length = strspn(bar + 1, " \t0123456789.,/e+-");
        if (bar[1 + length] == ':' && strcspn(bar + 1, "0123456789") < length) return bar;
    }
    return NULL;
}

static bool cut_keys(const Track *track, Keys *keys, Error *error)
{
    snprintf(keys->text, sizeof keys->text, "%s", track->keys);
    keys->count = 0;
    for (char *rest = keys->text; rest; keys->count++) {
        char *value = rest;
        if ((rest = next_key(value))) *rest++ = '\0';
        char *time = strsep(&value, ":");
        Numbers when;
        if (keys->count == MOST_KEYS) return REFUSE(error, "there are at most %d keys", MOST_KEYS);
        if (!value) return REFUSE(error, "expected keys such as \"0: 0.2 | 4: 1\": a time, a colon and a value each");
        if (!numbers_parse(trimmed(time), 1, 1, &when, error)) return false;
        if (when.at[0] < (keys->count ? keys->times[keys->count - 1] : 0))
            return REFUSE(error, "times start at 0 or later and never fall, but %g does", when.at[0]);
        keys->times[keys->count] = when.at[0];
        keys->values[keys->count] = trimmed(value);
    }
    return true;
}

static bool check_track(const Scene *scene, const Track *track, const char **key, Error *error)
{
    Address address;
    *key = "parameter";
    if (!blend_find(scene, track->parameter, "have keyframes", &address, error)) return false;
    *key = "keys";
    Keys keys;
    if (!cut_keys(track, &keys, error)) return false;
    for (int i = 0; i < keys.count; i++)
        if (!blend_check(scene, address, keys.values[i], error)) {
            error_prefix(error, "at %g s, ", keys.times[i]);
            return false;
        }
    return true;
}

bool keyframes_check(const Scene *scene, const Entries *entries, Error *error)
{
    const char *key;
    for (const Track *track = scene->tracks; track < scene->tracks + scene->track_count; track++)
        if (!check_track(scene, track, &key, error))
            return entries_blame_key(entries, "keyframes", track->name, key, error);
    return true;
}

static double eased(Easing easing, double share)
{
    switch (easing) {
    case EASING_SMOOTH: return share * share * (3 - 2 * share);
    case EASING_IN: return share * share;
    case EASING_OUT: return share * (2 - share);
    case EASING_HOLD: return 0;
    default: return share;
    }
}

static double looped(Loop loop, double time, double end)
{
    if (loop == LOOP_ONCE || end == 0) return time;
    return loop == LOOP_REPEAT ? fmod(time, end) : fabs(remainder(time, 2 * end));
}

static void apply_track(Scene *scene, const Track *track, double time)
{
    Error never;
    Address address;
    Keys keys;
    if (!scene_find(scene, track->parameter, &address, &never) || !cut_keys(track, &keys, &never)) return;
    time = looped(track->loop, time, keys.times[keys.count - 1]);
    int last = 0;
    while (last + 1 < keys.count && keys.times[last + 1] <= time) last++;
    const bool is_between = last + 1 < keys.count && time > keys.times[last];
    blend_set(scene, address, keys.values[last], keys.values[last + is_between],
              is_between ? eased(track->easing, (time - keys.times[last]) / (keys.times[last + 1] - keys.times[last]))
                         : 0);
}

void keyframes_apply(Scene *scene, double time)
{
    for (int i = 0; i < scene->track_count; i++) apply_track(scene, &scene->tracks[i], time);
}

const Track *keyframes_driver(const Scene *scene, const void *value)
{
    for (int i = 0; i < scene->track_count; i++)
        if (blend_names(scene, scene->tracks[i].parameter, value)) return &scene->tracks[i];
    return NULL;
}

double keyframes_next(const Scene *scene, double time)
{
    double next = INFINITY;
    Error never;
    Keys keys;
    for (int i = 0; i < scene->track_count; i++)
        for (int key = 0; (key > 0 || cut_keys(&scene->tracks[i], &keys, &never)) && key < keys.count; key++)
            if (keys.times[key] > time) next = fmin(next, keys.times[key]);
    return next;
}

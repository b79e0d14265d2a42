#include "core/scene/keyframes.h"

#include <float.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/blend.h"
#include "core/scene/key_list.h"

static bool cut_keys(const Track *track, Address address, KeyList *keys, Error *error)
{
    return key_list_cut(track->keys, address.parameter->type >= TYPE_PATH, keys, error);
}

static bool check_track(const Scene *scene, const Track *track, const char **key, Error *error)
{
    Address address;
    *key = "parameter";
    if (!blend_find(scene, track->parameter, "have keyframes", &address, error)) return false;
    *key = "keys";
    KeyList keys;
    char value[KEY_VALUE_SIZE];
    if (!cut_keys(track, address, &keys, error)) return false;
    for (int i = 0; i < keys.count; i++)
        if (!blend_fits(address.parameter, key_list_value(&keys, i, value), scene->dimensions, error)) {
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
    KeyList keys;
    char from[KEY_VALUE_SIZE], to[KEY_VALUE_SIZE];
    if (!scene_find(scene, track->parameter, &address, &never) || !cut_keys(track, address, &keys, &never)) return;
    time = looped(track->loop, time, keys.times[keys.count - 1]);
    int last = 0;
    while (last + 1 < keys.count && keys.times[last + 1] <= time) last++;
    const bool is_between = last + 1 < keys.count && time > keys.times[last];
    blend_set(scene, address, key_list_value(&keys, last, from), key_list_value(&keys, last + is_between, to),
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

/* Whether the track passes its own time `moment` at some time from `from` to `to`. */
static bool passes(Loop loop, double moment, double end, double from, double to)
{
    if (loop == LOOP_ONCE || end == 0) return from <= moment && moment <= to;
    const double period = loop == LOOP_REPEAT ? end : 2 * end;
    return floor((to - moment) / period) >= (from - moment) / period ||
           (loop == LOOP_BOUNCE && floor((to + moment) / period) >= (from + moment) / period);
}

bool keyframes_jump_between(const Scene *scene, const Track *track, double from, double to)
{
    Error never;
    Address address;
    KeyList keys;
    char before[KEY_VALUE_SIZE], after[KEY_VALUE_SIZE];
    if (!scene_find(scene, track->parameter, &address, &never) || !cut_keys(track, address, &keys, &never))
        return false;
    const int last = keys.count - 1;
    from = fmax(from, FLT_EPSILON * keys.times[last]); /* no loop has ended at the start */
    for (int key = 0; key <= last; key++) {
        const int next = key == last ? 0 : key + 1;
        const double moment = keys.times[key == last ? last : next];
        const bool is_sudden =
            key == last ? track->loop == LOOP_REPEAT : track->easing == EASING_HOLD || keys.times[key] == moment;
        if (is_sudden && passes(track->loop, moment, keys.times[last], from, to) &&
            strcmp(key_list_value(&keys, key, before), key_list_value(&keys, next, after)) != 0)
            return true;
    }
    return false;
}

double keyframes_next(const Scene *scene, double time)
{
    double next = INFINITY;
    for (const Track *track = scene->tracks; track < scene->tracks + scene->track_count; track++) {
        Error never;
        Address address;
        KeyList keys;
        if (!scene_find(scene, track->parameter, &address, &never) || address.parameter->type != TYPE_TEXT ||
            !cut_keys(track, address, &keys, &never))
            continue;
        for (int key = 0; key < keys.count; key++)
            if (keys.times[key] > time) next = fmin(next, keys.times[key]);
    }
    return next;
}

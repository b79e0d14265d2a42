#include "io/net/tuio.h"

#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"

static const double silence_seconds = 3, restart_frames = 100;

static Cursor *find(Cursors *cursors, int32_t id)
{
    for (Cursor *cursor = cursors->at; cursor < cursors->at + cursors->count; cursor++)
        if (cursor->id == id) return cursor;
    return NULL;
}

static bool keep(Cursors *cursors, double id, double x, double y)
{
    if (fabs(id) > INT32_MAX) return false;
    Cursor *cursor = find(cursors, (int32_t)id);
    if (!cursor && cursors->count == MOST_CURSORS) return false;
    *(cursor ? cursor : &cursors->at[cursors->count++]) =
        (Cursor){(int32_t)id, {(float)clamp(x, 0, 1), (float)clamp(y, 0, 1)}};
    return true;
}

static void apply_frame(Tuio *tuio, Tracker *tracker)
{
    const int number = (int)(tracker - tuio->trackers);
    Cursors *down = &tracker->down;
    int kept = 0;
    for (int i = 0; i < down->count; i++) {
        const Cursor *moved = find(&tracker->set, down->at[i].id), cursor = moved ? *moved : down->at[i];
        const bool stays = !tracker->knows_alive || find(&tracker->alive, cursor.id);
        tuio->tell(tuio->context, number, cursor, stays ? CURSOR_STAYS : CURSOR_LIFTS);
        if (stays) down->at[kept++] = cursor;
    }
    down->count = kept;
    for (const Cursor *cursor = tracker->set.at; cursor < tracker->set.at + tracker->set.count; cursor++) {
        if (find(down, cursor->id) || down->count == MOST_CURSORS ||
            (tracker->knows_alive && !find(&tracker->alive, cursor->id)))
            continue;
        tuio->tell(tuio->context, number, down->at[down->count++] = *cursor, CURSOR_PRESSES);
    }
}

static bool end_frame(Tuio *tuio, Tracker *tracker, double frame)
{
    const bool is_late = frame > 0 && frame < tracker->frame && tracker->frame - frame <= restart_frames;
    if (!is_late) apply_frame(tuio, tracker);
    if (!is_late && frame > 0) tracker->frame = frame;
    tracker->set.count = tracker->alive.count = 0;
    tracker->knows_alive = false;
    return !is_late;
}

static Tracker *tracker_of(Tuio *tuio)
{
    Tracker *unused = NULL;
    for (Tracker *tracker = tuio->trackers + MOST_TRACKERS; tracker-- > tuio->trackers;) {
        if (tracker->heard > 0 && tracker->key == tuio->key) return tracker;
        if (tracker->heard == 0) unused = tracker;
    }
    if (unused) unused->key = tuio->key;
    return unused;
}

void tuio_begin_packet(Tuio *tuio, uint32_t sender, double now)
{
    tuio->key = sender;
    tuio->now = now;
}

bool tuio_hear(Tuio *tuio, const Message *message)
{
    if (strcmp(message->address, "/tuio/2Dcur") != 0) return true; /* objects and blobs come along unasked */
    const Atom *atoms = message->atoms;
    const char *word = message->count && atoms[0].text ? atoms[0].text : "";
    if (strcmp(word, "source") == 0 && message->count > 1 && atoms[1].text) {
        tuio->key = 0;
        for (const char *at = atoms[1].text; *at; at++) tuio->key = hash_pair(tuio->key, (unsigned char)*at);
        return true;
    }
    const bool is_set = strcmp(word, "set") == 0 && message_has_numbers(message, 1, 3);
    const bool is_end = strcmp(word, "fseq") == 0 && message_has_numbers(message, 1, 1);
    const bool is_alive = strcmp(word, "alive") == 0 && message_has_numbers(message, 1, message->count - 1);
    Tracker *tracker = is_set || is_end || is_alive ? tracker_of(tuio) : NULL;
    if (!tracker) return false;
    tracker->heard = tuio->now;
    if (is_set) return keep(&tracker->set, atoms[1].number, atoms[2].number, atoms[3].number);
    if (is_end) return end_frame(tuio, tracker, atoms[1].number);
    bool good = tracker->knows_alive = true;
    tracker->alive.count = 0;
    for (int i = 1; i < message->count; i++) good &= keep(&tracker->alive, atoms[i].number, 0, 0);
    return good;
}

void tuio_expire(Tuio *tuio, double now)
{
    for (Tracker *tracker = tuio->trackers; tracker < tuio->trackers + MOST_TRACKERS; tracker++) {
        if (tracker->heard == 0 || now - tracker->heard < silence_seconds) continue;
        tracker->knows_alive = true;
        tracker->alive.count = tracker->set.count = 0;
        apply_frame(tuio, tracker);
        *tracker = (Tracker){0};
    }
}

#include "io/net/tuio.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"

/* A frame number that falls by more than `restart_frames` means that the tracker has restarted. */
static const double silence_seconds = 3, restart_frames = 100;

static Cursor *find(CursorSet *cursors, int32_t id)
{
    for (Cursor *cursor = cursors->at; cursor < cursors->at + cursors->count; cursor++)
        if (cursor->id == id) return cursor;
    return NULL;
}

static bool store_cursor(CursorSet *cursors, double id, double x, double y)
{
    if (fabs(id) > INT32_MAX) return false;
    Cursor *cursor = find(cursors, (int32_t)id);
    if (!cursor && cursors->count == MOST_CURSORS) return false;
    *(cursor ? cursor : &cursors->at[cursors->count++]) =
        (Cursor){(int32_t)id, {(float)clamp(x, 0, 1), (float)clamp(y, 0, 1)}};
    return true;
}

/* Returns false if a new finger found no room. */
static bool apply_frame(Tuio *tuio, TuioSource *tracker)
{
    const int number = (int)(tracker - tuio->trackers);
    CursorSet *down = &tracker->down;
    int kept = 0;
    for (int i = 0; i < down->count; i++) {
        const Cursor *moved = find(&tracker->set, down->at[i].id), cursor = moved ? *moved : down->at[i];
        const bool stays = !tracker->knows_alive || find(&tracker->alive, cursor.id);
        tuio->tell(tuio->context, number, cursor, stays ? CURSOR_STAYS : CURSOR_LIFTS);
        if (stays) down->at[kept++] = cursor;
    }
    down->count = kept;
    bool all_fit = true;
    for (const Cursor *cursor = tracker->set.at; cursor < tracker->set.at + tracker->set.count; cursor++) {
        if (find(down, cursor->id) || (tracker->knows_alive && !find(&tracker->alive, cursor->id))) continue;
        if (down->count < MOST_CURSORS)
            tuio->tell(tuio->context, number, down->at[down->count++] = *cursor, CURSOR_PRESSES);
        else
            all_fit = false;
    }
    return all_fit;
}

static bool end_frame(Tuio *tuio, TuioSource *tracker, double frame)
{
    const bool is_late = frame > 0 && frame < tracker->frame && tracker->frame - frame <= restart_frames;
    const bool good = !is_late && apply_frame(tuio, tracker);
    if (!is_late && frame > 0) tracker->frame = frame;
    tracker->set.count = tracker->alive.count = 0;
    tracker->knows_alive = false;
    return good;
}

static TuioSource *tracker_of(Tuio *tuio)
{
    TuioSource *unused = NULL;
    for (TuioSource *tracker = tuio->trackers + MOST_TRACKERS; tracker-- > tuio->trackers;) {
        if (tracker->last_received > 0 && tracker->key == tuio->key) return tracker;
        if (tracker->last_received == 0) unused = tracker;
    }
    if (unused) unused->key = tuio->key;
    return unused;
}

void tuio_begin_packet(Tuio *tuio, uint32_t sender, double now)
{
    ASSERT(now > 0);
    tuio->key = sender;
    tuio->now = now;
}

bool tuio_handle_message(Tuio *tuio, const Message *message)
{
    if (strcmp(message->address, "/tuio/2Dcur") != 0) return true; /* objects and blobs are ignored, but are no error */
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
    TuioSource *tracker = is_set || is_end || is_alive ? tracker_of(tuio) : NULL;
    if (!tracker) return false;
    tracker->last_received = tuio->now;
    if (is_set) return store_cursor(&tracker->set, atoms[1].number, atoms[2].number, atoms[3].number);
    if (is_end) return end_frame(tuio, tracker, atoms[1].number);
    bool good = tracker->knows_alive = true;
    tracker->alive.count = 0;
    for (int i = 1; i < message->count; i++) good &= store_cursor(&tracker->alive, atoms[i].number, 0, 0);
    return good;
}

void tuio_expire(Tuio *tuio, double now)
{
    for (TuioSource *tracker = tuio->trackers; tracker < tuio->trackers + MOST_TRACKERS; tracker++) {
        if (tracker->last_received == 0 || now - tracker->last_received < silence_seconds) continue;
        tracker->knows_alive = true;
        tracker->alive.count = tracker->set.count = 0;
        apply_frame(tuio, tracker);
        *tracker = (TuioSource){0};
    }
}

/* TUIO 1.1 cursors, as fingers that press, move and lift. */
#pragma once

#include "io/net/message.h"

enum { MOST_TRACKERS = 8, MOST_CURSORS = 64 };

typedef enum { CURSOR_PRESSES, CURSOR_STAYS, CURSOR_LIFTS } CursorChange;

typedef struct {
    int32_t id;
    float position[2]; /* from 0 to 1, from the top left */
} Cursor;

typedef struct {
    Cursor at[MOST_CURSORS];
    int count;
} Cursors;

typedef struct {
    uint32_t key;
    double heard, frame;
    Cursors down, alive, set; /* the last two wait for the end of their frame */
    bool knows_alive;
} Tracker;

/* All zeros but the first two is a valid start. */
typedef struct {
    void (*tell)(void *context, int tracker, Cursor cursor, CursorChange change);
    void *context;
    Tracker trackers[MOST_TRACKERS];
    uint32_t key; /* of the packet being read */
    double now;
} Tuio;

/* Call it before each packet's messages. `now` is above 0, in seconds. */
void tuio_begin_packet(Tuio *tuio, uint32_t sender, double now);

/* For addresses under /tuio/. False for one that is malformed, or that ends a frame which came too late. */
bool tuio_hear(Tuio *tuio, const Message *message);

/* Lifts the fingers of trackers that have fallen silent. */
void tuio_expire(Tuio *tuio, double now);

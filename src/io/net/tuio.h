/* TUIO 1.1 cursors, as fingers that press, move and lift. */
#pragma once

#include "io/net/message.h"

/* A tracker is one sender, and the cursors are counted for each. tuio_handle_message reports what exceeds these
 * limits. */
enum { MOST_TRACKERS = 8, MOST_CURSORS = 64 };

typedef enum { CURSOR_PRESSES, CURSOR_STAYS, CURSOR_LIFTS } CursorChange;

typedef struct {
    int32_t id;
    float position[2]; /* from 0 to 1, from the top left */
} Cursor;

typedef struct {
    Cursor at[MOST_CURSORS];
    int count;
} CursorSet;

typedef struct {
    uint32_t key;         /* a hash of the source's name, or else of its address */
    double last_received; /* the time of its last message in s, or 0 if this slot is free */
    double frame;         /* its last frame number (fseq) */
    CursorSet down;       /* the fingers that were reported as pressed */
    CursorSet alive, set; /* from this frame's messages; they take effect at its fseq */
    bool knows_alive;     /* this frame has had an "alive" message */
} TuioSource;

/* Set `tell` and `context`, and leave the rest zero. */
typedef struct {
    void (*tell)(void *context, int tracker, Cursor cursor, CursorChange change);
    void *context;
    TuioSource trackers[MOST_TRACKERS];
    uint32_t key; /* the sender of the packet that is being read */
    double now;
} Tuio;

/* Call it before each packet's messages. `now` is above 0, in seconds. */
void tuio_begin_packet(Tuio *tuio, uint32_t sender, double now);

/* Handles a message under /tuio/. Returns false, for the caller to count, if the message is malformed, exceeds a
 * limit, or ends a frame that came too late. */
bool tuio_handle_message(Tuio *tuio, const Message *message);

/* Lifts the fingers of trackers that have fallen silent. */
void tuio_expire(Tuio *tuio, double now);

/* The peers that exchange pictures over TCP: Jitter, and another Undine. */
#pragma once

#include <pthread.h>

#include "app/runtime/presenter.h"
#include "io/net/channel.h"
#include "io/net/link.h"

/* What comes in on one channel. */
typedef struct {
    Channel *channel;
    bool (*unpack)(const uint8_t *bytes, size_t size, PeerMessage *parcel);
    pthread_mutex_t lock;
    PeerMessage unpacked, waiting, taken; /* the thread's own; under the lock; the frame's own */
} Intake;

/* A matrix on its way out. It is the channel's while that is not ready. */
typedef struct {
    Channel *channel;
    Picture picture;
    Field field;
    double milliseconds;
} Outlet;

typedef struct {
    Intake jitter, link;
    Outlet outlets[MATRICES];
    LinkNews news; /* the link's, in the same way */
    Stroke strokes[MAX_PEER_STROKES];
    int stroke_count;
    int64_t pictures_told;
    double last_picture; /* the wall time of Jitter's */
} Peers;

/* They start as zeros, and must stay where they are. Close them either way. */
bool peers_open(Peers *peers, const Options *options, Error *error);
void peers_close(Peers *peers);

/* Acts on what has come, but for the messages in `jitter.taken`. Gives the count of packets that were dropped. */
int peers_listen(Peers *peers, Show *show, double now, bool is_playing);

/* For the other Undine. */
void peers_note_stroke(Peers *peers, Stroke stroke);

/* Sends this frame to each peer that has taken the last. */
void peers_tell(Peers *peers, Presenter *presenter, int width, int height);

/* The peers that exchange pictures over TCP: Jitter, and another Undine. */
#pragma once

#include <pthread.h>

#include "app/runtime/presenter.h"
#include "io/net/channel.h"
#include "io/net/link.h"

/* What arrives on one channel. Its thread hands the messages to the frame loop through three buffers. */
typedef struct {
    Channel *channel;
    bool (*unpack)(const uint8_t *bytes, size_t size, PeerMessage *message);
    pthread_mutex_t lock;
    PeerMessage unpacked, waiting, taken; /* the network thread's; shared under the lock; the frame loop's */
} PeerInput;

/* A Jitter matrix on its way out. The channel's thread reads it until the channel is ready again. */
typedef struct {
    Channel *channel;
    Picture picture;
    Field field;
    double milliseconds;
} MatrixOutput;

typedef struct {
    PeerInput jitter, link;
    MatrixOutput outputs[MATRICES];
    LinkUpdate update; /* the link's next packet, shared with its thread in the same way */
    Stroke strokes[MAX_PEER_STROKES];
    int stroke_count;
    int64_t unsent_strokes; /* dropped because the queue was full */
    int64_t pictures_sent;
    double last_picture; /* the wall time at which Jitter last sent a picture */
} Peers;

/* `peers` starts as zeros and must not move. Close it whether this fails or not. */
bool peers_open(Peers *peers, const Options *options, Error *error);
void peers_close(Peers *peers);

/* Applies the pictures and strokes that have arrived, and leaves Jitter's messages in `jitter.taken` to the caller.
 * Returns the count of packets that were dropped. */
int peers_poll(Peers *peers, Show *show, double now, bool is_playing);

/* Queues a local stroke for the other Undine. Only brushes, drops and pours are shared. */
void peers_queue_stroke(Peers *peers, Stroke stroke);

/* Sends this frame to each peer that has taken the last one. A slow peer skips frames. */
void peers_send(Peers *peers, Presenter *presenter, int width, int height);

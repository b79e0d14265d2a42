/* What a peer has sent, in the form that events take. */
#pragma once

#include "core/base/picture.h"
#include "core/base/text.h"
#include "sim/stroke.h"

enum { MAX_PEER_STROKES = 128 };

/* The motion is encoded by motion_picture_write, and the walls are a picture's alpha. */
typedef enum { PEER_PICTURE, PEER_MOTION, PEER_WALLS, PEER_PICTURES } PeerPicture;

/* A zeroed PeerMessage is empty. */
typedef struct {
    Picture pictures[PEER_PICTURES];
    bool has[PEER_PICTURES];
    Stroke strokes[MAX_PEER_STROKES];
    int stroke_count;
    Text messages; /* Jitter's message packets, whole and one after another */
} PeerMessage;

/* Merges `from` into `to`, and empties `from`. Newer pictures replace older ones. Returns false if strokes or
 * messages did not fit, so that the caller can count the loss. */
bool peer_message_move(PeerMessage *from, PeerMessage *to);
void peer_message_empty(PeerMessage *message);
void peer_message_free(PeerMessage *message);

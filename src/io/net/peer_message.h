/* What a peer has sent, in the form that events take. */
#pragma once

#include "core/base/picture.h"
#include "core/base/text.h"
#include "sim/stroke.h"

enum { MAX_PEER_STROKES = 128 };

/* The motion is as sim/world/push.h has it, and the walls are an alpha. */
typedef enum { PEER_PICTURE, PEER_MOTION, PEER_WALLS, PEER_PICTURES } PeerPicture;

/* All zeros is empty. */
typedef struct {
    Picture pictures[PEER_PICTURES];
    bool has[PEER_PICTURES];
    Stroke strokes[MAX_PEER_STROKES];
    int stroke_count;
    Text messages; /* Jitter's, whole and one after another */
} PeerMessage;

/* Empties `from` into `to`, where newer pictures replace older ones. False if strokes or messages found no room. */
bool peer_message_move(PeerMessage *from, PeerMessage *to);
void peer_message_empty(PeerMessage *parcel);
void peer_message_free(PeerMessage *parcel);

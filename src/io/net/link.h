/* The packets between two copies of Undine. docs/programmers/formats.md gives their layout. */
#pragma once

#include "core/base/field.h"
#include "io/net/peer_message.h"

enum { LINK_PICTURE_SIDE = 320, LINK_MOTION_SIDE = 160, LINK_ZSTD_LEVEL = 1 };

/* What one side sends in a packet. A picture or a motion field of width 0 is left out. */
typedef struct {
    Picture picture; /* as the camera gave it; it is scaled down, and flipped if asked */
    bool flips;
    Field motion; /* as world_motion_field gives it */
    Stroke strokes[MAX_PEER_STROKES];
    int stroke_count;
} LinkUpdate;

void link_pack(Text *bytes, const LinkUpdate *update);

/* Finds a packet's size from its first bytes, as Protocol in channel.h asks. */
size_t link_packet_size(const uint8_t *bytes, size_t size);
/* Decodes a whole packet. Returns false if it is malformed or holds a NaN. */
bool link_unpack(const uint8_t *bytes, size_t size, PeerMessage *received);

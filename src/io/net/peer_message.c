#include "io/net/peer_message.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "io/video/pixels.h"

enum { MOST_MESSAGE_BYTES = 1 << 17 };

bool peer_message_move(PeerMessage *from, PeerMessage *to)
{
    ASSERT(from->stroke_count <= MAX_PEER_STROKES && to->stroke_count <= MAX_PEER_STROKES);
    for (int kind = 0; kind < PEER_PICTURES; kind++) {
        if (from->has[kind]) pixels_swap(&from->pictures[kind], &to->pictures[kind]);
        to->has[kind] |= from->has[kind];
    }
    const int strokes = min_int(from->stroke_count, MAX_PEER_STROKES - to->stroke_count);
    memcpy(to->strokes + to->stroke_count, from->strokes, (size_t)strokes * sizeof(Stroke));
    to->stroke_count += strokes;
    const bool has_room = to->messages.length + from->messages.length <= MOST_MESSAGE_BYTES;
    if (has_room && from->messages.length) text_add(&to->messages, from->messages.chars, from->messages.length);
    const bool is_whole = has_room && strokes == from->stroke_count;
    peer_message_empty(from);
    return is_whole;
}

void peer_message_empty(PeerMessage *message)
{
    memset(message->has, 0, sizeof message->has);
    message->stroke_count = 0;
    message->messages.length = 0;
    message->messages.failed = false;
}

void peer_message_free(PeerMessage *message)
{
    for (int kind = 0; kind < PEER_PICTURES; kind++) free(message->pictures[kind].rgba);
    free(message->messages.chars);
    *message = (PeerMessage){0};
}

/* A TCP connection that survives peers that come, stall and go. A thread of its own does all the waiting, so no call
 * here blocks. */
#pragma once

#include <stdint.h>

#include "core/base/text.h"
#include "io/net/socket.h"

typedef struct Channel Channel;

/* How a byte stream is cut into packets. The functions run on the channel's thread. */
typedef struct {
    const char *name; /* for the log */
    void *context;
    int most_peers; /* for a listener, up to 4; one more replaces the peer that was silent longest */
    /* Returns the size of the packet that starts with these bytes, as far as they tell, or 0 if it is malformed or
     * too large. If this is NULL, all incoming bytes are discarded. */
    size_t (*measure)(const uint8_t *bytes, size_t size);
    /* Handles one whole packet. Returns false to have it counted as dropped. */
    bool (*take)(void *context, const uint8_t *bytes, size_t size);
    /* Appends the outgoing packet, after a call of channel_send. */
    void (*make)(void *context, Text *bytes);
    /* Appends the reply to a packet that `take` has had, if it asks for one. The times are those of the packet's first
     * byte and of the end of `take`, by clock_seconds. NULL where there are no replies, as it must be with `make`. */
    void (*reply)(const uint8_t *bytes, size_t size, double began, double taken, Text *replies);
} Protocol;

/* Listens on the endpoint, and refuses a port that is taken; or else connects to it, retrying until a peer answers. */
Channel *channel_open(const Endpoint *endpoint, bool listens, Protocol protocol, Error *error);
void channel_close(Channel *channel);

/* True if a peer is connected and the last packet has been sent. The caller may then prepare what `make` reads, and
 * call channel_send. */
bool channel_is_ready(const Channel *channel);
void channel_send(Channel *channel);

/* Returns how many packets were lost since the last call: malformed, cut off, refused by `take`, or not made for
 * lack of memory. */
int channel_dropped(Channel *channel);

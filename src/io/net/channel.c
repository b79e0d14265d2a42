#include "io/net/channel.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "core/base/clock.h"
#include "io/system/log.h"
#include "io/system/worker.h"

enum { MOST_PEERS = 4, CHUNK = 1 << 18, LARGE_PACKET = 1024 };

/* Seconds. The rests after a packet bound the rates, and TCP then holds the sender back. */
static const double longest_stall = 5, between_calls = 0.5, large_rest = 0.004, small_rest = 0.0001;

typedef struct {
    int descriptor; /* -1 if there is none */
    bool is_connected;
    double heard;
    Text packet;
} Peer;

struct Channel {
    Worker worker;
    Endpoint endpoint;
    Protocol protocol;
    int listener, bell;
    atomic_bool has_peer, is_sending;
    atomic_int dropped;

    /* The thread's own. The first peer is the one that it calls or sends to. */
    Peer peers[MOST_PEERS];
    Text outgoing;
    size_t sent;
    double last_sent, next_call, owed_rest;
    bool is_unreachable;
    char chunk[CHUNK];
};

static void end_sending(Channel *channel)
{
    channel->outgoing.length = channel->sent = 0;
    channel->outgoing.failed = false;
    channel->is_sending = false;
}

static void hang_up(Channel *channel, Peer *peer, const char *why)
{
    if (peer->descriptor < 0) return;
    if (why && (peer->is_connected || !channel->is_unreachable))
        log_note("%s %s: %s: %s", channel->protocol.name, channel->endpoint.name,
                 peer->is_connected ? "the peer is lost" : "no peer yet, and trying on", why);
    channel->is_unreachable = true;
    channel->dropped += peer->packet.length > 0;
    close(peer->descriptor);
    free(peer->packet.chars);
    *peer = (Peer){.descriptor = -1};
    if (peer != channel->peers) return;
    channel->has_peer = false;
    channel->outgoing.length = channel->sent = 0;
}

static void greet(Channel *channel, Peer *peer)
{
    socket_keep_alert(peer->descriptor);
    peer->is_connected = true;
    peer->heard = clock_seconds();
    if (peer == channel->peers) channel->has_peer = true;
    log_note("%s %s: a peer is there", channel->protocol.name, channel->endpoint.name);
}

static void answer(Channel *channel)
{
    const int descriptor = accept4(channel->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    channel->owed_rest += large_rest;
    if (descriptor < 0) return;
    Peer *chosen = channel->peers;
    for (Peer *peer = channel->peers; peer < channel->peers + channel->protocol.most_peers; peer++)
        if (peer->heard < chosen->heard) chosen = peer;
    hang_up(channel, chosen, "another has taken its place");
    chosen->descriptor = descriptor;
    greet(channel, chosen);
}

static void call(Channel *channel)
{
    if (channel->listener >= 0 || channel->peers->descriptor >= 0 || clock_seconds() < channel->next_call) return;
    Error why;
    channel->peers->descriptor = socket_connect(&channel->endpoint, SOCK_STREAM, &why);
    channel->peers->heard = clock_seconds();
    channel->next_call = channel->peers->heard + between_calls;
    if (channel->peers->descriptor >= 0 || channel->is_unreachable) return;
    channel->is_unreachable = true;
    log_note("%s: %s; trying on", channel->protocol.name, why.message);
}

static size_t measure(const Channel *channel, const Text *packet)
{
    return channel->protocol.measure ? channel->protocol.measure((const uint8_t *)packet->chars, packet->length)
                                     : CHUNK;
}

static void read_from(Channel *channel, Peer *peer)
{
    Text *packet = &peer->packet;
    const size_t missing = measure(channel, packet) - packet->length;
    const ssize_t count = recv(peer->descriptor, channel->chunk, missing < CHUNK ? missing : CHUNK, 0);
    if (count == 0 || (count < 0 && errno != EAGAIN)) hang_up(channel, peer, count ? strerror(errno) : "it hung up");
    if (count <= 0) return;
    peer->heard = clock_seconds();
    if (channel->protocol.measure) text_add(packet, channel->chunk, (size_t)count);
    const size_t size = channel->protocol.measure ? measure(channel, packet) : 1;
    if (size == 0 || packet->failed) hang_up(channel, peer, "it sent a packet that is malformed or too large");
    if (size == 0 || (channel->protocol.measure && size > packet->length)) return;
    if (packet->length)
        channel->dropped += !channel->protocol.take(channel->protocol.context, (uint8_t *)packet->chars, size);
    channel->owed_rest += size > LARGE_PACKET ? large_rest : small_rest;
    packet->length = 0;
}

static void write_on(Channel *channel)
{
    Text *outgoing = &channel->outgoing;
    if (!channel->is_sending) return;
    if (channel->has_peer && outgoing->length == 0) {
        channel->protocol.make(channel->protocol.context, outgoing);
        channel->last_sent = clock_seconds();
    }
    if (!channel->has_peer || outgoing->failed) outgoing->length = 0;
    const size_t left = outgoing->length - channel->sent;
    const ssize_t count =
        left ? send(channel->peers->descriptor, outgoing->chars + channel->sent, left, MSG_NOSIGNAL) : 0;
    if (count < 0 && errno != EAGAIN) hang_up(channel, channel->peers, strerror(errno));
    if (count > 0) channel->sent += (size_t)count, channel->last_sent = clock_seconds();
    if (channel->sent == outgoing->length) end_sending(channel);
}

static void tend(Channel *channel, Peer *peer, int events)
{
    if (peer->descriptor < 0) return;
    if (!peer->is_connected && events) {
        int cause = 0;
        getsockopt(peer->descriptor, SOL_SOCKET, SO_ERROR, &cause, &(socklen_t){sizeof cause});
        if (cause) hang_up(channel, peer, strerror(cause));
        if (!cause) greet(channel, peer);
    } else if (events & ~POLLOUT) {
        read_from(channel, peer);
    }
    const double now = clock_seconds();
    if (((!peer->is_connected || peer->packet.length) && now - peer->heard > longest_stall) ||
        (peer == channel->peers && channel->outgoing.length && now - channel->last_sent > longest_stall))
        hang_up(channel, peer, "it has stalled");
}

static void *keep_peers(void *context)
{
    Channel *channel = context;
    for (double rest = 0; worker_rest(&channel->worker, rest);) {
        call(channel);
        struct pollfd waits[MOST_PEERS + 2] = {[MOST_PEERS] = {channel->bell, POLLIN, 0},
                                               {channel->listener, POLLIN, 0}};
        for (int i = 0; i < MOST_PEERS; i++) waits[i] = (struct pollfd){channel->peers[i].descriptor, POLLIN, 0};
        if (!channel->has_peer || channel->outgoing.length) waits[0].events |= POLLOUT;
        poll(waits, MOST_PEERS + 2, 100);
        if (waits[MOST_PEERS].revents) eventfd_read(channel->bell, &(eventfd_t){0});
        for (int i = 0; i < MOST_PEERS; i++) tend(channel, &channel->peers[i], waits[i].revents);
        if (waits[MOST_PEERS + 1].revents) answer(channel);
        write_on(channel);
        rest = channel->owed_rest > large_rest / 2 ? channel->owed_rest : 0;
        channel->owed_rest -= rest;
    }
    return NULL;
}

Channel *channel_open(const Endpoint *endpoint, bool listens, Protocol protocol, Error *error)
{
    Channel *channel = calloc(1, sizeof *channel);
    if (!channel) return OUT_OF_MEMORY(error), NULL;
    channel->endpoint = *endpoint;
    channel->protocol = protocol;
    for (int i = 0; i < MOST_PEERS; i++) channel->peers[i].descriptor = -1;
    channel->bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    channel->listener = listens ? socket_listen(endpoint, SOCK_STREAM, error) : -1;
    if ((!listens || channel->listener >= 0) && worker_start(&channel->worker, keep_peers, channel, error))
        return channel;
    channel_close(channel);
    return NULL;
}

void channel_close(Channel *channel)
{
    if (!channel) return;
    worker_stop(&channel->worker);
    for (int i = 0; i < MOST_PEERS; i++) hang_up(channel, &channel->peers[i], NULL);
    if (channel->listener >= 0) close(channel->listener);
    if (channel->bell >= 0) close(channel->bell);
    free(channel->outgoing.chars);
    free(channel);
}

bool channel_is_ready(const Channel *channel)
{
    return channel && channel->has_peer && !channel->is_sending;
}

void channel_send(Channel *channel)
{
    channel->is_sending = true;
    eventfd_write(channel->bell, 1);
}

int channel_dropped(Channel *channel)
{
    return channel ? atomic_exchange(&channel->dropped, 0) : 0;
}

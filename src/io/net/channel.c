#include "io/net/channel.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "core/base/assert.h"
#include "core/base/clock.h"
#include "io/system/log.h"
#include "io/system/worker.h"

enum { MOST_PEERS = 4, CHUNK = 1 << 18, LARGE_PACKET = 1024, MOST_REPLY_BYTES = 1 << 14 };

/* In seconds. The pauses after each packet limit the rate, and TCP's flow control then holds the sender back. */
static const double longest_stall = 5, retry_period = 0.5, large_packet_pause = 0.004, small_packet_pause = 0.0001;

typedef struct {
    int descriptor; /* -1 if there is none */
    bool is_connected;
    double last_received; /* when bytes last came, by clock_seconds */
    double packet_began;  /* when the first byte of `packet` came */
    Text packet, replies;
} ChannelPeer;

struct Channel {
    Worker worker;
    Endpoint endpoint;
    Protocol protocol;
    int listener, wake_event; /* `wake_event` is an eventfd that ends the thread's poll */
    atomic_bool has_peer, is_sending;
    atomic_int dropped;

    /* Only the thread uses these. peers[0] is the one that it connects or sends to. */
    ChannelPeer peers[MOST_PEERS];
    Text outgoing;
    size_t sent;
    double last_sent, next_retry, pause_due;
    bool is_unreachable;
    char chunk[CHUNK];
};

static void end_sending(Channel *channel)
{
    channel->outgoing.length = channel->sent = 0;
    channel->outgoing.failed = false;
    channel->is_sending = false;
}

static void disconnect(Channel *channel, ChannelPeer *peer, const char *why)
{
    if (peer->descriptor < 0) return;
    if (why && (peer->is_connected || !channel->is_unreachable))
        log_note("%s %s: %s: %s", channel->protocol.name, channel->endpoint.name,
                 peer->is_connected ? "the peer is lost" : "no peer yet, and trying on", why);
    channel->is_unreachable = true;
    channel->dropped += peer->packet.length > 0;
    close(peer->descriptor);
    free(peer->packet.chars);
    free(peer->replies.chars);
    *peer = (ChannelPeer){.descriptor = -1};
    if (peer != channel->peers) return;
    channel->has_peer = false;
    channel->outgoing.length = channel->sent = 0;
}

static void on_connected(Channel *channel, ChannelPeer *peer)
{
    socket_tune_stream(peer->descriptor);
    peer->is_connected = true;
    peer->last_received = clock_seconds();
    if (peer == channel->peers) channel->has_peer = true;
    log_note("%s %s: a peer is there", channel->protocol.name, channel->endpoint.name);
}

static void accept_peer(Channel *channel)
{
    const int descriptor = accept4(channel->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    channel->pause_due += large_packet_pause;
    if (descriptor < 0) return;
    ChannelPeer *chosen = channel->peers;
    for (ChannelPeer *peer = channel->peers; peer < channel->peers + channel->protocol.most_peers; peer++)
        if (peer->last_received < chosen->last_received) chosen = peer;
    disconnect(channel, chosen, "another has taken its place");
    chosen->descriptor = descriptor;
    on_connected(channel, chosen);
}

static void connect_if_due(Channel *channel)
{
    if (channel->listener >= 0 || channel->peers->descriptor >= 0 || clock_seconds() < channel->next_retry) return;
    Error why;
    channel->peers->descriptor = socket_connect(&channel->endpoint, SOCK_STREAM, &why);
    channel->peers->last_received = clock_seconds();
    channel->next_retry = channel->peers->last_received + retry_period;
    if (channel->peers->descriptor >= 0 || channel->is_unreachable) return;
    channel->is_unreachable = true;
    log_note("%s: %s; trying on", channel->protocol.name, why.message);
}

static size_t measure(const Channel *channel, const Text *packet)
{
    return channel->protocol.measure ? channel->protocol.measure((const uint8_t *)packet->chars, packet->length)
                                     : CHUNK;
}

/* A peer that never reads its replies is still served, and only gets no more of them. */
static void take_packet(Channel *channel, ChannelPeer *peer)
{
    const Protocol *protocol = &channel->protocol;
    const uint8_t *bytes = (const uint8_t *)peer->packet.chars;
    channel->dropped += !protocol->take(protocol->context, bytes, peer->packet.length);
    if (protocol->reply && peer->replies.length < MOST_REPLY_BYTES)
        protocol->reply(bytes, peer->packet.length, peer->packet_began, clock_seconds(), &peer->replies);
}

/* Call it only while there is nothing to read. A reply to a peer that has closed its socket resets the connection,
 * which would discard what that peer has yet to deliver. */
static void send_replies(ChannelPeer *peer)
{
    Text *replies = &peer->replies;
    const ssize_t count = send(peer->descriptor, replies->chars, replies->length, MSG_NOSIGNAL);
    if (count <= 0) return; /* a broken connection shows in the next read */
    replies->length -= (size_t)count;
    memmove(replies->chars, replies->chars + count, replies->length);
}

static void read_from(Channel *channel, ChannelPeer *peer)
{
    Text *packet = &peer->packet;
    const size_t missing = measure(channel, packet) - packet->length;
    const ssize_t count = recv(peer->descriptor, channel->chunk, missing < CHUNK ? missing : CHUNK, 0);
    if (count == 0 || (count < 0 && errno != EAGAIN)) disconnect(channel, peer, count ? strerror(errno) : "it hung up");
    if (count <= 0) return;
    peer->last_received = clock_seconds();
    if (packet->length == 0) peer->packet_began = peer->last_received;
    if (channel->protocol.measure) text_add(packet, channel->chunk, (size_t)count);
    const size_t size = channel->protocol.measure ? measure(channel, packet) : 1;
    if (size == 0 || packet->failed) disconnect(channel, peer, "it sent a packet that is malformed or too large");
    if (size == 0 || (channel->protocol.measure && size > packet->length)) return;
    if (packet->length) take_packet(channel, peer);
    channel->pause_due += size > LARGE_PACKET ? large_packet_pause : small_packet_pause;
    packet->length = 0;
}

static void continue_sending(Channel *channel)
{
    Text *outgoing = &channel->outgoing;
    if (!channel->is_sending) return;
    if (channel->has_peer && outgoing->length == 0) {
        channel->protocol.make(channel->protocol.context, outgoing);
        channel->last_sent = clock_seconds();
    }
    channel->dropped += outgoing->failed;
    if (!channel->has_peer || outgoing->failed) outgoing->length = 0;
    const size_t left = outgoing->length - channel->sent;
    const ssize_t count =
        left ? send(channel->peers->descriptor, outgoing->chars + channel->sent, left, MSG_NOSIGNAL) : 0;
    if (count < 0 && errno != EAGAIN) disconnect(channel, channel->peers, strerror(errno));
    if (count > 0) {
        channel->sent += (size_t)count;
        channel->last_sent = clock_seconds();
    }
    if (channel->sent == outgoing->length) end_sending(channel);
}

static void service_peer(Channel *channel, ChannelPeer *peer, int events)
{
    if (peer->descriptor < 0) return;
    if (!peer->is_connected && events) {
        int cause = 0;
        getsockopt(peer->descriptor, SOL_SOCKET, SO_ERROR, &cause, &(socklen_t){sizeof cause});
        if (cause) disconnect(channel, peer, strerror(cause));
        if (!cause) on_connected(channel, peer);
    } else if (events & ~POLLOUT) {
        read_from(channel, peer);
    } else if (events && peer->replies.length) {
        send_replies(peer);
    }
    const double now = clock_seconds();
    if (((!peer->is_connected || peer->packet.length) && now - peer->last_received > longest_stall) ||
        (peer == channel->peers && channel->outgoing.length && now - channel->last_sent > longest_stall))
        disconnect(channel, peer, "it has stalled");
}

static void *run_channel(void *context)
{
    Channel *channel = context;
    for (double idle = 0; worker_sleep(&channel->worker, idle);) {
        connect_if_due(channel);
        struct pollfd waits[MOST_PEERS + 2] = {[MOST_PEERS] = {channel->wake_event, POLLIN, 0},
                                               {channel->listener, POLLIN, 0}};
        for (int i = 0; i < MOST_PEERS; i++) {
            const ChannelPeer *peer = &channel->peers[i];
            waits[i] = (struct pollfd){peer->descriptor, peer->replies.length ? POLLIN | POLLOUT : POLLIN, 0};
        }
        if (!channel->has_peer || channel->outgoing.length) waits[0].events |= POLLOUT;
        poll(waits, MOST_PEERS + 2, 100);
        if (waits[MOST_PEERS].revents) eventfd_read(channel->wake_event, &(eventfd_t){0});
        for (int i = 0; i < MOST_PEERS; i++) service_peer(channel, &channel->peers[i], waits[i].revents);
        if (waits[MOST_PEERS + 1].revents) accept_peer(channel);
        continue_sending(channel);
        idle = channel->pause_due > large_packet_pause / 2 ? channel->pause_due : 0;
        channel->pause_due -= idle;
    }
    return NULL;
}

Channel *channel_open(const Endpoint *endpoint, bool listens, Protocol protocol, Error *error)
{
    ASSERT(protocol.most_peers <= MOST_PEERS && !(protocol.make && protocol.reply));
    Channel *channel = calloc(1, sizeof *channel);
    if (!channel) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    channel->endpoint = *endpoint;
    channel->protocol = protocol;
    for (int i = 0; i < MOST_PEERS; i++) channel->peers[i].descriptor = -1;
    channel->wake_event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    channel->listener = listens ? socket_listen(endpoint, SOCK_STREAM, error) : -1;
    if ((!listens || channel->listener >= 0) && worker_start(&channel->worker, run_channel, channel, error))
        return channel;
    channel_close(channel);
    return NULL;
}

void channel_close(Channel *channel)
{
    if (!channel) return;
    worker_stop(&channel->worker);
    for (int i = 0; i < MOST_PEERS; i++) disconnect(channel, &channel->peers[i], NULL);
    if (channel->listener >= 0) close(channel->listener);
    if (channel->wake_event >= 0) close(channel->wake_event);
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
    eventfd_write(channel->wake_event, 1);
}

int channel_dropped(Channel *channel)
{
    return channel ? atomic_exchange(&channel->dropped, 0) : 0;
}

#include "io/net/inbox.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/hash.h"
#include "io/system/worker.h"

enum { LARGEST_PACKET = 65536, BUFFER_WORDS = 1 << 17, MOST_IN_ROUND = 256 };

/* Waking for each packet would cost more than reading it. With MOST_IN_ROUND, this pause also limits the rate. */
static const double pause_seconds = 0.002;

/* One half of a double buffer. Each packet is stored as its size, its sender, and its bytes padded to whole words. */
typedef struct {
    uint32_t words[BUFFER_WORDS];
    size_t used;
    int dropped;
} DatagramBuffer;

struct Inbox {
    Worker worker;
    int descriptor;
    DatagramBuffer buffers[2], *filling; /* the lock guards `filling` and the buffer that it points to */
    uint8_t packet[LARGEST_PACKET];
};

static bool receive(Inbox *inbox)
{
    uint32_t address[sizeof(struct sockaddr_storage) / 4] = {0}, sender = 0;
    socklen_t length = sizeof address;
    const ssize_t size =
        recvfrom(inbox->descriptor, inbox->packet, sizeof inbox->packet, 0, (struct sockaddr *)address, &length);
    if (size < 0) return false;
    for (size_t i = 0; i < length / 4; i++) sender = hash_pair(sender, address[i]);
    const size_t words = 2 + ((size_t)size + 3) / 4;
    worker_lock(&inbox->worker);
    DatagramBuffer *buffer = inbox->filling;
    if (buffer->used + words <= BUFFER_WORDS) {
        buffer->words[buffer->used] = (uint32_t)size;
        buffer->words[buffer->used + 1] = sender;
        memcpy(buffer->words + buffer->used + 2, inbox->packet, (size_t)size);
        buffer->used += words;
    } else {
        buffer->dropped++;
    }
    worker_unlock(&inbox->worker);
    return true;
}

static void *run_receiver(void *context)
{
    Inbox *inbox = context;
    do {
        poll(&(struct pollfd){inbox->descriptor, POLLIN, 0}, 1, 100);
        for (int count = 0; count < MOST_IN_ROUND && receive(inbox); count++) continue;
    } while (worker_sleep(&inbox->worker, pause_seconds));
    return NULL;
}

Inbox *inbox_open(const Endpoint *endpoint, Error *error)
{
    Inbox *inbox = calloc(1, sizeof *inbox);
    if (!inbox) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    inbox->filling = inbox->buffers;
    inbox->descriptor = socket_listen(endpoint, SOCK_DGRAM, error);
    if (inbox->descriptor >= 0 && worker_start(&inbox->worker, run_receiver, inbox, error)) return inbox;
    inbox_close(inbox);
    return NULL;
}

void inbox_close(Inbox *inbox)
{
    if (!inbox) return;
    worker_stop(&inbox->worker);
    if (inbox->descriptor >= 0) close(inbox->descriptor);
    free(inbox);
}

int inbox_drain(Inbox *inbox, DatagramHandler take, void *context)
{
    if (!inbox) return 0;
    worker_lock(&inbox->worker);
    DatagramBuffer *buffer = inbox->filling;
    inbox->filling = inbox->buffers + (buffer == inbox->buffers);
    worker_unlock(&inbox->worker);
    int dropped = buffer->dropped;
    for (const uint32_t *at = buffer->words; at < buffer->words + buffer->used; at += 2 + (at[0] + 3) / 4)
        dropped += !take(context, (uint8_t *)(at + 2), at[0], at[1]);
    buffer->used = 0;
    buffer->dropped = 0;
    return dropped;
}

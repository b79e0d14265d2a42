#include "io/net/inbox.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/hash.h"
#include "io/system/worker.h"

enum { LARGEST_PACKET = 65536, BATCH_WORDS = 1 << 17, MOST_IN_ROUND = 256 };

/* Waking for each packet would cost more than reading it. With MOST_IN_ROUND, this also bounds the rate. */
static const double rest_seconds = 0.002;

/* Each packet is its size, its sender, and its bytes in whole words. */
typedef struct {
    uint32_t words[BATCH_WORDS];
    size_t used;
    int dropped;
} Batch;

struct Inbox {
    Worker worker;
    int descriptor;
    Batch batches[2], *filling; /* the pointer and its batch are under the lock */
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
    Batch *batch = inbox->filling;
    if (batch->used + words <= BATCH_WORDS) {
        batch->words[batch->used] = (uint32_t)size;
        batch->words[batch->used + 1] = sender;
        memcpy(batch->words + batch->used + 2, inbox->packet, (size_t)size);
        batch->used += words;
    } else {
        batch->dropped++;
    }
    worker_unlock(&inbox->worker);
    return true;
}

static void *gather(void *context)
{
    Inbox *inbox = context;
    do {
        poll(&(struct pollfd){inbox->descriptor, POLLIN, 0}, 1, 100);
        for (int count = 0; count < MOST_IN_ROUND && receive(inbox); count++) continue;
    } while (worker_rest(&inbox->worker, rest_seconds));
    return NULL;
}

Inbox *inbox_open(const Endpoint *endpoint, Error *error)
{
    Inbox *inbox = calloc(1, sizeof *inbox);
    if (!inbox) return OUT_OF_MEMORY(error), NULL;
    inbox->filling = inbox->batches;
    inbox->descriptor = socket_listen(endpoint, SOCK_DGRAM, error);
    if (inbox->descriptor >= 0 && worker_start(&inbox->worker, gather, inbox, error)) return inbox;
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

int inbox_empty(Inbox *inbox, TakePacket take, void *context)
{
    if (!inbox) return 0;
    worker_lock(&inbox->worker);
    Batch *batch = inbox->filling;
    inbox->filling = inbox->batches + (batch == inbox->batches);
    worker_unlock(&inbox->worker);
    int dropped = batch->dropped;
    for (const uint32_t *at = batch->words; at < batch->words + batch->used; at += 2 + (at[0] + 3) / 4)
        dropped += !take(context, (uint8_t *)(at + 2), at[0], at[1]);
    batch->used = 0;
    batch->dropped = 0;
    return dropped;
}

#include "io/video/picture_queue.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "io/system/log.h"
#include "io/system/worker.h"
#include "io/video/pixels.h"

/* Enough pictures to ride out a key frame or a slow write, and fewer where they are large. */
enum { MOST_WAITING = 8, FEWEST_WAITING = 2, WAITING_BYTES = 24 << 20 };
enum { DROPS_BETWEEN_NOTES = 100 };

struct PictureQueue {
    Worker worker;
    PictureSink sink;
    bool may_drop;
    Picture filling; /* only the caller uses this */
    int64_t dropped; /* and this */
    Picture writing; /* only the thread uses this */

    /* Under the lock. Oldest first; the slots after `count` keep their pixels for reuse. */
    struct {
        Picture picture;
        int64_t index;
    } slots[MOST_WAITING];
    int count;
    Error cause; /* of an early end */
};

static bool take_oldest(PictureQueue *queue, int64_t *index)
{
    worker_lock(&queue->worker);
    while (queue->count == 0 && !queue->worker.stopping) worker_wait(&queue->worker);
    const bool any = queue->count > 0;
    if (any) {
        const Picture spare = queue->writing;
        queue->writing = queue->slots[0].picture;
        *index = queue->slots[0].index;
        memmove(queue->slots, queue->slots + 1, --queue->count * sizeof queue->slots[0]);
        queue->slots[queue->count].picture = spare;
        worker_wake(&queue->worker);
    }
    worker_unlock(&queue->worker);
    return any;
}

static void *drain(void *context)
{
    PictureQueue *queue = context;
    const PictureSink *sink = &queue->sink;
    Error error = {0};
    bool ok = true;
    for (int64_t index; ok && take_oldest(queue, &index);)
        ok = sink->write(sink->context, &queue->writing, index, &error);
    worker_lock(&queue->worker);
    if (queue->cause.status) error = queue->cause;
    ok &= !queue->cause.status;
    worker_unlock(&queue->worker);
    if (!sink->finish(sink->context, ok, &error)) worker_report(&queue->worker, &error);
    return NULL;
}

PictureQueue *picture_queue_open(PictureSink sink, bool may_drop, Error *error)
{
    PictureQueue *queue = calloc(1, sizeof *queue);
    if (queue) *queue = (PictureQueue){.sink = sink, .may_drop = may_drop};
    if (queue ? worker_start(&queue->worker, drain, queue, error) : OUT_OF_MEMORY(error)) return queue;
    sink.finish(sink.context, false, error);
    free(queue);
    return NULL;
}

static void note_drops(const PictureQueue *queue)
{
    log_note("the encoder could not keep up, and %lld frames were dropped so far", (long long)queue->dropped);
}

bool picture_queue_add(PictureQueue *queue, const Picture *picture, int64_t index, Error *error)
{
    if (!pixels_copy(&queue->filling, picture, error)) return false;
    const int room = (int)clamp(WAITING_BYTES / (double)picture_bytes(picture), FEWEST_WAITING, MOST_WAITING);

    worker_lock(&queue->worker);
    while (queue->count >= room && !queue->may_drop && queue->worker.failure.status == STATUS_OK)
        worker_wait(&queue->worker);
    const bool ok = queue->worker.failure.status == STATUS_OK;
    const bool drops = ok && queue->count >= room;
    if (ok) {
        if (!drops) queue->count++;
        ASSERT(queue->count > 0 && queue->count <= MOST_WAITING);
        pixels_swap(&queue->slots[queue->count - 1].picture, &queue->filling);
        queue->slots[queue->count - 1].index = index;
        worker_wake(&queue->worker);
    } else {
        *error = queue->worker.failure;
    }
    worker_unlock(&queue->worker);
    if (drops && ++queue->dropped % DROPS_BETWEEN_NOTES == 0) note_drops(queue);
    return ok;
}

bool picture_queue_close(PictureQueue *queue, Error *error)
{
    worker_stop(&queue->worker);
    if (queue->dropped % DROPS_BETWEEN_NOTES) note_drops(queue);
    const bool ok = queue->worker.failure.status == STATUS_OK;
    if (!ok) *error = queue->worker.failure;
    for (int i = 0; i < MOST_WAITING; i++) free(queue->slots[i].picture.rgba);
    free(queue->filling.rgba);
    free(queue->writing.rgba);
    free(queue);
    return ok;
}

void picture_queue_abandon(PictureQueue *queue, Error *cause)
{
    ASSERT(cause->status != STATUS_OK);
    worker_lock(&queue->worker);
    queue->cause = *cause;
    const bool has_finished = queue->worker.failure.status != STATUS_OK;
    worker_unlock(&queue->worker);
    Error earlier;
    picture_queue_close(queue, has_finished ? &earlier : cause);
}

/* A bounded queue that hands copies of pictures to a sink on a thread of its own. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

typedef struct {
    void *context;
    bool (*write)(void *context, const Picture *picture, int64_t index, Error *error);
    /* Called once, and frees the context. With `ok` false, the output is incomplete and `error` says why: it must
     * not replace an older one. */
    bool (*finish)(void *context, bool ok, Error *error);
} PictureSink;

typedef struct PictureQueue PictureQueue;

/* Takes ownership of the sink, even on failure. When the queue is full, the caller waits. With `may_drop`, the new
 * picture replaces the newest waiting one instead; such drops are counted, and the log tells the count. */
PictureQueue *picture_queue_open(PictureSink sink, bool may_drop, Error *error);

/* Reports an earlier failure of the sink. */
bool picture_queue_add(PictureQueue *queue, const Picture *picture, int64_t index, Error *error);

/* Writes what is left, finishes the sink and frees the queue. */
bool picture_queue_close(PictureQueue *queue, Error *error);
/* The same, for output that `cause` has cut short. The sink may add to the message where that output is. */
void picture_queue_abandon(PictureQueue *queue, Error *cause);

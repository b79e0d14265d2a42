/* Carries copies of pictures to a sink that runs on a thread of its own, in bounded memory. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

typedef struct {
    void *context;
    bool (*write)(void *context, const Picture *picture, int64_t index, Error *error);
    /* Called once, and frees the context. With `ok` false, `error` holds what went wrong before. */
    bool (*finish)(void *context, bool ok, Error *error);
} PictureSink;

typedef struct PictureQueue PictureQueue;

/* Takes over the sink, on failure too. When the queue is full the caller waits or, with `may_drop`, the new picture
 * takes the place of the one before it. */
PictureQueue *picture_queue_open(PictureSink sink, bool may_drop, Error *error);

/* Reports an earlier failure of the sink. */
bool picture_queue_add(PictureQueue *queue, const Picture *picture, int64_t index, Error *error);

/* Writes what is left, finishes the sink and frees the queue. */
bool picture_queue_close(PictureQueue *queue, Error *error);

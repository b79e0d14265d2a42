/* Runs a finder on a camera's frames: on a thread of its own for a window, and on the caller's thread for offline
 * output. */
#pragma once

#include "io/finder/finder.h"

typedef struct FinderThread FinderThread;

/* The finder gets a queue of its own in the context of `receiver`, on whose queue the results
 * arrive. `model_folder` is as the flag gives it. */
FinderThread *finder_thread_open(Compute *receiver, const char *model_folder, Error *error);
void finder_thread_close(FinderThread *thread);

/* Later results arrive on this queue. It is of the same context, and the last one has done its work. */
void finder_thread_send_to(FinderThread *thread, Compute *receiver);

/* Switches to this camera, which may be NULL. The previous one may then be closed. */
void finder_thread_watch(FinderThread *thread, Camera *camera);

/* Copies a frame that comes from elsewhere, such as a peer. It is used in preference to the camera's. A newer offer
 * replaces one that was not used yet, and its `interval` then covers both. */
bool finder_thread_offer(FinderThread *thread, const CameraFrame *frame, Error *error);

/* Starts the thread early. Otherwise the first finder_thread_take without `wait` starts it. */
bool finder_thread_start(FinderThread *thread, const FinderSettings *settings, double seconds, Error *error);

/* As camera_take, but gives the finder's result. Without `wait` it never blocks, and gives a result when the thread
 * has one; once the thread runs, `wait` is ignored. The result's buffer is valid until the next one is given. Returns
 * false with STATUS_OK if there is no new one. */
bool finder_thread_take(FinderThread *thread, const FinderSettings *settings, double seconds, bool wait,
                        FinderResult *result, Error *error);

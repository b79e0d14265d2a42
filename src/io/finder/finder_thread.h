/* A finder between a camera and a show: on a thread of its own for a window, and on the caller's for output that waits.
 */
#pragma once

#include "io/finder/finder.h"

typedef struct FinderThread FinderThread;

/* Opens the device a second time, with a queue of its own. `device` and `model_folder` are as the flags give them. */
FinderThread *finder_thread_open(int device, const char *model_folder, Error *error);
void finder_thread_close(FinderThread *thread);

/* Takes its frames from this camera, which may be NULL, from now on. The one before may then be closed. */
void finder_thread_watch(FinderThread *thread, Camera *camera);

/* A frame from elsewhere than the camera, which is copied, and taken before the camera's. */
bool finder_thread_offer(FinderThread *thread, const CameraFrame *frame, Error *error);

/* Starts the thread, which the first take without `wait` does otherwise. */
bool finder_thread_start(FinderThread *thread, const FinderSettings *settings, double seconds, Error *error);

/* As camera_take. Without `wait` it never blocks, and gives a frame when the thread is done with it; from then on no
 * call waits. The sighting lasts until the next one is given. False with STATUS_OK if there is no new one. */
bool finder_thread_take(FinderThread *thread, const FinderSettings *settings, double seconds, bool wait,
                        Sighting *sighting, Error *error);

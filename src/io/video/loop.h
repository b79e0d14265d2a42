/* Makes a film loop. The frames just before its start are kept, and its last frames turn into them. So the last frame
 * is the very one that came before the first. */
#pragma once

#include "core/base/picture.h"
#include "io/video/recorder_settings.h"

/* A blend is not noticed while it changes the picture at most so many times as fast as the scene does. */
#define LOOP_UNSEEN_RATIO 1.5

typedef struct FilmLoop FilmLoop;

/* For a film of the settings' size and `frames`. Its memory does not depend on the blend's length. */
FilmLoop *loop_open(const RecorderSettings *settings, int64_t blend_frames, Error *error);
void loop_close(FilmLoop *loop);

/* Takes each frame in turn, from -blend_frames to the film's last, and changes those of the blend in place. */
bool loop_take(FilmLoop *loop, Picture *picture, int64_t index, Error *error);

/* After the last frame: the greatest change from frame to frame in the blend and across the seam, over the greatest
 * elsewhere. A change is the mean absolute difference of the pixels. */
double loop_seam_ratio(const FilmLoop *loop);

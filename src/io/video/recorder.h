/* Encodes pictures into a video with its sound, an animation or numbered PNG files, on a thread of its own. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"
#include "io/video/recorder_settings.h"

typedef struct Recorder Recorder;

/* Refuses a name, size or existing file that recorder_open would refuse, and touches nothing. */
bool recorder_check(const RecorderSettings *settings, Error *error);

/* True if a file of this name can hold alpha. */
bool recorder_keeps_alpha(const char *path);

/* True if a file or stream of this name can hold sound. */
bool recorder_keeps_sound(const char *path);

Recorder *recorder_open(const RecorderSettings *settings, Error *error);

/* Copies the picture, which has the recording's size, as frame `index`, counted from 0 and rising. The frame before
 * fills any indices that were left out, so a recording keeps real time. Reports an earlier failure to write. */
bool recorder_add(Recorder *recorder, const Picture *picture, int64_t index, Error *error);

/* Finishes the file and frees the recorder, after a failure too. With no frames, no file is left or replaced. */
bool recorder_close(Recorder *recorder, Error *error);
/* The same for a recording that `cause` has cut short. It replaces no older one, and the message is told where it is.
 */
void recorder_abandon(Recorder *recorder, Error *cause);

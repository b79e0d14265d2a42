/* Writes a video stream, and perhaps its sound, into a file that can be played at any moment. */
#pragma once

#include "io/video/ffmpeg.h"
#include "io/video/recorder_settings.h"

typedef struct Muxer Muxer;

/* `container` is FFmpeg's name for the format. The encoders must be open, the picture's with a time base of one frame.
 * `sound` may be NULL. Of the settings, only `path`, `overwrite` and `faststart` are read. */
Muxer *muxer_open(const RecorderSettings *settings, const char *container, const AVCodecContext *encoder,
                  const AVCodecContext *sound, Error *error);

/* Writes the packet as frame `index`, without changing it. Indices must rise. */
bool muxer_write(Muxer *muxer, const AVPacket *packet, int64_t index, Error *error);

/* Writes a packet of sound that is timed in samples, and empties it. */
bool muxer_write_sound(Muxer *muxer, AVPacket *packet, Error *error);

/* Writes what it holds, gives an MP4 or MOV its index, ends the file as growing_file_close does, and frees the muxer.
 * For a NULL muxer, just returns `ok`. */
bool muxer_close(Muxer *muxer, bool ok, Error *error);

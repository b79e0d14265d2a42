/* Encodes a soundtrack into packets, as far as the picture has come. */
#pragma once

#include "io/video/ffmpeg.h"
#include "io/video/recorder_settings.h"

/* Zeros are an encoder without sound, which gives no packet. */
typedef struct {
    AVCodecContext *codec;
    AVFrame *frame;
    AVPacket *packet; /* the latest, timed in samples. The first is before 0 by the codec's priming. */
    Soundtrack source;
    int64_t first, taken; /* the source's sample at which this begins, and the samples since */
} SoundEncoder;

/* `name` is FFmpeg's for the codec. The sound begins with the recording's frame `first_frame`. Close the encoder even
 * if this fails. */
bool sound_encoder_open(SoundEncoder *encoder, const char *name, const RecorderSettings *settings, int64_t first_frame,
                        Error *error);
void sound_encoder_close(SoundEncoder *encoder);

/* Makes the next packet from the sound before `seconds`. With `is_end` the sound stops there, to the sample. Returns 1
 * for a packet, 0 if there is no more for now, or FFmpeg's error code. */
int sound_encoder_next(SoundEncoder *encoder, double seconds, bool is_end);

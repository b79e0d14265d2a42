/* The kinds of video that can be recorded, and how each is encoded. */
#pragma once

#include "io/video/ffmpeg.h"
#include "io/video/recorder.h"

typedef struct {
    const char *suffix;
    const char *container, *encoder;       /* FFmpeg's names */
    const char *options, *live_options;    /* key=value:key=value */
    enum AVPixelFormat layout, odd_layout; /* the second where the width or the height is odd */
    enum AVPixelFormat alpha_layout;       /* AV_PIX_FMT_NONE if it holds no alpha */
    bool frames_stand_alone;
} VideoFormat;

extern const VideoFormat video_format_of_streams;

/* By the suffix, in any letter case; NULL if it is no video's. */
const VideoFormat *video_format_of(const char *path);

AVCodecContext *video_format_open_encoder(const VideoFormat *format, const RecorderSettings *settings, Error *error);

/* The kinds of video that can be recorded, and how each is encoded. */
#pragma once

#include "io/video/ffmpeg.h"
#include "io/video/recorder_settings.h"

typedef struct {
    const char *suffix;
    const char *container, *encoder;       /* FFmpeg's names */
    const char *options, *live_options;    /* key=value:key=value */
    enum AVPixelFormat layout, odd_layout; /* `odd_layout` is for an odd width or height */
    enum AVPixelFormat alpha_layout;       /* AV_PIX_FMT_NONE if it holds no alpha */
    bool is_intra_only;                    /* so a packet can be repeated without encoding it again */
    const char *sound_encoder;
} VideoFormat;

extern const VideoFormat video_format_of_streams;

/* Finds the format by the path's suffix, in any letter case. Returns NULL if that is no video's. */
const VideoFormat *video_format_of(const char *path);

AVCodecContext *video_format_open_encoder(const VideoFormat *format, const RecorderSettings *settings, Error *error);

#include "io/video/video_format.h"

#include <libavutil/cpu.h>
#include <string.h>
#include <strings.h>

#include "core/base/numbers.h"

enum { MOST_THREADS = 8, CORES_FOR_A_LIVE_THREAD = 4, KEY_FRAME_SECONDS = 2 };

/* No encoder looks ahead: frames inside it take memory, and are lost if the program is killed. Live, a fixed quantiser
 * spares x264 the analysis behind its rate control, which is a third of its time. */
#define H264 "libx264", "preset=veryfast:tune=zerolatency:crf=17", "preset=ultrafast:tune=zerolatency:qp=20"
#define VP9 "b=0:row-mt=1:lag-in-frames=0:auto-alt-ref=0:deadline=realtime:"
/* A fixed quantiser (4, times FF_QP2LAMBDA) spares the encoder its slow search for one. */
#define PRORES "profile=4444:vendor=apl0:global_quality=472:thread_type=slice"

static const VideoFormat formats[] = {
    /* H.264 cannot crop 4:2:0 to an odd size. */
    {".mp4", "mp4", H264, AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUV444P, AV_PIX_FMT_NONE, false, "aac"},
    /* FFmpeg 5 cannot mark the priming of AAC in Matroska. */
    {".mkv", "matroska", H264, AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUV444P, AV_PIX_FMT_NONE, false, "libopus"},
    {".webm", "webm", "libvpx-vp9", VP9 "crf=18:cpu-used=6", VP9 "crf=24:cpu-used=8", AV_PIX_FMT_YUV420P,
     AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUVA420P, false, "libopus"},
    {".mov", "mov", "prores_ks", PRORES, PRORES, AV_PIX_FMT_YUV444P10, AV_PIX_FMT_YUV444P10, AV_PIX_FMT_YUVA444P10,
     true, "pcm_s24le"},
};

/* Held to 12 Mbit/s, with a key frame each second for receivers that join late. */
#define STREAMED "preset=ultrafast:tune=zerolatency:crf=20:maxrate=12M:bufsize=6M:g=30"
const VideoFormat video_format_of_streams = {
    "", "", "libx264", STREAMED, STREAMED, AV_PIX_FMT_YUV420P, AV_PIX_FMT_YUV444P, AV_PIX_FMT_NONE, false, "aac"};

const VideoFormat *video_format_of(const char *path)
{
    const char *suffix = strrchr(path, '.');
    for (int i = 0; suffix && i < COUNT_OF(formats); i++)
        if (strcasecmp(suffix, formats[i].suffix) == 0) return &formats[i];
    return NULL;
}

static enum AVPixelFormat layout_for(const VideoFormat *format, const RecorderSettings *settings)
{
    if (settings->alpha && format->alpha_layout != AV_PIX_FMT_NONE) return format->alpha_layout;
    return settings->width % 2 || settings->height % 2 ? format->odd_layout : format->layout;
}

AVCodecContext *video_format_open_encoder(const VideoFormat *format, const RecorderSettings *settings, Error *error)
{
    AVCodecContext *encoder =
        ffmpeg_encoder(format->encoder, settings->width, settings->height, layout_for(format, settings), error);
    if (!encoder) return NULL;
    encoder->framerate = av_d2q(settings->fps, 1 << 18);
    encoder->time_base = av_inv_q(encoder->framerate);
    encoder->colorspace = AVCOL_SPC_BT709;
    encoder->color_range = AVCOL_RANGE_MPEG;
    encoder->chroma_sample_location = AVCHROMA_LOC_CENTER;
    encoder->field_order = AV_FIELD_PROGRESSIVE;
    encoder->gop_size = (int)ceil(KEY_FRAME_SECONDS * settings->fps);
    /* Without B-frames, any prefix of the file is a whole video that begins at time 0. */
    encoder->max_b_frames = 0;
    encoder->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    const int cores = av_cpu_count();
    encoder->thread_count = min_int(settings->live ? divide_up(cores, CORES_FOR_A_LIVE_THREAD) : cores, MOST_THREADS);

    AVDictionary *options = NULL;
    int code = av_dict_parse_string(&options, settings->live ? format->live_options : format->options, "=", ":", 0);
    if (code >= 0) code = avcodec_open2(encoder, NULL, &options);
    av_dict_free(&options);
    if (code >= 0) return encoder;
    ffmpeg_failed(code, "start the encoder for", settings->path, error);
    avcodec_free_context(&encoder);
    return NULL;
}

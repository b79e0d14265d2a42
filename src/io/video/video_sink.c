#include "io/video/video_sink.h"

#include <stdlib.h>

#include "core/base/clock.h"
#include "io/system/log.h"
#include "io/video/muxer.h"
#include "io/video/sound_encoder.h"
#include "io/video/yuv.h"

/* In seconds of wall time. If even repeated frames encode slower than they play, each gap is longer than the last.
 * So a live recording that spends this long on one gap stops repeating, and keeps time by its time stamps alone. */
static const double LONGEST_LIVE_REPEATING = 1;

typedef struct {
    const VideoFormat *format;
    AVCodecContext *encoder;
    SoundEncoder sound;
    Muxer *muxer;
    AVFrame *frame;            /* the latest picture */
    AVPacket *packet, *latest; /* the one being received, and the one written last */
    int64_t frames;
    double fps;
    bool live, overloaded;
    bool is_intact; /* it has taken every picture so far, and at least one */
} VideoSink;

/* NULL drains the encoder. */
static bool encode(VideoSink *video, const AVFrame *frame, Error *error)
{
    int code = avcodec_send_frame(video->encoder, frame);
    while (code >= 0 && (code = avcodec_receive_packet(video->encoder, video->packet)) >= 0) {
        FFSWAP(AVPacket *, video->packet, video->latest);
        if (!muxer_write(video->muxer, video->latest, video->latest->pts, error)) return false;
    }
    return code == AVERROR(EAGAIN) || code == AVERROR_EOF || ffmpeg_failed(code, "encode", "the recording", error);
}

/* Writes the sound up to the end of the frames so far. */
static bool add_sound(VideoSink *video, bool is_end, Error *error)
{
    int code;
    while ((code = sound_encoder_next(&video->sound, (double)video->frames / video->fps, is_end)) > 0)
        if (!muxer_write_sound(video->muxer, video->sound.packet, error)) return false;
    return code == 0 || ffmpeg_failed(code, "encode", "the recording's sound", error);
}

static bool add_frame(VideoSink *video, bool repeated, Error *error)
{
    if (!add_sound(video, false, error)) return false;
    video->frame->pts = video->frames++;
    if (repeated && video->format->is_intra_only)
        return muxer_write(video->muxer, video->latest, video->frame->pts, error);
    return encode(video, video->frame, error);
}

static bool repeat_until(VideoSink *video, int64_t frames, Error *error)
{
    const double deadline = clock_seconds() + LONGEST_LIVE_REPEATING;
    while (video->frames < frames && !video->overloaded) {
        if (!add_frame(video, true, error)) return false;
        video->overloaded = video->live && video->frames < frames && clock_seconds() > deadline;
        if (video->overloaded)
            log_note("the encoder cannot keep up, so the recording has a variable frame rate from here on");
    }
    video->frames = frames;
    return true;
}

static bool add_picture(VideoSink *video, const Picture *picture, int64_t index, Error *error)
{
    if (video->frames > 0 && !repeat_until(video, index, error)) return false;
    if (av_frame_make_writable(video->frame) < 0) return OUT_OF_MEMORY(error);
    yuv_from_picture(picture, video->frame);
    return add_frame(video, false, error) && repeat_until(video, index + 1, error);
}

static bool write_picture(void *context, const Picture *picture, int64_t index, Error *error)
{
    VideoSink *video = context;
    video->is_intact = add_picture(video, picture, index, error);
    return video->is_intact;
}

static bool finish(void *context, bool ok, Error *error)
{
    VideoSink *video = context;
    Error later;
    Error *first = ok ? error : &later;
    if (video->is_intact) ok = encode(video, NULL, first) && add_sound(video, true, first) && ok;
    ok = muxer_close(video->muxer, ok, error);
    sound_encoder_close(&video->sound);
    avcodec_free_context(&video->encoder);
    av_frame_free(&video->frame);
    av_packet_free(&video->packet);
    av_packet_free(&video->latest);
    free(video);
    return ok;
}

static bool start(VideoSink *video, const RecorderSettings *settings, int64_t first_frame, Error *error)
{
    video->encoder = video_format_open_encoder(video->format, settings, error);
    if (!video->encoder ||
        !sound_encoder_open(&video->sound, video->format->sound_encoder, settings, first_frame, error))
        return false;
    video->frame = ffmpeg_frame_for(video->encoder);
    video->packet = av_packet_alloc();
    video->latest = av_packet_alloc();
    if (!video->frame || !video->packet || !video->latest) return OUT_OF_MEMORY(error);
    video->muxer = muxer_open(settings, video->format->container, video->encoder, video->sound.codec, error);
    return video->muxer != NULL;
}

bool video_sink_open(const VideoFormat *format, const RecorderSettings *settings, int64_t first_frame,
                     PictureSink *sink, Error *error)
{
    VideoSink *video = calloc(1, sizeof *video);
    if (!video) return OUT_OF_MEMORY(error);
    video->format = format;
    video->live = settings->live;
    video->fps = settings->fps;
    if (!start(video, settings, first_frame, error)) return finish(video, false, error);
    *sink = (PictureSink){video, write_picture, finish};
    return true;
}

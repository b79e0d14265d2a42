#include "io/video/stream_sink.h"

#include "core/base/clock.h"
#include "core/base/numbers.h"
#include "io/system/log.h"
#include "io/video/sound_encoder.h"
#include "io/video/stream_address.h"
#include "io/video/video_format.h"
#include "io/video/yuv.h"

static const double longest_wait = 2, retry_period = 0.5; /* s */

typedef struct {
    RecorderSettings settings;
    char shown[SHOWN_ADDRESS_SIZE];
    AVFormatContext *format; /* NULL while there is no receiver */
    AVCodecContext *encoder;
    SoundEncoder sound;
    AVFrame *frame;
    AVPacket *packet;
    int64_t first_index, frames; /* of this connection */
    double deadline, next_retry;
    bool is_failing;
} StreamSink;

static int has_stalled(void *context)
{
    return clock_seconds() > ((const StreamSink *)context)->deadline;
}

static const char *container_for(const char *address)
{
    static const char *const containers[][2] = {{"rtmp", "flv"}, {"rtsp", "rtsp"}, {"rtp:", "rtp_mpegts"}};
    for (int i = 0; i < COUNT_OF(containers); i++)
        if (strncmp(address, containers[i][0], 4) == 0) return containers[i][1];
    return av_match_ext(address, "flv") ? "flv" : av_match_ext(address, "mkv") ? "matroska" : "mpegts";
}

static void disconnect(StreamSink *stream)
{
    if (stream->format && !(stream->format->oformat->flags & AVFMT_NOFILE)) avio_closep(&stream->format->pb);
    avformat_free_context(stream->format);
    stream->format = NULL;
    avcodec_free_context(&stream->encoder);
    av_frame_free(&stream->frame);
    sound_encoder_close(&stream->sound);
}

static int add_sound_stream(StreamSink *stream)
{
    Error ignored;
    if (!sound_encoder_open(&stream->sound, video_format_of_streams.sound_encoder, &stream->settings,
                            stream->first_index, &ignored))
        return AVERROR_ENCODER_NOT_FOUND;
    if (!stream->sound.codec) return 0;
    AVStream *sound = avformat_new_stream(stream->format, NULL);
    return sound ? avcodec_parameters_from_context(sound->codecpar, stream->sound.codec) : AVERROR(ENOMEM);
}

/* Each connection gets a new encoder, so that it starts with a key frame. The functions here return FFmpeg's
 * code. */
static int connect_stream(StreamSink *stream)
{
    const char *address = stream->settings.path;
    int code = avformat_alloc_output_context2(&stream->format, NULL, container_for(address), address);
    if (code < 0) return code;
    AVFormatContext *format = stream->format;
    format->interrupt_callback = (AVIOInterruptCB){has_stalled, stream};
    format->flush_packets = 1;
    if (!(format->oformat->flags & AVFMT_NOFILE) &&
        (code = avio_open2(&format->pb, address, AVIO_FLAG_WRITE, &format->interrupt_callback, NULL)) < 0)
        return code;
    Error ignored;
    AVStream *video = avformat_new_stream(format, NULL);
    stream->encoder = video_format_open_encoder(&video_format_of_streams, &stream->settings, &ignored);
    if (!video || !stream->encoder || !(stream->frame = ffmpeg_frame_for(stream->encoder))) return AVERROR(ENOMEM);
    video->avg_frame_rate = stream->encoder->framerate;
    code = avcodec_parameters_from_context(video->codecpar, stream->encoder);
    if (code >= 0) code = add_sound_stream(stream);
    return code < 0 ? code : avformat_write_header(format, NULL);
}

/* With sound, all of a connection is later by the codec's priming, since few containers take a time before 0. */
static int send_packet(StreamSink *stream, AVPacket *packet, int index, AVRational unit)
{
    const AVRational sample = {1, SOUND_RATE}, tick = stream->format->streams[index]->time_base;
    const int64_t delay = stream->sound.codec ? av_rescale_q(stream->sound.codec->initial_padding, sample, tick) : 0;
    av_packet_rescale_ts(packet, unit, tick);
    packet->pts = packet->dts = packet->pts + delay;
    packet->stream_index = index;
    return av_write_frame(stream->format, packet);
}

static int send_sound(StreamSink *stream, int64_t frames, bool is_end)
{
    int code;
    while ((code = sound_encoder_next(&stream->sound, (double)frames / stream->settings.fps, is_end)) > 0)
        if ((code = send_packet(stream, stream->sound.packet, 1, stream->sound.codec->time_base)) < 0) break;
    return code;
}

static int send_picture(StreamSink *stream, const Picture *picture, int64_t index)
{
    int code = send_sound(stream, index - stream->first_index, false);
    if (code < 0 || (code = av_frame_make_writable(stream->frame)) < 0) return code;
    stream->frames = index - stream->first_index + 1;
    yuv_from_picture(picture, stream->frame);
    stream->frame->pts = index - stream->first_index;
    if ((code = ffmpeg_encode_one(stream->encoder, stream->frame, stream->packet)) < 0) return code;
    return send_packet(stream, stream->packet, 0, stream->encoder->time_base);
}

static bool write_picture(void *context, const Picture *picture, int64_t index, Error *error)
{
    StreamSink *stream = context;
    const bool connects = !stream->format;
    if (connects && clock_seconds() < stream->next_retry) return true;
    stream->deadline = clock_seconds() + longest_wait;
    if (connects) stream->first_index = index;
    int code = connects ? connect_stream(stream) : 0;
    if (code >= 0) code = send_picture(stream, picture, index);
    if (code >= 0 && connects) log_note("streaming to %s", stream->shown);
    const char *cause = code == AVERROR_EXIT ? "it does not answer" : av_err2str(code);
    if (code < 0 && !stream->is_failing && stream->settings.live)
        log_note("cannot stream to %s: %s; trying on", stream->shown, cause);
    if ((stream->is_failing = code < 0)) disconnect(stream);
    stream->next_retry = clock_seconds() + retry_period;
    return code >= 0 || stream->settings.live || FAIL(error, "cannot stream to %s: %s", stream->shown, cause);
}

static bool finish(void *context, bool ok, Error *error)
{
    (void)error;
    StreamSink *stream = context;
    stream->deadline = clock_seconds() + longest_wait;
    if (stream->format) send_sound(stream, stream->frames, true);
    if (stream->format) av_write_trailer(stream->format);
    disconnect(stream);
    av_packet_free(&stream->packet);
    free((char *)stream->settings.path);
    free(stream);
    return ok;
}

bool stream_sink_open(const RecorderSettings *settings, PictureSink *sink, Error *error)
{
    StreamSink *stream = calloc(1, sizeof *stream);
    if (!stream) return OUT_OF_MEMORY(error);
    *stream = (StreamSink){.settings = *settings, .packet = av_packet_alloc()};
    stream_address_shown(settings->path, stream->shown);
    *sink = (PictureSink){stream, write_picture, finish};
    return ((stream->settings.path = strdup(settings->path)) && stream->packet) ||
           finish(stream, OUT_OF_MEMORY(error), error);
}

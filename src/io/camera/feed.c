#include "io/camera/feed.h"

#include "core/base/clock.h"
#include "io/video/decoder.h"
#include "io/video/stream_address.h"

static const double longest_opening = 10, longest_silence = 3; /* s */

static int gives_up(void *context)
{
    Feed *feed = context;
    return clock_seconds() > feed->deadline || !worker_rest(feed->worker, 0);
}

static bool failed(const char *address, int code, Error *why)
{
    char shown[SHOWN_ADDRESS_SIZE];
    stream_address_shown(address, shown);
    return FAIL(why, "no picture comes from %s: %s", shown,
                code == AVERROR_EXIT  ? "it is silent"
                : code == AVERROR_EOF ? "it has ended"
                                      : av_err2str(code));
}

bool feed_open(Feed *feed, const char *address, Error *why)
{
    feed->format = avformat_alloc_context();
    feed->packet = av_packet_alloc();
    feed->frame = av_frame_alloc();
    if (!feed->format || !feed->packet || !feed->frame) return OUT_OF_MEMORY(why);
    feed->format->interrupt_callback = (AVIOInterruptCB){gives_up, feed};
    feed->format->max_analyze_duration = AV_TIME_BASE / 2;
    feed->deadline = clock_seconds() + longest_opening;
    feed->origin = NAN;
    AVDictionary *options = NULL;
    av_dict_parse_string(&options, "overrun_nonfatal=1 rtsp_flags=prefer_tcp protocol_blacklist=file", "=", " ", 0);
    int code = avformat_open_input(&feed->format, address, NULL, &options);
    av_dict_free(&options);
    if (code >= 0) demuxer_probe(feed->format);
    if (code >= 0) code = feed->stream = av_find_best_stream(feed->format, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    if (code < 0) return failed(address, code, why);
    return (feed->codec =
                decoder_for_stream(feed->format->streams[feed->stream]->codecpar, "the camera's stream", why)) != NULL;
}

void feed_close(Feed *feed)
{
    avformat_close_input(&feed->format);
    avcodec_free_context(&feed->codec);
    av_packet_free(&feed->packet);
    av_frame_free(&feed->frame);
}

/* A file on a server would else come all at once. */
static void keep_pace(Feed *feed)
{
    const double now = clock_seconds(), early = feed->origin + (double)feed->frame->pts / AV_TIME_BASE - now;
    if (!(early > 0 && early < 1)) feed->origin = now - (double)feed->frame->pts / AV_TIME_BASE;
    if (early > 0 && early < 1 && feed->format->duration > 0) worker_rest(feed->worker, early);
}

bool feed_read(Feed *feed, Error *why)
{
    feed->deadline = clock_seconds() + longest_silence;
    while (avcodec_receive_frame(feed->codec, feed->frame) < 0) {
        av_packet_unref(feed->packet);
        const int code = gives_up(feed) ? AVERROR_EXIT : av_read_frame(feed->format, feed->packet);
        if (code < 0) return failed(feed->format->url, code, why);
        if (feed->packet->stream_index == feed->stream) avcodec_send_packet(feed->codec, feed->packet);
    }
    /* Many cameras send bare JPEGs, whose times FFmpeg makes up. */
    const int64_t time = feed->codec->codec_id == AV_CODEC_ID_MJPEG && feed->format->duration <= 0
                             ? AV_NOPTS_VALUE
                             : feed->frame->best_effort_timestamp;
    feed->frame->pts =
        time == AV_NOPTS_VALUE
            ? 0
            : av_rescale_q(time, feed->format->streams[feed->stream]->time_base, AV_TIME_BASE_Q) + AV_TIME_BASE;
    keep_pace(feed);
    return true;
}

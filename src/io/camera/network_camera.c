#include "io/camera/network_camera.h"

#include "core/base/clock.h"
#include "io/video/decoder.h"
#include "io/video/stream_address.h"

static const double longest_opening = 10, longest_silence = 3; /* s */

static int should_abort(void *context)
{
    NetworkCamera *camera = context;
    return clock_seconds() > camera->deadline || !worker_sleep(camera->worker, 0);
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

bool network_camera_open(NetworkCamera *camera, const char *address, Error *why)
{
    camera->format = avformat_alloc_context();
    camera->packet = av_packet_alloc();
    camera->frame = av_frame_alloc();
    if (!camera->format || !camera->packet || !camera->frame) return OUT_OF_MEMORY(why);
    camera->format->interrupt_callback = (AVIOInterruptCB){should_abort, camera};
    camera->format->max_analyze_duration = AV_TIME_BASE / 2;
    camera->deadline = clock_seconds() + longest_opening;
    camera->origin = NAN;
    AVDictionary *options = NULL;
    av_dict_parse_string(&options, "overrun_nonfatal=1 rtsp_flags=prefer_tcp protocol_blacklist=file", "=", " ", 0);
    int code = avformat_open_input(&camera->format, address, NULL, &options);
    av_dict_free(&options);
    if (code >= 0) demuxer_probe(camera->format);
    if (code >= 0) code = camera->stream = av_find_best_stream(camera->format, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    if (code < 0) return failed(address, code, why);
    return (camera->codec = decoder_for_stream(camera->format->streams[camera->stream]->codecpar, "the camera's stream",
                                               why)) != NULL;
}

void network_camera_close(NetworkCamera *camera)
{
    avformat_close_input(&camera->format);
    avcodec_free_context(&camera->codec);
    av_packet_free(&camera->packet);
    av_frame_free(&camera->frame);
}

/* Holds a stream of finite length to real time. A file on a server would otherwise arrive all at once. */
static void pace_to_real_time(NetworkCamera *camera)
{
    const double now = clock_seconds(), early = camera->origin + (double)camera->frame->pts / AV_TIME_BASE - now;
    if (!(early > 0 && early < 1)) camera->origin = now - (double)camera->frame->pts / AV_TIME_BASE;
    if (early > 0 && early < 1 && camera->format->duration > 0) worker_sleep(camera->worker, early);
}

bool network_camera_read(NetworkCamera *camera, Error *why)
{
    camera->deadline = clock_seconds() + longest_silence;
    while (avcodec_receive_frame(camera->codec, camera->frame) < 0) {
        av_packet_unref(camera->packet);
        const int code = should_abort(camera) ? AVERROR_EXIT : av_read_frame(camera->format, camera->packet);
        if (code < 0) return failed(camera->format->url, code, why);
        if (camera->packet->stream_index == camera->stream) avcodec_send_packet(camera->codec, camera->packet);
    }
    /* Many cameras send bare JPEGs, whose times FFmpeg makes up. */
    const int64_t time = camera->codec->codec_id == AV_CODEC_ID_MJPEG && camera->format->duration <= 0
                             ? AV_NOPTS_VALUE
                             : camera->frame->best_effort_timestamp;
    camera->frame->pts =
        time == AV_NOPTS_VALUE
            ? 0
            : av_rescale_q(time, camera->format->streams[camera->stream]->time_base, AV_TIME_BASE_Q) + AV_TIME_BASE;
    pace_to_real_time(camera);
    return true;
}

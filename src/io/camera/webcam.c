#include "io/camera/webcam.h"

#include <limits.h>

#include "io/camera/v4l2.h"
#include "io/video/decoder.h"

enum { MOST_FRAMES_AT_ONCE = 256 }; /* as many buffers as libavdevice asks of a driver */

static int open_device(Webcam *webcam, const AVInputFormat *v4l2, const char *path, const CameraProbe *probe)
{
    webcam->format = avformat_alloc_context();
    webcam->newest = av_packet_alloc();
    webcam->incoming = av_packet_alloc();
    webcam->frame = av_frame_alloc();
    if (!webcam->format || !webcam->newest || !webcam->incoming || !webcam->frame) return AVERROR(ENOMEM);
    /* A blocking read of a camera that has gone silent could never be ended. */
    webcam->format->flags |= AVFMT_FLAG_NONBLOCK;

    AVDictionary *options = NULL;
    char text[32];
    av_dict_set(&options, "input_format", probe->format_name, 0);
    snprintf(text, sizeof text, "%dx%d", probe->mode.width, probe->mode.height);
    av_dict_set(&options, "video_size", text, 0);
    const AVRational rate = av_d2q(probe->mode.fps, 100000);
    snprintf(text, sizeof text, "%d/%d", rate.num, rate.den);
    if (rate.num > 0) av_dict_set(&options, "framerate", text, 0);
    const int code = avformat_open_input(&webcam->format, path, v4l2, &options);
    av_dict_free(&options);
    return code;
}

static bool start(Webcam *webcam, const char *path, const CameraProbe *probe, Error *why)
{
    ffmpeg_start();
    const AVInputFormat *v4l2 = av_find_input_format("v4l2");
    if (!v4l2) return FAIL(why, "FFmpeg cannot read cameras: " FFMPEG_CURE);
    const int code = open_device(webcam, v4l2, path, probe);
    if (code < 0)
        v4l2_failed(path, AVUNERROR(code), why);
    else
        webcam->codec = decoder_for_stream(webcam->format->streams[0]->codecpar, path, why);
    if (webcam->codec) return true;
    webcam_close(webcam);
    return false;
}

bool webcam_open(Webcam *webcam, const char *path, CameraRequest request, Error *why)
{
    CameraProbe probe;
    return v4l2_probe(path, request, &probe, why) == PROBE_READY && start(webcam, path, &probe, why);
}

bool webcam_open_first(Webcam *webcam, const char *folder, CameraRequest request, Error *why)
{
    bool any = false;
    for (int number = 0; number < V4L2_DEVICE_NUMBERS; number++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/video%d", folder, number);
        CameraProbe probe;
        Error failure;
        const ProbeResult result = v4l2_probe(path, request, &probe, &failure);
        if (result == PROBE_NO_CAMERA) continue;
        if (result == PROBE_READY && start(webcam, path, &probe, &failure)) return true;
        if (!any) *why = failure;
        any = true;
    }
    if (!any) FAIL(why, "no camera was found: plug one in, or give --camera a video file");
    return false;
}

void webcam_close(Webcam *webcam)
{
    /* Packets and raw frames point into the driver's buffers, so the device goes last. */
    av_frame_free(&webcam->frame);
    av_packet_free(&webcam->newest);
    av_packet_free(&webcam->incoming);
    avcodec_free_context(&webcam->codec);
    avformat_close_input(&webcam->format);
}

static int read_newest_packet(Webcam *webcam)
{
    for (int i = 0; i < MOST_FRAMES_AT_ONCE; i++) {
        const int code = av_read_frame(webcam->format, webcam->incoming);
        if (code < 0) return code == AVERROR(EAGAIN) ? 0 : code;
        /* A frame that was damaged on the cable comes as an empty packet. */
        if (webcam->incoming->size > 0) FFSWAP(AVPacket *, webcam->newest, webcam->incoming);
        av_packet_unref(webcam->incoming);
    }
    return 0;
}

WebcamRead webcam_read(Webcam *webcam, Error *why)
{
    av_frame_unref(webcam->frame);
    const int code = read_newest_packet(webcam);
    if (code < 0) {
        v4l2_failed(webcam->format->url, AVUNERROR(code), why);
        return WEBCAM_LOST;
    }
    const bool decoded = webcam->newest->size > 0 && avcodec_send_packet(webcam->codec, webcam->newest) >= 0 &&
                         avcodec_receive_frame(webcam->codec, webcam->frame) >= 0;
    av_packet_unref(webcam->newest);
    if (!decoded) return WEBCAM_NOTHING_YET;
    /* Webcams keep to BT.601 at HD sizes too. */
    if (webcam->frame->colorspace == AVCOL_SPC_UNSPECIFIED) webcam->frame->colorspace = AVCOL_SPC_SMPTE170M;
    return WEBCAM_FRAME;
}

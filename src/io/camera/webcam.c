#include "io/camera/webcam.h"

#include <limits.h>

#include "io/video/decoder.h"

enum { MOST_FRAMES_AT_ONCE = 256 };  /* as many buffers as libavdevice asks of a driver */
enum { MOST_BAD_FIRST_FRAMES = 16 }; /* a sound camera may send a few while it starts */

static int open_device(Webcam *webcam, const AVInputFormat *v4l2, const char *path, const CameraProbe *probe)
{
    /* When a stream does not start, FFmpeg leaves its buffers mapped, which keeps the camera busy for good. */
    const int cause = v4l2_try_start(path, &probe->mode);
    if (cause) return AVERROR(cause);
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

/* True for the errors of a start that another mode may avoid: a format that is listed but refused, buffers that are too
 * small, and a USB bus without room. */
static bool blames_mode(int code)
{
    return code == AVERROR(EINVAL) || code == AVERROR(ENOMEM) || code == AVERROR(ENOSPC);
}

static bool start_best_mode(Webcam *webcam, const char *path, CameraRequest request, FailedModes *failed,
                            CameraProbe *probe, Error *why)
{
    if (v4l2_probe(path, request, failed, probe, why) != PROBE_READY) return false;
    ffmpeg_start();
    const AVInputFormat *v4l2 = av_find_input_format("v4l2");
    if (!v4l2) return FAIL(why, "FFmpeg cannot read cameras: " FFMPEG_CURE);
    for (int code; (code = open_device(webcam, v4l2, path, probe)) < 0;) {
        Error none_left;
        webcam_close(webcam);
        if (!blames_mode(code) || !v4l2_note_failed_mode(failed, path, &probe->mode) ||
            v4l2_probe(path, request, failed, probe, &none_left) != PROBE_READY)
            return v4l2_failed(path, AVUNERROR(code), why);
    }
    webcam->mode = probe->mode;
    if ((webcam->codec = decoder_for_stream(webcam->format->streams[0]->codecpar, path, why))) return true;
    webcam_close(webcam);
    return false;
}

/* A device that needs libcamera is tried too when it is named, since media-ctl may have set its pipeline up. */
bool webcam_open(Webcam *webcam, const char *path, CameraRequest request, FailedModes *failed, Error *why)
{
    CameraProbe probe;
    if (start_best_mode(webcam, path, request, failed, &probe, why)) return true;
    return probe.needs_libcamera && v4l2_needs_libcamera(path, why);
}

/* The kinds of device that `auto` meets, the most wanted first. */
typedef enum { COLOUR_CAMERA, INFRARED_CAMERA, UNUSABLE_CAMERA, LIBCAMERA_NODE, NO_CAMERA } DeviceKind;

static DeviceKind kind_of(const char *path, CameraRequest request, Error *why)
{
    CameraProbe probe;
    const ProbeResult result = v4l2_probe(path, request, NULL, &probe, why);
    if (probe.needs_libcamera) {
        v4l2_needs_libcamera(path, why);
        return LIBCAMERA_NODE;
    }
    if (result == PROBE_NO_CAMERA) return NO_CAMERA;
    return !probe.format_name ? UNUSABLE_CAMERA : probe.is_infrared ? INFRARED_CAMERA : COLOUR_CAMERA;
}

bool webcam_open_first(Webcam *webcam, const char *folder, CameraRequest request, FailedModes *failed, Error *why)
{
    DeviceKind best = NO_CAMERA;
    FAIL(why, "no camera was found: plug one in, or give --camera a video file");
    for (DeviceKind wanted = COLOUR_CAMERA; wanted <= INFRARED_CAMERA; wanted++) {
        for (int number = 0; number < V4L2_DEVICE_NUMBERS; number++) {
            char path[PATH_MAX];
            snprintf(path, sizeof path, "%s/video%d", folder, number);
            Error failure;
            const DeviceKind kind = kind_of(path, request, &failure);
            if (kind == wanted && webcam_open(webcam, path, request, failed, &failure)) return true;
            if (kind >= best || (kind == INFRARED_CAMERA && kind != wanted)) continue;
            best = kind;
            *why = failure;
        }
        if (best == COLOUR_CAMERA) break;
    }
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
    *webcam = (Webcam){0};
}

static int read_newest_packet(Webcam *webcam)
{
    for (int i = 0; i < MOST_FRAMES_AT_ONCE; i++) {
        const int code = av_read_frame(webcam->format, webcam->incoming);
        if (code < 0) return code == AVERROR(EAGAIN) ? 0 : code;
        /* FFmpeg empties a frame that was damaged on the cable, and every raw frame that the driver has padded. */
        webcam->bad_frames += webcam->incoming->size == 0 && !webcam->has_worked;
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
    webcam->has_worked |= decoded;
    webcam->bad_frames += webcam->newest->size > 0 && !webcam->has_worked;
    av_packet_unref(webcam->newest);
    if (!webcam->has_worked && webcam->bad_frames >= MOST_BAD_FIRST_FRAMES) return WEBCAM_BAD_MODE;
    if (!decoded) return WEBCAM_NOTHING_YET;
    /* Webcams keep to BT.601 at HD sizes too. */
    if (webcam->frame->colorspace == AVCOL_SPC_UNSPECIFIED) webcam->frame->colorspace = AVCOL_SPC_SMPTE170M;
    return WEBCAM_FRAME;
}

/* A webcam's driver, for one test program. Its `ioctl` takes the place of the C library's, for libavdevice too.
 * The device is an ordinary file, whose bytes serve as the driver's buffers. */
#pragma once

#include <errno.h>
#include <linux/videodev2.h>
#include <stdatomic.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include "io/video/pictures.h"

enum { MOCK_WIDTH = 64, MOCK_HEIGHT = 48, MOCK_BUFFERS = 4, MOCK_BUFFER_BYTES = 1 << 14, MOCK_TICK_US = 40000 };

/* What a laptop has beside its colour camera. Each is a further file, and answers as the first unless noted here. */
typedef enum {
    MOCK_COLOUR,
    MOCK_GREY,     /* a face-unlock camera that offers only GREY */
    MOCK_NAMED_IR, /* one that offers YUYV and MJPEG, so that only its name tells */
    MOCK_IPU6,     /* lists any format, but streams only once its media links are set up */
    MOCK_KINDS
} MockKind;

static struct {
    /* Set while no camera is open. */
    ino_t files[MOCK_KINDS];
    const char *infrared_name;
    uint32_t padded_width; /* raw frames at least this wide have padded rows; 0 for none */
    uint32_t widest;       /* the bus has no room for wider frames; 0 for no limit */
    bool is_linked;        /* the IPU6's pipeline */
    uint32_t raw_fps, mjpeg_fps;
    bool is_depth; /* it then offers only Z16, whose bytes are those of the raw frames */
    const uint8_t *jpeg;
    size_t jpeg_bytes;

    atomic_bool unplugged, busy, damaging;
    atomic_int exposed, delivered;  /* frames; raw frame N, from 1, has a luma of 16 + 10 N */
    atomic_uint fourcc, fps, width; /* as the program set them */
    atomic_int streaming;           /* the MockKind that was started last, plus 1 */
    atomic_bool runs_free;          /* there is a frame at each second poll, and each is frame 1 */
    atomic_int polls;
    atomic_bool queued[MOCK_BUFFERS];
} mock;

static int mock_deliver(int descriptor, struct v4l2_buffer *buffer)
{
    const int polls = mock.polls++;
    if (mock.runs_free ? polls % 2 : mock.delivered == mock.exposed) return EAGAIN;
    for (buffer->index = 0; !atomic_exchange(&mock.queued[buffer->index], false);)
        if (++buffer->index == MOCK_BUFFERS) return EAGAIN;
    const int number = mock.runs_free ? 1 : mock.delivered + 1;
    const size_t padding = mock.padded_width && mock.width >= mock.padded_width ? 16 : 0;
    const size_t raw_bytes = (mock.width * (mock.fourcc == V4L2_PIX_FMT_GREY ? 1 : 2) + padding) * (mock.width * 3 / 4);
    uint8_t yuyv[MOCK_BUFFER_BYTES];
    for (size_t i = 0; i < sizeof yuyv; i++) yuyv[i] = (uint8_t)(i % 2 ? 128 : 16 + 10 * number);
    const bool raw = mock.fourcc != V4L2_PIX_FMT_MJPEG;
    buffer->bytesused = (uint32_t)pwrite(descriptor, raw ? yuyv : mock.jpeg, raw ? raw_bytes : mock.jpeg_bytes,
                                         (off_t)buffer->index * MOCK_BUFFER_BYTES);
    buffer->flags = mock.damaging ? V4L2_BUF_FLAG_ERROR : 0;
    buffer->timestamp = (struct timeval){100, (long)number * MOCK_TICK_US};
    mock.delivered = number;
    return 0;
}

static int mock_buffers(int descriptor, unsigned request, struct v4l2_buffer *buffer)
{
    if (request == (unsigned)VIDIOC_DQBUF) return mock_deliver(descriptor, buffer);
    if (request == (unsigned)VIDIOC_QBUF) mock.queued[buffer->index] = true;
    buffer->length = MOCK_BUFFER_BYTES;
    buffer->m.offset = buffer->index * MOCK_BUFFER_BYTES;
    return 0;
}

static int mock_list(MockKind kind, unsigned request, void *argument)
{
    if (request == (unsigned)VIDIOC_ENUM_FMT) {
        static const uint32_t fourccs[] = {V4L2_PIX_FMT_H264, V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_MJPEG};
        struct v4l2_fmtdesc *format = argument;
        format->pixelformat = mock.is_depth ? V4L2_PIX_FMT_Z16 : fourccs[format->index % COUNT_OF(fourccs)];
        if (kind == MOCK_GREY) format->pixelformat = V4L2_PIX_FMT_GREY;
        return format->index < (mock.is_depth || kind == MOCK_GREY ? 1 : COUNT_OF(fourccs)) ? 0 : EINVAL;
    }
    if (request == (unsigned)VIDIOC_ENUM_FRAMESIZES) {
        struct v4l2_frmsizeenum *size = argument;
        size->type = V4L2_FRMSIZE_TYPE_DISCRETE;
        size->discrete = (struct v4l2_frmsize_discrete){MOCK_WIDTH / 2 << size->index, MOCK_HEIGHT / 2 << size->index};
        return size->index < 2 ? 0 : EINVAL;
    }
    struct v4l2_frmivalenum *rate = argument;
    const uint32_t fastest = rate->pixel_format == V4L2_PIX_FMT_YUYV ? mock.raw_fps : mock.mjpeg_fps;
    rate->type = V4L2_FRMIVAL_TYPE_DISCRETE;
    rate->discrete = (struct v4l2_fract){1, rate->index ? fastest : 1};
    return rate->index < 2 ? 0 : EINVAL;
}

static int mock_describe(MockKind kind, struct v4l2_capability *device)
{
    const char *const names[MOCK_KINDS] = {"Mock Cam", "Mock Cam", mock.infrared_name, "ipu6"};
    const uint32_t abilities =
        V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING | (kind == MOCK_IPU6 ? V4L2_CAP_IO_MC | V4L2_CAP_META_CAPTURE : 0);
    *device = (struct v4l2_capability){.capabilities = abilities | V4L2_CAP_DEVICE_CAPS, .device_caps = abilities};
    snprintf((char *)device->card, sizeof device->card, "%s", names[kind]);
    return 0;
}

static int mock_start(MockKind kind)
{
    if (kind == MOCK_IPU6 && !mock.is_linked) return ENOLINK;
    if (mock.widest && mock.width > mock.widest) return ENOSPC;
    mock.streaming = (int)kind + 1;
    return 0;
}

/* Gives 0 or an errno value. */
static int mock_answer(MockKind kind, int descriptor, unsigned request, void *argument)
{
    struct v4l2_streamparm *timing = argument;
    switch (request) {
    case VIDIOC_QUERYCAP: return mock_describe(kind, argument);
    case VIDIOC_ENUM_FMT:
    case VIDIOC_ENUM_FRAMESIZES:
    case VIDIOC_ENUM_FRAMEINTERVALS: return mock_list(kind, request, argument);
    case VIDIOC_S_FMT: /* a driver answers with the nearest format that it has */
        if (mock.is_depth) ((struct v4l2_format *)argument)->fmt.pix.pixelformat = V4L2_PIX_FMT_Z16;
        mock.fourcc = ((struct v4l2_format *)argument)->fmt.pix.pixelformat;
        mock.width = ((struct v4l2_format *)argument)->fmt.pix.width;
        return 0;
    case VIDIOC_G_PARM: timing->parm.capture.capability = V4L2_CAP_TIMEPERFRAME; return 0;
    case VIDIOC_S_PARM: mock.fps = timing->parm.capture.timeperframe.denominator; return 0;
    case VIDIOC_REQBUFS:
        ((struct v4l2_requestbuffers *)argument)->count = MOCK_BUFFERS;
        return mock.busy && kind == MOCK_COLOUR ? EBUSY : 0;
    case VIDIOC_QUERYBUF:
    case VIDIOC_QBUF:
    case VIDIOC_DQBUF: return mock_buffers(descriptor, request, argument);
    case VIDIOC_G_INPUT: *(int *)argument = 0; return 0;
    case VIDIOC_STREAMON: return mock_start(kind);
    case VIDIOC_ENUMINPUT:
    case VIDIOC_STREAMOFF: return 0;
    default: return ENOTTY;
    }
}

int mock_ioctl(int descriptor, unsigned long request, ...) __asm__("ioctl");

int mock_ioctl(int descriptor, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    struct stat status;
    MockKind kind = fstat(descriptor, &status) == 0 ? MOCK_COLOUR : MOCK_KINDS;
    while (kind < MOCK_KINDS && status.st_ino != mock.files[kind]) kind++;
    if (kind == MOCK_KINDS) return (int)syscall(SYS_ioctl, descriptor, request, argument);
    errno = mock.unplugged ? ENODEV : mock_answer(kind, descriptor, (unsigned)request, argument);
    return errno ? -1 : 0;
}

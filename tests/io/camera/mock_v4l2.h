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

static struct {
    /* Set while no camera is open. */
    ino_t file;
    uint32_t raw_fps, mjpeg_fps;
    bool is_depth; /* it then offers only Z16, whose bytes are those of the raw frames */
    const uint8_t *jpeg;
    size_t jpeg_bytes;

    atomic_bool unplugged, busy, damaging;
    atomic_int exposed, delivered; /* frames; raw frame N, from 1, has a luma of 16 + 10 N */
    atomic_uint fourcc, fps;       /* as the program set them */
    atomic_int polls;
    atomic_bool queued[MOCK_BUFFERS];
} mock;

static int mock_deliver(int descriptor, struct v4l2_buffer *buffer)
{
    mock.polls++;
    if (mock.delivered == mock.exposed) return EAGAIN;
    for (buffer->index = 0; !atomic_exchange(&mock.queued[buffer->index], false);)
        if (++buffer->index == MOCK_BUFFERS) return EAGAIN;
    const int number = mock.delivered + 1;
    uint8_t yuyv[MOCK_WIDTH * MOCK_HEIGHT * 2];
    for (size_t i = 0; i < sizeof yuyv; i++) yuyv[i] = (uint8_t)(i % 2 ? 128 : 16 + 10 * number);
    const bool raw = mock.fourcc != V4L2_PIX_FMT_MJPEG;
    buffer->bytesused = (uint32_t)pwrite(descriptor, raw ? yuyv : mock.jpeg, raw ? sizeof yuyv : mock.jpeg_bytes,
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

static int mock_list(unsigned request, void *argument)
{
    if (request == (unsigned)VIDIOC_ENUM_FMT) {
        static const uint32_t fourccs[] = {V4L2_PIX_FMT_H264, V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_MJPEG};
        struct v4l2_fmtdesc *format = argument;
        format->pixelformat = mock.is_depth ? V4L2_PIX_FMT_Z16 : fourccs[format->index % COUNT_OF(fourccs)];
        return format->index < (mock.is_depth ? 1 : COUNT_OF(fourccs)) ? 0 : EINVAL;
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

/* Gives 0 or an errno value. */
static int mock_answer(int descriptor, unsigned request, void *argument)
{
    struct v4l2_streamparm *timing = argument;
    switch (request) {
    case VIDIOC_QUERYCAP:
        *(struct v4l2_capability *)argument =
            (struct v4l2_capability){.card = "Mock Cam", .capabilities = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING};
        return 0;
    case VIDIOC_ENUM_FMT:
    case VIDIOC_ENUM_FRAMESIZES:
    case VIDIOC_ENUM_FRAMEINTERVALS: return mock_list(request, argument);
    case VIDIOC_S_FMT: /* a driver answers with the nearest format that it has */
        if (mock.is_depth) ((struct v4l2_format *)argument)->fmt.pix.pixelformat = V4L2_PIX_FMT_Z16;
        mock.fourcc = ((struct v4l2_format *)argument)->fmt.pix.pixelformat;
        return 0;
    case VIDIOC_G_PARM: timing->parm.capture.capability = V4L2_CAP_TIMEPERFRAME; return 0;
    case VIDIOC_S_PARM: mock.fps = timing->parm.capture.timeperframe.denominator; return 0;
    case VIDIOC_REQBUFS: ((struct v4l2_requestbuffers *)argument)->count = MOCK_BUFFERS; return mock.busy ? EBUSY : 0;
    case VIDIOC_QUERYBUF:
    case VIDIOC_QBUF:
    case VIDIOC_DQBUF: return mock_buffers(descriptor, request, argument);
    case VIDIOC_G_INPUT: *(int *)argument = 0; return 0;
    case VIDIOC_ENUMINPUT:
    case VIDIOC_STREAMON:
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
    if (fstat(descriptor, &status) != 0 || status.st_ino != mock.file)
        return (int)syscall(SYS_ioctl, descriptor, request, argument);
    errno = mock.unplugged ? ENODEV : mock_answer(descriptor, (unsigned)request, argument);
    return errno ? -1 : 0;
}

#include "io/camera/v4l2.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/videodev2.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"

/* Intra-only formats, so that stale frames can be dropped without decoding them. */
static const struct {
    uint32_t fourcc;
    const char *name;
} formats[] = {
    {V4L2_PIX_FMT_MJPEG, "mjpeg"},    {V4L2_PIX_FMT_JPEG, "mjpeg"},      {V4L2_PIX_FMT_YUYV, "yuyv422"},
    {V4L2_PIX_FMT_UYVY, "uyvy422"},   {V4L2_PIX_FMT_NV12, "nv12"},       {V4L2_PIX_FMT_YUV420, "yuv420p"},
    {V4L2_PIX_FMT_YVU420, "yuv420p"}, {V4L2_PIX_FMT_YUV422P, "yuv422p"}, {V4L2_PIX_FMT_RGB24, "rgb24"},
    {V4L2_PIX_FMT_BGR24, "bgr24"},    {V4L2_PIX_FMT_BGR32, "bgr0"},      {V4L2_PIX_FMT_RGB565, "rgb565le"},
    {V4L2_PIX_FMT_GREY, "gray"},      {V4L2_PIX_FMT_Y16, "gray16le"},    {V4L2_PIX_FMT_Z16, "gray16le"},
};

/* The state of a search through a device's formats, sizes and frame rates. */
typedef struct {
    int descriptor;
    const char *path;
    CameraRequest request;
    const FailedModes *failed;
    bool has_failed_modes;
    CameraMode best; /* so far; its width is 0 while there is none */
} ModeSearch;

static uint64_t mode_key(const char *path, const CameraMode *mode)
{
    const uint32_t numbers[] = {mode->fourcc, (uint32_t)mode->width, (uint32_t)mode->height};
    return hash_bytes(hash_bytes(HASH_START, path, strlen(path)), numbers, sizeof numbers);
}

bool v4l2_note_failed_mode(FailedModes *failed, const char *path, const CameraMode *mode)
{
    if (failed->count == MAX_FAILED_MODES) return false;
    failed->keys[failed->count++] = mode_key(path, mode);
    return true;
}

static bool has_failed(const ModeSearch *search, const CameraMode *mode)
{
    const uint64_t key = mode_key(search->path, mode);
    for (int i = 0; search->failed && i < search->failed->count; i++)
        if (search->failed->keys[i] == key) return true;
    return false;
}

static const char *format_name(uint32_t fourcc)
{
    for (int i = 0; i < COUNT_OF(formats); i++)
        if (formats[i].fourcc == fourcc) return formats[i].name;
    return NULL;
}

static bool query(const ModeSearch *search, unsigned long request, void *answer)
{
    return TEMP_FAILURE_RETRY(ioctl(search->descriptor, request, answer)) == 0;
}

static void add_mode(ModeSearch *search, CameraMode mode, struct v4l2_fract interval)
{
    mode.fps = interval.numerator ? (double)interval.denominator / interval.numerator : 0;
    if (mode.width <= 0 || mode.height <= 0) return;
    const CameraMode pair[2] = {search->best, mode};
    search->best = search->best.width ? pair[camera_mode_choose(pair, 2, search->request.longest_side)] : mode;
}

static void add_size(ModeSearch *search, uint32_t fourcc, uint32_t width, uint32_t height)
{
    const CameraMode mode = {fourcc, strcmp(format_name(fourcc), "mjpeg") == 0, (int)width, (int)height, 0};
    if (has_failed(search, &mode)) {
        search->has_failed_modes = true;
        return;
    }
    struct v4l2_frmivalenum rate = {.pixel_format = fourcc, .width = width, .height = height};
    for (; query(search, VIDIOC_ENUM_FRAMEINTERVALS, &rate); rate.index++) {
        add_mode(search, mode, rate.type == V4L2_FRMIVAL_TYPE_DISCRETE ? rate.discrete : rate.stepwise.min);
        if (rate.type != V4L2_FRMIVAL_TYPE_DISCRETE) return;
    }
    if (rate.index == 0) add_mode(search, mode, (struct v4l2_fract){0});
}

static uint32_t snap_to_steps(double wanted, uint32_t low, uint32_t high, uint32_t step)
{
    if (!step) step = 1;
    return low + (uint32_t)(clamp(wanted, low, high) - low) / step * step;
}

static void add_format(ModeSearch *search, uint32_t fourcc)
{
    struct v4l2_frmsizeenum size = {.pixel_format = fourcc};
    for (; query(search, VIDIOC_ENUM_FRAMESIZES, &size); size.index++) {
        if (size.type == V4L2_FRMSIZE_TYPE_DISCRETE) {
            add_size(search, fourcc, size.discrete.width, size.discrete.height);
            continue;
        }
        const struct v4l2_frmsize_stepwise *range = &size.stepwise;
        const uint32_t width =
            snap_to_steps(search->request.longest_side, range->min_width, range->max_width, range->step_width);
        add_size(search, fourcc, width,
                 snap_to_steps(width * 9.0 / 16, range->min_height, range->max_height, range->step_height));
        return;
    }
    /* Capture cards may list no sizes; the one that is set will do. */
    struct v4l2_format current = {.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
    if (size.index == 0 && query(search, VIDIOC_G_FMT, &current))
        add_size(search, fourcc, current.fmt.pix.width, current.fmt.pix.height);
}

/* The driver cuts a name at 31 letters, which leaves "Integrated Camera: Integrated I" of Lenovo's. */
static bool names_infrared(const char *name)
{
    for (const char *at = name; (at = strstr(at, "IR")); at++)
        if ((at == name || !isalpha((unsigned char)at[-1])) && !isalpha((unsigned char)at[2])) return true;
    return strcasestr(name, "infrared") || (strlen(name) == 31 && strcmp(name + 29, " I") == 0);
}

/* Most webcams have a second device file, for metadata only. */
static bool is_camera(const ModeSearch *search, CameraProbe *probe)
{
    struct v4l2_capability device = {0};
    if (!query(search, VIDIOC_QUERYCAP, &device)) return false;
    snprintf(probe->name, sizeof probe->name, "%.31s", (const char *)device.card);
    const uint32_t abilities = device.capabilities & V4L2_CAP_DEVICE_CAPS ? device.device_caps : device.capabilities;
    probe->needs_libcamera =
        abilities & V4L2_CAP_IO_MC && abilities & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE);
    return abilities & V4L2_CAP_VIDEO_CAPTURE && abilities & V4L2_CAP_STREAMING;
}

/* Asking for no buffers changes nothing, but fails while another program owns the stream. */
static bool is_busy(const ModeSearch *search)
{
    struct v4l2_requestbuffers none = {.type = V4L2_BUF_TYPE_VIDEO_CAPTURE, .memory = V4L2_MEMORY_MMAP};
    return !query(search, VIDIOC_REQBUFS, &none) && errno == EBUSY;
}

/* Z16 is nothing but depth. Y16 may be that, or a grey picture. */
static bool is_wanted(const ModeSearch *search, uint32_t fourcc)
{
    if (search->request.is_depth) return fourcc == V4L2_PIX_FMT_Z16 || fourcc == V4L2_PIX_FMT_Y16;
    return fourcc != V4L2_PIX_FMT_Z16 && format_name(fourcc);
}

static bool choose_mode(ModeSearch *search, CameraProbe *probe, Error *why)
{
    const char *path = search->path;
    bool has_colour = false;
    for (struct v4l2_fmtdesc format = {.type = V4L2_BUF_TYPE_VIDEO_CAPTURE}; query(search, VIDIOC_ENUM_FMT, &format);
         format.index++) {
        if (!is_wanted(search, format.pixelformat)) continue;
        add_format(search, format.pixelformat);
        has_colour |= strncmp(format_name(format.pixelformat), "gray", 4) != 0;
    }
    probe->is_infrared = !search->request.is_depth && (!has_colour || names_infrared(probe->name));
    if (!search->best.width && search->has_failed_modes)
        return FAIL(why, "%s gives no whole picture in any of its modes: try another port, or another camera", path);
    if (!search->best.width && search->request.is_depth)
        return FAIL(why, "%s offers no depth (Z16 or Y16): use another camera, or another camera.finder", path);
    if (!search->best.width)
        return FAIL(why,
                    "%s offers no MJPEG, YUV, RGB or grey pictures: use another camera, or camera.finder = depth if it "
                    "measures depth",
                    path);
    probe->mode = search->best;
    probe->format_name = format_name(probe->mode.fourcc);
    return !is_busy(search) || v4l2_failed(path, EBUSY, why);
}

ProbeResult v4l2_probe(const char *path, CameraRequest request, const FailedModes *failed, CameraProbe *probe,
                       Error *why)
{
    *probe = (CameraProbe){0};
    ModeSearch search = {.descriptor = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY),
                         .path = path,
                         .request = request,
                         .failed = failed};
    if (search.descriptor < 0) {
        const int cause = errno;
        v4l2_failed(path, cause, why);
        return cause == ENOENT || cause == ENODEV || cause == ENXIO ? PROBE_NO_CAMERA : PROBE_FAILED;
    }
    ProbeResult result = PROBE_NO_CAMERA;
    if (is_camera(&search, probe))
        result = choose_mode(&search, probe, why) ? PROBE_READY : PROBE_FAILED;
    else
        FAIL(why, "%s is not a camera: `undine doctor` lists the cameras", path);
    close(search.descriptor);
    return result;
}

int v4l2_try_start(const char *path, const CameraMode *mode)
{
    const ModeSearch device = {.descriptor = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY)};
    if (device.descriptor < 0) return 0;
    enum v4l2_buf_type type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
    struct v4l2_format format = {
        type, .fmt.pix = {(uint32_t)mode->width, (uint32_t)mode->height, .pixelformat = mode->fourcc}};
    struct v4l2_streamparm rate = {type, .parm.capture.timeperframe = {1, (uint32_t)(mode->fps + 0.5)}};
    struct v4l2_requestbuffers buffers = {2, type, V4L2_MEMORY_MMAP, .capabilities = 0};
    int cause = 0;
    if (query(&device, VIDIOC_S_FMT, &format)) {
        if (mode->fps >= 1) query(&device, VIDIOC_S_PARM, &rate);
        if (query(&device, VIDIOC_REQBUFS, &buffers) && !query(&device, VIDIOC_STREAMON, &type)) cause = errno;
    }
    close(device.descriptor); /* which stops the stream */
    /* Any other error may be due to the trial, which queues no buffer. */
    return cause == ENOSPC || cause == ENOLINK || cause == EPIPE ? cause : 0;
}

bool v4l2_needs_libcamera(const char *path, Error *why)
{
    return FAIL(why,
                "%s belongs to a camera that needs libcamera, as those on Intel's IPU6 do: relay it to a v4l2loopback "
                "device, or use a USB camera",
                path);
}

bool v4l2_failed(const char *path, int error_number, Error *why)
{
    switch (error_number) {
    case ENOENT:
    case ENODEV:
    case ENXIO: return FAIL(why, "no camera at %s: plug it in, or give --camera a video file", path);
    case EACCES:
    case EPERM:
        return FAIL(why, "no permission for %s: join the video group (sudo usermod -aG video $USER) and log in again",
                    path);
    case EBUSY: return FAIL(why, "%s is busy: close the other program that uses the camera", path);
    case ENOSPC: return FAIL(why, "the USB bus has no room for %s: plug the camera into another port", path);
    case ETIMEDOUT: return FAIL(why, "%s sends no pictures: unplug the camera and plug it in again", path);
    default:
        return FAIL(why, "cannot use %s: %s; unplug the camera and plug it in again", path, strerror(error_number));
    }
}

#include "io/video/ffmpeg.h"

#include <errno.h>
#include <libavdevice/avdevice.h>
#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/video/image_limits.h"

enum { IO_BUFFER_BYTES = 1 << 18 };

static _Thread_local RefusedSize refused_size;

/* Prints nothing. Only the log tells a picture that is too large from a damaged one, whatever its format. */
static void watch_log(void *context, int level, const char *format, va_list values)
{
    static const char lead[] = "Picture size %ux%u";
    (void)context;
    if (level > AV_LOG_ERROR || strncmp(format, lead, strlen(lead)) != 0) return;
    const unsigned width = va_arg(values, unsigned), height = va_arg(values, unsigned);
    if ((uint64_t)width * height > IMAGE_MOST_PIXELS) refused_size = (RefusedSize){width, height};
}

RefusedSize ffmpeg_take_refused_size(void)
{
    const RefusedSize taken = refused_size;
    refused_size = (RefusedSize){0};
    return taken;
}

static void start_once(void)
{
    av_log_set_level(AV_LOG_QUIET);
    av_log_set_callback(watch_log);
    avdevice_register_all();
}

void ffmpeg_start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_once);
}

bool ffmpeg_failed(int code, const char *doing, const char *path, Error *error)
{
    if (code == AVERROR(ENOMEM)) return OUT_OF_MEMORY(error);
    return FAIL(error, "cannot %s %s: %s; try another format or size", doing, path, av_err2str(code));
}

AVCodecContext *ffmpeg_encoder(const char *name, int width, int height, enum AVPixelFormat layout, Error *error)
{
    ffmpeg_start();
    const AVCodec *codec = avcodec_find_encoder_by_name(name);
    if (!codec) {
        FAIL(error, "FFmpeg has no %s encoder: " FFMPEG_CURE ", or write another format", name);
        return NULL;
    }
    AVCodecContext *encoder = avcodec_alloc_context3(codec);
    if (!encoder) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    encoder->width = width;
    encoder->height = height;
    encoder->pix_fmt = layout;
    encoder->sample_aspect_ratio = (AVRational){1, 1};
    encoder->time_base = (AVRational){1, 30};
    encoder->color_primaries = AVCOL_PRI_BT709;
    encoder->color_trc = AVCOL_TRC_IEC61966_2_1;
    return encoder;
}

AVFrame *ffmpeg_frame_for(const AVCodecContext *encoder)
{
    AVFrame *frame = av_frame_alloc();
    if (!frame) return NULL;
    frame->width = encoder->width;
    frame->height = encoder->height;
    frame->format = encoder->pix_fmt;
    frame->color_primaries = encoder->color_primaries;
    frame->color_trc = encoder->color_trc;
    frame->colorspace = encoder->colorspace;
    frame->color_range = encoder->color_range;
    if (av_frame_get_buffer(frame, 0) < 0) av_frame_free(&frame);
    return frame;
}

int ffmpeg_encode_one(AVCodecContext *encoder, const AVFrame *frame, AVPacket *packet)
{
    const int code = avcodec_send_frame(encoder, frame);
    return code < 0 ? code : avcodec_receive_packet(encoder, packet);
}

static int read_bytes(void *descriptor, uint8_t *bytes, int count)
{
    const ssize_t got = TEMP_FAILURE_RETRY(read(*(int *)descriptor, bytes, count));
    if (got < 0) return AVERROR(errno);
    return got ? (int)got : AVERROR_EOF;
}

#if LIBAVFORMAT_VERSION_MAJOR >= 61
typedef const uint8_t WrittenByte;
#else
typedef uint8_t WrittenByte;
#endif

static int write_bytes(void *descriptor, WrittenByte *bytes, int count)
{
    for (ssize_t done = 0, put; done < count; done += put) {
        put = TEMP_FAILURE_RETRY(write(*(int *)descriptor, bytes + done, count - done));
        if (put < 0) return AVERROR(errno);
    }
    return count;
}

static int64_t seek_bytes(void *descriptor, int64_t offset, int whence)
{
    struct stat status;
    if (whence == AVSEEK_SIZE) return fstat(*(int *)descriptor, &status) == 0 ? status.st_size : AVERROR(errno);
    const off_t position = lseek(*(int *)descriptor, offset, whence & ~AVSEEK_FORCE);
    return position < 0 ? AVERROR(errno) : position;
}

AVIOContext *ffmpeg_io_open(int *descriptor, bool writing)
{
    uint8_t *buffer = av_malloc(IO_BUFFER_BYTES);
    if (!buffer) return NULL;
    const bool seekable = lseek(*descriptor, 0, SEEK_SET) == 0;
    AVIOContext *io = avio_alloc_context(buffer, IO_BUFFER_BYTES, writing, descriptor, writing ? NULL : read_bytes,
                                         writing ? write_bytes : NULL, seekable ? seek_bytes : NULL);
    if (!io) av_free(buffer);
    return io;
}

void ffmpeg_io_close(AVIOContext **io)
{
    if (*io) av_freep(&(*io)->buffer);
    avio_context_free(io);
}

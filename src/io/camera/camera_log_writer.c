#include "io/camera/camera_log.h"

#include <libavutil/intreadwrite.h>
#include <libavutil/opt.h>
#include <stdlib.h>

#include "io/camera/camera_log_format.h"
#include "io/video/growing_file.h"
#include "io/video/muxer.h"
#include "io/video/picture_queue.h"

struct CameraLogWriter {
    PictureQueue *queue;
    int64_t frames;

    /* Only the queue's thread uses these. */
    char path[PATH_MAX];
    AVCodecContext *encoder;
    AVFrame *frame;
    AVPacket *packet;
    Muxer *muxer;
};

static void free_encoder(CameraLogWriter *writer)
{
    avcodec_free_context(&writer->encoder);
    av_frame_free(&writer->frame);
    av_packet_free(&writer->packet);
}

static bool fit_encoder(CameraLogWriter *writer, const Picture *picture, Error *error)
{
    if (writer->encoder && writer->encoder->width == picture->width && writer->encoder->height == picture->height)
        return true;
    free_encoder(writer);
    writer->encoder = ffmpeg_encoder("ffvhuff", picture->width, picture->height, CAMERA_LOG_LAYOUT, error);
    if (!writer->encoder) return false;
    /* Code tables in every frame, and prediction from two neighbours, save a fifth of the bytes. */
    av_opt_set_int(writer->encoder->priv_data, "context", 1, 0);
    av_opt_set(writer->encoder->priv_data, "pred", "plane", 0);
    const int code = avcodec_open2(writer->encoder, NULL, NULL);
    if (code < 0) return ffmpeg_failed(code, "start the encoder for", writer->path, error);
    writer->frame = ffmpeg_frame_for(writer->encoder);
    writer->packet = av_packet_alloc();
    return (writer->frame && writer->packet) || OUT_OF_MEMORY(error);
}

static bool write_picture(void *context, const Picture *picture, int64_t index, Error *error)
{
    CameraLogWriter *writer = context;
    if (!fit_encoder(writer, picture, error)) return false;
    if (av_frame_make_writable(writer->frame) < 0) return OUT_OF_MEMORY(error);
    camera_log_copy_pixels(picture->rgba, picture->width * 4, writer->frame->data[0], writer->frame->linesize[0],
                           picture->width, picture->height);
    const int code = ffmpeg_encode_one(writer->encoder, writer->frame, writer->packet);
    if (code < 0) return ffmpeg_failed(code, "encode", writer->path, error);

    uint8_t *note =
        av_packet_new_side_data(writer->packet, AV_PKT_DATA_MATROSKA_BLOCKADDITIONAL, CAMERA_LOG_NOTE_BYTES);
    if (!note) return OUT_OF_MEMORY(error);
    AV_WB64(note, CAMERA_LOG_NOTE_ID);
    AV_WB32(note + CAMERA_LOG_NOTE_WIDTH_AT, picture->width);
    AV_WB32(note + CAMERA_LOG_NOTE_HEIGHT_AT, picture->height);
    if (!writer->muxer)
        writer->muxer = muxer_open(&(RecorderSettings){.path = writer->path, .overwrite = true}, "matroska",
                                   writer->encoder, NULL, error);
    return writer->muxer && muxer_write(writer->muxer, writer->packet, index, error);
}

static bool finish(void *context, bool ok, Error *error)
{
    CameraLogWriter *writer = context;
    free_encoder(writer);
    return muxer_close(writer->muxer, ok, error);
}

CameraLogWriter *camera_log_writer_open(const char *path, Error *error)
{
    if (!growing_file_check(path, true, error)) return NULL;
    CameraLogWriter *writer = calloc(1, sizeof *writer);
    if (!writer) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    snprintf(writer->path, sizeof writer->path, "%s", path);
    writer->queue = picture_queue_open((PictureSink){writer, write_picture, finish}, false, error);
    if (writer->queue) return writer;
    free(writer);
    return NULL;
}

bool camera_log_writer_add(CameraLogWriter *writer, const Picture *picture, Error *error)
{
    return picture_queue_add(writer->queue, picture, writer->frames++, error);
}

bool camera_log_writer_close(CameraLogWriter *writer, Error *error)
{
    const bool ok = !writer || picture_queue_close(writer->queue, error);
    free(writer);
    return ok;
}

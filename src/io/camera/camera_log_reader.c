#include "io/camera/camera_log.h"

#include <libavutil/intreadwrite.h>

#include "io/camera/camera_log_format.h"
#include "io/video/decoder.h"
#include "io/video/pixels.h"

struct CameraLogReader {
    Demuxer *demuxer;
    AVCodecContext *codec;
    AVPacket *packet;
    AVFrame *frame;
    Picture picture;
};

static bool refuse_file(const CameraLogReader *reader, Error *error)
{
    return REFUSE(error, "%s is damaged, or is not the camera's part of a saved performance; use the file as saved",
                  reader->demuxer->path);
}

static bool start(CameraLogReader *reader, const char *path, Error *error)
{
    reader->packet = av_packet_alloc();
    reader->frame = av_frame_alloc();
    if (!reader->packet || !reader->frame) return OUT_OF_MEMORY(error);
    reader->demuxer = demuxer_open(path, error);
    return reader->demuxer &&
           (reader->demuxer->stream->codecpar->codec_id == AV_CODEC_ID_FFVHUFF || refuse_file(reader, error));
}

CameraLogReader *camera_log_reader_open(const char *path, Error *error)
{
    CameraLogReader *reader = calloc(1, sizeof *reader);
    if (reader ? start(reader, path, error) : OUT_OF_MEMORY(error)) return reader;
    camera_log_reader_close(reader);
    return NULL;
}

static bool fit_decoder(CameraLogReader *reader, Error *error)
{
    size_t size = 0;
    const uint8_t *note = av_packet_get_side_data(reader->packet, AV_PKT_DATA_MATROSKA_BLOCKADDITIONAL, &size);
    if (!note || size != CAMERA_LOG_NOTE_BYTES) return refuse_file(reader, error);
    AVCodecParameters *stream = reader->demuxer->stream->codecpar;
    stream->width = (int)AV_RB32(note + CAMERA_LOG_NOTE_WIDTH_AT);
    stream->height = (int)AV_RB32(note + CAMERA_LOG_NOTE_HEIGHT_AT);
    if (reader->codec && reader->codec->width == stream->width && reader->codec->height == stream->height) return true;
    avcodec_free_context(&reader->codec);
    reader->codec = decoder_for_stream(stream, reader->demuxer->path, error);
    return reader->codec != NULL;
}

bool camera_log_reader_next(CameraLogReader *reader, Picture *picture, Error *error)
{
    if (!demuxer_next(reader->demuxer, reader->packet)) {
        *error = (Error){.status = STATUS_OK};
        return false;
    }
    if (!fit_decoder(reader, error)) return false;
    AVFrame *frame = reader->frame;
    if (avcodec_send_packet(reader->codec, reader->packet) < 0 || avcodec_receive_frame(reader->codec, frame) < 0 ||
        frame->format != CAMERA_LOG_LAYOUT)
        return refuse_file(reader, error);
    if (!pixels_resize(&reader->picture, frame->width, frame->height, error)) return false;
    camera_log_copy_pixels(frame->data[0], frame->linesize[0], reader->picture.rgba, frame->width * 4, frame->width,
                           frame->height);
    *picture = reader->picture;
    return true;
}

void camera_log_reader_close(CameraLogReader *reader)
{
    if (!reader) return;
    av_frame_free(&reader->frame);
    av_packet_free(&reader->packet);
    avcodec_free_context(&reader->codec);
    demuxer_close(reader->demuxer);
    free(reader->picture.rgba);
    free(reader);
}

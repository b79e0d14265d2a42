#include "media/reel.h"

#include <libavutil/intreadwrite.h>

#include "media/decoder.h"
#include "media/pixels.h"
#include "media/reel_format.h"

struct ReelReader {
    Demuxer *demuxer;
    AVCodecContext *codec;
    AVPacket *packet;
    AVFrame *frame;
    Picture picture;
};

static bool refuse_file(const ReelReader *reader, Error *error)
{
    return REFUSE(error, "%s is damaged, or is not the camera's part of a saved performance; use the file as saved",
                  reader->demuxer->path);
}

static bool start(ReelReader *reader, const char *path, Error *error)
{
    reader->packet = av_packet_alloc();
    reader->frame = av_frame_alloc();
    if (!reader->packet || !reader->frame) return OUT_OF_MEMORY(error);
    reader->demuxer = demuxer_open(path, error);
    return reader->demuxer &&
           (reader->demuxer->stream->codecpar->codec_id == AV_CODEC_ID_FFVHUFF || refuse_file(reader, error));
}

ReelReader *reel_reader_open(const char *path, Error *error)
{
    ReelReader *reader = calloc(1, sizeof *reader);
    if (reader ? start(reader, path, error) : OUT_OF_MEMORY(error)) return reader;
    reel_reader_close(reader);
    return NULL;
}

static bool fit_decoder(ReelReader *reader, Error *error)
{
    size_t size = 0;
    const uint8_t *note = av_packet_get_side_data(reader->packet, AV_PKT_DATA_MATROSKA_BLOCKADDITIONAL, &size);
    if (!note || size != REEL_NOTE_BYTES) return refuse_file(reader, error);
    AVCodecParameters *stream = reader->demuxer->stream->codecpar;
    stream->width = (int)AV_RB32(note + REEL_NOTE_WIDTH_AT);
    stream->height = (int)AV_RB32(note + REEL_NOTE_HEIGHT_AT);
    if (reader->codec && reader->codec->width == stream->width && reader->codec->height == stream->height) return true;
    avcodec_free_context(&reader->codec);
    reader->codec = decoder_for_stream(stream, reader->demuxer->path, error);
    return reader->codec != NULL;
}

bool reel_reader_next(ReelReader *reader, Picture *picture, Error *error)
{
    if (!demuxer_next(reader->demuxer, reader->packet)) {
        *error = (Error){.status = STATUS_OK};
        return false;
    }
    if (!fit_decoder(reader, error)) return false;
    AVFrame *frame = reader->frame;
    if (avcodec_send_packet(reader->codec, reader->packet) < 0 || avcodec_receive_frame(reader->codec, frame) < 0 ||
        frame->format != REEL_LAYOUT)
        return refuse_file(reader, error);
    if (!pixels_resize(&reader->picture, frame->width, frame->height, error)) return false;
    reel_copy_pixels(frame->data[0], frame->linesize[0], reader->picture.rgba, frame->width * 4, frame->width,
                     frame->height);
    *picture = reader->picture;
    return true;
}

void reel_reader_close(ReelReader *reader)
{
    if (!reader) return;
    av_frame_free(&reader->frame);
    av_packet_free(&reader->packet);
    avcodec_free_context(&reader->codec);
    demuxer_close(reader->demuxer);
    free(reader->picture.rgba);
    free(reader);
}

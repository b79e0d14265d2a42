#include "io/video/decoder.h"

#include <libavutil/cpu.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/image_limits.h"

enum { MOST_THREADS = 4, PIXELS_FOR_ONE_THREAD = 1280 * 720 };

static AVCodecContext *open_codec(const AVCodecParameters *stream, const char *name, bool for_file, Error *error)
{
    const int64_t pixels = (int64_t)stream->width * stream->height;
    if (pixels > IMAGE_MOST_PIXELS) {
        REFUSE(error, "%s is %dx%d, above the limit of " IMAGE_LIMIT_TEXT "; scale it down", name, stream->width,
               stream->height);
        return NULL;
    }
    const AVCodec *kind = avcodec_find_decoder(stream->codec_id);
    if (!kind) {
        REFUSE(error, "FFmpeg has no decoder for %s (codec: %s): " FFMPEG_CURE, name,
               avcodec_get_name(stream->codec_id));
        return NULL;
    }
    AVCodecContext *codec = avcodec_alloc_context3(kind);
    if (codec && avcodec_parameters_to_context(codec, stream) >= 0) {
        codec->max_pixels = IMAGE_MOST_PIXELS;
        codec->thread_count = for_file && pixels > PIXELS_FOR_ONE_THREAD ? min_int(av_cpu_count(), MOST_THREADS) : 1;
        /* Without this, the missing part of a truncated JPEG comes out as whatever the buffer held. Webcams are
         * exempt, since some send a small fault in every frame. */
        if (for_file && stream->codec_id == AV_CODEC_ID_MJPEG) codec->err_recognition = AV_EF_EXPLODE;
        if (avcodec_open2(codec, kind, NULL) >= 0) return codec;
    }
    avcodec_free_context(&codec);
    REFUSE(error, "cannot decode %s: its header is damaged; save it again", name);
    return NULL;
}

AVCodecContext *decoder_for_stream(const AVCodecParameters *stream, const char *name, Error *error)
{
    return open_codec(stream, name, false, error);
}

static bool start(Decoder *decoder, AVFrame *first, Error *error)
{
    const Demuxer *demuxer = decoder->demuxer;
    avcodec_free_context(&decoder->codec);
    decoder->draining = false;
    decoder->codec = open_codec(demuxer->stream->codecpar, demuxer->path, true, error);
    if (!decoder->codec) return false;
    return decoder_next(decoder, first) ||
           REFUSE(error, "cannot decode %s: it is damaged, or above the limit of " IMAGE_LIMIT_TEXT "; save it again",
                  demuxer->path);
}

bool decoder_open(Decoder *decoder, const char *path, AVFrame *first, Error *error)
{
    decoder->packet = av_packet_alloc();
    if (!decoder->packet || !first) return OUT_OF_MEMORY(error);
    decoder->demuxer = demuxer_open(path, error);
    return decoder->demuxer && start(decoder, first, error);
}

bool decoder_rewind(Decoder *decoder, AVFrame *first, Error *error)
{
    return demuxer_rewind(decoder->demuxer, error) && start(decoder, first, error);
}

void decoder_close(Decoder *decoder)
{
    avcodec_free_context(&decoder->codec);
    av_packet_free(&decoder->packet);
    demuxer_close(decoder->demuxer);
    *decoder = (Decoder){0};
}

static const uint8_t *display_matrix(const AVStream *stream, size_t *size)
{
#if LIBAVCODEC_VERSION_MAJOR >= 61
    const AVPacketSideData *found = av_packet_side_data_get(
        stream->codecpar->coded_side_data, stream->codecpar->nb_coded_side_data, AV_PKT_DATA_DISPLAYMATRIX);
    *size = found ? found->size : 0;
    return found ? found->data : NULL;
#else
    return av_stream_get_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX, size);
#endif
}

static void add_container_geometry(const Demuxer *demuxer, AVFrame *frame)
{
    frame->sample_aspect_ratio = av_guess_sample_aspect_ratio(demuxer->format, demuxer->stream, frame);
    size_t size = 0;
    const uint8_t *matrix = display_matrix(demuxer->stream, &size);
    if (!matrix || av_frame_get_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX)) return;
    AVFrameSideData *copy = av_frame_new_side_data(frame, AV_FRAME_DATA_DISPLAYMATRIX, size);
    if (copy) memcpy(copy->data, matrix, size);
}

bool decoder_next(Decoder *decoder, AVFrame *frame)
{
    /* Each thread may still hold one damaged frame when the packets have run out. */
    for (int failures_left = MOST_THREADS + 1; failures_left > 0;) {
        const int code = avcodec_receive_frame(decoder->codec, frame);
        if (code >= 0) {
            add_container_geometry(decoder->demuxer, frame);
            return true;
        }
        if (code == AVERROR_EOF) break;
        if (decoder->draining) {
            failures_left--;
            continue;
        }
        decoder->draining = !demuxer_next(decoder->demuxer, decoder->packet);
        avcodec_send_packet(decoder->codec, decoder->draining ? NULL : decoder->packet);
    }
    return false;
}

#include "io/video/decoder.h"

#include <libavutil/cpu.h>
#include <libavutil/opt.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/alpha.h"
#include "io/video/diagnosis.h"
#include "io/video/image_limits.h"

enum { MOST_THREADS = 4, PIXELS_FOR_ONE_THREAD = 1280 * 720 };

/* FFmpeg's own decoders for VP8 and VP9 drop the alpha of a WebM file. */
static const AVCodec *find_decoder(const AVCodecParameters *stream, const Decoder *file)
{
    const AVDictionaryEntry *alpha = file ? av_dict_get(file->demuxer->stream->metadata, "alpha_mode", NULL, 0) : NULL;
    const AVCodec *kind = NULL;
    if (alpha && strcmp(alpha->value, "1") == 0 &&
        (stream->codec_id == AV_CODEC_ID_VP8 || stream->codec_id == AV_CODEC_ID_VP9))
        kind = avcodec_find_decoder_by_name(stream->codec_id == AV_CODEC_ID_VP8 ? "libvpx" : "libvpx-vp9");
    return kind ? kind : avcodec_find_decoder(stream->codec_id);
}

/* The stream has the SVG's own size, or zeros if that is above the limit. The height follows from the width. */
static void size_drawing(AVCodecContext *codec, const AVCodecParameters *stream, DrawingSize size)
{
    const double aspect = stream->width && stream->height ? (double)stream->width / stream->height : 1;
    const double width = fmin(ceil(fmax(size.width, size.height * aspect)), size.longest_side * fmin(aspect, 1));
    if (size.longest_side) av_opt_set_int(codec->priv_data, "width", (int64_t)fmax(width, ceil(aspect)), 0);
}

/* `file` is NULL for a live stream. */
static AVCodecContext *open_codec(const AVCodecParameters *stream, const char *name, const Decoder *file, Error *error)
{
    const int64_t pixels = (int64_t)stream->width * stream->height;
    if (pixels > IMAGE_MOST_PIXELS) {
        diagnosis_refuse_size(name, stream->width, stream->height, error);
        return NULL;
    }
    const AVCodec *kind = find_decoder(stream, file);
    if (!kind) {
        REFUSE(error, "FFmpeg has no decoder for %s (codec: %s): " FFMPEG_CURE, name,
               avcodec_get_name(stream->codec_id));
        return NULL;
    }
    AVCodecContext *codec = avcodec_alloc_context3(kind);
    if (codec && avcodec_parameters_to_context(codec, stream) >= 0) {
        codec->max_pixels = IMAGE_MOST_PIXELS;
        codec->thread_count = file && pixels > PIXELS_FOR_ONE_THREAD ? min_int(av_cpu_count(), MOST_THREADS) : 1;
        /* Without this, the missing part of a truncated JPEG comes out as whatever the buffer held. Webcams are
         * exempt, since some send a small fault in every frame. */
        if (file && stream->codec_id == AV_CODEC_ID_MJPEG) codec->err_recognition = AV_EF_EXPLODE;
        if (file && stream->codec_id == AV_CODEC_ID_SVG) size_drawing(codec, stream, file->drawing);
        if (avcodec_open2(codec, kind, NULL) >= 0) return codec;
    }
    avcodec_free_context(&codec);
    REFUSE(error, "cannot decode %s: its header is damaged; save it again", name);
    return NULL;
}

AVCodecContext *decoder_for_stream(const AVCodecParameters *stream, const char *name, Error *error)
{
    return open_codec(stream, name, NULL, error);
}

static bool start(Decoder *decoder, AVFrame *first, Error *error)
{
    const Demuxer *demuxer = decoder->demuxer;
    avcodec_free_context(&decoder->codec);
    decoder->draining = false;
    decoder->codec = open_codec(demuxer->stream->codecpar, demuxer->path, decoder, error);
    if (!decoder->codec) return false;
    return decoder_next(decoder, first) || demuxer_refuse(demuxer, error);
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

bool decoder_is_interlaced(const AVFrame *frame)
{
#ifdef AV_FRAME_FLAG_INTERLACED
    return frame->flags & AV_FRAME_FLAG_INTERLACED;
#else
    return frame->interlaced_frame;
#endif
}

/* H.264 and MPEG-2 mark each frame, and other codecs may leave it to the container. An interlaced PNG is only stored
 * in another order. */
static void mark_interlacing(const AVCodecParameters *stream, AVFrame *frame)
{
    const enum AVCodecID id = stream->codec_id;
    if (id == AV_CODEC_ID_H264 || id == AV_CODEC_ID_MPEG2VIDEO) return;
    const bool has_fields = id != AV_CODEC_ID_PNG && id != AV_CODEC_ID_APNG &&
                            (decoder_is_interlaced(frame) || stream->field_order > AV_FIELD_PROGRESSIVE);
#ifdef AV_FRAME_FLAG_INTERLACED
    frame->flags = has_fields ? frame->flags | AV_FRAME_FLAG_INTERLACED : frame->flags & ~AV_FRAME_FLAG_INTERLACED;
#else
    frame->interlaced_frame = has_fields;
#endif
}

bool decoder_next(Decoder *decoder, AVFrame *frame)
{
    /* Each thread may still hold one damaged frame when the packets have run out. */
    for (int failures_left = MOST_THREADS + 1; failures_left > 0;) {
        const int code = avcodec_receive_frame(decoder->codec, frame);
        if (code >= 0) {
            add_container_geometry(decoder->demuxer, frame);
            mark_interlacing(decoder->demuxer->stream->codecpar, frame);
            return decoder->codec->codec_id != AV_CODEC_ID_SVG || alpha_unpremultiply(frame);
        }
        if (code == AVERROR_EOF) break;
        if (decoder->draining) {
            failures_left--;
            continue;
        }
        decoder->draining = !demuxer_next(decoder->demuxer, decoder->packet);
        if (decoder->codec->codec_id == AV_CODEC_ID_PNG && !alpha_keep_in_grey_png(decoder->packet)) break;
        avcodec_send_packet(decoder->codec, decoder->draining ? NULL : decoder->packet);
    }
    return false;
}

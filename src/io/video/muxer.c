#include "io/video/muxer.h"

#include <libavutil/opt.h>
#include <stdlib.h>
#include <unistd.h>

#include "core/base/file.h"
#include "io/video/growing_file.h"

/* A fragment is held in memory until it ends: after so much video, or at this size. */
static const double FRAGMENT_SECONDS = 0.5;
enum { FRAGMENT_BYTES = 16 << 20 };

struct Muxer {
    GrowingFile file;
    AVFormatContext *format;
    AVPacket *packet;
    AVRational frame_duration;
    int64_t frames, flushed_frames, held_bytes;
    bool is_broken; /* a write has failed */
};

static bool succeeded(Muxer *muxer, int code, Error *error)
{
    const int io_code = muxer->format->pb->error;
    muxer->is_broken |= io_code < 0 || code < 0;
    if (io_code < 0) return file_write_failed(muxer->file.path, AVUNERROR(io_code), error);
    return code >= 0 || ffmpeg_failed(code, "write", muxer->file.path, error);
}

static bool write_header(Muxer *muxer, const char *container, const AVCodecContext *encoder, Error *error)
{
    if (avformat_alloc_output_context2(&muxer->format, NULL, container, NULL) < 0)
        return FAIL(error, "FFmpeg cannot write %s files: " FFMPEG_CURE, container);
    AVFormatContext *format = muxer->format;
    AVStream *stream = avformat_new_stream(format, NULL);
    format->pb = ffmpeg_io_open(&muxer->file.descriptor, true);
    muxer->packet = av_packet_alloc();
    if (!stream || !format->pb || !muxer->packet || avcodec_parameters_from_context(stream->codecpar, encoder) < 0)
        return OUT_OF_MEMORY(error);
    stream->time_base = muxer->frame_duration = encoder->time_base;
    stream->avg_frame_rate = av_inv_q(encoder->time_base);
    stream->sample_aspect_ratio = encoder->sample_aspect_ratio;
    /* No dates or random identifiers, so that the same frames give the same file. */
    format->flags |= AVFMT_FLAG_BITEXACT;
    /* Only MP4 and MOV have this option, and need it: Matroska is made of fragments anyway. */
    av_opt_set(format->priv_data, "movflags", "empty_moov+frag_custom+default_base_moof+write_colr", 0);
    const int code = avformat_write_header(format, NULL);
    avio_flush(format->pb);
    return succeeded(muxer, code, error);
}

Muxer *muxer_open(const char *path, const char *container, const AVCodecContext *encoder, bool overwrite, Error *error)
{
    Muxer *muxer = calloc(1, sizeof *muxer);
    if (!(muxer ? growing_file_open(&muxer->file, path, overwrite, error) : OUT_OF_MEMORY(error))) {
        free(muxer);
        return NULL;
    }
    if (write_header(muxer, container, encoder, error)) return muxer;
    muxer_close(muxer, false, error);
    return NULL;
}

static bool end_fragment(Muxer *muxer, Error *error)
{
    const int code = av_write_frame(muxer->format, NULL);
    avio_flush(muxer->format->pb);
    if (!succeeded(muxer, code, error)) return false;
    muxer->file.good_bytes = avio_tell(muxer->format->pb);
    muxer->flushed_frames = muxer->frames;
    muxer->held_bytes = 0;
    return true;
}

bool muxer_write(Muxer *muxer, const AVPacket *packet, int64_t index, Error *error)
{
    AVPacket *stamped = muxer->packet;
    if (av_packet_ref(stamped, packet) < 0) return OUT_OF_MEMORY(error);
    stamped->pts = stamped->dts = index;
    stamped->duration = 1;
    av_packet_rescale_ts(stamped, muxer->frame_duration, muxer->format->streams[0]->time_base);
    const int code = av_write_frame(muxer->format, stamped);
    av_packet_unref(stamped);
    if (!succeeded(muxer, code, error)) return false;

    muxer->frames = index + 1;
    muxer->held_bytes += packet->size;
    const double held_seconds = (double)(muxer->frames - muxer->flushed_frames) * av_q2d(muxer->frame_duration);
    const bool due =
        muxer->flushed_frames == 0 || held_seconds >= FRAGMENT_SECONDS || muxer->held_bytes >= FRAGMENT_BYTES;
    return !due || end_fragment(muxer, error);
}

static bool write_trailer(Muxer *muxer, Error *error)
{
    if (!end_fragment(muxer, error) || !succeeded(muxer, av_write_trailer(muxer->format), error)) return false;
    if (muxer->file.is_regular) muxer->file.good_bytes = lseek(muxer->file.descriptor, 0, SEEK_END);
    return true;
}

bool muxer_close(Muxer *muxer, bool ok, Error *error)
{
    if (!muxer) return ok;
    Error later;
    if (muxer->frames > 0 && !muxer->is_broken) ok = write_trailer(muxer, ok ? error : &later) && ok;
    if (muxer->format) ffmpeg_io_close(&muxer->format->pb);
    avformat_free_context(muxer->format);
    av_packet_free(&muxer->packet);
    ok = growing_file_close(&muxer->file, ok, error);
    free(muxer);
    return ok;
}

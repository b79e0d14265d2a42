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
    FaststartJob job; /* its container is NULL unless the file is an MP4 or MOV */
    FaststartThread *faststart;
    bool awaits_sound; /* the header is written with the first fragment, which must hold both streams */
    bool is_broken;    /* a write has failed */
};

static bool succeeded(Muxer *muxer, int code, Error *error)
{
    const int io_code = muxer->format->pb->error;
    muxer->is_broken |= io_code < 0 || code < 0;
    if (io_code < 0) return file_write_failed(muxer->file.path, AVUNERROR(io_code), error);
    return code >= 0 || ffmpeg_failed(code, "write", muxer->file.path, error);
}

static bool add_sound_stream(Muxer *muxer, const AVCodecContext *sound)
{
    AVStream *stream = avformat_new_stream(muxer->format, NULL);
    if (!stream || avcodec_parameters_from_context(stream->codecpar, sound) < 0) return false;
    stream->time_base = sound->time_base;
    muxer->job.priming = sound->initial_padding;
    muxer->awaits_sound = muxer->job.container != NULL;
    return true;
}

static bool write_header(Muxer *muxer, const char *container, const AVCodecContext *encoder,
                         const AVCodecContext *sound, Error *error)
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
    if (av_opt_set(format->priv_data, "movflags", "empty_moov+frag_custom+default_base_moof+write_colr", 0) >= 0)
        muxer->job.container = format->oformat->name;
    if (sound && !add_sound_stream(muxer, sound)) return OUT_OF_MEMORY(error);
    /* Only a header that waits for the first packets has an edit list, which hides the sound's priming. */
    if (muxer->awaits_sound) av_opt_set(format->priv_data, "movflags", "+delay_moov", 0);
    const int code = avformat_write_header(format, NULL);
    avio_flush(format->pb);
    return succeeded(muxer, code, error);
}

Muxer *muxer_open(const RecorderSettings *settings, const char *container, const AVCodecContext *encoder,
                  const AVCodecContext *sound, Error *error)
{
    Muxer *muxer = calloc(1, sizeof *muxer);
    if (!(muxer ? growing_file_open(&muxer->file, settings->path, settings->overwrite, error) : OUT_OF_MEMORY(error))) {
        free(muxer);
        return NULL;
    }
    muxer->faststart = settings->faststart;
    if (write_header(muxer, container, encoder, sound, error)) return muxer;
    muxer_close(muxer, false, error);
    return NULL;
}

static bool end_fragment(Muxer *muxer, Error *error)
{
    int code = av_write_frame(muxer->format, NULL);
    /* The first call may have written only the header. */
    if (code >= 0 && muxer->flushed_frames == 0) code = av_write_frame(muxer->format, NULL);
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
    return !due || muxer->awaits_sound || end_fragment(muxer, error);
}

bool muxer_write_sound(Muxer *muxer, AVPacket *packet, Error *error)
{
    muxer->awaits_sound = false;
    muxer->held_bytes += packet->size;
    packet->stream_index = 1;
    /* Matroska's times include the priming, which FFmpeg adds by itself only from version 6. */
    if (LIBAVFORMAT_VERSION_MAJOR < 60 && !muxer->job.container) packet->pts = packet->dts += muxer->job.priming;
    av_packet_rescale_ts(packet, (AVRational){1, SOUND_RATE}, muxer->format->streams[1]->time_base);
    const int code = av_write_frame(muxer->format, packet);
    av_packet_unref(packet);
    return succeeded(muxer, code, error);
}

static bool write_trailer(Muxer *muxer, Error *error)
{
    if (!end_fragment(muxer, error) || !succeeded(muxer, av_write_trailer(muxer->format), error)) return false;
    if (muxer->file.is_regular) muxer->file.good_bytes = lseek(muxer->file.descriptor, 0, SEEK_END);
    return true;
}

/* A film that was cut short keeps its fragments. */
static bool finish_file(Muxer *muxer, bool ok, Error *error)
{
    GrowingFile *file = &muxer->file;
    FaststartJob *job = &muxer->job;
    const bool needs_index = ok && job->container && file->is_regular && muxer->frames > 0;
    if (!needs_index) return growing_file_close(file, ok, error);
    job->sound_samples = av_rescale_q(muxer->frames, muxer->frame_duration, (AVRational){1, SOUND_RATE});
    if (!muxer->faststart) {
        memcpy(job->path, file->path, sizeof job->path);
        const bool is_rewritten = faststart_rewrite(job, error);
        file->is_synced = is_rewritten;
        return growing_file_close(file, is_rewritten, error);
    }
    memcpy(job->path, *file->older_path ? file->older_path : file->path, sizeof job->path);
    if (!growing_file_close(file, true, error)) return false;
    faststart_begin(muxer->faststart, job);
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
    ok = finish_file(muxer, ok, error);
    free(muxer);
    return ok;
}

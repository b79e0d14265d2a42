#include "io/video/faststart.h"

#include <errno.h>
#include <fcntl.h>
#include <libavutil/opt.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/file.h"
#include "io/system/log.h"
#include "io/video/ffmpeg.h"

/* Most of these functions return FFmpeg's code. */
typedef struct {
    const FaststartJob *job;
    int from, to; /* descriptors */
    AVIOContext *reading;
    AVFormatContext *input, *output;
    AVPacket *packet;
} Remux;

static int open_input(Remux *remux)
{
    remux->reading = ffmpeg_io_open(&remux->from, false);
    remux->input = avformat_alloc_context();
    if (!remux->reading || !remux->input) return AVERROR(ENOMEM);
    remux->input->pb = remux->reading;
    av_opt_set(remux->input, "protocol_whitelist", "none", 0);
    const int code = avformat_open_input(&remux->input, "", av_find_input_format("mov"), NULL);
    /* Only a decoded frame tells the layout of ProRes's pixels, by which the muxer marks alpha. */
    return code < 0 ? code : avformat_find_stream_info(remux->input, NULL);
}

static int open_output(Remux *remux, const WholeFile *file)
{
    /* To move the index forward, FFmpeg opens the file again by its name, and this file may have none yet. */
    char address[sizeof file->partial + 8];
    if (file->is_nameless)
        snprintf(address, sizeof address, "file:/proc/self/fd/%d", remux->to);
    else
        snprintf(address, sizeof address, "file:%s", file->partial);
    const int code = avformat_alloc_output_context2(&remux->output, NULL, remux->job->container, address);
    if (code < 0) return code;
    AVFormatContext *output = remux->output;
    if (!(output->pb = ffmpeg_io_open(&remux->to, true))) return AVERROR(ENOMEM);
    for (unsigned i = 0; i < remux->input->nb_streams; i++) {
        const AVStream *from = remux->input->streams[i];
        AVStream *to = avformat_new_stream(output, NULL);
        if (!to || avcodec_parameters_copy(to->codecpar, from->codecpar) < 0) return AVERROR(ENOMEM);
        to->time_base = from->time_base;
        to->avg_frame_rate = from->avg_frame_rate;
    }
    output->flags |= AVFMT_FLAG_BITEXACT;
    av_opt_set(output->priv_data, "movflags", "faststart+write_colr", 0);
    /* The edit list is in these units, which 24, 25, 30, 50 and 60 frames/s and the sound all divide. */
    av_opt_set_int(output->priv_data, "movie_timescale", 48000, 0);
    return avformat_write_header(output, NULL);
}

/* Demuxers differ in what they make of a fragmented file's edit list, so the sound is timed anew: its priming lies
 * before 0, and its last packet ends with the picture. */
static void retime_sound(const FaststartJob *job, AVPacket *packet, int64_t *shift)
{
    if (*shift == AV_NOPTS_VALUE) *shift = -job->priming - packet->dts;
    packet->pts = packet->dts += *shift;
    packet->duration = FFMAX(1, FFMIN(packet->duration, job->sound_samples - packet->dts));
}

static int copy_packets(Remux *remux)
{
    AVPacket *packet = remux->packet = av_packet_alloc();
    if (!packet) return AVERROR(ENOMEM);
    int64_t shift = AV_NOPTS_VALUE;
    int code;
    while ((code = av_read_frame(remux->input, packet)) >= 0) {
        const AVStream *from = remux->input->streams[packet->stream_index];
        if (from->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) retime_sound(remux->job, packet, &shift);
        av_packet_rescale_ts(packet, from->time_base, remux->output->streams[from->index]->time_base);
        if ((code = av_interleaved_write_frame(remux->output, packet)) < 0) return code;
    }
    if (code != AVERROR_EOF || remux->reading->error < 0) return code == AVERROR_EOF ? remux->reading->error : code;
    return av_write_trailer(remux->output);
}

static bool remux_into(Remux *remux, const WholeFile *file, Error *error)
{
    int code = open_input(remux);
    if (code >= 0) code = open_output(remux, file);
    if (code >= 0) code = copy_packets(remux);
    const int io_code = remux->output && remux->output->pb ? remux->output->pb->error : 0;
    if (remux->output) ffmpeg_io_close(&remux->output->pb);
    avformat_free_context(remux->output);
    avformat_close_input(&remux->input);
    ffmpeg_io_close(&remux->reading);
    av_packet_free(&remux->packet);
    if (io_code < 0) return file_write_failed(remux->job->path, AVUNERROR(io_code), error);
    return code >= 0 || FAIL(error, "cannot copy %s: %s", remux->job->path, av_err2str(code));
}

/* The user, or --keep, may have moved or removed the file meanwhile. */
static bool is_still_there(const Remux *remux)
{
    struct stat opened, named;
    return fstat(remux->from, &opened) == 0 && stat(remux->job->path, &named) == 0 && opened.st_ino == named.st_ino;
}

static bool rewrite(Remux *remux, Error *error)
{
    WholeFile file;
    if (!whole_file_open(&file, remux->job->path, error)) return false;
    remux->to = fileno(file.stream);
    const bool is_copied = remux_into(remux, &file, error), keeps = is_copied && is_still_there(remux);
    return whole_file_close(&file, keeps, error) || (is_copied && !keeps);
}

bool faststart_rewrite(const FaststartJob *job, Error *error)
{
    Remux remux = {.job = job, .from = open(job->path, O_RDONLY | O_CLOEXEC)};
    if (remux.from < 0) return errno == ENOENT || file_write_failed(job->path, errno, error);
    const bool ok = rewrite(&remux, error);
    close(remux.from);
    if (!ok)
        error_append(error, ". The film is whole and plays, but stays in fragments; once there is room for a second "
                            "copy, `ffmpeg -i IN -c copy -movflags faststart OUT` finishes it");
    return ok;
}

static void *run_job(void *job)
{
    Error error;
    if (!faststart_rewrite(job, &error)) log_note("%s", error.message);
    return NULL;
}

void faststart_begin(FaststartThread *thread, const FaststartJob *job)
{
    faststart_wait(thread);
    thread->job = *job;
    Error ignored;
    if (!worker_start(&thread->worker, run_job, &thread->job, &ignored)) run_job(&thread->job);
}

void faststart_wait(FaststartThread *thread)
{
    worker_stop(&thread->worker);
}

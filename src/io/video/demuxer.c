#include "io/video/demuxer.h"

#include <errno.h>
#include <fcntl.h>
#include <libavutil/opt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/video/diagnosis.h"
#include "io/video/image_limits.h"

static bool open_file(Demuxer *demuxer, Error *error)
{
    /* Without O_NONBLOCK, opening a pipe would wait for its writer. */
    demuxer->descriptor = open(demuxer->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    struct stat status;
    if (demuxer->descriptor < 0 || fstat(demuxer->descriptor, &status) != 0)
        return REFUSE(error, "cannot read %s: %s; name a file on this computer", demuxer->path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return REFUSE(error, "cannot read %s: it is a folder, pipe or device; name a file", demuxer->path);
    return status.st_size > 0 || REFUSE(error, "cannot read %s: the file is empty", demuxer->path);
}

/* Makes a harmless name for FFmpeg that keeps only the suffix, by which some formats, such as Targa, are recognised. */
static void neutral_name(const char *path, char *name, size_t size)
{
    const char *dot = strrchr(path, '.');
    snprintf(name, size, "input%s", dot && !strpbrk(dot, "/%:*?[]{}") ? dot : "");
}

void demuxer_probe(AVFormatContext *format)
{
    const unsigned count = format->nb_streams;
    AVDictionary **options = calloc(count + 1, sizeof(AVDictionary *));
    if (!options) return;
    for (unsigned i = 0; i < count; i++) av_dict_set_int(&options[i], "max_pixels", IMAGE_MOST_PIXELS, 0);
    avformat_find_stream_info(format, options);
    for (unsigned i = 0; i < count; i++) av_dict_free(&options[i]);
    free(options);
}

/* FFmpeg would show a text file as the screen of a terminal. */
static bool is_text(enum AVCodecID codec)
{
    return codec == AV_CODEC_ID_ANSI || codec == AV_CODEC_ID_BINTEXT || codec == AV_CODEC_ID_XBIN ||
           codec == AV_CODEC_ID_IDF;
}

static bool choose_stream(Demuxer *demuxer)
{
    AVFormatContext *format = demuxer->format;
    demuxer_probe(format);
    const int chosen = av_find_best_stream(format, demuxer->type, -1, -1, NULL, 0);
    if (chosen < 0) return false;
    for (int i = 0; i < (int)format->nb_streams; i++)
        if (i != chosen) format->streams[i]->discard = AVDISCARD_ALL;
    demuxer->stream = format->streams[chosen];
    return !is_text(demuxer->stream->codecpar->codec_id);
}

static void close_format(Demuxer *demuxer)
{
    avformat_close_input(&demuxer->format);
    ffmpeg_io_close(&demuxer->io);
}

bool demuxer_rewind(Demuxer *demuxer, Error *error)
{
    close_format(demuxer);
    demuxer->io = ffmpeg_io_open(&demuxer->descriptor, false);
    demuxer->format = avformat_alloc_context();
    if (!demuxer->io || !demuxer->format || av_opt_set(demuxer->format, "protocol_whitelist", "none", 0) < 0)
        return OUT_OF_MEMORY(error);
    demuxer->format->pb = demuxer->io;
    ffmpeg_take_refused_size(); /* of an earlier file */
    char name[32];
    neutral_name(demuxer->path, name, sizeof name);
    if (avformat_open_input(&demuxer->format, name, NULL, NULL) >= 0 && choose_stream(demuxer)) return true;
    return demuxer_refuse(demuxer, error);
}

bool demuxer_refuse(const Demuxer *demuxer, Error *error)
{
    return diagnosis_refuse(demuxer->path, demuxer->descriptor, demuxer->type, demuxer->format, error);
}

static Demuxer *open_for(const char *path, enum AVMediaType type, Error *error)
{
    ffmpeg_start();
    Demuxer *demuxer = calloc(1, sizeof *demuxer);
    if (demuxer) *demuxer = (Demuxer){.path = strdup(path), .type = type, .descriptor = -1};
    const bool allocated = (demuxer && demuxer->path) || OUT_OF_MEMORY(error);
    if (allocated && open_file(demuxer, error) && demuxer_rewind(demuxer, error)) return demuxer;
    demuxer_close(demuxer);
    return NULL;
}

Demuxer *demuxer_open(const char *path, Error *error)
{
    return open_for(path, AVMEDIA_TYPE_VIDEO, error);
}

Demuxer *demuxer_open_sound(const char *path, Error *error)
{
    return open_for(path, AVMEDIA_TYPE_AUDIO, error);
}

void demuxer_close(Demuxer *demuxer)
{
    if (!demuxer) return;
    close_format(demuxer);
    if (demuxer->descriptor >= 0) close(demuxer->descriptor);
    free(demuxer->path);
    free(demuxer);
}

bool demuxer_next(Demuxer *demuxer, AVPacket *packet)
{
    do {
        av_packet_unref(packet);
        if (av_read_frame(demuxer->format, packet) < 0) return false;
    } while (packet->stream_index != demuxer->stream->index || !packet->size || packet->flags & AV_PKT_FLAG_CORRUPT);
    return true;
}

#include "io/video/diagnosis.h"

#include <libavutil/intreadwrite.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/base/numbers.h"
#include "io/video/image_limits.h"

enum { HEAD_BYTES = 1 << 15, TAIL_BYTES = 64, MOST_BOXES = 1 << 16 };

typedef struct {
    int descriptor, head_size;
    off_t size;
    uint8_t head[HEAD_BYTES + AVPROBE_PADDING_SIZE];
} Sample;

static bool has_at(const Sample *file, int offset, const char *bytes)
{
    return memcmp(file->head + offset, bytes, strlen(bytes)) == 0;
}

static bool ends_with(const Sample *file, const char *bytes)
{
    uint8_t tail[TAIL_BYTES];
    const ssize_t got =
        pread(file->descriptor, tail, sizeof tail, file->size > TAIL_BYTES ? file->size - TAIL_BYTES : 0);
    return got > 0 && memmem(tail, (size_t)got, bytes, strlen(bytes));
}

/* An MP4 or QuickTime file is a row of boxes, each led by its size. The index, "moov", is often written last. */
static bool has_whole_index(const Sample *file)
{
    uint8_t box[16] = {0};
    off_t at = 0;
    for (int i = 0; i < MOST_BOXES && pread(file->descriptor, box, sizeof box, at) >= 8; i++) {
        const uint64_t size = AV_RB32(box) == 1 ? AV_RB64(box + 8) : AV_RB32(box);
        if (size < 8 || size > (uint64_t)(file->size - at)) return false;
        if (memcmp(box + 4, "moov", 4) == 0) return true;
        at += (off_t)size;
    }
    return false;
}

static bool is_cut_off(const Sample *file)
{
    if (has_at(file, 0, "\x89PNG")) return !ends_with(file, "IEND");
    if (has_at(file, 0, "\xff\xd8\xff")) return !ends_with(file, "\xff\xd9");
    if (has_at(file, 0, "RIFF")) return AV_RL32(file->head + 4) > file->size;
    return has_at(file, 4, "ftyp") && !has_at(file, 8, "avif") && !has_whole_index(file);
}

/* By its content alone, whatever its suffix. FFmpeg would show a text file as the screen of a terminal. */
static bool is_known(Sample *file)
{
    int score = 0;
    const AVProbeData probe = {.filename = "", .buf = file->head, .buf_size = file->head_size};
    const AVInputFormat *format = av_probe_input_format3(&probe, true, &score);
    return has_at(file, 0, "\xff\xd8\xff") || has_at(file, 0, "<svg") ||
           (format && score >= AVPROBE_SCORE_RETRY && strcmp(format->name, "tty") != 0);
}

static bool has_stream(const AVFormatContext *format, enum AVMediaType type)
{
    for (unsigned i = 0; i < format->nb_streams; i++)
        if (format->streams[i]->codecpar->codec_type == type) return true;
    return false;
}

bool diagnosis_refuse_size(const char *path, int64_t width, int64_t height, Error *error)
{
    return REFUSE(error, "%s is %lldx%lld, above the limit of " IMAGE_LIMIT_TEXT "; scale it down", path,
                  (long long)width, (long long)height);
}

bool diagnosis_refuse(const char *path, int descriptor, enum AVMediaType type, const AVFormatContext *format,
                      Error *error)
{
    const bool is_sound = type == AVMEDIA_TYPE_AUDIO;
    const RefusedSize refused = ffmpeg_take_refused_size();
    if (!is_sound && refused.width) return diagnosis_refuse_size(path, refused.width, refused.height, error);
    Sample file = {.descriptor = descriptor};
    struct stat status;
    file.size = fstat(descriptor, &status) == 0 ? status.st_size : 0;
    file.head_size = max_int((int)pread(descriptor, file.head, HEAD_BYTES, 0), 0);

    if (has_at(&file, 0, "ffconcat") || has_at(&file, 0, "#EXTM3U"))
        return REFUSE(error, "%s is a playlist; name one of its files", path);
    if (has_at(&file, 4, "ftyphei") || has_at(&file, 4, "ftypmif1"))
        return REFUSE(error, "%s is a HEIC photograph, which this FFmpeg cannot read; save it as JPEG", path);
    if (has_at(&file, 8, "WEBPVP8X") && file.head[20] & 2)
        return REFUSE(error, "%s is an animated WebP, which this FFmpeg cannot read; save it as GIF or MP4", path);
    if (is_cut_off(&file)) return REFUSE(error, "%s is damaged: it is cut off; copy or save it again", path);
    if (!is_known(&file))
        return is_sound ? REFUSE(error, "%s has no sound that FFmpeg knows; use WAV, FLAC or MP3", path)
                        : REFUSE(error, "%s is not a picture or video that FFmpeg knows; use PNG, JPEG or MP4", path);
    if (format && format->nb_streams && !has_stream(format, type))
        return REFUSE(error, "%s has no %s in it; name another file", path, is_sound ? "sound" : "picture");
    return REFUSE(error, "%s is damaged; copy or save it again", path);
}

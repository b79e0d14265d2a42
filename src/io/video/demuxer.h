/* The packets of the video or the sound in one local file. */
#pragma once

#include "io/video/ffmpeg.h"

typedef struct {
    char *path;
    enum AVMediaType type;
    int descriptor;
    AVIOContext *io;
    AVFormatContext *format;
    AVStream *stream;
} Demuxer;

/* `path` is only ever a file's name, and a file that names others (a playlist) is refused. */
Demuxer *demuxer_open(const char *path, Error *error);
Demuxer *demuxer_open_sound(const char *path, Error *error);
void demuxer_close(Demuxer *demuxer);

/* Starts again, also if the file has since been moved or removed. After a failure, only close it. */
bool demuxer_rewind(Demuxer *demuxer, Error *error);

/* Refuses a file that does not open or decode, with the cause. Returns false. */
bool demuxer_refuse(const Demuxer *demuxer, Error *error);

/* Replaces `packet` with the next whole one. False at the end, or where the file was cut. */
bool demuxer_next(Demuxer *demuxer, AVPacket *packet);

/* Finds out what the streams hold. That decodes a frame, so the limit on the picture's size is applied here too. */
void demuxer_probe(AVFormatContext *format);

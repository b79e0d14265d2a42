/* The camera's frames of a saved performance: a lossless video that gives back the same bytes in the same order. */
#pragma once

#include "base/error.h"
#include "base/picture.h"

typedef struct ReelWriter ReelWriter;
typedef struct ReelReader ReelReader;

/* The file is made, or replaced, when the first frame comes. Encoding runs on a thread; no frame is dropped. */
ReelWriter *reel_writer_open(const char *path, Error *error);
/* Frames may differ in size. */
bool reel_writer_add(ReelWriter *writer, const Picture *picture, Error *error);
bool reel_writer_close(ReelWriter *writer, Error *error);

ReelReader *reel_reader_open(const char *path, Error *error);
/* The picture is valid until the next call. At the end, false with STATUS_OK. */
bool reel_reader_next(ReelReader *reader, Picture *picture, Error *error);
void reel_reader_close(ReelReader *reader);

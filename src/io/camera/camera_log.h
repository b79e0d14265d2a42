/* The camera log: the camera's frames of a saved performance, as a lossless video that gives back the same bytes in
 * the same order. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

typedef struct CameraLogWriter CameraLogWriter;
typedef struct CameraLogReader CameraLogReader;

/* The file is made, or replaced, when the first frame comes. Encoding runs on a thread; no frame is dropped. */
CameraLogWriter *camera_log_writer_open(const char *path, Error *error);
/* Frames may differ in size. */
bool camera_log_writer_add(CameraLogWriter *writer, const Picture *picture, Error *error);
bool camera_log_writer_close(CameraLogWriter *writer, Error *error);

CameraLogReader *camera_log_reader_open(const char *path, Error *error);
/* The picture is valid until the next call. At the end, false with STATUS_OK. */
bool camera_log_reader_next(CameraLogReader *reader, Picture *picture, Error *error);
void camera_log_reader_close(CameraLogReader *reader);

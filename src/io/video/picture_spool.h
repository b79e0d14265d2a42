/* Pictures of one size that wait on the disk, compressed without loss, to be read back once in order. The file has no
 * name, so nothing is left however the program ends. */
#pragma once

#include <limits.h>
#include <stdio.h>

#include "core/base/error.h"
#include "core/base/picture.h"

typedef struct {
    FILE *file;
    char name[PATH_MAX + 32]; /* for messages */
    void *packed;
    size_t room; /* of `packed` */
    bool is_reading;
} PictureSpool;

/* Spools in the folder of the output file `beside`, since /tmp is often in memory. For a stream or a device, it takes
 * the system's temporary folder. Close the spool even if this fails. */
bool picture_spool_open(PictureSpool *spool, const char *beside, size_t picture_size, Error *error);
void picture_spool_close(PictureSpool *spool);

bool picture_spool_write(PictureSpool *spool, const Picture *picture, Error *error);
/* No more can be written after the first read. */
bool picture_spool_read(PictureSpool *spool, Picture *picture, Error *error);

/* Keeps visitors' pictures from filling the disk. */
#pragma once

#include <stdint.h>

#include "core/base/error.h"

typedef struct {
    int count;
    int64_t bytes;
} PictureStock;

/* Counts the screenshots in a folder, which may not exist yet. */
PictureStock picture_stock_of(const char *folder);

/* Refuses another picture once the folder holds 2 GB or 10,000 of them, or its disk has less than 1 GB free. */
bool picture_quota_allows(const char *folder, Error *error);

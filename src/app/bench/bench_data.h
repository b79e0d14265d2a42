/* The reference data that some benchmarks need. They are skipped without it. */
#pragma once

#include <stdlib.h>

#define BENCH_CLIP "webcam/book.mkv"

static inline const char *bench_data_folder(void)
{
    const char *folder = getenv("UNDINE_DATA");
    return folder ? folder : "../shared/data";
}

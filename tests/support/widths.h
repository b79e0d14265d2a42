/* Runs one case with and without vectors. In a few steps the results may differ only by round-off. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "support/fluid.h"

typedef void (*Play)(const char *settings, int lanes, Field fields[3]);

static inline void check_widths_agree(Play play, const char *settings, int width)
{
    Field narrow[3], wide[3];
    play(settings, 1, narrow);
    play(settings, width, wide);
    /* Oclgrind misreads vector masks, so there a wide run is only watched for bad addresses and races. */
    const bool trusts_wide = !strstr(shared_compute(1)->device.name, "Oclgrind");
    for (int k = 0; k < 3; k++) {
        assert_true(field_sum(&narrow[k], 0) > 1);
        if (trusts_wide) assert_between(largest_difference(&narrow[k], &wide[k]), 0, 2e-4);
        free(narrow[k].values);
        free(wide[k].values);
    }
}

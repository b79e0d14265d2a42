/* The settings of background subtraction. */
#pragma once

#include <stdbool.h>

typedef struct {
    double contrast; /* scales the threshold above which a pixel is foreground */
    double memory;   /* seconds after which still foreground is absorbed into the background */
    /* Saved input up to version 3 is replayed with the three flags below off. */
    /* Only a region with a long boundary can be a ghost, which spares plain clothes; and a shadow may leave a ghost. */
    bool judges_whole_edge;
    /* The picture's alpha is the probability of a person, and people are never absorbed. Needs an unhalved picture. */
    bool uses_person_mask;
    /* A network would have recognised a large person, so any other large region is absorbed after 3 s of rest. */
    bool absorbs_large_regions;
} BackgroundSettings;

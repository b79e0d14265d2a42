/* The state of the emitters and sinks. sources.h has their functions. */
#pragma once

#include "core/compute/scratch_buffer.h"
#include "core/scene/part.h"
#include "kernels/sim/lbm/inlet.h"

/* A cache, which follows from the scene alone. */
typedef struct {
    ScratchBuffer areas;
    InletBox box;
    uint64_t digest; /* of all that the areas follow from */
} Inlet;

typedef struct {
    bool has_acted;  /* in the last step */
    float centre[3]; /* m, in that step */
    Inlet inlet;
} EmitterState;

typedef struct {
    EmitterState emitters[MAX_PARTS];
    uint64_t sinks_digest; /* of the shapes of the sinks that acted in the last step, or 0 if that is not known */
} Sources;

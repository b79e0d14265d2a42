/* What a world keeps for drawing moments between two steps; see inbetween.h. */
#pragma once

#include "kernels/sim/world/inbetween.h"
#include "sim/fluid.h"
#include "sim/particles/cloud.h"

typedef struct {
    cl_mem buffer;
    size_t bytes;
} SizedBuffer;

/* One of the world's buffers as it was before the last step, and as it is shown. */
typedef struct {
    SizedBuffer earlier, shown;
    size_t kept_bytes; /* 0 if nothing was kept */
    bool is_shown;
} KeptBuffer;

enum { KEPT_DYE, KEPT_COAT, KEPT_TEMPERATURE, KEPT_VELOCITY, KEPT_PRESSURE, KEPT_GAS_FIELDS };

static inline DeviceField *kept_gas_field(GasFields *gas, int field)
{
    DeviceField *const fields[KEPT_GAS_FIELDS] = {&gas->dye, &gas->coat, &gas->temperature, &gas->velocity,
                                                  &gas->pressure};
    return fields[field];
}

enum { BLOCK_CONTENTS = BLOCK_VELOCITY + 1 };

typedef struct {
    bool is_wanted; /* somebody draws the world */
    bool is_forced; /* they want moments between steps at any speed, for motion blur */
    bool is_kept;   /* the last step was slow, and all below is from before it */
    bool is_shown;  /* the view is of the moment `time` */
    double earlier_time, time, share;
    int64_t moments; /* shown so far */
    Scene *scene;    /* as it acts at `time` */
    Numbers earlier_target;

    KeptBuffer gas[KEPT_GAS_FIELDS], tracers, clouds[MAX_CLOUDS], poses;
    SizedBuffer displacements;
    Cloud shown_clouds[MAX_CLOUDS];
    Shapes *shapes; /* a shallow copy of the world's, with `poses` for its store */

    /* A height map may step less often than its world, so its last two states are kept, with their times. */
    KeptBuffer height_maps[2];
    double height_map_times[2];

    KeptBuffer blocks[BLOCK_CONTENTS];
    bool is_asked[BLOCK_CONTENTS]; /* by the renderer, at any time */
    BlockBox block_box;
} Inbetween;

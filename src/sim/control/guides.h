/* Control particles, here called guides: where they come from. */
#pragma once

#include "sim/control/close_up.h"
#include "sim/shapes/shapes.h"

typedef struct {
    vec3 position, velocity;
    float cover; /* of the cube round it, from 0 to 1 */
} Guide;

typedef struct {
    Guide *at;
    int count, room;
    float spacing; /* the side of each one's cube, in m */
} Guides;

enum { MOMENTS_IN_SECOND = 30 };

/* A coarser run: its wet cells at each moment, one moment after another. */
typedef struct {
    Guides all;
    int *starts; /* one more than there are moments */
    int moment_count;
} Recording;

/* What a target keeps from one call to the next. All zeros is a valid start. */
typedef struct {
    Guides guides;
    uint64_t fingerprint; /* of what they were made from */
    vec3 centre;          /* of the shape */
    Shape shape;          /* as it was last placed */
    double time;
    CloseUp close_up;
} Target;

bool guides_add(Guides *guides, Guide guide, Error *error);

/* Brings the guides to this time. Those of a shape lie on the nodes, which are `spacing` apart. */
bool target_update(Target *target, const ControlSettings *settings, const Shapes *shapes, const Recording *recording,
                   double spacing, double time, bool *changed, Error *error);

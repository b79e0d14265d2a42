/* What the walls do to a field, shared by host and kernels. */
#pragma once

enum {
    SIDE_WRAP,
    SIDE_MIRROR, /* no slope across the wall */
    SIDE_HELD,   /* the value on the wall */
    SIDE_INFLOW, /* the value on the wall and everywhere beyond */
    SIDE_OPEN,   /* what leaves is gone, and zero comes in */
};

typedef struct {
    int kind, parabolic;
    float value;
} Side;

/* Channel c of a staggered field lies on the faces across axis c. */
typedef struct {
    int channels, staggered;
    Side sides[3][6];
} WallRules;

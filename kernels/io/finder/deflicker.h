/* Shared by host and kernels. */
#pragma once

/* Each row of a picture is measured in this many blocks, side by side. */
enum { ROW_BLOCKS = 16 };

typedef struct {
    float level; /* the mean, from 0 to 255 */
    float ratio; /* to the picture before, over the pixels that are clipped in neither; 0 if there are none */
} RowBlock;

/* How strong the bands are at the middle of each block, since a lamp may light only a part of the room. */
typedef struct {
    float at[ROW_BLOCKS];
} BandDepths;

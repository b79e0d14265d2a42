/* The signed distance fields (SDFs) that change while a scene plays: the outline, the painting and deforming meshes.
 * Kernels build them in the shapes' store, and the host has no copy unless it asks for one. */
#pragma once

#include "core/compute/scratch_buffer.h"
#include "sim/shapes/sdf.h"

struct DeviceSdf {
    ScratchBuffer pixels;             /* a picture's RGBA bytes */
    int stale_rows[2];                /* those of the host's picture that are newer; the second is exclusive */
    cl_mem to_linear;                 /* from sRGB, for a picture with colours */
    cl_mem triangles, vertices;       /* of a mesh */
    ScratchBuffer keys, winding;      /* for voxelisation */
    ScratchBuffer squares, envelopes; /* for the distance transform */
    ScratchBuffer runs;               /* for connected components */
    float *host_texels;               /* NULL, or as they are in the store */
    uint8_t *host_pixels;             /* likewise, of `pixels` */
};

/* From now on kernels build this SDF. */
bool device_sdf_create(Sdf *sdf, Error *error);
void device_sdf_destroy(Sdf *sdf, Compute *compute);

/* Says that these rows of the host's picture have changed. `end` is exclusive. */
void device_sdf_touch_rows(Sdf *sdf, int first, int end);

/* Queues the kernels that fill the SDF's range in the store. */
void device_sdf_build(Sdf *sdf, Compute *compute, cl_mem store);

/* An SDF's picture, with its pixels on the host. For the outline, this waits once after each change. */
Picture sdf_picture(const Sdf *sdf, Compute *compute);

/* The signed distance fields (SDFs) that change while a scene plays: the outline, the painting and deforming meshes.
 * Kernels build them in the shapes' store, and the host has no copy unless it asks for one. */
#pragma once

#include "core/compute/compute.h"
#include "sim/shapes/sdf.h"

/* A buffer that grows as needed, and then loses its content. */
typedef struct {
    cl_mem buffer;
    size_t bytes;
} SdfBuffer;

struct DeviceSdf {
    SdfBuffer pixels;             /* a picture's RGBA bytes */
    int stale_rows[2];            /* those of the host's picture that are newer; the second is exclusive */
    cl_mem to_linear;             /* from sRGB, for a picture with colours */
    cl_mem triangles, vertices;   /* of a mesh */
    SdfBuffer keys, winding;      /* for voxelisation */
    SdfBuffer squares, envelopes; /* for the distance transform */
    SdfBuffer runs;               /* for connected components */
    float *host_texels;           /* NULL, or as they are in the store */
    uint8_t *host_pixels;         /* likewise, of `pixels` */
};

cl_mem sdf_buffer_reserve(SdfBuffer *kept, Compute *compute, size_t bytes);

/* From now on kernels build this SDF. */
bool device_sdf_create(Sdf *sdf, Error *error);
void device_sdf_destroy(Sdf *sdf, Compute *compute);

/* Says that these rows of the host's picture have changed. `end` is exclusive. */
void device_sdf_touch_rows(Sdf *sdf, int first, int end);

/* Queues the kernels that fill the SDF's range in the store. */
void device_sdf_build(Sdf *sdf, Compute *compute, cl_mem store);

/* An SDF's picture, with its pixels on the host. For the outline, this waits once after each change. */
Picture sdf_picture(const Sdf *sdf, Compute *compute);

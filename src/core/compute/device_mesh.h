/* Triangles in device memory. Their number is known only to the device, until the host reads `tally`. */
#pragma once

#include "core/compute/compute.h"
#include "kernels/core/compute/mesh_tally.h"

typedef struct {
    cl_mem vertices, triangles; /* laid out as in a Mesh */
    cl_mem tally;               /* one MeshTally */
    MeshCounts room;            /* how many of each may be written */
} DeviceMesh;

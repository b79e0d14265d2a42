/* The mesh that a height map is drawn as, stitched to the mesh of its 3D region if it has one. It is coarser away from
 * the region, and an endless one reaches the horizon. */
#pragma once

#include "render/surface/mesh_buffers.h"

/* All zeros is a valid start. */
typedef struct {
    ScratchBuffer lines, edges; /* see kernels/render/height_map/sheet.cl */
} SheetBuffers;

/* Queues all of `mesh`. */
bool sheet_update(SheetBuffers *buffers, MeshBuffers *mesh, const RenderFrame *frame, Error *error);
void sheet_release(SheetBuffers *buffers, Compute *compute);

/* What the diorama needs to draw a sea: its mesh, its slopes, and an open sky. */
#pragma once

#include "render/gl/gl.h"
#include "sim/surface/sea_mesh.h"

/* All zeros is a valid start. */
typedef struct {
    MeshCopy surface;
    Texture slopes;
    cl_mem texels;
} SeaView;

/* `region` is as for sea_mesh. `sunlight` becomes a map without shadows. */
bool sea_view_update(SeaView *view, Sea *sea, const Mesh *region, Texture *sunlight, Error *error);
/* With shaders/height_map/sea.glsl in use. */
void sea_view_bind(const SeaView *view, const Sea *sea, int unit);
void sea_view_release(SeaView *view, Compute *compute);

/* All that the renderer sees of a world. Nothing here tells which solver runs. */
#pragma once

#include "core/base/mesh.h"
#include "core/compute/device_mesh.h"
#include "kernels/core/scene/block.h"
#include "sim/fluid_outputs.h"
#include "sim/particles/cloud.h"
#include "sim/shapes/shapes.h"

typedef struct World World;

/* A world at one moment. Its pointers and buffers are the world's, and last until that next changes. */
typedef struct {
    World *world; /* for the functions below */
    Compute *compute;
    const Scene *scene;   /* as it acts now */
    const Scene *written; /* before quality changed its counts of cells and particles */
    const Shapes *shapes;
    double time; /* simulated seconds */
    FluidOutputs fluid;
    RippleMap ripples;

    /* A plane of `plane` floats for each axis, from 0 to 1 across the domain, then one for the share of life spent. */
    struct {
        cl_mem state;
        int count, plane;
    } tracers;
    const Cloud *clouds;   /* one for each [particles] section */
    DeviceField cloud_dye; /* the fluid's colour, for clouds that take it */

    const Picture *camera_picture; /* framed, and not flipped; it has no pixels until a camera has been seen */
    cl_mem camera_bytes;           /* its RGBA bytes, top row first; the pixels on the host are stale */
    int64_t pictures_seen;
    DeviceField portrait; /* planes as in kernels/sim/vision/portrait.h; no buffer while the scene has no use for it */
    int64_t portrait_changes;
    const Shape *control_targets[MAX_CONTROLS]; /* the box that each [control] section's target fills */
} WorldView;

WorldView world_view(World *world);

/* A dense copy of a box of cells, as in FluidType.read_block; NULL if the fluid is only a height map. */
cl_mem world_read_block(World *world, BlockContent content, const int low[3], const int cells[3]);
/* The same at the moment of the view, which in slow motion may lie between two steps. */
cl_mem world_view_block(World *world, BlockContent content, const int low[3], const int cells[3]);

/* Queues the closed surface of a 3D liquid into the caller's buffers, as surface_queue does. */
bool world_queue_surface(World *world, const DeviceMesh *mesh, Error *error);

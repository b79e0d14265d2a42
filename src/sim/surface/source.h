/* What marching cubes needs from a liquid: tiles of cells, and the two passes that read those cells. */
#pragma once

#include "kernels/sim/surface/records.h"
#include "sim/lbm/tiles.h"

typedef struct SurfaceSource SurfaceSource;

/* The arguments of a pass. The buffers are described in records.h. */
typedef struct {
    Program *program; /* built from the source's `kernels` */
    MeshDomain domain;
    cl_mem obstacles, inside, rows, starts, raw_vertices, vertices, tally;
} SurfacePass;

/* The first member of each source's own struct. */
struct SurfaceSource {
    const char *kernels; /* a file that defines mark_inside and place_vertices */
    /* Brings the fields below up to date. */
    bool (*prepare)(SurfaceSource *source, Error *error);
    void (*mark_inside)(const SurfaceSource *source, const SurfacePass *pass);
    void (*place_vertices)(const SurfaceSource *source, const SurfacePass *pass);
    void (*destroy)(SurfaceSource *source);
    const Tiles *tiles;  /* their list on the device is sorted by corner */
    const Tiles *solver; /* with the coarse levels that `tiles` has proxies for; else the same */
    bool has_dye;
};

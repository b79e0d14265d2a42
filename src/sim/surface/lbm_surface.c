#include "sim/surface/lbm_surface.h"

#include <stdlib.h>

#include "sim/lbm/decomposition.h"
#include "sim/surface/proxy_tiles.h"
#include "sim/surface/source.h"

typedef struct {
    SurfaceSource source;
    Compute *compute;
    Tiles *solver_tiles;
    ProxyTiles proxies; /* meshed in their place while the water has coarse levels */
} LbmSource;

static bool prepare(SurfaceSource *source, Error *error)
{
    LbmSource *self = (LbmSource *)source;
    Tiles *own = self->solver_tiles;
    halo_refresh_all(own);
    const bool has_coarse_tiles = own->starts[MOST_LEVELS] > own->count;
    source->tiles = has_coarse_tiles ? &self->proxies.tiles : own;
    source->solver = own;
    source->has_dye = own->layout.colour != 0;
    return !has_coarse_tiles || proxy_tiles_update(&self->proxies, own, error);
}

static void mark_inside(const SurfaceSource *source, const SurfacePass *pass)
{
    TILES_LAUNCH(source->tiles, pass->program, "mark_inside", pass->domain, pass->obstacles, pass->inside);
}

static void place_vertices(const SurfaceSource *source, const SurfacePass *pass)
{
    TILES_LAUNCH(source->tiles, pass->program, "place_vertices", pass->domain, pass->rows, pass->starts,
                 pass->raw_vertices, pass->vertices, pass->tally);
}

static void destroy(SurfaceSource *source)
{
    LbmSource *self = (LbmSource *)source;
    proxy_tiles_release(&self->proxies, self->compute);
    free(source);
}

Surface *lbm_surface_create(LbmSolver *lbm, Error *error)
{
    LbmSource *self = malloc(sizeof *self);
    if (!self) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    *self = (LbmSource){.source = {.kernels = "kernels/sim/surface/lbm_cells.cl",
                                   .prepare = prepare,
                                   .mark_inside = mark_inside,
                                   .place_vertices = place_vertices,
                                   .destroy = destroy},
                        .compute = lbm->compute,
                        .solver_tiles = &lbm->tiles};
    return surface_create(lbm->shapes, &self->source, error);
}

#include "sim/surface/levelset_surface.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/surface/source.h"

typedef struct {
    SurfaceSource source;
    const LevelSet *liquid;
    Tiles tiles; /* only a list of corners on the device, which covers the grid */
} LevelSetSource;

static bool list_tiles(Tiles *tiles, Compute *compute, Grid grid, Error *error)
{
    *tiles = (Tiles){.compute = compute, .shape = {TILE_X, TILE_Y(3), TILE_Z(3)}};
    int counts[3];
    for (int axis = 0; axis < 3; axis++) {
        tiles->bounds.high[axis] = grid.cells[axis];
        counts[axis] = divide_up(grid.cells[axis], tiles->shape[axis]);
    }
    tiles->count = counts[0] * counts[1] * counts[2];
    Tile *list = calloc(tiles->count, sizeof *list);
    if (!list) return OUT_OF_MEMORY(error);
    for (int i = 0; i < tiles->count; i++)
        for (int axis = 0, rest = i; axis < 3; rest /= counts[axis++])
            list[i].corner[axis] = rest % counts[axis] * tiles->shape[axis];
    tiles->device_list = compute_raw_buffer(compute, (size_t)tiles->count * sizeof *list);
    compute_write(compute, tiles->device_list, 0, (size_t)tiles->count * sizeof *list, list);
    free(list);
    return true;
}

static bool prepare(SurfaceSource *source, Error *error)
{
    LevelSetSource *own = (LevelSetSource *)source;
    const MacGrid *mac = &own->liquid->mac;
    source->tiles = source->solver = &own->tiles;
    source->has_dye = mac->has_dye;
    return own->tiles.device_list || list_tiles(&own->tiles, mac->compute, mac->grid, error);
}

/* Leaves φ, with obstacles masked out, in the grid's scratch planes for place_vertices. */
static void mark_inside(const SurfaceSource *source, const SurfacePass *pass)
{
    const LevelSet *liquid = ((const LevelSetSource *)source)->liquid;
    const Extent rows = {TILE_ROWS, source->tiles->count, 1};
    LAUNCH(pass->program, "mark_inside", rows, liquid->mac.scratch, liquid->phi, liquid->mac.grid, pass->domain,
           pass->obstacles, pass->inside);
}

static void place_vertices(const SurfaceSource *source, const SurfacePass *pass)
{
    const MacGrid *mac = &((const LevelSetSource *)source)->liquid->mac;
    const Extent rows = {TILE_ROWS, source->tiles->count, 1};
    LAUNCH(pass->program, "place_vertices", rows, mac->scratch, mac->dye, (int)mac->has_dye, mac->grid, pass->domain,
           pass->rows, pass->starts, pass->raw_vertices, pass->vertices, pass->tally);
}

static void destroy(SurfaceSource *source)
{
    Tiles *tiles = &((LevelSetSource *)source)->tiles;
    if (tiles->compute) compute_release(tiles->compute, &tiles->device_list);
    free(source);
}

Surface *levelset_surface_create(const LevelSet *liquid, Error *error)
{
    LevelSetSource *own = malloc(sizeof *own);
    if (!own) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    *own = (LevelSetSource){.source = {.kernels = "kernels/sim/surface/levelset_cells.cl",
                                       .prepare = prepare,
                                       .mark_inside = mark_inside,
                                       .place_vertices = place_vertices,
                                       .destroy = destroy},
                            .liquid = liquid};
    return surface_create(liquid->mac.shapes, &own->source, error);
}

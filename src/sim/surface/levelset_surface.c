#include "sim/surface/levelset_surface.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/surface/source.h"
#include "sim/surface/tile_neighbours.h"

typedef struct {
    SurfaceSource source;
    const LevelSet *liquid;
    Tiles tiles; /* only a list of corners that covers the grid; it has no cells of its own */
} LevelSetSource;

static bool list_tiles(Tiles *tiles, Grid grid, Error *error)
{
    *tiles = (Tiles){.shape = {TILE_X, TILE_Y(3), TILE_Z(3)}};
    int counts[3];
    for (int axis = 0; axis < 3; axis++) {
        tiles->bounds.high[axis] = grid.cells[axis];
        counts[axis] = divide_up(grid.cells[axis], tiles->shape[axis]);
    }
    tiles->count = counts[0] * counts[1] * counts[2];
    if (!(tiles->list = calloc(tiles->count, sizeof(Tile)))) return OUT_OF_MEMORY(error);
    for (int i = 0; i < tiles->count; i++)
        for (int axis = 0, rest = i; axis < 3; rest /= counts[axis++])
            tiles->list[i].corner[axis] = rest % counts[axis] * tiles->shape[axis];
    return true;
}

static bool prepare(SurfaceSource *source, Error *error)
{
    LevelSetSource *own = (LevelSetSource *)source;
    source->tiles = &own->tiles;
    source->has_dye = own->liquid->mac.has_dye;
    return own->tiles.list || list_tiles(&own->tiles, own->liquid->mac.grid, error);
}

static void find_neighbours(const SurfaceSource *source, TileNeighbours *neighbours)
{
    tile_neighbours_find(source->tiles, neighbours);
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
           pass->rows, pass->starts, pass->raw_vertices, pass->vertices);
}

static void destroy(SurfaceSource *source)
{
    free(((LevelSetSource *)source)->tiles.list);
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
                                       .find_neighbours = find_neighbours,
                                       .mark_inside = mark_inside,
                                       .place_vertices = place_vertices,
                                       .destroy = destroy},
                            .liquid = liquid};
    return surface_create(liquid->mac.shapes, &own->source, error);
}

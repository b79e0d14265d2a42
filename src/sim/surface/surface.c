#include "sim/surface/surface.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/compute/merge.h"
#include "sim/lbm/decomposition.h"
#include "sim/surface/cover.h"
#include "sim/surface/cube_cases.h"
#include "sim/surface/neighbours.h"

enum { GROUP = 64, SMOOTHING_PASSES = 4 /* even, to end in the drafts */ };

_Static_assert(TILE_ROWS == TILE_Y(3) * TILE_Z(3), "the kernels count a tile's rows");
_Static_assert(sizeof(Vertex) == VERTEX_FLOATS * sizeof(float) &&
                   offsetof(Vertex, normal) == VERTEX_NORMAL * sizeof(float) &&
                   offsetof(Vertex, dye) == VERTEX_DYE * sizeof(float) &&
                   offsetof(Vertex, on_solid) == VERTEX_ON_SOLID * sizeof(float),
               "the kernels write vertices as floats");

#define LAUNCH_EACH(program, kernel, count, ...)                                                                       \
    program_launch_items(program, kernel, (size_t)round_up(count, GROUP), GROUP,                                       \
                         (const Argument[]){ARGUMENTS(count, __VA_ARGS__)}, ARGUMENT_COUNT(count, __VA_ARGS__))

struct Surface {
    Compute *compute;
    const Shapes *shapes;
    const Tiles *tiles; /* one of the next three */
    Tiles *water_tiles;
    Tiles cover;
    Tiles grid_tiles;   /* which cover a level set's grid, and hold nothing */
    const Smoke *smoke; /* NULL for water */
    Program *cells, *cubes, *finish;
    cl_mem cases;

    int tile_capacity;
    cl_mem neighbours, inside, rows, starts;
    Neighbours *host_neighbours;
    Amount *host_starts; /* one more than there are rows */

    Amount capacity;
    cl_mem drafts, vertices, triangles;
    Mesh mesh; /* maps the last two */
};

static Surface *create(const Shapes *shapes, const char *cells_path, Error *error)
{
    Compute *compute = shapes->compute;
    if (shapes->scene->dimensions != 3) {
        REFUSE(error, "only 3D water has a surface mesh; give domain.size three numbers");
        return NULL;
    }
    Surface *surface = malloc(sizeof *surface);
    if (!surface) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    CubeCase cases[CUBE_CASES];
    for (int inside = 0; inside < CUBE_CASES; inside++) cases[inside] = cube_case(inside);
    *surface = (Surface){
        .compute = compute,
        .shapes = shapes,
        .cells = program_get(compute, cells_path, 3),
        .cubes = program_get(compute, "kernels/sim/surface/cubes.cl", 3),
        .finish = program_get(compute, "kernels/sim/surface/finish.cl", 3),
        .cases = compute_buffer(compute, sizeof cases),
    };
    compute_write(compute, surface->cases, 0, sizeof cases, cases);
    if (compute_check(compute, error)) return surface;
    surface_destroy(surface);
    return NULL;
}

Surface *surface_create(Water *water, Error *error)
{
    Surface *surface = create(water->shapes, "kernels/sim/surface/cells.cl", error);
    if (surface) surface->water_tiles = &water->tiles;
    return surface;
}

Surface *surface_create_on_grid(Smoke *smoke, Error *error)
{
    Surface *surface = create(smoke->shapes, "kernels/sim/surface/level_cells.cl", error);
    if (!surface) return NULL;
    Tiles *tiles = &surface->grid_tiles;
    *tiles = (Tiles){.shape = {TILE_X, TILE_Y(3), TILE_Z(3)}};
    int counts[3];
    for (int axis = 0; axis < 3; axis++)
        counts[axis] = divide_up(tiles->bounds.high[axis] = smoke->grid.cells[axis], tiles->shape[axis]);
    tiles->count = counts[0] * counts[1] * counts[2];
    if (!(tiles->list = calloc(tiles->count, sizeof(Tile)))) {
        OUT_OF_MEMORY(error);
        surface_destroy(surface);
        return NULL;
    }
    for (int i = 0; i < tiles->count; i++)
        for (int axis = 0, rest = i; axis < 3; rest /= counts[axis++])
            tiles->list[i].corner[axis] = rest % counts[axis] * tiles->shape[axis];
    surface->tiles = tiles;
    surface->smoke = smoke;
    return surface;
}

static void forget_mesh(Surface *surface)
{
    compute_unmap(surface->compute, surface->vertices, surface->mesh.vertices);
    compute_unmap(surface->compute, surface->triangles, surface->mesh.triangles);
    surface->mesh = (Mesh){0};
}

void surface_destroy(Surface *surface)
{
    if (!surface) return;
    forget_mesh(surface);
    cl_mem *buffers[] = {&surface->cases,  &surface->neighbours, &surface->inside,   &surface->rows,
                         &surface->starts, &surface->drafts,     &surface->vertices, &surface->triangles};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(surface->compute, buffers[i]);
    free(surface->host_neighbours);
    free(surface->host_starts);
    free(surface->grid_tiles.list);
    cover_free(&surface->cover);
    free(surface);
}

static void renew(Surface *surface, cl_mem *buffer, size_t bytes)
{
    compute_release(surface->compute, buffer);
    *buffer = compute_buffer(surface->compute, bytes);
}

static int with_spare(int count)
{
    return count + count / 4;
}

static bool make_room_for_tiles(Surface *surface, int count, Error *error)
{
    if (count <= surface->tile_capacity) return true;
    const size_t tiles = (size_t)with_spare(count), rows = tiles * TILE_ROWS;
    free(surface->host_neighbours);
    free(surface->host_starts);
    surface->tile_capacity = 0;
    surface->host_neighbours = malloc(tiles * sizeof(Neighbours));
    surface->host_starts = malloc((rows + 1) * sizeof(Amount));
    if (!surface->host_neighbours || !surface->host_starts) return OUT_OF_MEMORY(error);
    renew(surface, &surface->neighbours, tiles * sizeof(Neighbours));
    renew(surface, &surface->inside, rows * sizeof(cl_ushort));
    renew(surface, &surface->rows, rows * sizeof(RowVertices));
    renew(surface, &surface->starts, (rows + 1) * sizeof(Amount));
    surface->tile_capacity = (int)tiles;
    return true;
}

static void make_room_for_mesh(Surface *surface, Amount total)
{
    if (total.vertices > surface->capacity.vertices) {
        surface->capacity.vertices = with_spare(total.vertices);
        renew(surface, &surface->drafts, (size_t)surface->capacity.vertices * sizeof(Draft));
        renew(surface, &surface->vertices, (size_t)surface->capacity.vertices * sizeof(Vertex));
    }
    if (total.triangles > surface->capacity.triangles) {
        surface->capacity.triangles = with_spare(total.triangles);
        renew(surface, &surface->triangles, (size_t)surface->capacity.triangles * sizeof *surface->mesh.triangles);
    }
}

static Room room_of(const Surface *surface)
{
    Room room = {.obstacle_count = surface->shapes->obstacle_count,
                 .cell_size = (float)scene_cell_size(surface->shapes->scene)};
    for (int axis = 0; axis < 3; axis++) {
        room.low[axis] = surface->tiles->bounds.low[axis];
        room.high[axis] = surface->tiles->bounds.high[axis];
    }
    for (int side = 0; side < DIRECTIONS; side++) {
        const int type = surface->shapes->scene->walls[side].type;
        if (type != WALL_PERIODIC && type != WALL_OPEN && type != WALL_NONE) room.solid_walls |= 1 << side;
    }
    return room;
}

/* Gives each row its first vertex and triangle, in the order of the tiles' list. Waits for the device. */
static Amount number_rows(Surface *surface, Room room)
{
    const int row_count = surface->tiles->count * TILE_ROWS;
    neighbours_find(surface->tiles, surface->host_neighbours);
    if (surface->tiles == &surface->cover) cover_link(&surface->cover, surface->water_tiles, surface->host_neighbours);
    compute_write(surface->compute, surface->neighbours, 0, (size_t)surface->tiles->count * sizeof(Neighbours),
                  surface->host_neighbours);
    const Smoke *smoke = surface->smoke;
    const Extent rows = {TILE_ROWS, surface->tiles->count, 1};
    Communicator *communicator = surface->tiles->communicator;
    if (communicator) compute_clear(surface->compute, surface->inside);
    if (smoke)
        LAUNCH(surface->cells, "mark_inside", rows, smoke->spare, smoke->level, smoke->grid, room,
               surface->shapes->store, surface->inside);
    else
        TILES_LAUNCH(surface->tiles, surface->cells, "mark_inside", room, surface->shapes->store, surface->inside);
    merge_buffer(communicator, surface->compute, surface->inside, (size_t)row_count * sizeof(cl_ushort), MERGE_BITS);
    LAUNCH_EACH(surface->cubes, "count_rows", row_count, surface->neighbours, surface->inside, surface->cases,
                surface->rows, surface->starts);

    Amount *starts = surface->host_starts, total = {0};
    compute_read(surface->compute, surface->starts, 0, (size_t)row_count * sizeof *starts, starts);
    for (int row = 0; row < row_count; row++) {
        const Amount own = starts[row];
        starts[row] = total;
        total = (Amount){total.vertices + own.vertices, total.triangles + own.triangles};
    }
    starts[row_count] = total;
    compute_write(surface->compute, surface->starts, 0, (size_t)(row_count + 1) * sizeof *starts, starts);
    return total;
}

static void build_mesh(Surface *surface, Room room, Amount total)
{
    const int row_count = surface->tiles->count * TILE_ROWS;
    make_room_for_mesh(surface, total);
    const Smoke *smoke = surface->smoke;
    const Extent rows = {TILE_ROWS, surface->tiles->count, 1};
    Communicator *communicator = surface->tiles->communicator;
    if (communicator)
        compute_clear(surface->compute, surface->drafts), compute_clear(surface->compute, surface->vertices);
    if (smoke)
        LAUNCH(surface->cells, "draft_vertices", rows, smoke->spare, smoke->dye, (int)smoke->has_dye, smoke->grid, room,
               surface->rows, surface->starts, surface->drafts, surface->vertices);
    else
        TILES_LAUNCH(surface->tiles, surface->cells, "draft_vertices", room, surface->rows, surface->starts,
                     surface->drafts, surface->vertices);
    merge_buffer(communicator, surface->compute, surface->drafts, (size_t)total.vertices * sizeof(Draft), MERGE_BITS);
    merge_buffer(communicator, surface->compute, surface->vertices, (size_t)total.vertices * sizeof(Vertex),
                 MERGE_BITS);
    LAUNCH_EACH(surface->cubes, "join_vertices", row_count, surface->neighbours, surface->inside, surface->cases,
                surface->rows, surface->starts, surface->drafts, surface->triangles);
    LAUNCH_EACH(surface->finish, "find_normals", total.vertices, surface->drafts);
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++)
        LAUNCH_EACH(surface->finish, "smooth_normals", total.vertices, surface->drafts, surface->vertices, pass % 2);
    LAUNCH_EACH(surface->finish, "finish_vertices", total.vertices, room, surface->shapes->store, surface->drafts,
                surface->vertices);
    surface->mesh.vertices = compute_map(surface->compute, surface->vertices);
    surface->mesh.triangles = (const uint32_t(*)[3])compute_map(surface->compute, surface->triangles);
    surface->mesh.vertex_count = total.vertices;
    surface->mesh.triangle_count = total.triangles;
}

const Mesh *surface_extract(Surface *surface, Error *error)
{
    forget_mesh(surface);
    Tiles *own = surface->water_tiles;
    if (own) halo_refresh_all(own);
    if (own) surface->tiles = own->starts[MOST_LEVELS] > own->count ? &surface->cover : own;
    if (own && surface->tiles != own && !cover_make(&surface->cover, own, error)) return NULL;
    surface->mesh.has_dye = surface->smoke ? surface->smoke->has_dye : surface->tiles->layout.colour != 0;
    if (!make_room_for_tiles(surface, surface->tiles->count, error)) return NULL;
    if (surface->tiles->count > 0) {
        compute_stage(surface->compute, "mesh");
        const Room room = room_of(surface);
        const Amount total = number_rows(surface, room);
        if (total.vertices > 0) build_mesh(surface, room, total);
        compute_stage(surface->compute, NULL);
    }
    return compute_check(surface->compute, error) ? &surface->mesh : NULL;
}

#include "sim/surface/surface.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/compute/merge.h"
#include "sim/surface/cube_cases.h"
#include "sim/surface/source.h"

enum { GROUP = 64, SMOOTHING_PASSES = 4 /* even, to end in the raw vertices */ };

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
    SurfaceSource *source;
    Program *cells, *cubes, *finish;
    cl_mem cases; /* the table of marching cubes */

    int tile_capacity;
    cl_mem neighbours, inside, rows, starts;
    TileNeighbours *host_neighbours;
    MeshCounts *host_starts; /* one more than there are rows */

    MeshCounts capacity;
    cl_mem raw_vertices, vertices, triangles;
    Mesh mesh; /* maps the last two */
};

Surface *surface_create(const Shapes *shapes, SurfaceSource *source, Error *error)
{
    Compute *compute = shapes->compute;
    Surface *surface = NULL;
    if (shapes->scene->dimensions != 3)
        REFUSE(error, "only 3D water has a surface mesh; give domain.size three numbers");
    else if (!(surface = malloc(sizeof *surface)))
        OUT_OF_MEMORY(error);
    if (!surface) {
        source->destroy(source);
        return NULL;
    }
    CubeCase cases[CUBE_CASES];
    for (int inside = 0; inside < CUBE_CASES; inside++) cases[inside] = cube_case(inside);
    *surface = (Surface){
        .compute = compute,
        .shapes = shapes,
        .source = source,
        .cells = program_get(compute, source->kernels, 3),
        .cubes = program_get(compute, "kernels/sim/surface/cubes.cl", 3),
        .finish = program_get(compute, "kernels/sim/surface/finish.cl", 3),
        .cases = compute_buffer(compute, sizeof cases),
    };
    compute_write(compute, surface->cases, 0, sizeof cases, cases);
    if (compute_check(compute, error)) return surface;
    surface_destroy(surface);
    return NULL;
}

static void unmap_mesh(Surface *surface)
{
    compute_unmap(surface->compute, surface->vertices, surface->mesh.vertices);
    compute_unmap(surface->compute, surface->triangles, surface->mesh.triangles);
    surface->mesh = (Mesh){0};
}

void surface_destroy(Surface *surface)
{
    if (!surface) return;
    unmap_mesh(surface);
    cl_mem *buffers[] = {&surface->cases,  &surface->neighbours,   &surface->inside,   &surface->rows,
                         &surface->starts, &surface->raw_vertices, &surface->vertices, &surface->triangles};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(surface->compute, buffers[i]);
    free(surface->host_neighbours);
    free(surface->host_starts);
    surface->source->destroy(surface->source);
    free(surface);
}

static void reallocate(Surface *surface, cl_mem *buffer, size_t bytes)
{
    compute_release(surface->compute, buffer);
    *buffer = compute_buffer(surface->compute, bytes);
}

static int with_headroom(int count)
{
    return count + count / 4;
}

static bool reserve_tiles(Surface *surface, int count, Error *error)
{
    if (count <= surface->tile_capacity) return true;
    const size_t tiles = (size_t)with_headroom(count), rows = tiles * TILE_ROWS;
    free(surface->host_neighbours);
    free(surface->host_starts);
    surface->tile_capacity = 0;
    surface->host_neighbours = malloc(tiles * sizeof(TileNeighbours));
    surface->host_starts = malloc((rows + 1) * sizeof(MeshCounts));
    if (!surface->host_neighbours || !surface->host_starts) return OUT_OF_MEMORY(error);
    reallocate(surface, &surface->neighbours, tiles * sizeof(TileNeighbours));
    reallocate(surface, &surface->inside, rows * sizeof(cl_ushort));
    reallocate(surface, &surface->rows, rows * sizeof(RowVertices));
    reallocate(surface, &surface->starts, (rows + 1) * sizeof(MeshCounts));
    surface->tile_capacity = (int)tiles;
    return true;
}

static void reserve_mesh(Surface *surface, MeshCounts total)
{
    if (total.vertices > surface->capacity.vertices) {
        surface->capacity.vertices = with_headroom(total.vertices);
        reallocate(surface, &surface->raw_vertices, (size_t)surface->capacity.vertices * sizeof(RawVertex));
        reallocate(surface, &surface->vertices, (size_t)surface->capacity.vertices * sizeof(Vertex));
    }
    if (total.triangles > surface->capacity.triangles) {
        surface->capacity.triangles = with_headroom(total.triangles);
        reallocate(surface, &surface->triangles, (size_t)surface->capacity.triangles * sizeof *surface->mesh.triangles);
    }
}

static MeshDomain domain_of(const Surface *surface)
{
    MeshDomain domain = {.obstacle_count = surface->shapes->obstacle_count,
                         .cell_size = (float)scene_cell_size(surface->shapes->scene)};
    for (int axis = 0; axis < 3; axis++) {
        domain.low[axis] = surface->source->tiles->bounds.low[axis];
        domain.high[axis] = surface->source->tiles->bounds.high[axis];
    }
    for (int side = 0; side < DIRECTIONS; side++) {
        const int type = surface->shapes->scene->walls[side].type;
        if (type != WALL_PERIODIC && type != WALL_OPEN && type != WALL_NONE) domain.solid_walls |= 1 << side;
    }
    return domain;
}

static SurfacePass pass_of(const Surface *surface, MeshDomain domain)
{
    return (SurfacePass){surface->cells, domain,          surface->shapes->store, surface->inside,
                         surface->rows,  surface->starts, surface->raw_vertices,  surface->vertices};
}

/* Counts each row's vertices and triangles, and gives it its first of each by a prefix sum, in the order of the tiles'
 * list. Waits for the device. */
static MeshCounts number_rows(Surface *surface, MeshDomain domain)
{
    ASSERT(surface->source->tiles->count <= surface->tile_capacity);
    const int row_count = surface->source->tiles->count * TILE_ROWS;
    surface->source->find_neighbours(surface->source, surface->host_neighbours);
    compute_write(surface->compute, surface->neighbours, 0,
                  (size_t)surface->source->tiles->count * sizeof(TileNeighbours), surface->host_neighbours);
    Communicator *communicator = surface->source->tiles->communicator;
    if (communicator) compute_clear(surface->compute, surface->inside);
    const SurfacePass marking = pass_of(surface, domain);
    surface->source->mark_inside(surface->source, &marking);
    merge_buffer(communicator, surface->compute, surface->inside, (size_t)row_count * sizeof(cl_ushort), MERGE_BITS);
    LAUNCH_EACH(surface->cubes, "count_rows", row_count, surface->neighbours, surface->inside, surface->cases,
                surface->rows, surface->starts);

    MeshCounts *starts = surface->host_starts, total = {0};
    compute_read(surface->compute, surface->starts, 0, (size_t)row_count * sizeof *starts, starts);
    for (int row = 0; row < row_count; row++) {
        const MeshCounts own = starts[row];
        starts[row] = total;
        total = (MeshCounts){total.vertices + own.vertices, total.triangles + own.triangles};
    }
    starts[row_count] = total;
    compute_write(surface->compute, surface->starts, 0, (size_t)(row_count + 1) * sizeof *starts, starts);
    return total;
}

static void build_mesh(Surface *surface, MeshDomain domain, MeshCounts total)
{
    const int row_count = surface->source->tiles->count * TILE_ROWS;
    reserve_mesh(surface, total);
    Communicator *communicator = surface->source->tiles->communicator;
    if (communicator) { /* each rank writes only its own vertices, and the merge joins their bits */
        compute_clear(surface->compute, surface->raw_vertices);
        compute_clear(surface->compute, surface->vertices);
    }
    const SurfacePass placing = pass_of(surface, domain);
    surface->source->place_vertices(surface->source, &placing);
    merge_buffer(communicator, surface->compute, surface->raw_vertices, (size_t)total.vertices * sizeof(RawVertex),
                 MERGE_BITS);
    merge_buffer(communicator, surface->compute, surface->vertices, (size_t)total.vertices * sizeof(Vertex),
                 MERGE_BITS);
    LAUNCH_EACH(surface->cubes, "connect_vertices", row_count, surface->neighbours, surface->inside, surface->cases,
                surface->rows, surface->starts, surface->raw_vertices, surface->triangles);
    LAUNCH_EACH(surface->finish, "find_normals", total.vertices, surface->raw_vertices);
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++)
        LAUNCH_EACH(surface->finish, "smooth_normals", total.vertices, surface->raw_vertices, surface->vertices,
                    pass % 2);
    LAUNCH_EACH(surface->finish, "finish_vertices", total.vertices, domain, surface->shapes->store,
                surface->raw_vertices, surface->vertices);
    surface->mesh.vertices = compute_map(surface->compute, surface->vertices);
    surface->mesh.triangles = (const uint32_t(*)[3])compute_map(surface->compute, surface->triangles);
    surface->mesh.vertex_count = total.vertices;
    surface->mesh.triangle_count = total.triangles;
}

const Mesh *surface_extract(Surface *surface, Error *error)
{
    unmap_mesh(surface);
    if (!surface->source->prepare(surface->source, error)) return NULL;
    surface->mesh.has_dye = surface->source->has_dye;
    if (!reserve_tiles(surface, surface->source->tiles->count, error)) return NULL;
    if (surface->source->tiles->count > 0) {
        compute_stage(surface->compute, "mesh");
        const MeshDomain domain = domain_of(surface);
        const MeshCounts total = number_rows(surface, domain);
        if (total.vertices > 0) build_mesh(surface, domain, total);
        compute_stage(surface->compute, NULL);
    }
    return compute_check(surface->compute, error) ? &surface->mesh : NULL;
}

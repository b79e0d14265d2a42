#include "sim/surface/surface.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/compute/launch_each.h"
#include "core/compute/merge.h"
#include "core/compute/prefix_sum.h"
#include "sim/surface/cube_cases.h"
#include "sim/surface/source.h"

enum { SMOOTHING_PASSES = 4 /* even, to end in the raw vertices */ };

_Static_assert(TILE_ROWS == TILE_Y(3) * TILE_Z(3), "the kernels count a tile's rows");
_Static_assert(sizeof(Vertex) == VERTEX_FLOATS * sizeof(float) &&
                   offsetof(Vertex, normal) == VERTEX_NORMAL * sizeof(float) &&
                   offsetof(Vertex, dye) == VERTEX_DYE * sizeof(float) &&
                   offsetof(Vertex, on_solid) == VERTEX_ON_SOLID * sizeof(float),
               "the kernels write vertices as floats");

struct Surface {
    Compute *compute;
    const Shapes *shapes;
    SurfaceSource *source;
    Program *cells, *shared; /* the source's passes, and those of every liquid */
    cl_mem cases;            /* the table of marching cubes */

    int tile_room, raw_room;
    cl_mem neighbours, inside, rows, starts, raw_vertices;

    DeviceMesh extracted;
    Mesh mesh; /* maps that */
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
        .shared = program_get(compute, "kernels/sim/surface/unity.cl", 3),
        .cases = compute_buffer(compute, sizeof cases),
        .extracted.tally = compute_buffer(compute, sizeof(MeshTally)),
    };
    compute_write(compute, surface->cases, 0, sizeof cases, cases);
    if (compute_check(compute, error)) return surface;
    surface_destroy(surface);
    return NULL;
}

static void unmap_mesh(Surface *surface)
{
    compute_unmap(surface->compute, surface->extracted.vertices, surface->mesh.vertices);
    compute_unmap(surface->compute, surface->extracted.triangles, surface->mesh.triangles);
    surface->mesh = (Mesh){0};
}

void surface_destroy(Surface *surface)
{
    if (!surface) return;
    unmap_mesh(surface);
    DeviceMesh *own = &surface->extracted;
    cl_mem *buffers[] = {&surface->cases, &surface->neighbours, &surface->inside,
                         &surface->rows,  &surface->starts,     &surface->raw_vertices,
                         &own->vertices,  &own->triangles,      &own->tally};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(surface->compute, buffers[i]);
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

static void reserve_tiles(Surface *surface, int count)
{
    if (count <= surface->tile_room) return;
    surface->tile_room = with_headroom(count);
    const size_t tiles = (size_t)surface->tile_room, rows = tiles * TILE_ROWS;
    reallocate(surface, &surface->neighbours, tiles * sizeof(TileNeighbours));
    reallocate(surface, &surface->inside, rows * sizeof(cl_ushort));
    reallocate(surface, &surface->rows, rows * sizeof(RowVertices));
    reallocate(surface, &surface->starts, prefix_sum_bytes((int)rows));
}

static void reserve_extracted(Surface *surface, MeshCounts total)
{
    DeviceMesh *mesh = &surface->extracted;
    if (total.vertices > mesh->room.vertices) {
        mesh->room.vertices = with_headroom(total.vertices);
        reallocate(surface, &mesh->vertices, (size_t)mesh->room.vertices * sizeof(Vertex));
    }
    if (total.triangles > mesh->room.triangles) {
        mesh->room.triangles = with_headroom(total.triangles);
        reallocate(surface, &mesh->triangles, (size_t)mesh->room.triangles * sizeof *surface->mesh.triangles);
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

static SurfacePass pass_of(const Surface *surface, const DeviceMesh *mesh)
{
    return (SurfacePass){surface->cells,  domain_of(surface),    surface->shapes->store, surface->inside, surface->rows,
                         surface->starts, surface->raw_vertices, mesh->vertices,         mesh->tally};
}

static int row_count_of(const Surface *surface)
{
    return surface->source->tiles->count * TILE_ROWS;
}

/* Counts each row's vertices and triangles, and gives it its first of each by a prefix sum, in the order of the tiles'
 * list. */
static void number_rows(Surface *surface)
{
    const SurfaceSource *source = surface->source;
    const Tiles *tiles = source->tiles;
    const int row_count = row_count_of(surface);
    reserve_tiles(surface, tiles->count);
    const SurfacePass marking = pass_of(surface, &(DeviceMesh){0});
    CoarseLevels coarse;
    memcpy(coarse.starts, source->solver->starts, sizeof coarse.starts);
    LAUNCH_EACH(surface->shared, "find_neighbours", 9 * tiles->count, surface->neighbours, tiles->device_list,
                tiles->count, source->solver->device_list, coarse, marking.domain);
    compute_clear(surface->compute, surface->inside); /* the launch skips tiles of other ranks, and unlinked ones */
    source->mark_inside(source, &marking);
    merge_buffer(tiles->communicator, surface->compute, surface->inside, (size_t)row_count * sizeof(cl_ushort),
                 MERGE_BITS);
    LAUNCH_EACH(surface->shared, "count_rows", row_count, row_count, surface->neighbours, surface->inside,
                surface->cases, surface->rows, surface->starts);
    prefix_sum(surface->compute, surface->starts, row_count);
}

static void build_mesh(Surface *surface, const DeviceMesh *mesh)
{
    Compute *compute = surface->compute;
    Program *program = surface->shared;
    const int row_count = row_count_of(surface), room = mesh->room.vertices;
    if (room > surface->raw_room) {
        surface->raw_room = with_headroom(room);
        reallocate(surface, &surface->raw_vertices, (size_t)surface->raw_room * sizeof(RawVertex));
    }
    LAUNCH_EACH(program, "tally_mesh", 1, mesh->tally, surface->starts, row_count, mesh->room);
    Communicator *communicator = surface->source->tiles->communicator;
    if (communicator) { /* each rank writes only its own vertices, and the merge joins their bits */
        compute_clear(compute, surface->raw_vertices);
        compute_clear(compute, mesh->vertices);
    }
    const SurfacePass placing = pass_of(surface, mesh);
    surface->source->place_vertices(surface->source, &placing);
    merge_buffer(communicator, compute, surface->raw_vertices, (size_t)room * sizeof(RawVertex), MERGE_BITS);
    merge_buffer(communicator, compute, mesh->vertices, (size_t)room * sizeof(Vertex), MERGE_BITS);
    LAUNCH_EACH(program, "connect_vertices", row_count, row_count, surface->neighbours, surface->inside, surface->cases,
                surface->rows, surface->starts, surface->raw_vertices, mesh->triangles, mesh->tally);
    LAUNCH_EACH(program, "find_normals", room, mesh->tally, surface->raw_vertices);
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++)
        LAUNCH_EACH(program, "smooth_normals", room, mesh->tally, surface->raw_vertices, mesh->vertices, pass % 2);
    LAUNCH_EACH(program, "finish_vertices", room, mesh->tally, placing.domain, surface->shapes->store,
                surface->raw_vertices, mesh->vertices);
}

bool surface_queue(Surface *surface, const DeviceMesh *mesh, Error *error)
{
    ASSERT(mesh->room.vertices > 0 && mesh->room.triangles > 0);
    if (!surface->source->prepare(surface->source, error)) return false;
    if (row_count_of(surface) > 0) {
        compute_stage(surface->compute, "mesh");
        number_rows(surface);
        build_mesh(surface, mesh);
        compute_stage(surface->compute, NULL);
    } else {
        compute_clear(surface->compute, mesh->tally);
    }
    return compute_check(surface->compute, error);
}

/* Waits for the counts, so that the mesh is sure to fit. */
static void build_extracted(Surface *surface)
{
    MeshCounts total = {0};
    compute_read(surface->compute, surface->starts, (size_t)row_count_of(surface) * sizeof total, sizeof total, &total);
    if (total.vertices == 0) return;
    reserve_extracted(surface, total);
    DeviceMesh exact = surface->extracted;
    exact.room = total;
    build_mesh(surface, &exact);
    surface->mesh.vertices = compute_map(surface->compute, exact.vertices);
    surface->mesh.triangles = (const uint32_t(*)[3])compute_map(surface->compute, exact.triangles);
    surface->mesh.vertex_count = total.vertices;
    surface->mesh.triangle_count = total.triangles;
}

const Mesh *surface_extract(Surface *surface, Error *error)
{
    unmap_mesh(surface);
    if (!surface->source->prepare(surface->source, error)) return NULL;
    surface->mesh.has_dye = surface->source->has_dye;
    if (row_count_of(surface) > 0) {
        compute_stage(surface->compute, "mesh");
        number_rows(surface);
        build_extracted(surface);
        compute_stage(surface->compute, NULL);
    }
    return compute_check(surface->compute, error) ? &surface->mesh : NULL;
}

/* Meshing a world in tests, setting its cells, and checking what comes out. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "sim/surface/lbm_surface.h"
#include "support/fluid.h"

typedef struct {
    World *world;
    Surface *surface;
} Rig;

static inline Rig open_rig(const char *source, const char *settings, int lanes)
{
    Error error;
    Rig rig = {open_world(source, settings, lanes), NULL};
    assert_ok(rig.surface = lbm_surface_create(lbm_of(rig.world), &error), error);
    return rig;
}

static inline void close_rig(Rig rig)
{
    surface_destroy(rig.surface);
    world_destroy(rig.world);
}

/* The new fill of a cell that has `fill` now. */
typedef float (*FillAt)(const int cell[3], float fill, const void *context);

static inline double refill_cell(float *state, const int cell[3], FillAt fill_at, const void *context)
{
    uint32_t bits;
    memcpy(&bits, state, sizeof bits);
    if ((bits & CELL_KIND) == CELL_SOLID || (bits & (CELL_KIND | GAS_DRAINS)) == GAS_DRAINS) return 0;
    const float fill = fill_at(cell, bits & CELL_WET ? *state : 0, context), stored = fmaxf(fill, 1e-20F);
    memcpy(&bits, &stored, sizeof bits);
    bits = (bits & ~(uint32_t)CELL_FLAGS) | (fill > 0 ? CELL_INTERFACE : CELL_GAS);
    memcpy(state, &bits, sizeof bits);
    return fill;
}

/* Sets the cells of all tiles that exist, for meshing but not for stepping. Gives the volume in m³. */
static inline double set_fills(Rig rig, FillAt fill_at, const void *context)
{
    const LbmSolver *water = lbm_of(rig.world);
    const Tiles *tiles = &water->tiles;
    const size_t bytes = tiles->pool.tile_bytes;
    float *floats = malloc(bytes);
    double sum = 0;
    for (const Tile *tile = tiles->list; tile < tiles->list + tiles->count; tile++) {
        cl_mem chunk = tiles->pool.chunks[tile->near[13] >> SLOT_BITS];
        const size_t offset = (size_t)(tile->near[13] & ((1 << SLOT_BITS) - 1)) * bytes;
        compute_read(water->compute, chunk, offset, bytes, floats);
        for (int i = 0; i < TILE_X * TILE_Y(3) * TILE_Z(3); i++) {
            const int row = i / TILE_X, x = i % TILE_X;
            const int cell[3] = {tile->corner[0] + x, tile->corner[1] + row % TILE_Y(3),
                                 tile->corner[2] + row / TILE_Y(3)};
            sum += refill_cell(floats + TILE_HEADER + row * tiles->layout.row_floats + PLANE_STATE * TILE_X + x, cell,
                               fill_at, context);
        }
        compute_write(water->compute, chunk, offset, bytes, floats);
    }
    free(floats);
    return sum * pow(water->cell_size, 3);
}

/* Random fills. `context` points to the seed. */
static inline float noise_at(const int cell[3], float fill, const void *context)
{
    const uint32_t bits = hash_pair(hash_pair(hash_pair(*(const uint32_t *)context, cell[0]), cell[1]), cell[2]);
    return (float)clamp(1.5 * hash_unit(bits) - 0.25, 0, 1);
}

static inline double dot_of(const float a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The triangle's outward normal, scaled by its area. */
static inline void triangle_area(const Mesh *mesh, int triangle, double area[3])
{
    const uint32_t *corners = mesh->triangles[triangle];
    const float *a = mesh->vertices[corners[0]].position, *b = mesh->vertices[corners[1]].position,
                *c = mesh->vertices[corners[2]].position;
    for (int x = 0; x < 3; x++) {
        const int y = (x + 1) % 3, z = (x + 2) % 3;
        area[x] = ((double)(b[y] - a[y]) * (c[z] - a[z]) - (double)(b[z] - a[z]) * (c[y] - a[y])) / 2;
    }
}

static inline double mesh_volume(const Mesh *mesh)
{
    double volume = 0, area[3];
    for (int i = 0; i < mesh->triangle_count; i++) {
        triangle_area(mesh, i, area);
        volume += dot_of(mesh->vertices[mesh->triangles[i][0]].position, area) / 3;
    }
    return volume;
}

static inline uint64_t mesh_hash(const Mesh *mesh)
{
    return hash_bytes(hash_bytes(HASH_START, mesh->vertices, (size_t)mesh->vertex_count * sizeof(Vertex)),
                      mesh->triangles, (size_t)mesh->triangle_count * sizeof *mesh->triangles);
}

/* The edges opposite a vertex in the triangles around it: its link. */
typedef struct {
    uint32_t from[24], to[24];
    int count;
} Fan;

/* The link must be one loop that passes each neighbour once. Then the mesh is manifold and oriented at this vertex. */
static inline void check_fan(const Fan *fan)
{
    assert_in_range(fan->count, 3, COUNT_OF(fan->from));
    for (int steps = 1, side = 0; steps <= fan->count; steps++) {
        int next = 0;
        while (next < fan->count && fan->from[next] != fan->to[side]) next++;
        assert_true(next < fan->count);
        side = next;
        assert_int_equal(side == 0, steps == fan->count);
    }
}

static inline void check_manifold(const Mesh *mesh)
{
    Fan *fans = calloc((size_t)mesh->vertex_count + 1, sizeof *fans);
    for (int i = 0; i < 3 * mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->triangles[i / 3];
        assert_true(corners[i % 3] < (uint32_t)mesh->vertex_count && corners[i % 3] != corners[(i + 1) % 3]);
        Fan *fan = &fans[corners[i % 3]];
        assert_true(fan->count < COUNT_OF(fan->from));
        fan->from[fan->count] = corners[(i + 1) % 3];
        fan->to[fan->count++] = corners[(i + 2) % 3];
    }
    for (int i = 0; i < mesh->vertex_count; i++) check_fan(&fans[i]);
    free(fans);
}

/* The mesh, once it is found closed, manifold, oriented, local, within the walls, and with normals of unit length. */
static inline const Mesh *checked_mesh(Rig rig)
{
    Error error;
    const LbmSolver *water = lbm_of(rig.world);
    const Mesh *mesh = surface_extract(rig.surface, &error);
    assert_ok(mesh, error);
    check_manifold(mesh);
    for (int i = 0; i < mesh->vertex_count; i++) {
        const Vertex *vertex = &mesh->vertices[i];
        assert_near(hypotf(hypotf(vertex->normal[0], vertex->normal[1]), vertex->normal[2]), 1, 1e-5);
        for (int axis = 0; axis < 3; axis++)
            assert_between(vertex->position[axis] / water->cell_size, water->tiles.bounds.low[axis] - 1e-4,
                           water->tiles.bounds.high[axis] + 1e-4);
    }
    for (int i = 0; i < 3 * mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->triangles[i / 3];
        for (int axis = 0; axis < 3; axis++)
            assert_near(mesh->vertices[corners[i % 3]].position[axis],
                        mesh->vertices[corners[(i + 1) % 3]].position[axis], 3 * water->cell_size);
    }
    return mesh;
}

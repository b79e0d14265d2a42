#include "sim/surface/sea_mesh.h"

#include <stdlib.h>
#include <string.h>

#include "kernels/sim/surface/region_cut.h"

/* A grid line runs through each of the sea's cells along x or z. Lines `hole[0]` and `hole[1]` bound the region. */
typedef struct {
    int count, hole[2];
} GridLines;

typedef struct {
    Sea *sea;
    MeshCopy *copy;
    GridLines lines[2];
    double cut[2][2];
    int *numbers;        /* the copy's vertex for each crossing of lines, then each of the region's; or -1 */
    int *rim, rim_count; /* the sea's vertices round the hole, in order */
    int triangle_capacity;
} Stitcher;

static void choose_lines(Stitcher *stitcher, int k, bool has_hole)
{
    const Sea *sea = stitcher->sea;
    GridLines *lines = &stitcher->lines[k];
    lines->count = sea->grid.cells[k];
    for (int side = 0; side < 2 && has_hole; side++)
        lines->hole[side] =
            (int)clamp(floor((stitcher->cut[side][k] - sea->position.low[k]) / sea->position.cell_size + side - 0.5), 0,
                       lines->count - 1);
}

static float rise_at(const Sea *sea, const float *cells, int x, int z)
{
    const Grid *grid = &sea->grid;
    return cells[grid_index(grid, min_int(max_int(x, 0), grid->cells[0] - 1),
                            min_int(max_int(z, 0), grid->cells[1] - 1), 0)];
}

static int add_sea_vertex(Stitcher *stitcher, const float *newer, const float *older, int x, int z)
{
    const Sea *sea = stitcher->sea;
    const SeaPlace *position = &sea->position;
    const int number = stitcher->copy->mesh.vertex_count++;
    const float rise = rise_at(sea, newer, x, z), steep = 0.5F * position->depth / position->cell_size;
    const float shown = (float)sea->scene->domain.time_scale, speed = shown * position->speed_unit / (1 + rise);
    Vertex *vertex = &stitcher->copy->vertices[number];
    *vertex =
        (Vertex){{position->low[0] + ((float)x + 0.5F) * position->cell_size, position->depth * (1 + rise),
                  position->low[1] + ((float)z + 0.5F) * position->cell_size},
                 {steep * (rise_at(sea, newer, x - 1, z) - rise_at(sea, newer, x + 1, z)), 1,
                  steep * (rise_at(sea, newer, x, z - 1) - rise_at(sea, newer, x, z + 1))},
                 .on_solid = (float)(x <= 0 || z <= 0 || x >= sea->grid.cells[0] - 1 || z >= sea->grid.cells[1] - 1)};
    glm_vec3_normalize(vertex->normal);
    glm_vec3_copy((vec3){speed * rise_at(sea, newer + sea->grid.plane, x, z),
                         shown * position->depth * (rise - rise_at(sea, older, x, z)) / (float)sea->time_step,
                         speed * rise_at(sea, newer + 2 * sea->grid.plane, x, z)},
                  stitcher->copy->velocities[number]);
    return number;
}

static void add_triangle(MeshCopy *copy, int a, int b, int c)
{
    uint32_t *to = copy->triangles[copy->mesh.triangle_count++];
    to[0] = (uint32_t)a;
    to[1] = (uint32_t)b;
    to[2] = (uint32_t)c;
}

static void add_sea(Stitcher *stitcher, const float *newer, const float *older)
{
    const GridLines *across = &stitcher->lines[0], *along = &stitcher->lines[1];
    for (int j = 0; j < along->count; j++)
        for (int i = 0; i < across->count; i++) {
            int *number = &stitcher->numbers[j * across->count + i];
            const bool is_after_low = i > across->hole[0] && j > along->hole[0];
            *number = is_after_low && i < across->hole[1] && j < along->hole[1]
                          ? -1
                          : add_sea_vertex(stitcher, newer, older, i, j);
            if (!i || !j || (is_after_low && i <= across->hole[1] && j <= along->hole[1])) continue;
            add_triangle(stitcher->copy, number[-across->count - 1], number[-1], *number);
            add_triangle(stitcher->copy, number[-across->count - 1], *number, number[-across->count]);
        }
    int at[2] = {across->hole[0], along->hole[0]};
    for (int side = 0; side < 4; side++)
        for (; at[side % 2] != stitcher->lines[side % 2].hole[side < 2]; at[side % 2] += side < 2 ? 1 : -1)
            stitcher->rim[stitcher->rim_count++] = stitcher->numbers[at[1] * across->count + at[0]];
}

static int nearest_on_rim(const Stitcher *stitcher, int vertex)
{
    Vertex *vertices = stitcher->copy->vertices;
    int nearest = 0;
    float least = INFINITY;
    for (int i = 0; i < stitcher->rim_count; i++) {
        const float *a = vertices[vertex].position, *b = vertices[stitcher->rim[i]].position;
        const float squares = (a[0] - b[0]) * (a[0] - b[0]) + (a[2] - b[2]) * (a[2] - b[2]);
        if (squares < least) {
            least = squares;
            nearest = i;
        }
    }
    return nearest;
}

static bool reserve_triangles(Stitcher *stitcher, int more, Error *error)
{
    MeshCopy *copy = stitcher->copy;
    if (copy->mesh.triangle_count + more <= stitcher->triangle_capacity) return true;
    const int capacity = 2 * (copy->mesh.triangle_count + more);
    uint32_t(*grown)[3] = realloc(copy->triangles, (size_t)capacity * sizeof *grown);
    if (!grown) return OUT_OF_MEMORY(error);
    copy->triangles = grown;
    copy->mesh.triangles = (const uint32_t(*)[3])grown;
    stitcher->triangle_capacity = capacity;
    return true;
}

/* Joins an edge of the cut to the rim with a fan, in place of the triangle that was cut away. Each end finds its own
 * vertex on the rim, so that neighbouring edges meet whatever their order. */
static bool stitch_edge(Stitcher *stitcher, int from, int to, Error *error)
{
    const int count = stitcher->rim_count, end = nearest_on_rim(stitcher, from);
    int at = nearest_on_rim(stitcher, to);
    const int ahead = (end - at + count) % count, step = 2 * ahead < count ? 1 : count - 1;
    if (!reserve_triangles(stitcher, 1 + min_int(ahead, count - ahead), error)) return false;
    add_triangle(stitcher->copy, from, to, stitcher->rim[at]);
    for (; at != end; at = (at + step) % count)
        add_triangle(stitcher->copy, from, stitcher->rim[at], stitcher->rim[(at + step) % count]);
    return true;
}

/* Copies the part of the region's mesh that lies inside the cut, and stitches its border to the rim. `edges` has room
 * for one edge for each triangle. */
static bool add_region(Stitcher *stitcher, const Mesh *region, int (*edges)[2], Error *error)
{
    MeshCopy *copy = stitcher->copy;
    int *numbers = stitcher->numbers + stitcher->lines[0].count * stitcher->lines[1].count, count = 0;
    const double floor_height = REGION_FLOOR * scene_cell_size(stitcher->sea->scene);
    for (int i = 0; i < region->vertex_count; i++) {
        const float *at = region->vertices[i].position;
        const bool stays = at[0] > stitcher->cut[0][0] && at[0] < stitcher->cut[1][0] && at[2] > stitcher->cut[0][1] &&
                           at[2] < stitcher->cut[1][1] && at[1] > floor_height;
        if ((numbers[i] = stays ? copy->mesh.vertex_count++ : -1) < 0) continue;
        copy->vertices[numbers[i]] = region->vertices[i];
        if (region->velocities) memcpy(copy->velocities[numbers[i]], region->velocities[i], sizeof(vec3));
    }
    for (int i = 0; i < region->triangle_count; i++) {
        const int corners[3] = {numbers[region->triangles[i][0]], numbers[region->triangles[i][1]],
                                numbers[region->triangles[i][2]]};
        if (corners[0] >= 0 && corners[1] >= 0 && corners[2] >= 0)
            add_triangle(copy, corners[0], corners[1], corners[2]);
        for (int k = 0; k < 3; k++) {
            const int from = corners[(k + 1) % 3], to = corners[(k + 2) % 3];
            if (corners[k] < 0 && from >= 0 && to >= 0 &&
                copy->vertices[from].on_solid + copy->vertices[to].on_solid == 0 &&
                region->vertices[region->triangles[i][k]].position[1] > floor_height) {
                edges[count][0] = from;
                edges[count++][1] = to;
            }
        }
    }
    for (int i = 0; i < count && stitcher->rim_count; i++) {
        bool is_bare = false; /* it has lost both its triangles */
        for (int other = 0; other < count; other++)
            is_bare |= edges[other][0] == edges[i][1] && edges[other][1] == edges[i][0];
        if (!is_bare && !stitch_edge(stitcher, edges[i][0], edges[i][1], error)) return false;
    }
    return true;
}

bool sea_mesh(Sea *sea, const Mesh *region, MeshCopy *copy, Error *error)
{
    const Mesh inner = region ? *region : (Mesh){0};
    Stitcher stitcher = {sea, .copy = copy};
    sea_region_box(sea, stitcher.cut);
    for (int i = 0; i < 4; i++)
        stitcher.cut[i / 2][i % 2] += (i < 2 ? 1 : -1) * REGION_CUT * scene_cell_size(sea->scene);
    const int lines = sea->grid.cells[0] + sea->grid.cells[1] + 4;
    stitcher.rim = malloc(sizeof(int) * 2 * (size_t)lines);
    *copy = (MeshCopy){0};
    if (!stitcher.rim) return OUT_OF_MEMORY(error);
    for (int k = 0; k < 2; k++) choose_lines(&stitcher, k, inner.vertex_count > 0);
    const int crossings = stitcher.lines[0].count * stitcher.lines[1].count, vertices = crossings + inner.vertex_count;
    stitcher.triangle_capacity = 2 * crossings + inner.triangle_count + 8 * lines;
    stitcher.numbers = malloc(sizeof(int) * ((size_t)vertices + 2 * (size_t)inner.triangle_count));
    const float *newer = compute_map(sea->compute, sea->newer), *older = compute_map(sea->compute, sea->older);
    bool good = compute_check(sea->compute, error) && (stitcher.numbers || OUT_OF_MEMORY(error)) &&
                mesh_copy_make(copy, vertices, stitcher.triangle_capacity, false, error);
    if (good) {
        copy->mesh.vertex_count = copy->mesh.triangle_count = 0;
        copy->mesh.has_dye = inner.has_dye;
        add_sea(&stitcher, newer, older);
        good = add_region(&stitcher, &inner, (int(*)[2])(stitcher.numbers + vertices), error);
    }
    compute_unmap(sea->compute, sea->newer, newer);
    compute_unmap(sea->compute, sea->older, older);
    free(stitcher.numbers);
    free(stitcher.rim);
    return good;
}

#include "sim/surface/sea_mesh.h"

#include <stdlib.h>
#include <string.h>

enum { LINES_ALONE = 24, WIDENING = 6, HORIZON = 200 /* seas */ };

static const double cut_inside = 1.25; /* cells of the region; there the sea sets its height */

/* The sea's cells that get vertices, along x or z; those from `hole[0]` to `hole[1]` lie round the region. */
typedef struct {
    int *cells, count, hole[2];
} Lines;

typedef struct {
    Sea *sea;
    MeshCopy *copy;
    Lines lines[2];
    double cut[2][2];
    int *numbers; /* in the copy: of the lines' crossings, and then of the region's vertices; -1 for none */
    int *rim, rim_count;
} Sewing;

static void choose_lines(Sewing *sewing, int k, bool has_hole, bool for_eye)
{
    const Sea *sea = sewing->sea;
    Lines *lines = &sewing->lines[k];
    const int last = sea->grid.cells[k] - 1;
    const bool is_endless = for_eye && sea->settings->edges == EDGES_ABSORB;
    int hole[2];
    for (int side = 0; side < 2; side++)
        hole[side] = (int)clamp(
            floor((sewing->cut[side][k] - sea->position.low[k]) / sea->position.cell_size + side - 0.5), 0, last);
    if (is_endless) lines->cells[lines->count++] = -HORIZON * last;
    for (int cell = 0;;) {
        for (int side = 0; side < 2 && has_hole; side++)
            if (cell == hole[side]) lines->hole[side] = lines->count;
        lines->cells[lines->count++] = cell;
        if (cell == last) break;
        const int away = max_int(max_int(hole[0] - cell, cell - hole[1]), 0);
        cell = min_int(cell + 1 + (!for_eye ? 0 : has_hole ? away / WIDENING : last / LINES_ALONE), last);
    }
    if (is_endless) lines->cells[lines->count++] = HORIZON * last;
}

static float rise_at(const Sea *sea, const float *cells, int x, int z)
{
    const Grid *grid = &sea->grid;
    return cells[grid_index(grid, min_int(max_int(x, 0), grid->cells[0] - 1),
                            min_int(max_int(z, 0), grid->cells[1] - 1), 0)];
}

static int add_sea_vertex(Sewing *sewing, const float *newer, const float *older, int x, int z)
{
    const Sea *sea = sewing->sea;
    const SeaPlace *position = &sea->position;
    const int number = sewing->copy->mesh.vertex_count++;
    const float rise = rise_at(sea, newer, x, z), steep = 0.5F * position->depth / position->cell_size;
    const float shown = (float)sea->scene->domain.time_scale, speed = shown * position->speed_unit / (1 + rise);
    Vertex *vertex = &sewing->copy->vertices[number];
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
                  sewing->copy->velocities[number]);
    return number;
}

static void add_triangle(MeshCopy *copy, int a, int b, int c)
{
    uint32_t *to = copy->triangles[copy->mesh.triangle_count++];
    to[0] = (uint32_t)a, to[1] = (uint32_t)b, to[2] = (uint32_t)c;
}

static void add_sea(Sewing *sewing, const float *newer, const float *older)
{
    const Lines *across = &sewing->lines[0], *along = &sewing->lines[1];
    for (int j = 0; j < along->count; j++)
        for (int i = 0; i < across->count; i++) {
            int *number = &sewing->numbers[j * across->count + i];
            const bool is_after_low = i > across->hole[0] && j > along->hole[0];
            *number = is_after_low && i < across->hole[1] && j < along->hole[1]
                          ? -1
                          : add_sea_vertex(sewing, newer, older, across->cells[i], along->cells[j]);
            if (!i || !j || (is_after_low && i <= across->hole[1] && j <= along->hole[1])) continue;
            add_triangle(sewing->copy, number[-across->count - 1], number[-1], *number);
            add_triangle(sewing->copy, number[-across->count - 1], *number, number[-across->count]);
        }
    int at[2] = {across->hole[0], along->hole[0]};
    for (int side = 0; side < 4; side++)
        for (; at[side % 2] != sewing->lines[side % 2].hole[side < 2]; at[side % 2] += side < 2 ? 1 : -1)
            sewing->rim[sewing->rim_count++] = sewing->numbers[at[1] * across->count + at[0]];
}

static int nearest_on_rim(const Sewing *sewing, int vertex)
{
    Vertex *vertices = sewing->copy->vertices;
    int nearest = 0;
    float least = INFINITY;
    for (int i = 0; i < sewing->rim_count; i++) {
        const float *a = vertices[vertex].position, *b = vertices[sewing->rim[i]].position;
        const float squares = (a[0] - b[0]) * (a[0] - b[0]) + (a[2] - b[2]) * (a[2] - b[2]);
        if (squares < least) least = squares, nearest = i;
    }
    return nearest;
}

/* Stands in for the triangle that was cut away from this edge. Each end finds its own place on the rim, so that
 * neighbouring edges meet whatever their order. */
static void sew_edge(Sewing *sewing, int from, int to, int room)
{
    const int count = sewing->rim_count, end = nearest_on_rim(sewing, from);
    int at = nearest_on_rim(sewing, to);
    const int ahead = (end - at + count) % count, step = 2 * ahead < count ? 1 : count - 1;
    if (sewing->copy->mesh.triangle_count + 1 + min_int(ahead, count - ahead) > room) return;
    add_triangle(sewing->copy, from, to, sewing->rim[at]);
    for (; at != end; at = (at + step) % count)
        add_triangle(sewing->copy, from, sewing->rim[at], sewing->rim[(at + step) % count]);
}

/* `edges` has room for two numbers for each triangle. */
static void add_region(Sewing *sewing, const Mesh *region, int (*edges)[2], int room)
{
    MeshCopy *copy = sewing->copy;
    int *numbers = sewing->numbers + sewing->lines[0].count * sewing->lines[1].count, count = 0;
    const double floor_height = 0.25 * scene_cell_size(sewing->sea->scene);
    for (int i = 0; i < region->vertex_count; i++) {
        const float *at = region->vertices[i].position;
        const bool stays = at[0] > sewing->cut[0][0] && at[0] < sewing->cut[1][0] && at[2] > sewing->cut[0][1] &&
                           at[2] < sewing->cut[1][1] && at[1] > floor_height;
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
                region->vertices[region->triangles[i][k]].position[1] > floor_height)
                edges[count][0] = from, edges[count++][1] = to;
        }
    }
    for (int i = 0; i < count && sewing->rim_count; i++) {
        bool is_bare = false; /* it has lost both its triangles */
        for (int other = 0; other < count; other++)
            is_bare |= edges[other][0] == edges[i][1] && edges[other][1] == edges[i][0];
        if (!is_bare) sew_edge(sewing, edges[i][0], edges[i][1], room);
    }
}

bool sea_mesh(Sea *sea, const Mesh *region, bool for_eye, MeshCopy *copy, Error *error)
{
    const Mesh inner = region ? *region : (Mesh){0};
    Sewing sewing = {sea, .copy = copy};
    region_box(sea, sewing.cut);
    for (int i = 0; i < 4; i++) sewing.cut[i / 2][i % 2] += (i < 2 ? 1 : -1) * cut_inside * scene_cell_size(sea->scene);
    const int lines = sea->grid.cells[0] + sea->grid.cells[1] + 4;
    int *cells = malloc(sizeof(int) * 3 * (size_t)lines);
    *copy = (MeshCopy){0};
    if (!cells) return OUT_OF_MEMORY(error);
    for (int k = 0; k < 2; k++) {
        sewing.lines[k].cells = cells + k * (sea->grid.cells[0] + 2);
        choose_lines(&sewing, k, inner.vertex_count > 0, for_eye);
    }
    sewing.rim = cells + lines;
    const int crossings = sewing.lines[0].count * sewing.lines[1].count, vertices = crossings + inner.vertex_count;
    const int room = 2 * crossings + inner.triangle_count + 8 * lines;
    sewing.numbers = malloc(sizeof(int) * ((size_t)vertices + 2 * (size_t)inner.triangle_count));
    const float *newer = compute_map(sea->compute, sea->newer), *older = compute_map(sea->compute, sea->older);
    const bool good = compute_check(sea->compute, error) && (sewing.numbers || OUT_OF_MEMORY(error)) &&
                      mesh_copy_make(copy, vertices, room, false, error);
    if (good) {
        copy->mesh.vertex_count = copy->mesh.triangle_count = 0;
        copy->mesh.has_dye = inner.has_dye;
        add_sea(&sewing, newer, older);
        add_region(&sewing, &inner, (int(*)[2])(sewing.numbers + vertices), room);
    }
    compute_unmap(sea->compute, sea->newer, newer);
    compute_unmap(sea->compute, sea->older, older);
    free(sewing.numbers);
    free(cells);
    return good;
}

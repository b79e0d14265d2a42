/* Mesh repair: turns a triangle soup into consistently oriented surfaces that have an inside. The steps are vertex
 * welding, removal of duplicate and degenerate triangles, orientation, and hole filling. */
#include "sim/meshes/repair.h"
#include "core/base/assert.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

static const double weld_tolerance = 1e-6; /* a fraction of the bounding box's diagonal */

/* Stands for a vertex, an edge or a triangle. Sorting by the key brings equal ones together. */
typedef struct {
    int key[4], index;
} SortRecord;

typedef struct {
    Model *model;
    vec3 *positions;
    SortRecord *records;
    int *roots, *loop_roots; /* two union-find forests; some steps borrow them as scratch space */
    double (*sums)[2];       /* see sum_hole_areas */
} MeshRepair;

static int by_key(const void *first, const void *second)
{
    const SortRecord *a = first, *b = second;
    for (int i = 0; i < 4; i++)
        if (a->key[i] != b->key[i]) return a->key[i] < b->key[i] ? -1 : 1;
    return a->index - b->index;
}

static bool same_key(const SortRecord *a, const SortRecord *b)
{
    return memcmp(a->key, b->key, sizeof a->key) == 0;
}

static void make_sets(int *roots, int count)
{
    for (int i = 0; i < count; i++) roots[i] = i;
}

static int find_root(int *roots, int item)
{
    while (roots[item] != item) item = roots[item] = roots[roots[item]];
    return item;
}

static void unite(int *roots, int a, int b)
{
    a = find_root(roots, a);
    b = find_root(roots, b);
    roots[max_int(a, b)] = min_int(a, b);
}

/* Merges the vertices of one group that round to the same position, and drops those that no triangle uses. */
static void weld(MeshRepair *repair)
{
    Model *model = repair->model;
    int *numbers = repair->roots, count = 0, kept = 0;
    vec3 box[2] = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    memset(numbers, 0, (size_t)model->vertex_count * sizeof *numbers);
    for (int i = 0; i < 3 * model->triangle_count; i++) numbers[model->triangles[i / 3].corners[i % 3]] = 1;
    for (int i = 0; i < model->vertex_count; i++) {
        if (numbers[i]) glm_vec3_minv(box[0], repair->positions[i], box[0]);
        if (numbers[i]) glm_vec3_maxv(box[1], repair->positions[i], box[1]);
    }
    const double spacing = fmax(weld_tolerance * glm_vec3_distance(box[0], box[1]), 1e-30);
    for (int i = 0; i < model->vertex_count; i++) {
        if (!numbers[i]) continue;
        SortRecord *record = &repair->records[count++];
        *record = (SortRecord){.key[3] = model->vertices[i].group, i};
        for (int axis = 0; axis < 3; axis++)
            record->key[axis] =
                (int)clamp(round((repair->positions[i][axis] - box[0][axis]) / spacing), 0, 2 / weld_tolerance);
    }
    qsort(repair->records, (size_t)count, sizeof(SortRecord), by_key);
    int *twins = repair->loop_roots;
    for (const SortRecord *record = repair->records; record < repair->records + count; record++)
        twins[record->index] =
            record > repair->records && same_key(record, record - 1) ? twins[record[-1].index] : record->index;
    for (int i = 0; i < model->vertex_count; i++) {
        if (!numbers[i]) continue;
        numbers[i] = twins[i] == i ? kept : numbers[twins[i]];
        if (twins[i] != i) continue;
        glm_vec3_copy(repair->positions[i], repair->positions[kept]);
        model->vertices[kept++] = model->vertices[i];
    }
    for (int i = 0; i < 3 * model->triangle_count; i++)
        model->triangles[i / 3].corners[i % 3] = numbers[model->triangles[i / 3].corners[i % 3]];
    model->vertex_count = model->first_cap_vertex = kept;
}

/* Removes degenerate triangles and duplicates, such as those of a two-sided surface. */
static void remove_duplicates(MeshRepair *repair)
{
    Model *model = repair->model;
    for (int i = 0; i < model->triangle_count; i++) {
        const int *at = model->triangles[i].corners;
        const int low = min_int(min_int(at[0], at[1]), at[2]), high = max_int(max_int(at[0], at[1]), at[2]);
        repair->records[i] = (SortRecord){{low, at[0] + at[1] + at[2] - low - high, high}, i};
    }
    qsort(repair->records, (size_t)model->triangle_count, sizeof(SortRecord), by_key);
    for (int i = 0; i < model->triangle_count; i++) {
        const SortRecord *record = &repair->records[i];
        if (record->key[0] == record->key[1] || record->key[1] == record->key[2] || (i && same_key(record, record - 1)))
            model->triangles[record->index].corners[0] = -1;
    }
    int kept = 0;
    for (int i = 0; i < model->triangle_count; i++)
        if (model->triangles[i].corners[0] >= 0) model->triangles[kept++] = model->triangles[i];
    model->triangle_count = kept;
}

/* Lists the half-edges, sorted so that those of one edge are adjacent. An entry's index is twice its triangle's,
 * plus 1 if the half-edge runs from the higher vertex to the lower. */
static int list_half_edges(MeshRepair *repair)
{
    const int count = 3 * repair->model->triangle_count;
    for (int i = 0; i < count; i++) {
        const int *at = repair->model->triangles[i / 3].corners, from = at[i % 3], to = at[(i + 1) % 3];
        repair->records[i] = (SortRecord){{min_int(from, to), max_int(from, to)}, i / 3 * 2 + (from > to)};
    }
    qsort(repair->records, (size_t)count, sizeof(SortRecord), by_key);
    return count;
}

static int run_length(const SortRecord *record, const SortRecord *end)
{
    int length = 1;
    while (record + length < end && same_key(record, record + length)) length++;
    return length;
}

/* Makes the winding consistent across manifold edges. Each triangle is in the union-find twice, as it is and
 * flipped, and neighbours join the versions that agree. In each patch, the minority is flipped. */
static void orient(MeshRepair *repair)
{
    Model *model = repair->model;
    int *roots = repair->roots, *votes = repair->loop_roots;
    make_sets(roots, 2 * model->triangle_count);
    const SortRecord *end = repair->records + list_half_edges(repair);
    for (const SortRecord *edge = repair->records; edge < end; edge += run_length(edge, end)) {
        if (run_length(edge, end) != 2 || find_root(roots, edge[0].index) == find_root(roots, edge[1].index)) continue;
        unite(roots, edge[0].index, edge[1].index ^ 1);
        unite(roots, edge[0].index ^ 1, edge[1].index);
    }
    memset(votes, 0, 2 * (size_t)model->triangle_count * sizeof *votes);
    for (int i = 0; i < model->triangle_count; i++) votes[find_root(roots, 2 * i)]++;
    for (int i = 0; i < model->triangle_count; i++) {
        const int as_is = find_root(roots, 2 * i), flipped = find_root(roots, 2 * i + 1);
        int *at = model->triangles[i].corners;
        const int first = at[0];
        if (votes[flipped] + (flipped < as_is) > votes[as_is]) {
            at[0] = at[1];
            at[1] = first;
            if (!model->triangles[i].is_painted) model->triangles[i].is_flipped = true;
        }
    }
}

/* Lists the boundary edges, which are the half-edges that no opposite one cancels. An entry's key is the root of its
 * boundary loop, its end and its start, so the list is sorted by loop. */
static int list_boundary_edges(MeshRepair *repair)
{
    make_sets(repair->loop_roots, repair->model->vertex_count);
    const SortRecord *end = repair->records + list_half_edges(repair);
    int count = 0;
    for (const SortRecord *edge = repair->records; edge < end;) {
        const int length = run_length(edge, end), low = edge->key[0], high = edge->key[1];
        int rising = 0;
        for (int i = 0; i < length; i++) rising += edge++->index & 1 ? -1 : 1;
        if (rising) unite(repair->loop_roots, low, high);
        for (int i = 0; i < abs(rising); i++)
            repair->records[count++] = (SortRecord){{0, rising > 0 ? high : low, rising > 0 ? low : high}, 0};
    }
    for (int i = 0; i < count; i++)
        repair->records[i].key[0] = find_root(repair->loop_roots, repair->records[i].key[1]);
    qsort(repair->records, (size_t)count, sizeof(SortRecord), by_key);
    return count;
}

/* For the root of each connected component, `sums` gets twice the area of its holes, and then twice its own. */
static void sum_hole_areas(MeshRepair *repair, int boundary_count)
{
    const Model *model = repair->model;
    make_sets(repair->roots, model->vertex_count);
    for (int i = 0; i < 2 * model->triangle_count; i++)
        unite(repair->roots, model->triangles[i / 2].corners[2], model->triangles[i / 2].corners[i % 2]);
    vec3 normal, hole = {0};
    for (const Triangle *triangle = model->triangles; triangle < model->triangles + model->triangle_count; triangle++) {
        triangle_normal(repair->positions, triangle, normal);
        repair->sums[find_root(repair->roots, triangle->corners[0])][1] += glm_vec3_norm(normal);
    }
    for (int i = 0; i < boundary_count; i++) {
        const int *key = repair->records[i].key;
        triangle_normal(repair->positions, &(Triangle){.corners = {key[0], key[1], key[2]}}, normal);
        glm_vec3_add(hole, normal, hole);
        if (i + 1 < boundary_count && repair->records[i + 1].key[0] == key[0]) continue;
        repair->sums[find_root(repair->roots, key[0])][0] += glm_vec3_norm(hole);
        glm_vec3_zero(hole);
    }
}

static bool is_closed(MeshRepair *repair, int vertex, double max_hole_fraction)
{
    const double *sums = repair->sums[find_root(repair->roots, vertex)];
    /* A hole as large as its component means a flat sheet, which is never closed. */
    return sums[0] <= fmin(max_hole_fraction, 0.999) * sums[1] && max_hole_fraction >= 0;
}

/* Moves the triangles of open components to the front, and closes each hole of the others with a triangle fan, a
 * cap. model_pose places the fan's centre. */
static void fill_holes(MeshRepair *repair, double max_hole_fraction)
{
    Model *model = repair->model;
    const int boundary_count = list_boundary_edges(repair);
    sum_hole_areas(repair, boundary_count);
    for (int i = 0; i < model->triangle_count; i++) {
        const Triangle triangle = model->triangles[i];
        if (is_closed(repair, triangle.corners[0], max_hole_fraction)) continue;
        model->triangles[i] = model->triangles[model->first_closed];
        model->triangles[model->first_closed++] = triangle;
    }
    model->first_lid = model->triangle_count;
    for (int i = 0; i < boundary_count; i++) {
        const int *key = repair->records[i].key;
        if (!is_closed(repair, key[0], max_hole_fraction)) continue;
        if (!i || repair->records[i - 1].key[0] != key[0]) model_add_vertex(model, (ModelVertex){0});
        model_add_triangle(model, (Triangle){.corners = {key[1], key[2], model->vertex_count - 1}});
    }
}

bool model_repair(Model *model, double max_hole_fraction, Error *error)
{
    ASSERT(model->triangle_count > 0 && model->first_closed == 0);
    const size_t vertices = (size_t)model->vertex_count, most = vertices + 3 * (size_t)model->triangle_count;
    MeshRepair repair = {model,
                         calloc(vertices, sizeof(vec3)),
                         calloc(most, sizeof(SortRecord)),
                         calloc(most, sizeof(int)),
                         calloc(most, sizeof(int)),
                         calloc(vertices, sizeof *repair.sums)};
    const bool good = repair.positions && repair.records && repair.roots && repair.loop_roots && repair.sums;
    if (good) {
        model->first_lid = model->triangle_count;
        model->first_cap_vertex = model->vertex_count;
        model_pose(model, 0, repair.positions, NULL);
        weld(&repair);
        remove_duplicates(&repair);
        orient(&repair);
        fill_holes(&repair, max_hole_fraction);
    }
    free(repair.positions);
    free(repair.records);
    free(repair.roots);
    free(repair.loop_roots);
    free(repair.sums);
    return (good && !model->is_short_of_memory) || OUT_OF_MEMORY(error);
}

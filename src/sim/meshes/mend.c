/* From triangles as people save them to surfaces that have an inside. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/meshes/making.h"

static const double weld_share = 1e-6; /* of the model's size */

/* Things to sort by up to four numbers. */
typedef struct {
    int key[4], index;
} Entry;

typedef struct {
    Model *model;
    vec3 *positions;
    Entry *entries;
    int *roots, *rim_roots; /* of sets that have been joined */
    double (*sums)[2];
} Mending;

static int by_key(const void *first, const void *second)
{
    const Entry *a = first, *b = second;
    for (int i = 0; i < 4; i++)
        if (a->key[i] != b->key[i]) return a->key[i] < b->key[i] ? -1 : 1;
    return a->index - b->index;
}

static bool same_key(const Entry *a, const Entry *b)
{
    return memcmp(a->key, b->key, sizeof a->key) == 0;
}

static void start_sets(int *roots, int count)
{
    for (int i = 0; i < count; i++) roots[i] = i;
}

static int root_of(int *roots, int item)
{
    while (roots[item] != item) item = roots[item] = roots[roots[item]];
    return item;
}

static void join(int *roots, int a, int b)
{
    a = root_of(roots, a), b = root_of(roots, b);
    roots[max_int(a, b)] = min_int(a, b);
}

/* Also drops the vertices that no triangle uses. */
static void weld(Mending *mending)
{
    Model *model = mending->model;
    int *numbers = mending->roots, count = 0, kept = 0;
    vec3 box[2] = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    memset(numbers, 0, (size_t)model->vertex_count * sizeof *numbers);
    for (int i = 0; i < 3 * model->triangle_count; i++) numbers[model->triangles[i / 3].corners[i % 3]] = 1;
    for (int i = 0; i < model->vertex_count; i++) {
        if (numbers[i]) glm_vec3_minv(box[0], mending->positions[i], box[0]);
        if (numbers[i]) glm_vec3_maxv(box[1], mending->positions[i], box[1]);
    }
    const double grain = fmax(weld_share * glm_vec3_distance(box[0], box[1]), 1e-30);
    for (int i = 0; i < model->vertex_count; i++) {
        if (!numbers[i]) continue;
        Entry *entry = &mending->entries[count++];
        *entry = (Entry){.key[3] = model->vertices[i].group, i};
        for (int axis = 0; axis < 3; axis++)
            entry->key[axis] =
                (int)clamp(round((mending->positions[i][axis] - box[0][axis]) / grain), 0, 2 / weld_share);
    }
    qsort(mending->entries, (size_t)count, sizeof(Entry), by_key);
    int *twins = mending->rim_roots;
    for (const Entry *entry = mending->entries; entry < mending->entries + count; entry++)
        twins[entry->index] =
            entry > mending->entries && same_key(entry, entry - 1) ? twins[entry[-1].index] : entry->index;
    for (int i = 0; i < model->vertex_count; i++) {
        if (!numbers[i]) continue;
        numbers[i] = twins[i] == i ? kept : numbers[twins[i]];
        if (twins[i] != i) continue;
        glm_vec3_copy(mending->positions[i], mending->positions[kept]);
        model->vertices[kept++] = model->vertices[i];
    }
    for (int i = 0; i < 3 * model->triangle_count; i++)
        model->triangles[i / 3].corners[i % 3] = numbers[model->triangles[i / 3].corners[i % 3]];
    model->vertex_count = model->first_lid_vertex = kept;
}

/* A two-sided surface lists each triangle twice. */
static void drop_repeats(Mending *mending)
{
    Model *model = mending->model;
    for (int i = 0; i < model->triangle_count; i++) {
        const int *at = model->triangles[i].corners;
        const int low = min_int(min_int(at[0], at[1]), at[2]), high = max_int(max_int(at[0], at[1]), at[2]);
        mending->entries[i] = (Entry){{low, at[0] + at[1] + at[2] - low - high, high}, i};
    }
    qsort(mending->entries, (size_t)model->triangle_count, sizeof(Entry), by_key);
    for (int i = 0; i < model->triangle_count; i++) {
        const Entry *entry = &mending->entries[i];
        if (entry->key[0] == entry->key[1] || entry->key[1] == entry->key[2] || (i && same_key(entry, entry - 1)))
            model->triangles[entry->index].corners[0] = -1;
    }
    int kept = 0;
    for (int i = 0; i < model->triangle_count; i++)
        if (model->triangles[i].corners[0] >= 0) model->triangles[kept++] = model->triangles[i];
    model->triangle_count = kept;
}

/* An entry's index is twice its triangle's, plus 1 if that runs from the higher vertex to the lower. */
static int list_edges(Mending *mending)
{
    const int count = 3 * mending->model->triangle_count;
    for (int i = 0; i < count; i++) {
        const int *at = mending->model->triangles[i / 3].corners, from = at[i % 3], to = at[(i + 1) % 3];
        mending->entries[i] = (Entry){{min_int(from, to), max_int(from, to)}, i / 3 * 2 + (from > to)};
    }
    qsort(mending->entries, (size_t)count, sizeof(Entry), by_key);
    return count;
}

static int run_length(const Entry *entry, const Entry *end)
{
    int length = 1;
    while (entry + length < end && same_key(entry, entry + length)) length++;
    return length;
}

/* Each triangle stands in the sets twice, as it is and flipped. Of each patch, the lesser part is flipped. */
static void orient(Mending *mending)
{
    Model *model = mending->model;
    int *roots = mending->roots, *votes = mending->rim_roots;
    start_sets(roots, 2 * model->triangle_count);
    const Entry *end = mending->entries + list_edges(mending);
    for (const Entry *edge = mending->entries; edge < end; edge += run_length(edge, end)) {
        if (run_length(edge, end) != 2 || root_of(roots, edge[0].index) == root_of(roots, edge[1].index)) continue;
        join(roots, edge[0].index, edge[1].index ^ 1);
        join(roots, edge[0].index ^ 1, edge[1].index);
    }
    memset(votes, 0, 2 * (size_t)model->triangle_count * sizeof *votes);
    for (int i = 0; i < model->triangle_count; i++) votes[root_of(roots, 2 * i)]++;
    for (int i = 0; i < model->triangle_count; i++) {
        const int as_is = root_of(roots, 2 * i), flipped = root_of(roots, 2 * i + 1);
        int *at = model->triangles[i].corners;
        const int first = at[0];
        if (votes[flipped] + (flipped < as_is) > votes[as_is]) at[0] = at[1], at[1] = first;
    }
}

/* Keeps the edges that do not cancel, each as its rim's root, its end and its start; so sorted by rim. */
static int list_rims(Mending *mending)
{
    start_sets(mending->rim_roots, mending->model->vertex_count);
    const Entry *end = mending->entries + list_edges(mending);
    int count = 0;
    for (const Entry *edge = mending->entries; edge < end;) {
        const int length = run_length(edge, end), low = edge->key[0], high = edge->key[1];
        int rising = 0;
        for (int i = 0; i < length; i++) rising += edge++->index & 1 ? -1 : 1;
        if (rising) join(mending->rim_roots, low, high);
        for (int i = 0; i < abs(rising); i++)
            mending->entries[count++] = (Entry){{0, rising > 0 ? high : low, rising > 0 ? low : high}, 0};
    }
    for (int i = 0; i < count; i++)
        mending->entries[i].key[0] = root_of(mending->rim_roots, mending->entries[i].key[1]);
    qsort(mending->entries, (size_t)count, sizeof(Entry), by_key);
    return count;
}

/* For the root of each piece, `sums` gets the area of its holes and then its own. */
static void weigh_holes(Mending *mending, int rim_count)
{
    const Model *model = mending->model;
    start_sets(mending->roots, model->vertex_count);
    for (int i = 0; i < 2 * model->triangle_count; i++)
        join(mending->roots, model->triangles[i / 2].corners[2], model->triangles[i / 2].corners[i % 2]);
    vec3 normal, hole = {0};
    for (const Triangle *triangle = model->triangles; triangle < model->triangles + model->triangle_count; triangle++) {
        triangle_normal(mending->positions, triangle, normal);
        mending->sums[root_of(mending->roots, triangle->corners[0])][1] += glm_vec3_norm(normal);
    }
    for (int i = 0; i < rim_count; i++) {
        const int *key = mending->entries[i].key;
        triangle_normal(mending->positions, &(Triangle){.corners = {key[0], key[1], key[2]}}, normal);
        glm_vec3_add(hole, normal, hole);
        if (i + 1 < rim_count && mending->entries[i + 1].key[0] == key[0]) continue;
        mending->sums[root_of(mending->roots, key[0])][0] += glm_vec3_norm(hole);
        glm_vec3_zero(hole);
    }
}

static bool is_closed(Mending *mending, int vertex, double widest)
{
    const double *sums = mending->sums[root_of(mending->roots, vertex)];
    /* A hole as large as the piece is the piece: a flat sheet. */
    return sums[0] <= fmin(widest, 0.999) * sums[1] && widest >= 0;
}

static void add_lids(Mending *mending, double widest)
{
    Model *model = mending->model;
    const int rim_count = list_rims(mending);
    weigh_holes(mending, rim_count);
    for (int i = 0; i < model->triangle_count; i++) {
        const Triangle triangle = model->triangles[i];
        if (is_closed(mending, triangle.corners[0], widest)) continue;
        model->triangles[i] = model->triangles[model->first_closed];
        model->triangles[model->first_closed++] = triangle;
    }
    model->first_lid = model->triangle_count;
    for (int i = 0; i < rim_count; i++) {
        const int *key = mending->entries[i].key;
        if (!is_closed(mending, key[0], widest)) continue;
        if (!i || mending->entries[i - 1].key[0] != key[0]) model_add_vertex(model, (ModelVertex){0});
        model_add_triangle(model, (Triangle){.corners = {key[1], key[2], model->vertex_count - 1}});
    }
}

bool model_mend(Model *model, double widest, Error *error)
{
    const size_t vertices = (size_t)model->vertex_count, most = vertices + 3 * (size_t)model->triangle_count;
    Mending mending = {model,
                       calloc(vertices, sizeof(vec3)),
                       calloc(most, sizeof(Entry)),
                       calloc(most, sizeof(int)),
                       calloc(most, sizeof(int)),
                       calloc(vertices, sizeof *mending.sums)};
    const bool good = mending.positions && mending.entries && mending.roots && mending.rim_roots && mending.sums;
    if (good) {
        model->first_lid = model->triangle_count;
        model->first_lid_vertex = model->vertex_count;
        model_pose(model, 0, mending.positions, NULL);
        weld(&mending);
        drop_repeats(&mending);
        orient(&mending);
        add_lids(&mending, widest);
    }
    free(mending.positions);
    free(mending.entries);
    free(mending.roots);
    free(mending.rim_roots);
    free(mending.sums);
    return (good && !model->is_short_of_memory) || OUT_OF_MEMORY(error);
}

/* Three steps: exact point-to-triangle distances in a narrow band; the sign, from the winding number along columns
 * in z; and a distance transform for the texels beyond the band. */
#include "sim/shapes/voxelise.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "sim/shapes/distance_transform.h"

/* In texels: the depth at which a part counts as thick; how far a right-angled corner can be from that depth; and half
 * the thickness of a widened fin. */
static const float core_depth = 1.2F, corner_reach = 4.5F, fin_radius = 1.8F;

/* A triangle, prepared for distance queries. `low` and `high` bound the texels near it. */
typedef struct {
    vec3 corners[3], edges[3], inward[3], normal; /* the normal is a unit vector, or zero */
    float per_length_squared[3];
    int low[3], high[3];
} Facet;

typedef struct {
    float *squares;      /* the squared distance to the nearest triangle, clamped to the band */
    float *far_squares;  /* the squared distance to the nearest texel just outside the surface */
    int *winding;        /* 0 outside */
    size_t layer, count; /* texels in one layer, and in all */
} VoxelScratch;

static Facet facet_of(const VoxelGrid *grid, int index, float margin)
{
    const Triangle *triangle = &grid->model->triangles[index];
    Facet facet;
    for (int k = 0; k < 3; k++) glm_vec3_copy(grid->positions[triangle->corners[k]], facet.corners[k]);
    triangle_normal(grid->positions, triangle, facet.normal);
    if (glm_vec3_norm2(facet.normal) < 1e-10F) glm_vec3_zero(facet.normal);
    glm_vec3_normalize(facet.normal);
    for (int k = 0; k < 3; k++) {
        glm_vec3_sub(facet.corners[(k + 1) % 3], facet.corners[k], facet.edges[k]);
        glm_vec3_cross(facet.normal, facet.edges[k], facet.inward[k]);
        facet.per_length_squared[k] = 1 / (glm_vec3_norm2(facet.edges[k]) + 1e-20F);
        const vec3 along = {facet.corners[0][k], facet.corners[1][k], facet.corners[2][k]};
        facet.low[k] = max_int((int)ceilf(glm_vec3_min((float *)along) - margin), 0);
        facet.high[k] = min_int((int)floorf(glm_vec3_max((float *)along) + margin), grid->sides[k] - 1);
    }
    return facet;
}

/* The squared distance from a point to the facet. `height` is the point's distance from the facet's plane. */
static float squared_distance(Facet *facet, vec3 point, float height)
{
    float least = INFINITY;
    for (int k = 0; k < 3; k++) {
        vec3 from_corner;
        glm_vec3_sub(point, facet->corners[k], from_corner);
        if (glm_vec3_dot(from_corner, facet->inward[k]) > 0) continue;
        glm_vec3_muladds(facet->edges[k],
                         -glm_clamp_zo(glm_vec3_dot(from_corner, facet->edges[k]) * facet->per_length_squared[k]),
                         from_corner);
        least = glm_min(least, glm_vec3_norm2(from_corner));
    }
    return least < INFINITY ? least : height * height;
}

static void write_narrow_band(const VoxelGrid *grid, int index, VoxelScratch *scratch)
{
    Facet facet = facet_of(grid, index, grid->band);
    const float offset = glm_vec3_dot(facet.normal, facet.corners[0]);
    vec3 middle;
    glm_vec3_center(facet.corners[0], facet.corners[1], middle);
    const float radius =
        glm_max(glm_vec3_distance(middle, facet.corners[0]), glm_vec3_distance(middle, facet.corners[2]));
    const float reach = (radius + grid->band) * (radius + grid->band);
    for (int z = facet.low[2]; z <= facet.high[2]; z++)
        for (int y = facet.low[1]; y <= facet.high[1]; y++) {
            const size_t row = (size_t)z * scratch->layer + (size_t)y * (size_t)grid->sides[0];
            for (int x = facet.low[0]; x <= facet.high[0]; x++) {
                vec3 point = {(float)x, (float)y, (float)z};
                const float height = glm_vec3_dot(facet.normal, point) - offset;
                if (height * height >= scratch->squares[row + x] || glm_vec3_distance2(point, middle) > reach) continue;
                const float square = squared_distance(&facet, point, height);
                scratch->squares[row + x] = glm_min(square, scratch->squares[row + x]);
            }
        }
}

/* The edge function (Pineda 1988): twice the signed area of an edge and a point, seen along z. The edge's other
 * triangle gets exactly the opposite value, and zero is never returned, so a closed mesh has no cracks. */
static double edge_function(const float from[3], const float to[3], int x, int y)
{
    const bool is_reversed = from[0] != to[0] ? from[0] > to[0] : from[1] > to[1];
    const float *a = is_reversed ? to : from, *b = is_reversed ? from : to;
    const double area = ((double)b[0] - a[0]) * (y - (double)a[1]) - ((double)b[1] - a[1]) * (x - (double)a[0]);
    return (area == 0 ? 1e-30 : area) * (is_reversed ? -1 : 1);
}

/* Adds ±1 where each column along z crosses the triangle. The prefix sum along the column is the winding number. */
static void add_crossings(const VoxelGrid *grid, int index, VoxelScratch *scratch)
{
    const Facet facet = facet_of(grid, index, 0);
    for (int y = facet.low[1]; y <= facet.high[1]; y++)
        for (int x = facet.low[0]; x <= facet.high[0]; x++) {
            double sum = 0, depth = 0;
            int signs = 0;
            for (int k = 0; k < 3; k++) {
                const double area = edge_function(facet.corners[(k + 1) % 3], facet.corners[(k + 2) % 3], x, y);
                signs += area > 0 ? 1 : -1;
                sum += area;
                depth += area * facet.corners[k][2];
            }
            if (abs(signs) < 3 || ceil(depth / sum) >= grid->sides[2]) continue;
            const size_t z = (size_t)fmax(ceil(depth / sum), 0);
            scratch->winding[z * scratch->layer + (size_t)(y * grid->sides[0] + x)] +=
                grid->is_flattened ? 1 : signs / 3;
        }
}

static bool fill_planes(const VoxelGrid *grid, VoxelScratch *scratch, float *planes, Error *error)
{
    const Model *model = grid->model;
    const float far = grid->band * grid->band;
    for (size_t i = 0; i < scratch->count; i++) scratch->squares[i] = far;
    for (int i = 0; i < model->triangle_count; i++) {
        write_narrow_band(grid, i, scratch);
        if (i >= model->first_closed || grid->is_flattened) add_crossings(grid, i, scratch);
    }
    for (size_t i = 0; i < scratch->count; i++) {
        if (i >= scratch->layer) scratch->winding[i] += scratch->winding[i - scratch->layer];
        scratch->far_squares[i] = !scratch->winding[i] && scratch->squares[i] <= 1 ? 0 : UNREACHED;
    }
    if (!distance_transform(scratch->far_squares, grid->sides, error)) return false;
    const float widest = (float)(grid->sides[0] + grid->sides[1] + grid->sides[2]);
    for (size_t i = 0; i < scratch->count; i++) {
        const float exact = sqrtf(scratch->squares[i]), rough = glm_min(sqrtf(scratch->far_squares[i]), widest);
        /* Where pieces overlap, triangles run through the inside. So the depth also counts from the nearest outside
         * texel. */
        planes[i] = scratch->winding[i]         ? -glm_max(exact, rough - (grid->is_flattened ? 0.5F : 1))
                    : scratch->squares[i] < far ? exact
                                                : glm_max(exact, rough + 0.5F);
    }
    return true;
}

/* Whether a texel lies in the middle of a thin part, where the distance has a valley near zero. */
static bool is_on_thin_ridge(const VoxelGrid *grid, const float *planes, size_t texel)
{
    const float own = planes[texel];
    if (own > 0.6F || own <= -core_depth) return false;
    size_t stride = 1;
    for (int axis = 0; axis < 3; stride *= (size_t)grid->sides[axis++]) {
        const int at = (int)(texel / stride % (size_t)grid->sides[axis]);
        if (at == 0 || at == grid->sides[axis] - 1) continue;
        const float before = planes[texel - stride] - own, after = planes[texel + stride] - own;
        if (before >= 0 && after >= 0 && before + after > 0.3F) return true;
    }
    return false;
}

/* Adds a ball round each texel in the middle of a fin. A corner of a thick part has such a ridge too, so a fin is a
 * ridge that runs further from the thick core than a corner's does. It is then followed back to its root. */
static bool widen_fins(const VoxelGrid *grid, float *squares, size_t count, float *planes, Error *error)
{
    for (size_t i = 0; i < count; i++) squares[i] = planes[i] <= -core_depth ? 0 : UNREACHED;
    for (int round = 0; round < 2; round++) {
        if (!distance_transform(squares, grid->sides, error)) return false;
        bool has_fins = false;
        for (size_t i = 0; i < count; i++) {
            const bool is_far = squares[i] > corner_reach * corner_reach;
            const bool is_fin = is_far == (round == 0) && is_on_thin_ridge(grid, planes, i);
            squares[i] = is_fin ? 0 : UNREACHED;
            has_fins |= is_fin;
        }
        if (!has_fins) return true;
    }
    if (!distance_transform(squares, grid->sides, error)) return false;
    for (size_t i = 0; i < count; i++) planes[i] = glm_min(planes[i], sqrtf(squares[i]) - fin_radius);
    return true;
}

bool voxelise(const VoxelGrid *grid, float *planes, Error *error)
{
    ASSERT(grid->band > 0 && (!grid->is_flattened || grid->sides[2] == 1));
    const size_t layer = (size_t)grid->sides[0] * (size_t)grid->sides[1], count = layer * (size_t)grid->sides[2];
    VoxelScratch scratch = {calloc(count, sizeof(float)), calloc(count, sizeof(float)), calloc(count, sizeof(int)),
                            layer, count};
    const bool good = scratch.squares && scratch.far_squares && scratch.winding
                          ? fill_planes(grid, &scratch, planes, error) &&
                                (!grid->widens_fins || widen_fins(grid, scratch.squares, count, planes, error))
                          : OUT_OF_MEMORY(error);
    free(scratch.squares);
    free(scratch.far_squares);
    free(scratch.winding);
    return good;
}

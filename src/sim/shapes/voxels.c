#include "sim/shapes/voxels.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/shapes/distances.h"

typedef struct {
    vec3 corners[3], edges[3], inward[3], normal; /* the normal is a unit vector, or zero */
    float per_length_squared[3];
    int low[3], high[3];
} Facet;

typedef struct {
    float *squares, *spread;
    int *nearest, *winding;
    size_t layer, count;
} Scratch;

static Facet facet_of(const Voxels *voxels, int index, float margin)
{
    const Triangle *triangle = &voxels->model->triangles[index];
    Facet facet;
    for (int k = 0; k < 3; k++) glm_vec3_copy(voxels->positions[triangle->corners[k]], facet.corners[k]);
    triangle_normal(voxels->positions, triangle, facet.normal);
    if (glm_vec3_norm2(facet.normal) < 1e-10F) glm_vec3_zero(facet.normal);
    glm_vec3_normalize(facet.normal);
    for (int k = 0; k < 3; k++) {
        glm_vec3_sub(facet.corners[(k + 1) % 3], facet.corners[k], facet.edges[k]);
        glm_vec3_cross(facet.normal, facet.edges[k], facet.inward[k]);
        facet.per_length_squared[k] = 1 / (glm_vec3_norm2(facet.edges[k]) + 1e-20F);
        const vec3 along = {facet.corners[0][k], facet.corners[1][k], facet.corners[2][k]};
        facet.low[k] = max_int((int)ceilf(glm_vec3_min((float *)along) - margin), 0);
        facet.high[k] = min_int((int)floorf(glm_vec3_max((float *)along) + margin), voxels->sides[k] - 1);
    }
    return facet;
}

/* Squared, and given the height over the facet's plane. */
static float distance_to(Facet *facet, vec3 point, float height)
{
    float least = INFINITY;
    for (int k = 0; k < 3; k++) {
        vec3 away;
        glm_vec3_sub(point, facet->corners[k], away);
        if (glm_vec3_dot(away, facet->inward[k]) > 0) continue;
        glm_vec3_muladds(facet->edges[k],
                         -glm_clamp_zo(glm_vec3_dot(away, facet->edges[k]) * facet->per_length_squared[k]), away);
        least = glm_min(least, glm_vec3_norm2(away));
    }
    return least < INFINITY ? least : height * height;
}

static void measure_near(const Voxels *voxels, int index, Scratch *scratch)
{
    Facet facet = facet_of(voxels, index, voxels->band);
    const float offset = glm_vec3_dot(facet.normal, facet.corners[0]);
    vec3 middle;
    glm_vec3_center(facet.corners[0], facet.corners[1], middle);
    const float radius =
        glm_max(glm_vec3_distance(middle, facet.corners[0]), glm_vec3_distance(middle, facet.corners[2]));
    const float reach = (radius + voxels->band) * (radius + voxels->band);
    for (int z = facet.low[2]; z <= facet.high[2]; z++)
        for (int y = facet.low[1]; y <= facet.high[1]; y++) {
            const size_t row = (size_t)z * scratch->layer + (size_t)y * (size_t)voxels->sides[0];
            for (int x = facet.low[0]; x <= facet.high[0]; x++) {
                vec3 point = {(float)x, (float)y, (float)z};
                const float height = glm_vec3_dot(facet.normal, point) - offset;
                if (height * height >= scratch->squares[row + x] || glm_vec3_distance2(point, middle) > reach) continue;
                const float square = distance_to(&facet, point, height);
                if (square < scratch->squares[row + x])
                    scratch->squares[row + x] = square, scratch->nearest[row + x] = index;
            }
        }
}

/* Twice the area between an edge and a point, seen along z. The edge's other triangle gets exactly the opposite, and a
 * point on the edge goes to one of the two. */
static double side_of(const float from[3], const float to[3], int x, int y)
{
    const bool is_reversed = from[0] != to[0] ? from[0] > to[0] : from[1] > to[1];
    const float *a = is_reversed ? to : from, *b = is_reversed ? from : to;
    const double area = ((double)b[0] - a[0]) * (y - (double)a[1]) - ((double)b[1] - a[1]) * (x - (double)a[0]);
    return (area == 0 ? 1e-30 : area) * (is_reversed ? -1 : 1);
}

/* Marks where each column along z passes in or out. Summed, that is its winding number. */
static void cross_columns(const Voxels *voxels, int index, Scratch *scratch)
{
    const Facet facet = facet_of(voxels, index, 0);
    for (int y = facet.low[1]; y <= facet.high[1]; y++)
        for (int x = facet.low[0]; x <= facet.high[0]; x++) {
            double sum = 0, depth = 0;
            int signs = 0;
            for (int k = 0; k < 3; k++) {
                const double area = side_of(facet.corners[(k + 1) % 3], facet.corners[(k + 2) % 3], x, y);
                signs += area > 0 ? 1 : -1;
                sum += area;
                depth += area * facet.corners[k][2];
            }
            if (abs(signs) < 3 || ceil(depth / sum) >= voxels->sides[2]) continue;
            const size_t z = (size_t)fmax(ceil(depth / sum), 0);
            scratch->winding[z * scratch->layer + (size_t)(y * voxels->sides[0] + x)] +=
                voxels->is_flattened ? 1 : signs / 3;
        }
}

/* That of the triangle where the point lies over it. */
static void velocity_near(const Voxels *voxels, int index, vec3 point, vec3 velocity)
{
    const Triangle *triangle = &voxels->model->triangles[index];
    vec3 normal, away[3];
    triangle_normal(voxels->positions, triangle, normal);
    for (int k = 0; k < 3; k++) glm_vec3_sub(voxels->positions[triangle->corners[k]], point, away[k]);
    float sum = 0;
    glm_vec3_zero(velocity);
    for (int k = 0; k < 3; k++) {
        vec3 area;
        glm_vec3_cross(away[(k + 1) % 3], away[(k + 2) % 3], area);
        const float weight = glm_max(glm_vec3_dot(area, normal), 1e-12F);
        glm_vec3_muladds(voxels->velocities[triangle->corners[k]], weight, velocity);
        sum += weight;
    }
    glm_vec3_divs(velocity, sum, velocity);
}

/* Deep inside, a texel takes the velocity of the one before it. */
static void write_velocities(const Voxels *voxels, const Scratch *scratch, float *planes)
{
    const float far = voxels->band * voxels->band;
    vec3 velocity = {0};
    for (int z = 0, i = 0; z < voxels->sides[2]; z++)
        for (int y = 0; y < voxels->sides[1]; y++)
            for (int x = 0; x < voxels->sides[0]; x++, i++) {
                if (scratch->squares[i] < far)
                    velocity_near(voxels, scratch->nearest[i], (vec3){(float)x, (float)y, (float)z}, velocity);
                else if (!scratch->winding[i])
                    glm_vec3_zero(velocity);
                for (size_t k = 0; k < 3; k++) planes[(1 + k) * scratch->count + i] = velocity[k];
            }
}

static bool measure(const Voxels *voxels, Scratch *scratch, float *planes, Error *error)
{
    const Model *model = voxels->model;
    const float far = voxels->band * voxels->band;
    for (size_t i = 0; i < scratch->count; i++) scratch->squares[i] = far;
    for (int i = 0; i < model->triangle_count; i++) {
        measure_near(voxels, i, scratch);
        if (i >= model->first_closed || voxels->is_flattened) cross_columns(voxels, i, scratch);
    }
    for (size_t i = 0; i < scratch->count; i++) {
        if (i >= scratch->layer) scratch->winding[i] += scratch->winding[i - scratch->layer];
        scratch->spread[i] = !scratch->winding[i] && scratch->squares[i] <= 1 ? 0 : UNREACHED;
    }
    if (!distances_spread(scratch->spread, voxels->sides, error)) return false;
    const float widest = (float)(voxels->sides[0] + voxels->sides[1] + voxels->sides[2]);
    for (size_t i = 0; i < scratch->count; i++) {
        const float exact = sqrtf(scratch->squares[i]), rough = glm_min(sqrtf(scratch->spread[i]), widest);
        /* Triangles that cross the inside are no surface, so depth also counts from the nearest texel outside. */
        planes[i] = scratch->winding[i]         ? -glm_max(exact, rough - (voxels->is_flattened ? 0.5F : 1))
                    : scratch->squares[i] < far ? exact
                                                : glm_max(exact, rough + 0.5F);
    }
    if (voxels->velocities) write_velocities(voxels, scratch, planes);
    return true;
}

bool voxels_measure(const Voxels *voxels, float *planes, Error *error)
{
    const size_t layer = (size_t)voxels->sides[0] * (size_t)voxels->sides[1], count = layer * (size_t)voxels->sides[2];
    Scratch scratch = {calloc(count, sizeof(float)),
                       calloc(count, sizeof(float)),
                       calloc(count, sizeof(int)),
                       calloc(count, sizeof(int)),
                       layer,
                       count};
    const bool good = scratch.squares && scratch.spread && scratch.nearest && scratch.winding
                          ? measure(voxels, &scratch, planes, error)
                          : OUT_OF_MEMORY(error);
    free(scratch.squares);
    free(scratch.spread);
    free(scratch.nearest);
    free(scratch.winding);
    return good;
}

/* A rigid body's mass, centre of mass, inertia tensor, blocks and surface points, by sampling its shape. */
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/scene/shape.h"
#include "sim/bodies/bodies.h"

enum { SAMPLES_ALONG = 48, POINTS_ON_BOX = 500 };

float body_growth_share(const Shapes *shapes, const Part *part)
{
    return part->mesh[0] && mesh_sdf_is_thin(shapes_sdf(shapes, part)->mesh_sdf, shapes->scene, part) ? 0.7F : 0;
}

/* Returns the shape in body axes, with its pivot at the origin. */
static Shape upright_shape(const Shapes *shapes, int index)
{
    const Part *part = &shapes->scene->obstacles.at[index];
    Shape shape = shapes->obstacles[index], room = shapes_bounds(shapes, part), placed = shapes_find(shapes, part);
    glm_vec3_sub(placed.centre, room.centre, shape.centre);
    shape.angle = 0;
    return shape;
}

static void lattice_point(const Shape *shape, const int counts[3], int index, float inset, vec3 point)
{
    for (int axis = 0; axis < 3; index /= counts[axis++]) {
        const float fraction = ((float)(index % counts[axis]) + inset) / fmaxf((float)counts[axis] - 1 + 2 * inset, 1);
        point[axis] = counts[axis] == 1
                          ? 0
                          : shape->centre[axis] + (2 * fraction - 1) * (shape->half_sides[axis] + shape->radius);
    }
}

/* Turns each block's sums, of its samples' positions and of their count, into a centroid and a volume. */
static void finish_blocks(Body *body, double sums[BODY_BLOCKS][4], double sample_volume)
{
    memset(body->blocks, 0, sizeof body->blocks);
    for (int i = 0, kept = 0; i < BODY_BLOCKS; i++) {
        if (sums[i][3] == 0) continue;
        for (int axis = 0; axis < 3; axis++) body->blocks[kept][axis] = (float)(sums[i][axis] / sums[i][3]);
        body->blocks[kept++][3] = (float)(sums[i][3] * sample_volume);
    }
}

/* Integrates over the shape as the liquid sees it, so that a body of half the liquid's density floats half
 * submerged. The inertia tensor is tr(C) I - C, for the second moments C about the centre of mass, plus that of one
 * cell. */
static void integrate_mass(Body *body, const ShapeProbe *probe, const Part *part, float cell)
{
    const Shape *shape = &probe->shape;
    const int counts[3] = {SAMPLES_ALONG, SAMPLES_ALONG, probe->dimensions == 3 ? SAMPLES_ALONG : 1};
    double mass = 0, first[3] = {0}, second[3][3] = {0}, each = part->density, bottom = 0;
    double blocks[BODY_BLOCKS][4] = {0};
    const int blocks_along = probe->dimensions == 3 ? 8 : 16, block_samples = SAMPLES_ALONG / blocks_along;
    for (int axis = 0; axis < 3; axis++) {
        const float side = 2 * (shape->half_sides[axis] + shape->radius);
        if (counts[axis] > 1) each *= (double)side / counts[axis];
        body->block_sides[axis] = side / (float)blocks_along;
    }
    for (int i = 0; i < counts[0] * counts[1] * counts[2]; i++) {
        vec3 point;
        lattice_point(shape, counts, i, 0.5F, point);
        if (probe_distance(probe, point) > 0) continue;
        mass += each;
        bottom = fmin(bottom, point[1]);
        for (int k = 0; k < 9; k++) second[k / 3][k % 3] += each * point[k / 3] * point[k % 3];
        for (int axis = 0; axis < 3; axis++) first[axis] += each * point[axis];
        int block = 0;
        for (int axis = 0, rest = i; axis < probe->dimensions; axis++, rest /= SAMPLES_ALONG)
            block = block * blocks_along + rest % SAMPLES_ALONG / block_samples;
        for (int k = 0; k < 4; k++) blocks[block][k] += k < 3 ? point[k] : 1;
    }
    const double sampled = fmax(mass, each);
    mass = fmax(mass, part->density * pow(cell, probe->dimensions));
    finish_blocks(body, blocks, each / part->density * mass / sampled);
    double trace = mass * cell * cell / 6;
    for (int k = 0; k < 9; k++) second[k / 3][k % 3] -= first[k / 3] * first[k % 3] / mass;
    for (int axis = 0; axis < 3; axis++) {
        trace += second[axis][axis];
        body->offset[axis] = (float)(first[axis] / mass);
    }
    for (int k = 0; k < 9; k++)
        body->inertia[k / 3][k % 3] = (float)(((k % 4 ? 0 : trace) - second[k / 3][k % 3]) / mass);
    body->offset[1] += (float)(part->ballast * (bottom - body->offset[1]));
    body->inverse_mass = (float)(1 / mass);
}

/* Projects the points of a lattice that lie near the surface onto it. The lattice includes the box's corners. */
static bool find_points(Body *body, const ShapeProbe *probe, float cell, Error *error)
{
    vec3 sides;
    glm_vec3_adds((float *)probe->shape.half_sides, probe->shape.radius, sides);
    const float area = 8 * (sides[0] * sides[1] + sides[1] * sides[2] + sides[2] * sides[0]);
    const float spacing =
        fmaxf(fmaxf(cell, glm_vec3_max(sides) / 100), probe->dimensions == 3 ? sqrtf(area / POINTS_ON_BOX) : 0);
    int counts[3];
    for (int axis = 0; axis < 3; axis++)
        counts[axis] = axis < probe->dimensions ? (int)(2 * sides[axis] / spacing) + 2 : 1;
    const int count = counts[0] * counts[1] * counts[2];
    ASSERT(count <= MOST_BODY_POINTS);
    free(body->points);
    body->point_count = 0;
    body->has_new_points = true;
    if (!(body->points = malloc((size_t)count * sizeof(vec3)))) return OUT_OF_MEMORY(error);
    for (int i = 0; i < count; i++) {
        float *point = body->points[body->point_count];
        lattice_point(&probe->shape, counts, i, 0, point);
        if (fabsf(probe_distance(probe, point) / spacing - 0.2F) > 0.6F) continue;
        for (int round = 0; round < 3; round++) {
            vec3 outward;
            probe_normal(probe, point, cell / 4, outward);
            glm_vec3_muladds(outward, -probe_distance(probe, point), point);
        }
        body->point_count += fabsf(probe_distance(probe, point)) < 0.2F * cell;
    }
    return true;
}

bool body_measure(Body *body, const Shapes *shapes, int index, Error *error)
{
    const Part *part = &shapes->scene->obstacles.at[index];
    const float cell = (float)scene_cell_size(shapes->scene);
    Shape room = shapes_bounds(shapes, part);
    glm_vec3_adds(room.half_sides, room.radius, room.half_sides);
    if (body->cell == cell && glm_vec3_distance(body->size, room.half_sides) < 0.1F * cell) return true;
    body->cell = cell;
    glm_vec3_copy(room.half_sides, body->size);
    const Shape shape = upright_shape(shapes, index);
    const ShapeProbe wet = probe_of(shapes, shape);
    ShapeProbe dry = wet;
    dry.shape.growth *= body_growth_share(shapes, part);
    if (part_floats(part)) integrate_mass(body, &wet, part, cell);
    /* A shape that deforms has no lasting surface points. The other bodies' points find its contacts. */
    return ((shape.flows || part->outline) && !part_floats(part)) || find_points(body, &dry, cell, error);
}

#include "sim/shapes/probe.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/shapes/device_sdf.h"

const float *sdf_texels(const Shapes *shapes, const Sdf *sdf)
{
    DeviceSdf *device = sdf->device;
    if (!device) return sdf->texels;
    if (!device->host_texels && (device->host_texels = calloc(sdf->floats + 1, sizeof(float))))
        compute_read(shapes->compute, shapes->store, sdf->offset * sizeof(float), sdf->floats * sizeof(float),
                     device->host_texels);
    if (!device->host_texels) OUT_OF_MEMORY(&shapes->compute->failure);
    return device->host_texels;
}

ShapeProbe probe_of(const Shapes *shapes, Shape shape)
{
    ShapeProbe probe = {shape, NULL, shapes->scene->dimensions};
    for (const Sdf *sdf = shapes->sdfs; sdf < shapes->sdfs + shapes->sdf_count; sdf++)
        if (sdf->floats && sdf->offset == (size_t)shape.sdf) probe.texels = sdf_texels(shapes, sdf);
    return probe;
}

/* Rodrigues' formula, for the unit axis k: v' = v + sin θ (k × v) - (1 - cos θ) (v - (k · v) k). */
void shape_rotate(const Shape *shape, float sign, float vector[3])
{
    if (shape->angle == 0) return;
    vec3 cross;
    glm_vec3_cross((float *)shape->axle, vector, cross);
    const float along = glm_vec3_dot((float *)shape->axle, vector);
    for (int axis = 0; axis < 3; axis++)
        vector[axis] += sign * shape->sine * cross[axis] - shape->versine * (vector[axis] - along * shape->axle[axis]);
}

void shape_half_extents(const Shape *shape, float reach[3])
{
    glm_vec3_fill(reach, shape->radius);
    for (int axis = 0; axis < 3; axis++) {
        vec3 side = {0};
        side[axis] = shape->half_sides[axis];
        shape_rotate(shape, 1, side);
        for (int k = 0; k < 3; k++) reach[k] += fabsf(side[k]);
    }
}

static void to_shape_frame(const ShapeProbe *probe, const float point[3], vec3 local)
{
    glm_vec3_sub((float *)point, (float *)probe->shape.centre, local);
    shape_rotate(&probe->shape, -1, local);
}

/* Samples one plane of the SDF trilinearly, at a point in the shape's frame. Plane 0 is the distance in metres, and
 * planes 1 to 3 are the velocity in m/s. */
static float sdf_value(const ShapeProbe *probe, const vec3 local, int plane)
{
    const Shape *shape = &probe->shape;
    const float texel = 2 * shape->half_sides[0] / (float)shape->texels[0];
    int first = 0, stride = 1, steps[3];
    float fractions[3];
    for (int axis = 0; axis < 3; stride *= shape->texels[axis++]) {
        const int last = shape->texels[axis] - 1;
        const float at = glm_clamp(local[axis] / texel + 0.5F * (float)last, 0, (float)last);
        first += (int)at * stride;
        steps[axis] = (int)at < last ? stride : 0;
        fractions[axis] = at - (float)(int)at;
    }
    float layers[2];
    for (int z = 0; z < 2; z++) {
        const float *at = probe->texels + plane * stride + first + z * steps[2];
        layers[z] = glm_lerp(glm_lerp(at[0], at[steps[0]], fractions[0]),
                             glm_lerp(at[steps[1]], at[steps[1] + steps[0]], fractions[0]), fractions[1]);
    }
    return texel * glm_lerp(layers[0], layers[1], fractions[2]);
}

/* As cylinder_distance in kernels/core/scene/shape.cl. */
static float cylinder_distance(const Shape *shape, const vec3 local, int dimensions)
{
    float squares = 0, beyond_end = -INFINITY;
    for (int axis = 0; axis < (dimensions == 3 ? 3 : 2); axis++) {
        if (axis + 1 == shape->cylinder)
            beyond_end = fabsf(local[axis]) - shape->half_sides[axis];
        else
            squares += local[axis] * local[axis];
    }
    const float beyond_side = sqrtf(squares) - shape->half_sides[shape->cylinder == 1];
    const float distance =
        hypotf(glm_max(beyond_side, 0), glm_max(beyond_end, 0)) + glm_min(glm_max(beyond_side, beyond_end), 0);
    if (shape->hollow <= 0) return distance;
    const float beyond_bottom = shape->cylinder == 2 ? -local[1] - shape->half_sides[1] : -INFINITY;
    return glm_max(distance, -shape->hollow - glm_max(beyond_side, beyond_bottom));
}

/* The SDF of a rounded box is |max(q, 0)| + min(max(qx, qy, qz), 0) - radius, with q = |p| - half sides. */
float probe_distance(const ShapeProbe *probe, const float point[3])
{
    const Shape *shape = &probe->shape;
    vec3 local;
    to_shape_frame(probe, point, local);
    if (shape->cylinder) return cylinder_distance(shape, local, probe->dimensions);
    float outside = 0, inside = -INFINITY;
    for (int axis = 0; axis < (probe->dimensions == 3 ? 3 : 2); axis++) {
        const float gap = (axis == 1 && shape->hollow > 0 ? -local[1] : fabsf(local[axis])) - shape->half_sides[axis];
        outside += gap > 0 ? gap * gap : 0;
        inside = glm_max(inside, gap);
    }
    const float distance = sqrtf(outside) + glm_min(inside, 0) - shape->radius;
    if (probe->texels) return glm_max(distance, sdf_value(probe, local, 0) - shape->growth);
    return shape->hollow > 0 ? glm_max(glm_max(distance, -shape->hollow - distance), local[1] - shape->half_sides[1])
                             : distance;
}

void probe_normal(const ShapeProbe *probe, const float point[3], float spacing, float outward[3])
{
    for (int axis = 0; axis < 3; axis++) {
        vec3 ends[2] = {{point[0], point[1], point[2]}, {point[0], point[1], point[2]}};
        ends[0][axis] -= spacing / 2;
        ends[1][axis] += spacing / 2;
        outward[axis] =
            axis < probe->dimensions ? (probe_distance(probe, ends[1]) - probe_distance(probe, ends[0])) / spacing : 0;
    }
    glm_vec3_normalize(outward);
}

void probe_velocity(const ShapeProbe *probe, const float point[3], float velocity[3])
{
    const Shape *shape = &probe->shape;
    vec3 local, orbital_velocity;
    to_shape_frame(probe, point, local);
    for (int axis = 0; axis < 3; axis++)
        velocity[axis] =
            shape->flows && probe->texels && axis < probe->dimensions ? sdf_value(probe, local, 1 + axis) : 0;
    shape_rotate(shape, 1, velocity);
    glm_vec3_sub((float *)point, (float *)shape->centre, local);
    glm_vec3_cross((float *)shape->angular_velocity, local, orbital_velocity);
    glm_vec3_addadd(orbital_velocity, (float *)shape->velocity, velocity);
}

/* Seeded scenes of a body that floats in a tank, and how fast it and the water move. */
#pragma once

#include <stdio.h>

#include "support/pool.h"

enum { SLAB, BALL, LOG, BODY_KINDS };

/* The exact pose, which only the device has. */
static inline Shape pose_of(const World *world, int body)
{
    Shape shape = {0};
    compute_read(world->compute, world->shapes->store, (size_t)body * sizeof shape, sizeof shape, &shape);
    return shape;
}

/* The greatest speed of the water and of any point of the first body. */
static inline double greatest_speed(World *world)
{
    Shape pose = pose_of(world, 0);
    const double reach = glm_vec3_norm(pose.half_sides) + pose.radius;
    return fmax(world_speed(world), glm_vec3_norm(pose.velocity) + reach * glm_vec3_norm(pose.angular_velocity));
}

/* The share of a body that lies under a plane, `draught` of its height above its bottom. A log is a lying cylinder. */
static inline double share_under(int kind, int dimensions, double draught)
{
    if (kind == SLAB) return draught;
    if (kind == BALL && dimensions == 3) return draught * draught * (3 - 2 * draught);
    const double angle = 2 * acos(1 - 2 * draught);
    return (angle - sin(angle)) / (2 * M_PI);
}

typedef struct {
    World *world;
    double depth; /* of its centre under the surface, by Archimedes' law, in m */
} Floating;

/* A body of random size and density at its floating depth, anywhere among the cells of a tank 1 m wide. */
static inline Floating open_floating(int kind, int dimensions, int cells, uint32_t *seed)
{
    const double level = random_between(seed, 0.36F, 0.42F), x = random_between(seed, 0.4F, 0.6F);
    const double draught = random_between(seed, 0.2F, 0.8F), size = random_between(seed, 0.13F, 0.16F);
    const double half = kind == SLAB ? 0.6 * size : size, depth = (2 * draught - 1) * half, y = level - depth;
    const double angle = random_between(seed, 0, 90);
    const bool is_flat = dimensions == 2;
    char shape[256], scene[1024];
    if (kind == SLAB && is_flat)
        snprintf(shape, sizeof shape, "box = %f %f %f %f", x - 1.5 * size, y - half, x + 1.5 * size, y + half);
    else if (kind == SLAB)
        snprintf(shape, sizeof shape, "box = %f %f 0.31 %f %f 0.71\naxis = y\nangle = %f", x - 1.5 * size, y - half,
                 x + 1.5 * size, y + half, angle);
    else if (kind == LOG && !is_flat)
        snprintf(shape, sizeof shape, "cylinder = %f %f 0.51 %f 0.5\nalong = z\naxis = y\nangle = %f", x, y, size,
                 angle);
    else
        snprintf(shape, sizeof shape, "sphere = %f %f %s %f", x, y, is_flat ? "" : "0.51", size);
    snprintf(
        scene, sizeof scene,
        "[domain]\nsize = 1 0.75 %s\ncells = %d\n[water]\n[fill]\nbox = 0 0 %s 1 %f %s\n[obstacle]\n%s\ndensity = %f\n",
        is_flat ? "" : "1", cells, is_flat ? "" : "0", level, is_flat ? "" : "1", shape,
        1000 * share_under(kind, dimensions, draught));
    return (Floating){open_world(scene, NULL, 0), depth};
}

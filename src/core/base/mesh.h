/* Triangles in host memory. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    float position[3]; /* m */
    float normal[3];   /* of unit length, out of the water */
    float dye[3];
    float on_solid; /* 1 where the water lies against a wall or an obstacle, 0 where it meets air */
} Vertex;

typedef struct {
    const Vertex *vertices;
    const uint32_t (*triangles)[3]; /* anticlockwise seen from outside */
    int vertex_count, triangle_count;
    bool has_dye;
    const float (*velocities)[3]; /* m/s for each vertex, or NULL */
    const float *radii;           /* m, if the vertices are loose points; else NULL */
} Mesh;

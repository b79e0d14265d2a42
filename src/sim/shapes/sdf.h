/* The signed distance field (SDF) of one image, text or mesh, of the outline or of the painting. */
#pragma once

#include "core/base/picture.h"
#include "core/base/text.h"
#include "sim/shapes/mesh_sdf.h"

typedef struct DeviceSdf DeviceSdf;

typedef struct {
    const Part *part;     /* NULL for the outline and the painting */
    char text[TEXT_SIZE]; /* the text that `picture` shows */
    bool has_colours, is_stale;
    Picture picture;       /* alpha is the shape; the outline's pixels are on the device */
    MeshSdf *mesh_sdf;     /* for a mesh, in place of the picture */
    int64_t changes;       /* rises each time that the texels are rebuilt */
    DeviceSdf *device;     /* NULL if the host builds the texels; else `texels` is not used */
    float *texels;         /* planes, bottom row first: distance in texels, then perhaps colours or velocities */
    size_t offset, floats; /* the SDF's range in Shapes.store, in floats */
} Sdf;

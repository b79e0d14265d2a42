/* The images and texts among the obstacles of 3D water, as maps of distance for shaders/solids.glsl. */
#pragma once

#include "render/gl.h"
#include "shapes/shapes.h"

typedef struct {
    const Shapes *shapes;
    GLuint texture; /* a layer for each, in the obstacles' order; 0 if there are none */
} StencilMaps;

int stencil_maps_count(const Shapes *shapes);

/* Once is enough, as obstacles stand still in water. */
bool stencil_maps_make(StencilMaps *maps, const Shapes *shapes, Error *error);

/* Gives them to the program in use. */
void stencil_maps_bind(const StencilMaps *maps);
void stencil_maps_release(StencilMaps *maps);

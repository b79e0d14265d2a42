/* Many obstacles as one distance field, so that a ray's cost does not grow with their number. It reaches a little
 * beyond the domain. shaders/scene3d/obstacle_volume.glsl traces it. */
#pragma once

#include "render/gl/device_buffer.h"
#include "render/interop/interop.h"
#include "render/scene3d/environment.h"
#include "sim/shapes/shapes.h"

/* All zeros is a valid start. */
typedef struct {
    GLuint field;  /* 0 while the scene has few obstacles */
    Texture table; /* a row for each obstacle: the four vec4 of shaders/scene3d/intersect.glsl */
    int size[3];
    float texel;
    int64_t obstacle_changes;
    ScratchBuffer casters;
    SharedBuffer texels;
} ObstacleVolume;

/* It costs nothing while the obstacles hold still. */
bool obstacle_volume_update(ObstacleVolume *volume, const Shapes *shapes, const Environment *environment,
                            Interop *interop, Error *error);
/* Follows interop_finish, when the poses of floating bodies are known. */
bool obstacle_volume_complete(ObstacleVolume *volume, const Shapes *shapes, const Environment *environment,
                              Error *error);
void obstacle_volume_define(const ObstacleVolume *volume, ShaderVariant *shader);
void obstacle_volume_bind(const ObstacleVolume *volume);
void obstacle_volume_release(ObstacleVolume *volume, Compute *compute);

/* The obstacles of a 3D scene as the shaders take them: see shaders/scene3d/intersect.glsl. */
#pragma once

#include "render/gl/device_buffer.h"
#include "render/scene3d/environment.h"
#include "render/scene3d/sdf_textures.h"

/* Each kind has a shader of its own. A traced obstacle is an exact shape or an extruded SDF. */
typedef enum { OBSTACLE_TRACED, OBSTACLE_MESH, OBSTACLE_CLEAR, OBSTACLE_KINDS } ObstacleKind;

ObstacleKind obstacle_kind(const Shapes *shapes, const Environment *environment, int index);

/* As shaders/scene3d/intersect.glsl takes an obstacle. */
typedef struct {
    float sphere[4], box[4], rotation[4], paint[4];
} ShaderObstacle;

ShaderObstacle shader_obstacle(const Shapes *shapes, const Environment *environment, int index);

/* Whether there are so many that rays meet them through render/pbr/obstacle_volume.h. */
bool obstacles_are_merged(const Shapes *shapes, const Environment *environment);

/* Writes the indices of the opaque obstacles into a buffer, for kernels. */
bool obstacles_list_opaque(const Shapes *shapes, const Environment *environment, ScratchBuffer *indices, int *count,
                           Error *error);

/* Lists the opaque obstacles, for any shader that traces rays against them. */
void obstacles_define(const Shapes *shapes, const Environment *environment, ShaderVariant *shader);

/* Draws one, with a program in use that includes shaders/scene3d/obstacle_geometry.glsl. */
void obstacle_draw(const SdfTextures *sdfs, const Environment *environment, int index);

#include "render/pbr/obstacle_volume.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "render/scene3d/obstacles.h"
#include "render/texture_units.h"

static const float margin = 0.15F, texels = 250000;

static bool allocate(ObstacleVolume *volume, const Environment *environment, Error *error)
{
    float spans[3];
    for (int axis = 0; axis < 3; axis++) spans[axis] = environment->sides[axis] + 2 * margin;
    volume->texel = cbrtf(spans[0] * spans[1] * spans[2] / texels);
    for (int axis = 0; axis < 3; axis++) volume->size[axis] = (int)ceilf(spans[axis] / volume->texel);
    volume->size[0] = round_up(volume->size[0], ROW_ALIGNMENT);
    glGenTextures(1, &volume->field);
    glBindTexture(GL_TEXTURE_3D, volume->field);
    return volume_texture_shape(volume->size, GL_RG32F, error);
}

bool obstacle_volume_update(ObstacleVolume *volume, const Shapes *shapes, const Environment *environment,
                            Interop *interop, Error *error)
{
    if (!obstacles_are_merged(shapes, environment)) return true;
    if (volume->field && volume->obstacle_changes == shapes->obstacle_changes && !any_obstacle_has_moved(shapes))
        return true;
    volume->obstacle_changes = shapes->obstacle_changes;
    const int *size = volume->size;
    int count;
    if ((!volume->field && !allocate(volume, environment, error)) ||
        !obstacles_list_opaque(shapes, environment, &volume->casters, &count, error) ||
        !shared_buffer_acquire(&volume->texels, interop, sizeof(float[2]) * size[0] * size[1] * size[2], error))
        return false;
    LAUNCH(program_get(shapes->compute, "kernels/render/pbr/obstacle_volume.cl", 3), "merge_obstacles",
           ((Extent){size[0], size[1], size[2]}), volume->texels.buffer, size[0], size[1], volume->texel, margin,
           environment_sun_map(environment), shapes->store, volume->casters.buffer, count);
    interop_to_volume(&volume->texels, (TexelLayout){GL_RG, GL_FLOAT, .pitch = size[0]}, volume->field, size);
    return true;
}

bool obstacle_volume_complete(ObstacleVolume *volume, const Shapes *shapes, const Environment *environment,
                              Error *error)
{
    if (!volume->field) return true;
    ShaderObstacle rows[MAX_OBSTACLES];
    for (int i = 0; i < shapes->obstacle_count; i++) rows[i] = shader_obstacle(shapes, environment, i);
    if (!texture_shape_exact(&volume->table, 4, shapes->obstacle_count, GL_RGBA32F, error)) return false;
    texture_upload(&volume->table, GL_RGBA, GL_FLOAT, 4, rows);
    return true;
}

void obstacle_volume_define(const ObstacleVolume *volume, ShaderVariant *shader)
{
    if (!volume->field) return;
    text_print(&shader->defines,
               "\n#define FIELD_SIZE vec3(%d, %d, %d)\n#define FIELD_TEXEL %.7e\n#define FIELD_MARGIN %.7e",
               volume->size[0], volume->size[1], volume->size[2], volume->texel, margin);
}

void obstacle_volume_bind(const ObstacleVolume *volume)
{
    if (!volume->field) return;
    uniform_sampler("obstacle_field", UNIT_OBSTACLE_FIELD, GL_TEXTURE_3D, volume->field);
    uniform_texture("obstacle_table", UNIT_OBSTACLE_TABLE, &volume->table);
}

void obstacle_volume_release(ObstacleVolume *volume, Compute *compute)
{
    glDeleteTextures(1, &volume->field);
    texture_release(&volume->table);
    scratch_buffer_release(&volume->casters, compute);
    shared_buffer_release(&volume->texels);
    memset(volume, 0, sizeof *volume);
}

#include "render/scene3d/sdf_textures.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "render/texture_units.h"
#include "sim/shapes/probe.h"

enum { LONGEST_SIDE = 1024 }; /* texels; a finer SDF is resampled to this */

static bool is_flat_sdf(const Shape *shape)
{
    return shape->sdf && !shape_is_mesh(shape);
}

int sdf_textures_count(const Shapes *shapes)
{
    int count = 0;
    for (int i = 0; i < shapes->obstacle_count; i++) count += is_flat_sdf(&shapes->obstacles[i]);
    return count;
}

/* Finds the two of the SDF's `own` texels between which texel `index` of `count` lies. Gives the weight of the
 * second. */
static float between(int index, int count, int own, int ends[2])
{
    const double at = clamp((index + 0.5) * own / count - 0.5, 0, own - 1);
    ends[0] = (int)at;
    ends[1] = min_int(ends[0] + 1, own - 1);
    return (float)(at - ends[0]);
}

/* Resamples an obstacle's SDF bilinearly to the array's size. Distances are in longest sides of the domain. */
static void resample_sdf(float *map, const int sides[2], const Shapes *shapes, int obstacle)
{
    const Shape *shape = &shapes->obstacles[obstacle];
    const float *texels = sdf_texels(shapes, shapes_sdf(shapes, &shapes->scene->obstacles.at[obstacle]));
    if (!texels) return;
    const int width = shape->texels[0];
    const float texel = (float)(2.0 * shape->half_sides[0] / width / scene_longest_side(shapes->scene));
    for (int x = 0; x < sides[0]; x++) {
        int columns[2], rows[2];
        const float right = between(x, sides[0], width, columns);
        for (int y = 0; y < sides[1]; y++) {
            const float up = between(y, sides[1], shape->texels[1], rows);
            float distance = 0;
            for (int corner = 0; corner < 4; corner++)
                distance += (corner & 1 ? right : 1 - right) * (corner & 2 ? up : 1 - up) *
                            texels[rows[corner >> 1] * width + columns[corner & 1]];
            map[y * sides[0] + x] = texel * distance;
        }
    }
}

bool sdf_textures_update(SdfTextures *sdfs, const Shapes *shapes, Error *error)
{
    uint64_t fingerprint = HASH_START;
    for (const Shape *shape = shapes->obstacles; shape < shapes->obstacles + shapes->obstacle_count; shape++) {
        const float facts[] = {(float)shape->edition, roundf(1e3F * logf(shape->half_sides[0] + 1e-9F))};
        if (is_flat_sdf(shape)) fingerprint = hash_bytes(fingerprint, facts, sizeof facts);
    }
    if (!obstacle_meshes_update(&sdfs->meshes, shapes, error)) return false;
    const bool is_fresh = sdfs->shapes && sdfs->fingerprint == fingerprint;
    sdfs->shapes = shapes; /* the last frame may have drawn a copy */
    if (is_fresh) return true;
    glDeleteTextures(1, &sdfs->texture);
    *sdfs = (SdfTextures){shapes, 0, fingerprint, sdfs->meshes};
    const int count = sdf_textures_count(shapes);
    if (count == 0) return true;
    int sides[2] = {1, 1};
    for (int i = 0; i < shapes->obstacle_count; i++)
        for (int axis = 0; axis < 2; axis++)
            sides[axis] = min_int(max_int(sides[axis], shapes->obstacles[i].texels[axis]), LONGEST_SIDE);
    float *map = malloc((size_t)sides[0] * (size_t)sides[1] * sizeof *map);
    if (!map) return OUT_OF_MEMORY(error);

    const GLenum target = GL_TEXTURE_2D_ARRAY;
    glGenTextures(1, &sdfs->texture);
    glBindTexture(target, sdfs->texture);
    glTexImage3D(target, 0, GL_R32F, sides[0], sides[1], count, 0, GL_RED, GL_FLOAT, NULL);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    for (int i = 0, layer = 0; i < shapes->obstacle_count; i++) {
        if (!is_flat_sdf(&shapes->obstacles[i])) continue;
        resample_sdf(map, sides, shapes, i);
        glTexSubImage3D(target, 0, 0, 0, layer++, sides[0], sides[1], 1, GL_RED, GL_FLOAT, map);
    }
    free(map);
    return gl_check(error);
}

void sdf_textures_bind(const SdfTextures *sdfs)
{
    if (sdfs->texture) uniform_sampler("sdfs", UNIT_SDFS, GL_TEXTURE_2D_ARRAY, sdfs->texture);
    if (sdfs->meshes.texture) uniform_sampler("meshes", UNIT_MESH_SDFS, GL_TEXTURE_3D, sdfs->meshes.texture);
    if (sdfs->meshes.colours) uniform_sampler("mesh_colours", UNIT_MESH_COLOURS, GL_TEXTURE_3D, sdfs->meshes.colours);
}

void sdf_textures_release(SdfTextures *sdfs)
{
    glDeleteTextures(1, &sdfs->texture);
    sdfs->texture = 0;
    obstacle_meshes_release(&sdfs->meshes);
}

#include "render/scene3d/mesh_colours.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/shapes/image_file.h"

/* Larger pictures are halved until they fit, and past the total they stay plain. */
enum { LONGEST_TEXTURE = 2048, MOST_TEXELS = 1 << 26 };

static void halve(Picture *picture)
{
    const Picture whole = *picture;
    picture->width = divide_up(whole.width, 2);
    picture->height = divide_up(whole.height, 2);
    for (size_t at = 0; at < picture_bytes(picture); at++) {
        const int x = (int)(at / 4 % (size_t)picture->width), y = (int)(at / 4 / (size_t)picture->width);
        int sum = 2;
        for (int i = 0; i < 4; i++)
            sum += whole.rgba[4 * ((size_t)min_int(2 * y + i / 2, whole.height - 1) * whole.width +
                                   min_int(2 * x + i % 2, whole.width - 1)) +
                              at % 4];
        picture->rgba[at] = (uint8_t)(sum / 4);
    }
}

bool mesh_textures_load(MeshTextures *textures, const Model *model, Error *error)
{
    textures->pictures = calloc((size_t)model->material_count + 1, sizeof *textures->pictures);
    textures->textures = calloc((size_t)model->material_count + 1, sizeof *textures->textures);
    if (!textures->pictures || !textures->textures) return OUT_OF_MEMORY(error);
    textures->count = model->material_count + 1;
    size_t texels = 0;
    for (int i = 0; i < textures->count; i++) {
        Picture *picture = &textures->pictures[i];
        const ModelMaterial *material = i > 0 ? &model->materials[i - 1] : NULL;
        Error ignored;
        if (!material || !material->image || texels > MOST_TEXELS ||
            !image_bytes_read(material->image, material->image_size, "a texture", picture, &ignored)) {
            *picture = (Picture){1, 1, malloc(4)};
            if (!picture->rgba) return OUT_OF_MEMORY(error);
            memset(picture->rgba, 255, 4);
        }
        texels += picture_bytes(picture) / 4;
        while (max_int(picture->width, picture->height) > LONGEST_TEXTURE) halve(picture);
        if (!texture_take_picture(&textures->textures[i], picture, error)) return false;
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_REPEAT);
        texture_generate_mipmaps(&textures->textures[i]);
    }
    return true;
}

void mesh_textures_release(MeshTextures *textures)
{
    for (int i = 0; i < textures->count; i++) {
        free(textures->pictures[i].rgba);
        texture_release(&textures->textures[i]);
    }
    free(textures->pictures);
    free(textures->textures);
    *textures = (MeshTextures){0};
}

void corner_appearance(const Model *model, const Triangle *triangle, int corner, bool uses_materials, uint8_t paint[4],
                       float uv[2])
{
    memcpy(paint, triangle->paint, 4);
    uv[0] = uv[1] = 0;
    if (!uses_materials || triangle->is_painted || !triangle->appearance) return;
    const Appearance *appearance = &model->appearances[triangle->appearance - 1];
    if (triangle->is_flipped && corner < 2) corner = 1 - corner;
    memcpy(paint, appearance->colours[corner], 3);
    paint[3] = 1;
    memcpy(uv, appearance->uvs[corner], sizeof(float[2]));
}

static const uint8_t *texel_at(const Picture *picture, const float uv[2])
{
    const int x = (int)clamp((uv[0] - floorf(uv[0])) * (float)picture->width, 0, picture->width - 1);
    const int y = (int)clamp((uv[1] - floorf(uv[1])) * (float)picture->height, 0, picture->height - 1);
    return picture->rgba + 4 * ((size_t)y * (size_t)picture->width + (size_t)x);
}

/* Sets the eight texels round a point. A square root stands for the sRGB curve. */
static void splat(uint8_t (*texels)[4], const float point[3], const float colour[3], const uint8_t *pixel)
{
    uint8_t texel[4] = {[3] = 255};
    for (int k = 0; k < 3; k++) texel[k] = (uint8_t)(sqrtf(colour[k] / 255) * (pixel ? (float)pixel[k] : 255));
    for (int corner = 0; corner < 8; corner++) {
        int index = 0;
        for (int axis = 2; axis >= 0; axis--)
            index = index * MESH_TEXELS + (int)clamp(point[axis] + (float)(corner >> axis & 1), 0, MESH_TEXELS - 1);
        memcpy(texels[index], texel, sizeof texel);
    }
}

static void splat_triangle(const MeshSdf *mesh_sdf, const MeshTextures *textures, const Triangle *triangle,
                           uint8_t (*texels)[4])
{
    vec3 corners[3];
    uint8_t paints[3][4];
    float uvs[3][2], longest = 0;
    for (int k = 0; k < 3; k++) {
        corner_appearance(&mesh_sdf->model, triangle, k, textures != NULL, paints[k], uvs[k]);
        for (int axis = 0; axis < 3; axis++)
            corners[k][axis] =
                (mesh_sdf->positions[triangle->corners[k]][axis] + 0.5F) * MESH_TEXELS / (float)mesh_sdf->sides[axis] -
                0.5F;
    }
    if (!paints[0][3]) return;
    for (int k = 0; k < 3; k++) longest = fmaxf(longest, glm_vec3_distance(corners[k], corners[(k + 1) % 3]));
    const int steps = (int)clamp(ceilf(longest), 1, 2 * MESH_TEXELS);
    for (int i = 0; i < steps; i++)
        for (int j = 0; i + j < steps; j++) {
            const float second = ((float)i + 1.0F / 3) / (float)steps, third = ((float)j + 1.0F / 3) / (float)steps;
            const float weights[3] = {1 - second - third, second, third};
            float point[3] = {0}, colour[3] = {0}, uv[2] = {0};
            for (int k = 0; k < 3; k++) {
                glm_vec3_muladds(corners[k], weights[k], point);
                for (int channel = 0; channel < 3; channel++) colour[channel] += weights[k] * (float)paints[k][channel];
                for (int axis = 0; axis < 2; axis++) uv[axis] += weights[k] * uvs[k][axis];
            }
            splat(texels, point, colour,
                  textures ? texel_at(&textures->pictures[triangle_texture(&mesh_sdf->model, triangle)], uv) : NULL);
        }
}

void mesh_colours_splat(const MeshSdf *mesh_sdf, const MeshTextures *textures, uint8_t (*texels)[4])
{
    memset(texels, 0, sizeof *texels * MESH_TEXELS * MESH_TEXELS * MESH_TEXELS);
    for (int i = 0; i < mesh_sdf->model.first_lid; i++)
        splat_triangle(mesh_sdf, textures, &mesh_sdf->model.triangles[i], texels);
}

#include "render/surface/liquid_volume.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "render/optics.h"

/* Sizes are multiples of GRAIN, so that the texture is seldom made anew. OpenGL allows LONGEST on a side everywhere. */
enum { GRAIN = 4, LONGEST = 256 };

/* Finds the cells round the mesh, with a rim of air. The box ends half a domain outside an open wall, so that stray
 * drops do not coarsen the rest. */
static void find_box(const Scene *scene, const Environment *environment, const Mesh *mesh, int low[3], int high[3])
{
    float least[3] = {INFINITY, INFINITY, INFINITY}, most[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (const Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++)
        for (int axis = 0; axis < 3; axis++) {
            least[axis] = lesser(least[axis], vertex->position[axis]);
            most[axis] = greater(most[axis], vertex->position[axis]);
        }
    const int reach = scene->domain.cells / 2;
    int cells[3];
    scene_cells(scene, scene->domain.cells, cells);
    for (int axis = 0; axis < 3; axis++) {
        const int first = environment->walled[axis][0] ? 0 : -reach;
        const int end = cells[axis] + (environment->walled[axis][1] ? 0 : reach);
        low[axis] = (int)clamp(floor(least[axis] / scene_cell_size(scene)) - 1, first, end - 1);
        high[axis] = (int)clamp(ceil(most[axis] / scene_cell_size(scene)) + 1, low[axis] + 1, end);
    }
}

static bool fit(LiquidVolume *volume, const int low[3], const int high[3], int most_texels, Error *error)
{
    int size[3];
    for (volume->stride = 1;; volume->stride++) {
        for (int axis = 0; axis < 3; axis++) {
            /* Texels keep to the same cells while the box moves. */
            const int excess = low[axis] % volume->stride;
            volume->low[axis] = low[axis] - excess - (excess < 0 ? volume->stride : 0);
            size[axis] = round_up(divide_up(high[axis] - volume->low[axis], volume->stride), GRAIN);
        }
        if ((double)size[0] * size[1] * size[2] <= most_texels &&
            max_int(max_int(size[0], size[1]), size[2]) <= LONGEST)
            break;
    }
    if (!volume->texture) glGenTextures(1, &volume->texture);
    glBindTexture(GL_TEXTURE_3D, volume->texture);
    if (volume->texels && memcmp(size, volume->size, sizeof size) == 0) return true;

    memcpy(volume->size, size, sizeof size);
    free(volume->texels);
    volume->texels = malloc((size_t)size[0] * (size_t)size[1] * (size_t)size[2] * sizeof *volume->texels);
    return volume->texels ? volume_texture_shape(size, error) : OUT_OF_MEMORY(error);
}

static void encode(GLubyte texel[4], const float cell[4])
{
    memset(texel, 0, 4);
    if (!(cell[3] > 0)) return;
    const float fill = 255 * lesser(cell[3], 1), scale = fill / greater(brightest(cell), 1);
    for (int i = 0; i < 3; i++) texel[i] = (GLubyte)within(cell[i] * scale + 0.5F, 0, 255);
    texel[3] = (GLubyte)(fill + 0.5F);
}

/* Fills `planes` planes of texels from `first`. Texels past the box repeat its last cells. */
static void copy_planes(LiquidVolume *volume, const WorldView *view, const int high[3], int first, int planes)
{
    const int stride = volume->stride, *size = volume->size;
    const int low[3] = {volume->low[0], volume->low[1], min_int(volume->low[2] + first * stride, high[2] - 1)};
    const int cells[3] = {high[0] - low[0], high[1] - low[1], min_int(planes, high[2] - low[2])};
    cl_mem block = world_read_block(view->world, BLOCK_APPEARANCE, low, cells);
    ASSERT(block || view->compute->failure.status);
    const float(*values)[4] = compute_map(view->compute, block);
    GLubyte(*texel)[4] = volume->texels + first * size[0] * size[1];
    for (int z = 0; z < planes && values; z++)
        for (int y = 0; y < size[1]; y++) {
            const int row = (min_int(z, cells[2] - 1) * cells[1] + min_int(y * stride, cells[1] - 1)) * cells[0];
            for (int x = 0; x < size[0]; x++) encode(*texel++, values[row + min_int(x * stride, cells[0] - 1)]);
        }
    compute_unmap(view->compute, block, values);
}

bool liquid_volume_update(LiquidVolume *volume, const WorldView *view, const Environment *environment, const Mesh *mesh,
                          int most_texels, Error *error)
{
    int low[3], high[3];
    find_box(view->scene, environment, mesh, low, high);
    if (!fit(volume, low, high, most_texels, error)) return false;
    const int *size = volume->size, planes = volume->stride == 1 ? size[2] : 1;
    for (int first = 0; first < size[2]; first += planes) copy_planes(volume, view, high, first, planes);
    if (!compute_check(view->compute, error)) return false;
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, size[0], size[1], size[2], GL_RGBA, GL_UNSIGNED_BYTE, volume->texels);
    return true;
}

void liquid_volume_bind(const LiquidVolume *volume, int longest_cells, int unit)
{
    const float cell = 1 / (float)longest_cells, texel = cell * (float)volume->stride;
    float low[3], scale[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = ((float)volume->low[axis] + 0.5F) * cell - texel / 2;
        scale[axis] = 1 / (texel * (float)volume->size[axis]);
    }
    glUniform3fv(uniform("volume_low"), 1, low);
    glUniform3fv(uniform("volume_scale"), 1, scale);
    glUniform1f(uniform("volume_texel"), texel);
    uniform_sampler("volume", unit, GL_TEXTURE_3D, volume->texture);
}

void liquid_volume_release(LiquidVolume *volume)
{
    glDeleteTextures(1, &volume->texture);
    free(volume->texels);
    *volume = (LiquidVolume){0};
}

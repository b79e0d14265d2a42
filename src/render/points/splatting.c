#include "render/points/splatting.h"

#include "core/base/numbers.h"

enum { WIDEST_SPAN = 16, WORKERS_FOR_UNIT = 1 };

static const char source[] = "kernels/render/points/splat.cl";

static bool splat_by_kernel(Splatter *splatter, const WorldView *world, bool covers, const Texture *picture,
                            const Texture *coarse, Error *error)
{
    Compute *compute = world->compute;
    const SpriteList *sprites = &splatter->sprites;
    /* A span may start at a row's last pixel. An odd number of cache lines spreads the rows over the cache's sets. */
    const SplatTarget target = {.width = picture->width,
                                .height = picture->height,
                                .pitch = ((divide_up(picture->width, WIDEST_SPAN) + 1) | 1) * WIDEST_SPAN,
                                .bands = coarse->height,
                                .coarse_width = coarse->width,
                                .coarse_pitch = round_up(coarse->width, WIDEST_SPAN),
                                .batches = divide_up(sprites->count, BATCH_SPRITES),
                                .covers = covers};
    const size_t bands = target.bands, band_bytes = (size_t)target.pitch * BAND_ROWS * 4;
    const size_t workers =
        compute->device.is_cpu ? min_int(WORKERS_FOR_UNIT * compute->device.units, target.bands) : target.bands;
    if (!device_buffer_reserve(&splatter->bins, compute, bands * target.batches * BATCH_SPRITES / 8, error) ||
        !device_buffer_reserve(&splatter->band_sums, compute, workers * band_bytes * sizeof(float), error) ||
        !device_buffer_reserve(&splatter->texels, compute, bands * (band_bytes + 4 * (size_t)target.coarse_pitch),
                               error))
        return false;

    Program *program = program_get(compute, source, world->scene->dimensions);
    cl_mem bins = splatter->bins.buffer, packed = splatter->texels.buffer;
    program_launch_items(program, "bin_sprites", target.batches, 1,
                         (const Argument[]){ARGUMENTS(bins, sprites->storage.buffer, sprites->count, target)}, 4);
    drawing_stage(compute, "splats");
    program_launch_items(
        program, "splat_sprites", workers, 1,
        (const Argument[]){ARGUMENTS(packed, splatter->band_sums.buffer, sprites->storage.buffer, bins, target)}, 5);
    drawing_stage(compute, "textures");
    const uint8_t *texels = compute_map(compute, packed);
    if (texels) texture_upload(picture, GL_RGBA, GL_UNSIGNED_BYTE, target.pitch, texels);
    if (texels) texture_upload(coarse, GL_RGBA, GL_UNSIGNED_BYTE, target.coarse_pitch, texels + bands * band_bytes);
    compute_unmap(compute, packed, texels);
    return compute_check(compute, error);
}

static void draw_sprites(Splatter *splatter, Compute *compute)
{
    static const struct {
        int floats;
        size_t offset;
    } inputs[] = {{4, offsetof(Sprite, head)}, {4, offsetof(Sprite, paint)}, {1, offsetof(Sprite, radius)}};
    const SpriteList *sprites = &splatter->sprites;
    const void *mapped = compute_map(compute, sprites->storage.buffer);
    if (!mapped) return;
    buffer_stream(GL_ARRAY_BUFFER, &splatter->buffer, sprites->count * sizeof(Sprite), mapped);
    compute_unmap(compute, sprites->storage.buffer, mapped);
    for (GLuint i = 0; i < (GLuint)COUNT_OF(inputs); i++) {
        vertex_attribute((int)i, inputs[i].floats, GL_FLOAT, sizeof(Sprite), inputs[i].offset);
        glVertexAttribDivisor(i, 1);
    }
    glUseProgram(splatter->sprite_shader);
    glUniform2f(uniform("pixels"), (float)splatter->sums.width, (float)splatter->sums.height);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, sprites->count);
    glDisable(GL_BLEND);
    for (GLuint i = 0; i < (GLuint)COUNT_OF(inputs); i++) {
        glVertexAttribDivisor(i, 0);
        glDisableVertexAttribArray(i);
    }
}

static bool splat_by_opengl(Splatter *splatter, Compute *compute, bool covers, Texture *picture, Texture *coarse,
                            Error *error)
{
    if ((!splatter->sprite_shader &&
         !(splatter->sprite_shader = shader_build("shaders/points/sprites.glsl", NULL, "", error))) ||
        (!splatter->pack_shader &&
         !(splatter->pack_shader = shader_build("shaders/points/pack_sprites.glsl", NULL, "", error))) ||
        !texture_shape(&splatter->sums, picture->width, picture->height, GL_RGBA32F, error))
        return false;
    drawing_stage(compute, "splats");
    texture_draw_into(&splatter->sums);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_sprites(splatter, compute);

    drawing_stage(compute, "textures");
    glUseProgram(splatter->pack_shader);
    uniform_texture("sums", 0, &splatter->sums);
    glUniform1i(uniform("covers"), covers);
    for (int is_coarse = 0; is_coarse < 2; is_coarse++) {
        texture_draw_into(is_coarse ? coarse : picture);
        glUniform1i(uniform("block"), is_coarse ? BAND_ROWS : 1);
        draw_fullscreen();
    }
    return compute_check(compute, error) && gl_check(error);
}

bool splatter_draw(Splatter *splatter, const SpriteView *view, const Layer *layer, Texture *picture, Texture *coarse,
                   Error *error)
{
    const WorldView *world = view->world;
    const int width = view->width, height = view->height;
    drawing_stage(world->compute, "marks");
    if (!sprite_list_make(&splatter->sprites, view, layer, error)) return false;
    if (splatter->sprites.count == 0) return true;
    /* Packed texels cannot be filtered, and each has a pixel to itself. */
    if (!texture_shape_exact(picture, width, height, GL_RGBA8, error) ||
        !texture_shape_exact(coarse, divide_up(width, BAND_ROWS), divide_up(height, BAND_ROWS), GL_RGBA8, error))
        return false;
    const int path = splatter->sprites.path;
    const bool covers = layer->blend == BLEND_COVER;
    if (path < 0 ? context_is_software() : path == PATH_KERNEL)
        return splat_by_kernel(splatter, world, covers, picture, coarse, error);
    return splat_by_opengl(splatter, world->compute, covers, picture, coarse, error);
}

void splatter_release(Splatter *splatter, Compute *compute)
{
    DeviceBuffer *const buffers[] = {&splatter->sprites.storage, &splatter->bins, &splatter->band_sums,
                                     &splatter->texels};
    for (int i = 0; i < COUNT_OF(buffers); i++) device_buffer_release(buffers[i], compute);
    texture_release(&splatter->sums);
    glDeleteBuffers(1, &splatter->buffer);
    glDeleteProgram(splatter->sprite_shader);
    glDeleteProgram(splatter->pack_shader);
    *splatter = (Splatter){0};
}

#include "render/points/splatting.h"

#include "core/base/numbers.h"

enum { WIDEST_SPAN = 16, WORKERS_FOR_UNIT = 1 };

static const char source[] = "kernels/render/points/splat.cl";

static bool splat_by_kernel(Splatter *splatter, const SpriteView *view, const Layer *layer, SplatLayer to, int count,
                            Error *error)
{
    Compute *compute = view->world->compute;
    const Texture *picture = to.picture, *coarse = to.coarse;
    /* A span may start at a row's last pixel. An odd number of cache lines spreads the rows over the cache's sets. */
    const SplatTarget target = {.width = picture->width,
                                .height = picture->height,
                                .pitch = ((divide_up(picture->width, WIDEST_SPAN) + 1) | 1) * WIDEST_SPAN,
                                .bands = coarse->height,
                                .coarse_width = coarse->width,
                                .coarse_pitch = round_up(coarse->width, WIDEST_SPAN),
                                .batches = divide_up(count, BATCH_SPRITES),
                                .covers = layer->blend == BLEND_COVER};
    const size_t bands = target.bands, band_bytes = (size_t)target.pitch * BAND_ROWS * 4;
    const size_t workers =
        compute->device.is_cpu ? min_int(WORKERS_FOR_UNIT * compute->device.units, target.bands) : target.bands;
    if (!device_buffer_reserve(&splatter->sprites, compute, count * sizeof(Sprite), error) ||
        !device_buffer_reserve(&splatter->bins, compute, bands * target.batches * BATCH_SPRITES / 8, error) ||
        !device_buffer_reserve(&splatter->band_sums, compute, workers * band_bytes * sizeof(float), error) ||
        !shared_buffer_acquire(to.shared, view->interop, bands * (band_bytes + 4 * (size_t)target.coarse_pitch), error))
        return false;

    Program *program = program_get(compute, source, view->world->scene->dimensions);
    cl_mem bins = splatter->bins.buffer, sprites = splatter->sprites.buffer, packed = to.shared->buffer;
    sprites_make(sprites, view, layer);
    program_launch_items(program, "bin_sprites", target.batches, 1,
                         (const Argument[]){ARGUMENTS(bins, sprites, count, target)}, 4);
    drawing_stage(compute, "splats");
    program_launch_items(program, "splat_sprites", workers, 1,
                         (const Argument[]){ARGUMENTS(packed, splatter->band_sums.buffer, sprites, bins, target)}, 5);
    drawing_stage(compute, "textures");
    interop_to_texture(to.shared, (TexelLayout){GL_RGBA, GL_UNSIGNED_BYTE, .pitch = target.pitch}, picture);
    const TexelLayout blocks = {GL_RGBA, GL_UNSIGNED_BYTE, .pitch = target.coarse_pitch, .offset = bands * band_bytes};
    interop_to_texture(to.shared, blocks, coarse);
    return true;
}

static void draw_sprites(const Splatter *splatter, GLuint sprites, int count)
{
    static const struct {
        int floats;
        size_t offset;
    } inputs[] = {{4, offsetof(Sprite, head)}, {4, offsetof(Sprite, paint)}, {1, offsetof(Sprite, radius)}};
    glBindBuffer(GL_ARRAY_BUFFER, sprites);
    for (GLuint i = 0; i < (GLuint)COUNT_OF(inputs); i++) {
        vertex_attribute((int)i, inputs[i].floats, GL_FLOAT, sizeof(Sprite), inputs[i].offset);
        glVertexAttribDivisor(i, 1);
    }
    glUniform2f(uniform("pixels"), (float)splatter->sums.width, (float)splatter->sums.height);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, count);
    glDisable(GL_BLEND);
    for (GLuint i = 0; i < (GLuint)COUNT_OF(inputs); i++) {
        glVertexAttribDivisor(i, 0);
        glDisableVertexAttribArray(i);
    }
}

bool splatter_draw(Splatter *splatter, Compute *compute, const Layer *layer, SplatLayer to, int count, Error *error)
{
    if (count == 0) return true;
    if (!shader_variant_use(&splatter->sprite_shader, "shaders/points/sprites.glsl", NULL, error) ||
        !texture_shape(&splatter->sums, to.picture->width, to.picture->height, GL_RGBA32F, error))
        return false;
    drawing_stage(compute, "splats");
    texture_draw_into(&splatter->sums);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_sprites(splatter, to.shared->name, count);

    drawing_stage(compute, "textures");
    if (!shader_variant_use(&splatter->pack_shader, "shaders/points/pack_sprites.glsl", NULL, error)) return false;
    uniform_texture("sums", 0, &splatter->sums);
    glUniform1i(uniform("covers"), layer->blend == BLEND_COVER);
    for (int is_coarse = 0; is_coarse < 2; is_coarse++) {
        texture_draw_into(is_coarse ? to.coarse : to.picture);
        glUniform1i(uniform("block"), is_coarse ? BAND_ROWS : 1);
        draw_fullscreen();
    }
    return gl_check(error);
}

bool splatter_update(Splatter *splatter, const SpriteView *view, const Layer *layer, SplatLayer to, int *left,
                     Error *error)
{
    const int width = view->width, height = view->height, count = sprites_count(view->world, layer);
    *left = 0;
    if (count == 0) return true;
    drawing_stage(view->world->compute, "marks");
    /* Packed texels cannot be filtered, and each has a pixel to itself. */
    if (!texture_shape_exact(to.picture, width, height, GL_RGBA8, error) ||
        !texture_shape_exact(to.coarse, divide_up(width, BAND_ROWS), divide_up(height, BAND_ROWS), GL_RGBA8, error))
        return false;
    const int path = sprites_path(view->world, layer);
    if (path < 0 ? context_is_software() : path == PATH_KERNEL)
        return splat_by_kernel(splatter, view, layer, to, count, error);
    if (!shared_buffer_acquire(to.shared, view->interop, count * sizeof(Sprite), error)) return false;
    sprites_make(to.shared->buffer, view, layer);
    interop_to_buffer(to.shared, count * sizeof(Sprite));
    *left = count;
    return true;
}

void splatter_release(Splatter *splatter, Compute *compute)
{
    ScratchBuffer *const buffers[] = {&splatter->sprites, &splatter->bins, &splatter->band_sums};
    for (int i = 0; i < COUNT_OF(buffers); i++) scratch_buffer_release(buffers[i], compute);
    texture_release(&splatter->sums);
    shader_variant_release(&splatter->sprite_shader);
    shader_variant_release(&splatter->pack_shader);
    *splatter = (Splatter){0};
}

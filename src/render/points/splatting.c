#include "render/points/splatting.h"

#include "core/base/numbers.h"

enum { WIDEST_SPAN = 16, WORKERS_FOR_UNIT = 1 };

static const char source[] = "kernels/render/points/splat.cl";

static bool add_up_by_kernel(Sprites *sprites, Compute *compute, bool covers, const Texture *picture,
                             const Texture *glow, Error *error)
{
    const Marks *marks = &sprites->marks;
    /* A span may start at a row's last pixel. An odd number of cache lines spreads the rows over the cache's sets. */
    const Sheet sheet = {.width = picture->width,
                         .height = picture->height,
                         .pitch = ((divide_up(picture->width, WIDEST_SPAN) + 1) | 1) * WIDEST_SPAN,
                         .bands = glow->height,
                         .glow_width = glow->width,
                         .glow_pitch = round_up(glow->width, WIDEST_SPAN),
                         .batches = divide_up(marks->count, BATCH_MARKS),
                         .covers = covers};
    const size_t bands = sheet.bands, band_bytes = (size_t)sheet.pitch * BAND_ROWS * 4;
    const size_t workers =
        compute->device.is_cpu ? min_int(WORKERS_FOR_UNIT * compute->device.units, sheet.bands) : sheet.bands;
    if (!room_for(&sprites->members, compute, bands * sheet.batches * BATCH_MARKS / 8, error) ||
        !room_for(&sprites->band_sums, compute, workers * band_bytes * sizeof(float), error) ||
        !room_for(&sprites->texels, compute, bands * (band_bytes + 4 * (size_t)sheet.glow_pitch), error))
        return false;

    Program *program = program_get(compute, source, 2);
    cl_mem members = sprites->members.buffer, packed = sprites->texels.buffer;
    program_launch_items(program, "sort_marks", sheet.batches, 1,
                         (const Argument[]){ARGUMENTS(members, marks->room.buffer, marks->count, sheet)}, 4);
    drawing_stage(compute, "splats");
    program_launch_items(
        program, "splat_marks", workers, 1,
        (const Argument[]){ARGUMENTS(packed, sprites->band_sums.buffer, marks->room.buffer, members, sheet)}, 5);
    drawing_stage(compute, "textures");
    const uint8_t *texels = compute_map(compute, packed);
    if (texels) texture_upload(picture, GL_RGBA, GL_UNSIGNED_BYTE, sheet.pitch, texels);
    if (texels) texture_upload(glow, GL_RGBA, GL_UNSIGNED_BYTE, sheet.glow_pitch, texels + bands * band_bytes);
    compute_unmap(compute, packed, texels);
    return compute_check(compute, error);
}

static void draw_marks(Sprites *sprites, Compute *compute)
{
    static const struct {
        int floats;
        size_t offset;
    } inputs[] = {{4, offsetof(Mark, head)}, {4, offsetof(Mark, paint)}, {1, offsetof(Mark, radius)}};
    const Marks *marks = &sprites->marks;
    if (!sprites->buffer) glGenBuffers(1, &sprites->buffer);
    glBindBuffer(GL_ARRAY_BUFFER, sprites->buffer);
    const void *mapped = compute_map(compute, marks->room.buffer);
    if (!mapped) return;
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(marks->count * sizeof(Mark)), mapped, GL_STREAM_DRAW);
    compute_unmap(compute, marks->room.buffer, mapped);
    for (GLuint i = 0; i < (GLuint)COUNT_OF(inputs); i++) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes offsets as pointers
        glVertexAttribPointer(i, inputs[i].floats, GL_FLOAT, GL_FALSE, sizeof(Mark), (const void *)inputs[i].offset);
        glVertexAttribDivisor(i, 1);
        glEnableVertexAttribArray(i);
    }
    glUseProgram(sprites->mark_shader);
    glUniform2f(uniform("pixels"), (float)sprites->sums.width, (float)sprites->sums.height);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, marks->count);
    glDisable(GL_BLEND);
    for (GLuint i = 0; i < (GLuint)COUNT_OF(inputs); i++) {
        glVertexAttribDivisor(i, 0);
        glDisableVertexAttribArray(i);
    }
}

static bool add_up_by_opengl(Sprites *sprites, Compute *compute, bool covers, Texture *picture, Texture *glow,
                             Error *error)
{
    if ((!sprites->mark_shader && !(sprites->mark_shader = shader_build("shaders/points/sprites.glsl", "", error))) ||
        (!sprites->texel_shader &&
         !(sprites->texel_shader = shader_build("shaders/points/pack_sprites.glsl", "", error))) ||
        !texture_shape(&sprites->sums, picture->width, picture->height, GL_RGBA32F, error))
        return false;
    drawing_stage(compute, "splats");
    texture_draw_into(&sprites->sums);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_marks(sprites, compute);

    drawing_stage(compute, "textures");
    glUseProgram(sprites->texel_shader);
    uniform_texture("sums", 0, &sprites->sums);
    glUniform1i(uniform("covers"), covers);
    for (int is_glow = 0; is_glow < 2; is_glow++) {
        texture_draw_into(is_glow ? glow : picture);
        glUniform1i(uniform("block"), is_glow ? BAND_ROWS : 1);
        draw_viewport();
    }
    return compute_check(compute, error) && gl_check(error);
}

bool sprites_draw(Sprites *sprites, const World *world, const Layer *layer, int width, int height, Texture *picture,
                  Texture *glow, Error *error)
{
    drawing_stage(world->compute, "marks");
    if (!marks_make(&sprites->marks, world, layer, width, height, error)) return false;
    if (sprites->marks.count == 0) return true;
    /* Packed texels cannot be blended, and each has its pixel. */
    if (!texture_shape_exact(picture, width, height, GL_RGBA8, error) ||
        !texture_shape_exact(glow, divide_up(width, BAND_ROWS), divide_up(height, BAND_ROWS), GL_RGBA8, error))
        return false;
    const int path = sprites->marks.path;
    const bool covers = layer->blend == BLEND_COVER;
    if (path < 0 ? is_software_renderer((const char *)glGetString(GL_RENDERER)) : path == PATH_KERNEL)
        return add_up_by_kernel(sprites, world->compute, covers, picture, glow, error);
    return add_up_by_opengl(sprites, world->compute, covers, picture, glow, error);
}

void sprites_release(Sprites *sprites, Compute *compute)
{
    Room *const rooms[] = {&sprites->marks.room, &sprites->members, &sprites->band_sums, &sprites->texels};
    for (int i = 0; i < COUNT_OF(rooms); i++) compute_release(compute, &rooms[i]->buffer);
    texture_release(&sprites->sums);
    glDeleteBuffers(1, &sprites->buffer);
    glDeleteProgram(sprites->mark_shader);
    glDeleteProgram(sprites->texel_shader);
    *sprites = (Sprites){0};
}

#include "render/layers.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "kernels/render/texels.h"
#include "media/image.h"
#include "smoke/fields.h"
#include "smoke/phases.h"

enum { ROW_ALIGNMENT = 16, MOST_ENLARGED = 4 };

static const char source[] = "kernels/render/texels.cl";
static const float relief_height = 0.012F; /* of dye of thickness 1, as a share of the domain's height */

static void make_room(Layers *layers, Compute *compute, size_t bytes)
{
    if (layers->texel_bytes >= bytes) return;
    compute_release(compute, &layers->texels);
    layers->texels = compute_buffer(compute, bytes);
    layers->texel_bytes = bytes;
}

static bool upload(Layers *layers, Compute *compute, const Texture *texture, GLenum channels, GLenum type, Error *error)
{
    const void *texels = compute_map(compute, layers->texels);
    if (texels) texture_upload(texture, channels, type, round_up(texture->width, ROW_ALIGNMENT), texels);
    compute_unmap(compute, layers->texels, texels);
    return compute_check(compute, error);
}

static bool update_dye(Layers *layers, World *world, Error *error)
{
    Smoke *smoke = world->smoke;
    const Grid grid = smoke->dye_grid;
    const int pitch = round_up(grid.cells[0], ROW_ALIGNMENT);
    if (!texture_shape(&layers->dye, grid.cells[0], grid.cells[1], GL_RGBA16, error)) return false;
    make_room(layers, world->compute, (size_t)pitch * (size_t)grid.cells[1] * 4 * sizeof(GLushort));
    const float relief = world->scene.view.shading > 0 ? relief_height * (float)grid.cells[1] / 2.83F : 0;
    LAUNCH(smoke_program(smoke, source), "pack_dye", grid_extent(grid, 0), layers->texels, pitch, smoke->dye, grid,
           relief);
    return upload(layers, world->compute, &layers->dye, GL_RGBA, GL_UNSIGNED_SHORT, error);
}

/* Leaves the place in the layer's gradient in the solver's spare plane. */
static void measure(Smoke *smoke, const Layer *layer)
{
    const SmokeSettings *settings = &smoke->scene->smoke;
    cl_mem from = smoke->velocity;
    int kind = MEASURE_VALUE;
    double unit = 1, zero = 0;
    switch (layer->show) {
    case SHOW_VELOCITY: kind = MEASURE_SPEED; break;
    case SHOW_VORTICITY: kind = MEASURE_SPIN, unit = 1 / smoke->cell_size; break;
    case SHOW_PRESSURE: from = smoke->pressure, unit = smoke_pascals(smoke); break;
    default: from = smoke->heat, zero = settings->ambient;
    }
    if (layer->show == SHOW_PRESSURE) zero = -unit * smoke_mean_pressure(smoke);
    const double span = layer->range.at[1] - layer->range.at[0];
    LAUNCH(smoke_program(smoke, source), "measure_cells", grid_extent(smoke->grid, 0), smoke->spare, from, smoke->grid,
           kind, (float)(unit / span), (float)((zero - layer->range.at[0]) / span));
    walls_apply(smoke, QUANTITY_PLAIN, smoke->spare);
}

static bool update_field(Layers *layers, Smoke *smoke, int index, int width, Error *error)
{
    const int times = (int)clamp(round((double)width / smoke->grid.cells[0] / 1.5), 1, MOST_ENLARGED);
    const int texels[3] = {times * smoke->grid.cells[0], times * smoke->grid.cells[1], 1};
    if (!texture_shape(&layers->own[index], texels[0], texels[1], GL_R32F, error)) return false;
    const Grid large = grid_make(texels, NULL, 2);
    const int pitch = round_up(texels[0], ROW_ALIGNMENT);
    make_room(layers, smoke->compute, (size_t)pitch * (size_t)texels[1] * sizeof(float));
    measure(smoke, &smoke->scene->layers[index]);
    LAUNCH(smoke_program(smoke, source), "enlarge", grid_extent(large, 0), layers->texels, pitch, large, smoke->spare,
           smoke->grid, grid_ratio(smoke->grid, large));
    return upload(layers, smoke->compute, &layers->own[index], GL_RED, GL_FLOAT, error);
}

static bool upload_picture(Texture *texture, const Picture *picture, Error *error)
{
    if (!texture_shape(texture, picture->width, picture->height, GL_SRGB8_ALPHA8, error)) return false;
    texture_upload(texture, GL_RGBA, GL_UNSIGNED_BYTE, picture->width, picture->rgba);
    return true;
}

static bool update_camera(Layers *layers, const Mirror *mirror, Error *error)
{
    if (!mirror->picture.rgba || mirror->pictures_seen == layers->pictures_seen) return true;
    layers->pictures_seen = mirror->pictures_seen;
    return upload_picture(&layers->camera, &mirror->picture, error);
}

static bool load_picture(Texture *texture, const char *path, int width, Error *error)
{
    if (texture->name) return true;
    Picture picture;
    if (!image_read(path, &picture, error)) return false;
    const bool uploaded = upload_picture(texture, &picture, error);
    free(picture.rgba);
    if (uploaded && picture.width > width * 3 / 2) { /* a photograph would shimmer with aliasing */
        glGenerateMipmap(GL_TEXTURE_2D);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    }
    return uploaded;
}

bool layers_draw_tracers(Layers *layers, World *world, int index, int width, int height, Error *error)
{
    const Tracers *tracers = &world->tracers;
    const GLuint planes = world->scene.dimensions + 1;
    if (!texture_shape(&layers->own[index], width, height, GL_R16F, error)) return false;
    texture_draw_into(&layers->own[index]);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (tracers->count == 0) return true;

    if (!layers->tracer_buffer) glGenBuffers(1, &layers->tracer_buffer);
    glBindBuffer(GL_ARRAY_BUFFER, layers->tracer_buffer);
    const size_t plane_bytes = (size_t)tracers->plane * sizeof(float);
    const void *state = compute_map(world->compute, tracers->state);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(planes * plane_bytes), state, GL_STREAM_DRAW);
    compute_unmap(world->compute, tracers->state, state);
    for (GLuint plane = 0; plane < planes; plane++) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes offsets as pointers
        glVertexAttribPointer(plane, 1, GL_FLOAT, GL_FALSE, 0, (const void *)(plane * plane_bytes));
        glEnableVertexAttribArray(plane);
    }
    glUniform1f(uniform("width"), (float)(world->scene.layers[index].size * height));
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glDrawArrays(GL_POINTS, 0, tracers->count);
    glDisable(GL_BLEND);
    for (GLuint plane = 0; plane < planes; plane++) glDisableVertexAttribArray(plane);
    return compute_check(world->compute, error);
}

static bool draw_flat_tracers(Layers *layers, World *world, int index, int width, int height, Error *error)
{
    if (!layers->tracer_shader && !(layers->tracer_shader = shader_build("shaders/tracers.glsl", "", error)))
        return false;
    glUseProgram(layers->tracer_shader);
    return layers_draw_tracers(layers, world, index, width, height, error);
}

static bool update_slab(Layers *layers, World *world, int width, Error *error)
{
    const Scene *scene = &world->scene;
    if (scene->dimensions == 3 && !shows_field(scene)) return true;
    bool good = slab_update(&layers->slab, world, width, error);
    for (int index = 0; good && index < scene->layer_count; index++)
        if (is_field(&scene->layers[index]))
            good = slab_field(&layers->slab, world, &scene->layers[index], &layers->own[index], error);
    return good;
}

bool layers_update(Layers *layers, World *world, int width, int height, Error *error)
{
    const Scene *scene = &world->scene;
    const bool is_flat = scene->dimensions == 2, is_flat_smoke = is_flat && !scene_has_liquid(scene);
    double sides[3];
    scene_sides(scene, sides);
    layers->aspect = is_flat ? sides[0] / sides[1] : (double)width / height;
    if (!is_flat_smoke && !update_slab(layers, world, width, error)) return false;
    if (!is_flat && scene_has_liquid(scene)) return true;
    bool good = !is_flat || obstacles_update(&layers->obstacles, world->shapes, width, height, error);
    bool dye_is_fresh = !is_flat_smoke;
    for (int index = 0; good && index < scene->layer_count; index++) {
        const Layer *layer = &scene->layers[index];
        switch (layer->show) {
        case SHOW_DYE: good = dye_is_fresh = dye_is_fresh || update_dye(layers, world, error); break;
        case SHOW_CAMERA: good = update_camera(layers, &world->mirror, error); break;
        case SHOW_PICTURE: good = load_picture(&layers->own[index], layer->picture, width, error); break;
        case SHOW_TRACERS: good = !is_flat || draw_flat_tracers(layers, world, index, width, height, error); break;
        case SHOW_PARTICLES:
            good = sprites_draw(&layers->sprites, world, layer, width, height, &layers->own[index],
                                &layers->coarse[index], error);
            break;
        default: good = !is_flat_smoke || update_field(layers, world->smoke, index, width, error);
        }
    }
    return good;
}

const Texture *layers_texture(const Layers *layers, const Scene *scene, int index, bool for_glow)
{
    const Subject show = scene->layers[index].show;
    if (show == SHOW_PARTICLES && for_glow) return &layers->coarse[index];
    return show == SHOW_DYE ? &layers->dye : show == SHOW_CAMERA ? &layers->camera : &layers->own[index];
}

void layers_release(Layers *layers, Compute *compute)
{
    texture_release(&layers->dye);
    texture_release(&layers->camera);
    texture_release(&layers->volume);
    obstacles_release(&layers->obstacles, compute);
    for (int index = 0; index < MAX_LAYERS; index++) {
        texture_release(&layers->own[index]);
        texture_release(&layers->coarse[index]);
    }
    sprites_release(&layers->sprites, compute);
    slab_release(&layers->slab);
    compute_release(compute, &layers->texels);
    glDeleteProgram(layers->tracer_shader);
    glDeleteBuffers(1, &layers->tracer_buffer);
    *layers = (Layers){0};
}

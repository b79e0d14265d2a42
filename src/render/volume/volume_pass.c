#include "render/volume/volume_pass.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "render/layers/layer_defines.h"

/* The fast path casts this many rays across a cell, and no fewer rows than the second. */
static const double rays_for_cell = 3.2, fewest_rows = 216;

/* With `layers`, the shader gets those too. */
static bool use_shader(SmokeView *view, SmokePass pass, const char *path, const Layers *layers, Error *error)
{
    const Scene *scene = view->world->scene;
    const Layer *flames = flame_layer(scene);
    ShaderVariant *shader = &view->shaders[pass];
    const SmokeLight *light = &view->light;
    const double texel = view->setting.sides[1] / (double)light->size[1];
    define_view(shader, scene, view->canvas.transparent);
    define_setting(shader, view->world->shapes, &view->setting);
    text_print(&shader->defines, "\n#define FLAMES %d\n#define TEXEL %.7e\n#define STEP %.7e\n#define FLAME_TINT ",
               flames != NULL, texel, texel * (view->is_fast ? 1 : 0.5));
    const double *tint = flames ? flames->tint.at : (const double[3]){0}, strength = flames ? flames->strength : 0;
    shader_variant_setting(shader, strength * tint[0], strength * tint[1], strength * tint[2], scene->look.flames);
    text_print(&shader->defines, "\n#define TEXEL_FOR_PIXEL 0\n#define MESH %d", pass == SMOKE_MESH);
    if (!(layers ? use_with_layers(shader, path, scene, layers, false, error)
                 : shader_variant_use(shader, path, error)))
        return false;
    setting_give_eye(&view->setting, &view->eye, view->canvas.width, view->canvas.height, false);
    uniform_sampler("body", UNIT_AFTER_LAYERS, GL_TEXTURE_3D, light->body);
    uniform_sampler("glow", UNIT_AFTER_LAYERS + 1, GL_TEXTURE_3D, light->glow);
    if (pass != SMOKE_STRETCHES) uniform_texture("stretches", UNIT_AFTER_LAYERS + 2, &view->stretches);
    if (!layers) sdf_maps_bind(&view->sdfs);
    glUniform2f(uniform("pixel"), 1 / (float)view->canvas.width, 1 / (float)view->canvas.height);
    glUniform1f(uniform("densest"), light->densest);
    glUniform3fv(uniform("fire_light"), 1, light->fire_light);
    glUniform4f(uniform("fire_place"), light->fire_place[0], light->fire_place[1], light->fire_place[2],
                light->fire_softness);
    return true;
}

/* The boxes' far faces are drawn, and each ray keeps the nearest entry and the farthest exit. */
static bool find_stretches(SmokeView *view, int width, int height, Error *error)
{
    if (!texture_shape_exact(&view->stretches, width, height, GL_RGBA32F, error) ||
        !use_shader(view, SMOKE_STRETCHES, "shaders/volume/ray_intervals.glsl", NULL, error))
        return false;
    texture_draw_into(&view->stretches);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){-1e4F, 0, -1e4F, 0});
    glEnable(GL_BLEND);
    glBlendEquation(GL_MAX);
    for (int kind = 0; kind < 2; kind++) {
        if (!view->light.box_counts[kind]) continue;
        glUniform3fv(uniform("corners"), 2 * view->light.box_counts[kind], (const float *)view->light.boxes[kind]);
        glUniform1i(uniform("of_flames"), kind);
        glDrawArraysInstanced(GL_TRIANGLES, 0, 36, view->light.box_counts[kind]);
    }
    glBlendEquation(GL_FUNC_ADD);
    glDisable(GL_BLEND);
    return true;
}

static bool draw_volume(SmokeView *view, Texture *volume, Error *error)
{
    const int *size = view->light.size, height = view->canvas.height;
    const double cells_in_view = 2 * view->eye.spread * view->eye.distance / scene_longest_side(view->world->scene) *
                                 max_int(max_int(size[0], size[1]), size[2]);
    const int rows = view->is_fast ? (int)fmin(fmax(rays_for_cell * cells_in_view, fewest_rows), height) : height;
    const int columns = divide_up(view->canvas.width * rows, height);
    drawing_stage(view->world->compute, "stretches");
    if (!find_stretches(view, columns, rows, error)) return false;
    drawing_stage(view->world->compute, "march");
    if (!texture_shape(volume, columns, rows, GL_RGBA16, error) ||
        !use_shader(view, SMOKE_VOLUME, "shaders/volume/volume.glsl", NULL, error))
        return false;
    texture_draw_into(volume);
    draw_viewport();
    return true;
}

typedef struct {
    double distance;
    int index;
} Remoteness;

static int farther_first(const void *a, const void *b)
{
    const Remoteness *first = a, *second = b;
    return (first->distance < second->distance) - (first->distance > second->distance);
}

/* Their soft edges blend with what lies behind, so that comes first. */
static bool draw_obstacles(SmokeView *view, Error *error)
{
    const Shapes *shapes = view->world->shapes;
    Remoteness order[MAX_OBSTACLES];
    for (int i = 0; i < shapes->obstacle_count; i++) {
        const float *centre = shapes->obstacles[i].centre;
        order[i] = (Remoteness){vector_dot((const double[3]){centre[0], centre[1], centre[2]}, view->eye.forward), i};
    }
    qsort(order, shapes->obstacle_count, sizeof *order, farther_first);
    bool good = true;
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (int i = 0, in_use = -1; good && i < shapes->obstacle_count; i++) {
        const SmokePass pass = shape_is_mesh(&shapes->obstacles[order[i].index]) ? SMOKE_MESH : SMOKE_SOLID;
        good = in_use == (int)pass || use_shader(view, pass, "shaders/volume/shading.glsl", NULL, error);
        in_use = (int)pass;
        if (good) solid_draw(&view->sdfs, &view->setting, order[i].index);
    }
    glDisable(GL_BLEND);
    return good;
}

static bool draw_slice(SmokeView *view, const Layers *layers, Error *error)
{
    if (!use_shader(view, SMOKE_SLICE, "shaders/scene3d/slice.glsl", layers, error)) return false;
    slab_draw(&layers->slab, view->world->scene, view->setting.sides);
    return true;
}

static bool draw_solids(SmokeView *view, Layers *layers, Error *error)
{
    const bool has_slice = shows_field(view->world->scene), has_obstacles = view->world->shapes->obstacle_count > 0;
    layers->solids = NULL;
    if (!has_slice && !has_obstacles) return true;
    drawing_stage(view->world->compute, "obstacles");
    if (!frame_begin(&view->solids, view->canvas.width, view->canvas.height, GL_RGBA16, error) ||
        !texture_shape_exact(&view->solids.colour, view->canvas.width, view->canvas.height, GL_RGBA16, error))
        return false;
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    const bool good =
        (!has_slice || draw_slice(view, layers, error)) && (!has_obstacles || draw_obstacles(view, error));
    glDisable(GL_DEPTH_TEST);
    layers->solids = &view->solids.colour;
    return good;
}

bool smoke_view_draw(SmokeView *view, World *world, Layers *layers, Canvas canvas, Error *error)
{
    const Scene *scene = world->scene;
    view->world = world;
    view->canvas = canvas;
    view->setting = setting_of(scene, 1);
    view->eye = orbit_camera(scene, world_time(world));
    view->is_fast = drawing_path(scene) == PATH_FAST;
    drawing_stage(world->compute, "light");
    bool good = sdf_maps_update(&view->sdfs, world->shapes, error) &&
                smoke_light_update(&view->light, world, &view->setting, error) &&
                draw_volume(view, &layers->volume, error) && draw_solids(view, layers, error);
    for (int index = 0; good && index < scene->layer_count; index++)
        good = scene->layers[index].show != SHOW_TRACERS ||
               (use_shader(view, SMOKE_TRACERS, "shaders/points/tracers.glsl", NULL, error) &&
                layers_draw_tracers(layers, world, index, canvas.width, canvas.height, error));
    return good && gl_check(error);
}

void smoke_view_release(SmokeView *view, Compute *compute)
{
    smoke_light_release(&view->light, compute);
    sdf_maps_release(&view->sdfs);
    for (SmokePass pass = 0; pass < SMOKE_PASSES; pass++) shader_variant_release(&view->shaders[pass]);
    texture_release(&view->stretches);
    frame_release(&view->solids);
}

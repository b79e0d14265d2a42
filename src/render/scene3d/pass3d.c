#include "render/scene3d/pass3d.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/vector.h"
#include "render/texture_units.h"

static bool use_with_library(Pass3d *pass, ShaderVariant *shader, const char *path, const char *library,
                             LayerSet layers, Error *error)
{
    ASSERT(pass->frame && pass->shading && pass->width > 0 && pass->height > 0);
    const RenderFrame *frame = pass->frame;
    const Scene *scene = frame->view.scene;
    ViewSettings view = scene->view;
    view.dither = view.dither && pass->dithers;
    view_define(shader, &view, false);
    scene3d_define(&frame->scene3d, shader);
    pass->shading->define(pass, shader);
    const int layer_count = layers_define(&frame->layers, shader, scene, layers, (double)pass->width / pass->height);
    const bool has_background = view.background.at[0] + view.background.at[1] + view.background.at[2] > 0;
    text_print(&shader->defines, "\n#define HDR_TARGET %d\n#define HAS_BACKGROUND %d\n#define HAS_BACKDROP %d",
               pass->is_hdr, has_background, has_background || layer_count > 0);
    if (!shader_variant_use(shader, path, library, error)) return false;

    scene3d_bind(&frame->scene3d, pass->width, pass->height, pass->is_upside_down);
    layers_bind(&frame->layers, scene, layers);
    pass->shading->bind(pass);
    return true;
}

bool pass3d_use(Pass3d *pass, ShaderVariant *shader, const char *path, LayerSet layers, Error *error)
{
    return use_with_library(pass, shader, path, NULL, layers, error);
}

static bool use_obstacle_shader(Pass3d *pass, ObstacleKind kind, Error *error)
{
    ShaderVariant *shader = &pass->obstacle_shaders[kind];
    const Scene3d *scene3d = &pass->frame->scene3d;
    text_print(&shader->defines, "#define MESH %d\n#define OBSTACLE_RAYS %d", kind != OBSTACLE_TRACED,
               !pass->shading->has_soft_edges                              ? 1
               : scene3d->environment.is_pbr && scene3d->path == PATH_FAST ? 2
                                                                           : 4);
    if (kind == OBSTACLE_CLEAR)
        return pass3d_use(pass, shader, "shaders/scene3d/clear_obstacle.glsl", LAYERS_NONE, error);
    return use_with_library(pass, shader, "shaders/scene3d/obstacle.glsl", pass->shading->shader, LAYERS_NONE, error);
}

typedef struct {
    double sort_key;
    int index;
    ObstacleKind kind;
} ObstacleDraw;

static int compare_draws(const void *a, const void *b)
{
    const ObstacleDraw *first = a, *second = b;
    if (first->sort_key != second->sort_key) return first->sort_key < second->sort_key ? -1 : 1;
    return first->index - second->index;
}

/* Soft edges blend with what lies behind, which must then come first. Otherwise the obstacles are grouped by shader. */
static bool draw_obstacles(Pass3d *pass, bool clear_ones, Error *error)
{
    const Scene3d *scene3d = &pass->frame->scene3d;
    const Shapes *shapes = scene3d->shapes;
    ObstacleDraw draws[MAX_OBSTACLES];
    int count = 0;
    for (int i = 0; i < shapes->obstacle_count; i++) {
        const ObstacleKind kind = obstacle_kind(shapes, &scene3d->environment, i);
        if ((kind == OBSTACLE_CLEAR) != clear_ones) continue;
        const float *centre = shapes->obstacles[i].centre;
        const double depth = vector_dot((const double[3]){centre[0], centre[1], centre[2]}, scene3d->camera.forward);
        draws[count++] = (ObstacleDraw){pass->shading->has_soft_edges ? -depth : (double)kind, i, kind};
    }
    if (count == 0) return true;
    drawing_stage(shapes->compute, "obstacles");
    qsort(draws, count, sizeof *draws, compare_draws);
    for (int i = 0; i < count; i++) {
        const bool has_shader = i > 0 && draws[i].kind == draws[i - 1].kind;
        if (!has_shader && !use_obstacle_shader(pass, draws[i].kind, error)) return false;
        obstacle_draw(&scene3d->sdfs, &scene3d->environment, draws[i].index);
    }
    return true;
}

bool pass3d_draw_opaque_obstacles(Pass3d *pass, Error *error)
{
    if (pass->shading->has_soft_edges) glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    const bool good = draw_obstacles(pass, false, error);
    glDisable(GL_BLEND);
    return good;
}

bool pass3d_draw_clear_obstacles(Pass3d *pass, Error *error)
{
    return draw_obstacles(pass, true, error);
}

bool pass3d_draw_slice(Pass3d *pass, float plane[4], Error *error)
{
    static const char *const names[] = {"first_side", "second_side", "corner"};
    ASSERT(pass3d_has_slice(pass));
    const Scene3d *scene3d = &pass->frame->scene3d;
    const SliceTexture *slice = &pass->frame->layers.slice;
    if (!use_with_library(pass, &pass->slice_shader, "shaders/scene3d/slice.glsl", pass->shading->shader, LAYERS_ALL,
                          error))
        return false;
    uniform_texture("liquid_edge", UNIT_SLICE_EDGE, &slice->edge);
    const float position = ((float)slice->plane + 0.5F) / (float)scene3d->scene->domain.cells;
    for (int i = 0; i < 3; i++) {
        float vector[3] = {0};
        vector[slice->axes[i]] = i == 2 ? position : scene3d->environment.sides[slice->axes[i]];
        glUniform3fv(uniform("%s", names[i]), 1, vector);
    }
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);

    const int across = slice->axes[2];
    plane[0] = plane[1] = plane[2] = 0;
    plane[across] = scene3d->camera.position[across] * scene3d->environment.scale > position ? -1 : 1;
    plane[3] = -plane[across] * position;
    return true;
}

SceneImage hdr_target_describe(HdrTarget target, const RenderFrame *frame, ShaderVariant *shader)
{
    static const Texture none = {0};
    text_print(&shader->defines, "\n#define HAS_VOLUME %d\n#define HAS_SURFACES %d\n#define IS_OPAQUE %d",
               target.volume != NULL, target.surfaces != NULL, target.is_opaque);
    text_print(&shader->defines, "\n#define HAS_SMOKE %d", target.smoke != NULL);
    shader_variant_number(shader, "VIEW_IN_FRAMES", frame->layers.aspect / ORBIT_ASPECT);
    shader_variant_number(shader, "FRAME_HEIGHTS", frame->scene3d.frame_heights);
    return (SceneImage){"shaders/scene3d/hdr_target.glsl",
                        {{"hdr_volume", target.volume ? target.volume : &none},
                         {"hdr_surfaces", target.surfaces ? target.surfaces : &none},
                         {"hdr_smoke", target.smoke ? target.smoke : &none},
                         {"hdr_scenery", target.smoke ? target.scenery : &none}},
                        .needs_fxaa = target.needs_fxaa};
}

void pass3d_release(Pass3d *pass)
{
    for (ObstacleKind kind = 0; kind < OBSTACLE_KINDS; kind++) shader_variant_release(&pass->obstacle_shaders[kind]);
    shader_variant_release(&pass->slice_shader);
}

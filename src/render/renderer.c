/* All layers, bloom and tone mapping meet in one full-size pass, whose shader is fitted to the scene. */
#include "render/renderer.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "render/bloom.h"
#include "render/fitted_shader.h"
#include "render/layers.h"
#include "render/view.h"

typedef enum { PASS_BRIGHT, PASS_WINDOW, PASS_CAPTURE, PASSES } Pass;

struct Renderer {
    World *world;
    Layers layers;
    Bloom bloom;
    FittedShader shaders[PASSES];
    Texture capture;
};

Renderer *renderer_create(World *world, Error *error)
{
    Renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    renderer->world = world;
    return renderer;
}

void renderer_destroy(Renderer *renderer)
{
    if (!renderer) return;
    layers_release(&renderer->layers, renderer->world->compute);
    bloom_release(&renderer->bloom);
    texture_release(&renderer->capture);
    for (Pass pass = 0; pass < PASSES; pass++) fitted_shader_release(&renderer->shaders[pass]);
    free(renderer);
}

/* As compute_stage, for work that OpenGL does too. */
static void stage(const Renderer *renderer, const char *name)
{
    if (renderer->world->compute->timing) glFinish();
    compute_stage(renderer->world->compute, name);
}

static const char *kind_of(const Layer *layer)
{
    switch (layer->show) {
    case SHOW_DYE: return "DYE";
    case SHOW_CAMERA:
    case SHOW_PICTURE: return "PICTURE";
    case SHOW_TRACERS: return "TRACERS";
    default: return "FIELD";
    }
}

static double aspect_of(const Scene *scene)
{
    double sides[3];
    scene_sides(scene, sides);
    return sides[0] / sides[1];
}

/* A sum of ramps. Each setting is the colour that a stop adds, and the place where it has been added in full. */
static void write_gradient(FittedShader *shader, const Gradient *gradient)
{
    static const double before_all[4] = {-9};
    text_print(&shader->defines, "vec3(0)");
    for (int stop = 0; stop < gradient->count; stop++) {
        const double *high = gradient->stops[stop], *low = stop ? gradient->stops[stop - 1] : before_all;
        if (stop == 0)
            text_print(&shader->defines, " + ");
        else
            text_print(&shader->defines, " + ramp(along, SETTING_%d.w, ", shader->count - 1);
        fitted_shader_setting(shader, high[1] - low[1], high[2] - low[2], high[3] - low[3], high[0]);
        text_print(&shader->defines, stop ? ")" : ".rgb");
    }
}

static void write_layer(FittedShader *shader, const Scene *scene, int index, const Texture *texture)
{
    static const char *const blends[] = {"ADD", "SUBTRACT", "COVER"};
    const Layer *layer = &scene->layers[index];
    const bool is_picture = layer->show == SHOW_CAMERA || layer->show == SHOW_PICTURE;
    text_print(&shader->defines, " DO(%d, %s, %s, %s, ", index, kind_of(layer), blends[layer->blend],
               layer->gradient.count && !is_picture ? "true" : "false");
    fitted_shader_setting(shader, layer->tint.at[0], layer->tint.at[1], layer->tint.at[2], layer->strength);
    text_print(&shader->defines, ", ");
    const double span = layer->range.at[1] - layer->range.at[0];
    const double wider = aspect_of(scene) * texture->height / texture->width;
    const double across = layer->show == SHOW_CAMERA && scene->camera.flip ? -1 : 1;
    if (is_picture)
        fitted_shader_setting(shader, across * fmin(wider, 1), -fmin(1 / wider, 1), 0, 0);
    else
        fitted_shader_setting(shader, 1 / span, -layer->range.at[0] / span, 0, 0);
    text_print(&shader->defines, ", ");
    write_gradient(shader, &layer->gradient);
    text_print(&shader->defines, ")");
}

static void write_view(FittedShader *shader, const Scene *scene, bool transparent)
{
    const ViewSettings *view = &scene->view;
    const double *back = view->background.at, *solid = view->obstacles.at, shown = !transparent;
    text_print(&shader->defines, "#define SHADING %d\n#define BLOOM %d\n#define TONE_MAP %d\n#define DITHER %d\n",
               view->shading > 0, view->bloom > 0, view->tone_map, view->dither);
    text_print(&shader->defines, "#define OBSTACLES %d\n#define TRANSPARENT %d\n#define BACKGROUND ",
               scene->obstacles.count > 0, transparent);
    fitted_shader_setting(shader, shown * back[0], shown * back[1], shown * back[2], 0);
    text_print(&shader->defines, "\n#define OBSTACLE_COLOUR ");
    fitted_shader_setting(shader, solid[0], solid[1], solid[2], 1);
    text_print(&shader->defines, "\n#define LOOK ");
    fitted_shader_setting(shader, view->exposure, view->shading, view->bloom, view->bloom_threshold);
}

/* Goes on from the defines that the caller has written for this pass. */
static bool use_shader(Renderer *renderer, Pass pass, bool transparent, Error *error)
{
    const Scene *scene = &renderer->world->scene;
    FittedShader *shader = &renderer->shaders[pass];
    write_view(shader, scene, transparent);
    text_print(&shader->defines, "\n#define EACH_LAYER(DO)");
    for (int index = 0; index < scene->layer_count; index++) {
        const Texture *texture = layers_texture(&renderer->layers, scene, index);
        if (texture->name) write_layer(shader, scene, index, texture);
    }
    if (!fitted_shader_use(shader, pass == PASS_BRIGHT ? "shaders/bright.glsl" : "shaders/picture.glsl", error))
        return false;

    uniform_texture("obstacles", MAX_LAYERS, &renderer->layers.obstacles);
    for (int index = 0; index < scene->layer_count; index++) {
        char name[24];
        snprintf(name, sizeof name, "texture%d", index);
        uniform_texture(name, index, layers_texture(&renderer->layers, scene, index));
    }
    return true;
}

static bool spread_light(Renderer *renderer, Error *error)
{
    const Scene *scene = &renderer->world->scene;
    if (scene->view.bloom == 0) return true;
    if (!bloom_begin(&renderer->bloom, aspect_of(scene), error)) return false;
    const Texture *first = &renderer->bloom.levels[0];
    text_print(&renderer->shaders[PASS_BRIGHT].defines,
               "#define TEXEL_FOR_PIXEL 0\n#define REACH (0.25 / vec2(%d, %d))\n", first->width, first->height);
    if (!use_shader(renderer, PASS_BRIGHT, false, error)) return false;
    draw_viewport();
    bloom_spread(&renderer->bloom);
    return true;
}

bool renderer_update(Renderer *renderer, int width, int height, Error *error)
{
    World *world = renderer->world;
    const View view = view_of(&world->scene, width, height);
    const int covered_width = (int)clamp(round(width / view.scale[0]), 1, 2.0 * width);
    const int covered_height = (int)clamp(round(height / view.scale[1]), 1, 2.0 * height);
    stage(renderer, "textures");
    bool good = layers_update(&renderer->layers, world, covered_width, covered_height, error);
    stage(renderer, "bloom");
    good = good && spread_light(renderer, error);
    stage(renderer, NULL);
    return good;
}

static bool draw_picture(Renderer *renderer, Pass pass, int width, int height, bool transparent, Error *error)
{
    const Scene *scene = &renderer->world->scene;
    const View view = view_of(scene, width, height);
    const Texture *dye = &renderer->layers.dye;
    const bool whole = view.scale[0] == 1 && view.scale[1] == 1;
    text_print(&renderer->shaders[pass].defines, "#define BORDERS %d\n#define TEXEL_FOR_PIXEL %d\n",
               view.scale[0] > 1 || view.scale[1] > 1, whole && dye->width == width && dye->height == height);
    if (!use_shader(renderer, pass, transparent, error)) return false;
    uniform_texture("glow", MAX_LAYERS + 1, &renderer->bloom.glow);
    /* A capture is drawn upside down, since it is read back bottom row first. */
    const double up = pass == PASS_CAPTURE ? -view.scale[1] : view.scale[1];
    glUniform4f(uniform("view"), (float)view.scale[0], (float)up, (float)view.shift[0], (float)((1 - up) / 2));
    glViewport(0, 0, width, height);
    stage(renderer, "picture");
    draw_viewport();
    stage(renderer, NULL);
    return gl_check(error);
}

bool renderer_show(Renderer *renderer, int width, int height, Error *error)
{
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return draw_picture(renderer, PASS_WINDOW, width, height, false, error);
}

bool renderer_capture(Renderer *renderer, Picture *picture, bool transparent, Error *error)
{
    if (!texture_shape(&renderer->capture, picture->width, picture->height, GL_RGBA8, error)) return false;
    texture_draw_into(&renderer->capture);
    if (!draw_picture(renderer, PASS_CAPTURE, picture->width, picture->height, transparent, error)) return false;
    glReadPixels(0, 0, picture->width, picture->height, GL_RGBA, GL_UNSIGNED_BYTE, picture->rgba);
    return gl_check(error);
}

void renderer_show_capture(Renderer *renderer)
{
    const int width = renderer->capture.width, height = renderer->capture.height;
    glBindFramebuffer(GL_READ_FRAMEBUFFER, renderer->capture.framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, width, height, 0, height, width, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* All layers, bloom and tone mapping meet in one full-size pass, whose shader is fitted to the scene. */
#include "render/renderer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "render/bloom.h"
#include "render/layers.h"
#include "render/view.h"

typedef enum { PASS_BRIGHT, PASS_WINDOW, PASS_CAPTURE, PASSES } Pass;

typedef struct {
    GLuint name;
    char *defines;
} Shader;

struct Renderer {
    World *world;
    GLuint vertex_array;
    Layers layers;
    Bloom bloom;
    Shader shaders[PASSES];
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
    glGenVertexArrays(1, &renderer->vertex_array);
    return renderer;
}

void renderer_destroy(Renderer *renderer)
{
    if (!renderer) return;
    layers_release(&renderer->layers, renderer->world->compute);
    bloom_release(&renderer->bloom);
    texture_release(&renderer->capture);
    for (Pass pass = 0; pass < PASSES; pass++) {
        glDeleteProgram(renderer->shaders[pass].name);
        free(renderer->shaders[pass].defines);
    }
    glDeleteVertexArrays(1, &renderer->vertex_array);
    free(renderer);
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

/* `features` are the defines that depend on the picture rather than the scene. */
static bool use_shader(Renderer *renderer, Pass pass, const char *features, Error *error)
{
    static const char *const blends[] = {"ADD", "SUBTRACT", "COVER"};
    const Scene *scene = &renderer->world->scene;
    const ViewSettings *view = &scene->view;
    Text text = {0};
    text_print(&text,
               "%s#define SHADING %d\n#define BLOOM %d\n#define TONE_MAP %d\n#define DITHER %d\n#define OBSTACLES %d\n",
               features, view->shading > 0, view->bloom > 0, view->tone_map, view->dither, scene->obstacles.count > 0);
    text_print(&text, "#define EACH_LAYER(DO)");
    for (int index = 0; index < scene->layer_count; index++) {
        const Layer *layer = &scene->layers[index];
        if (layers_texture(&renderer->layers, scene, index)->name)
            text_print(&text, " DO(%d, %s, %s, %d)", index, kind_of(layer), blends[layer->blend],
                       layer->gradient.count);
    }
    char *defines = text_finish(&text, error);
    if (!defines) return false;

    Shader *shader = &renderer->shaders[pass];
    if (!shader->name || strcmp(defines, shader->defines) != 0) {
        glDeleteProgram(shader->name);
        shader->name =
            shader_build(pass == PASS_BRIGHT ? "shaders/bright.glsl" : "shaders/picture.glsl", defines, error);
    }
    free(shader->defines);
    shader->defines = defines;
    glUseProgram(shader->name);
    return shader->name != 0;
}

static double aspect_of(const Scene *scene)
{
    double sides[3];
    scene_sides(scene, sides);
    return sides[0] / sides[1];
}

/* Each stop becomes a ramp: where it starts, how steep it is, and the colour that it adds. */
static void set_gradient(int index, const Gradient *gradient)
{
    for (int stop = 0; stop < gradient->count; stop++) {
        const double *high = gradient->stops[stop], *low = stop ? gradient->stops[stop - 1] : (const double[4]){-9};
        const double rise[3] = {high[1] - low[1], high[2] - low[2], high[3] - low[3]};
        const double steepness = 1 / fmax(high[0] - low[0], 1e-4);
        glUniform2f(uniform("layer%d.ramps[%d]", index, stop), (float)steepness, (float)(-low[0] * steepness));
        uniform_colour(uniform("layer%d.rises[%d]", index, stop), rise, 1);
    }
}

static void set_layers(const Renderer *renderer, bool transparent)
{
    const Scene *scene = &renderer->world->scene;
    uniform_colour(uniform("background"), scene->view.background.at, transparent ? 0 : 1);
    uniform_colour(uniform("obstacle_colour"), scene->view.obstacles.at, 1);
    glUniform1f(uniform("shading"), (float)scene->view.shading);
    glUniform1f(uniform("exposure"), (float)scene->view.exposure);
    uniform_texture("obstacles", MAX_LAYERS, &renderer->layers.obstacles);
    for (int index = 0; index < scene->layer_count; index++) {
        const Layer *layer = &scene->layers[index];
        const Texture *texture = layers_texture(&renderer->layers, scene, index);
        if (!texture->name) continue;
        char name[24];
        snprintf(name, sizeof name, "texture%d", index);
        uniform_texture(name, index, texture);
        uniform_colour(uniform("layer%d.tint", index), layer->tint.at, 1);
        glUniform1f(uniform("layer%d.strength", index), (float)layer->strength);
        const double span = layer->range.at[1] - layer->range.at[0];
        glUniform2f(uniform("layer%d.to_place", index), (float)(1 / span), (float)(-layer->range.at[0] / span));
        const double wider = aspect_of(scene) * texture->height / texture->width;
        const bool flipped = layer->show == SHOW_CAMERA && scene->camera.flip;
        glUniform2f(uniform("layer%d.crop", index), (float)((flipped ? -1 : 1) * fmin(wider, 1)),
                    (float)-fmin(1 / wider, 1));
        set_gradient(index, &layer->gradient);
    }
}

static bool spread_light(Renderer *renderer, Error *error)
{
    const Scene *scene = &renderer->world->scene;
    if (scene->view.bloom == 0) return true;
    if (!bloom_begin(&renderer->bloom, aspect_of(scene), error) ||
        !use_shader(renderer, PASS_BRIGHT, "#define TEXEL_FOR_PIXEL 0\n", error))
        return false;
    set_layers(renderer, false);
    const Texture *first = &renderer->bloom.levels[0];
    glUniform2f(uniform("reach"), 0.25F / (float)first->width, 0.25F / (float)first->height);
    glUniform1f(uniform("threshold"), (float)scene->view.bloom_threshold);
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
    glBindVertexArray(renderer->vertex_array);
    compute_stage(world->compute, "textures");
    const bool good = layers_update(&renderer->layers, world, covered_width, covered_height, error);
    compute_stage(world->compute, NULL);
    return good && spread_light(renderer, error);
}

static bool draw_picture(Renderer *renderer, Pass pass, int width, int height, bool transparent, Error *error)
{
    const Scene *scene = &renderer->world->scene;
    const View view = view_of(scene, width, height);
    const Texture *dye = &renderer->layers.dye;
    const bool whole = view.scale[0] == 1 && view.scale[1] == 1;
    char features[128];
    snprintf(features, sizeof features, "#define TRANSPARENT %d\n#define BORDERS %d\n#define TEXEL_FOR_PIXEL %d\n",
             transparent, view.scale[0] > 1 || view.scale[1] > 1,
             whole && dye->width == width && dye->height == height);
    if (!use_shader(renderer, pass, features, error)) return false;
    set_layers(renderer, transparent);
    uniform_texture("glow", MAX_LAYERS + 1, &renderer->bloom.glow);
    glUniform1f(uniform("bloom"), (float)scene->view.bloom);
    /* A capture is drawn upside down, since it is read back bottom row first. */
    const double up = pass == PASS_CAPTURE ? -view.scale[1] : view.scale[1];
    glUniform4f(uniform("view"), (float)view.scale[0], (float)up, (float)view.shift[0], (float)((1 - up) / 2));
    glBindVertexArray(renderer->vertex_array);
    glViewport(0, 0, width, height);
    draw_viewport();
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

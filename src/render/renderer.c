/* In 2D, all layers, bloom and tone mapping meet in one full-size pass, whose shader is fitted to the scene. 3D water
 * is left to the diorama. */
#include "render/renderer.h"

#include <stdlib.h>

#include "base/numbers.h"
#include "render/bloom.h"
#include "render/diorama.h"
#include "render/layer_defines.h"
#include "render/view.h"

typedef enum { PASS_BRIGHT, PASS_WINDOW, PASS_CAPTURE, PASSES } Pass;

struct Renderer {
    World *world;
    Layers layers;
    Bloom bloom;
    FittedShader shaders[PASSES];
    Texture capture;
    Diorama *diorama; /* NULL but for 3D water */
};

Renderer *renderer_create(World *world, Error *error)
{
    Renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    renderer->world = world;
    if (!world->water || world->scene.dimensions == 2) return renderer;
    renderer->diorama = diorama_create(world, error);
    if (renderer->diorama) return renderer;
    free(renderer);
    return NULL;
}

void renderer_destroy(Renderer *renderer)
{
    if (!renderer) return;
    layers_release(&renderer->layers, renderer->world->compute);
    diorama_destroy(renderer->diorama);
    bloom_release(&renderer->bloom);
    texture_release(&renderer->capture);
    for (Pass pass = 0; pass < PASSES; pass++) fitted_shader_release(&renderer->shaders[pass]);
    free(renderer);
}

/* Goes on from the defines that the caller has written for this pass. */
static bool use_shader(Renderer *renderer, Pass pass, bool transparent, Error *error)
{
    const Scene *scene = &renderer->world->scene;
    FittedShader *shader = &renderer->shaders[pass];
    define_view(shader, scene, transparent);
    return use_with_layers(shader, pass == PASS_BRIGHT ? "shaders/bright.glsl" : "shaders/picture.glsl", scene,
                           &renderer->layers, error);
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
    drawing_stage(renderer->world->compute, "textures");
    bool good = layers_update(&renderer->layers, world, covered_width, covered_height, error);
    if (renderer->diorama) {
        good = good && diorama_update(renderer->diorama, error);
    } else {
        drawing_stage(world->compute, "bloom");
        good = good && spread_light(renderer, error);
    }
    drawing_stage(renderer->world->compute, NULL);
    return good;
}

static bool draw_picture(Renderer *renderer, Pass pass, int width, int height, bool transparent, Error *error)
{
    if (renderer->diorama) {
        const Canvas canvas = {pass == PASS_CAPTURE ? &renderer->capture : NULL, width, height, transparent};
        return diorama_draw(renderer->diorama, &renderer->layers, canvas, error);
    }
    const Scene *scene = &renderer->world->scene;
    const View view = view_of(scene, width, height);
    const Texture *dye = &renderer->layers.dye;
    const bool whole = view.scale[0] == 1 && view.scale[1] == 1;
    text_print(&renderer->shaders[pass].defines, "#define BORDERS %d\n#define TEXEL_FOR_PIXEL %d\n",
               view.scale[0] > 1 || view.scale[1] > 1, whole && dye->width == width && dye->height == height);
    if (!use_shader(renderer, pass, transparent, error)) return false;
    uniform_texture("glow", UNIT_AFTER_LAYERS, &renderer->bloom.glow);
    /* A capture is drawn upside down, since it is read back bottom row first. */
    const double up = pass == PASS_CAPTURE ? -view.scale[1] : view.scale[1];
    glUniform4f(uniform("view"), (float)view.scale[0], (float)up, (float)view.shift[0], (float)((1 - up) / 2));
    glViewport(0, 0, width, height);
    drawing_stage(renderer->world->compute, "picture");
    draw_viewport();
    drawing_stage(renderer->world->compute, NULL);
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

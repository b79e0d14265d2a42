/* In 2D, all layers, bloom and tone mapping meet in one full-size pass, whose shader is fitted to the scene. 3D water
 * is left to the diorama. 3D smoke is drawn into two textures, which then go the way of 2D layers. */
#include "render/renderer.h"

#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/scene/view.h"
#include "render/bloom.h"
#include "render/layers/layer_defines.h"
#include "render/points/spray.h"
#include "render/surface/liquid_scene.h"
#include "render/volume/volume_pass.h"

typedef enum { PASS_BRIGHT, PASS_WINDOW, PASS_CAPTURE, PASS_SPRAY, PASSES } Pass;

struct Renderer {
    World *world;
    Layers layers;
    Bloom bloom;
    ShaderVariant shaders[PASSES];
    Texture capture, small; /* the second is drawn where quality spares pixels, and then enlarged */
    bool is_captured;       /* opaquely, and since the last update */
    GLuint overlay;
    Diorama *diorama; /* NULL but for 3D water */
    SmokeView smoke_view;
    Specks specks;
};

Renderer *renderer_create(World *world, Error *error)
{
    Renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    renderer->world = world;
    if (!scene_has_liquid(world->scene) || world->scene->dimensions == 2) return renderer;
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
    smoke_view_release(&renderer->smoke_view, renderer->world->compute);
    specks_release(&renderer->specks);
    bloom_release(&renderer->bloom);
    texture_release(&renderer->capture);
    texture_release(&renderer->small);
    glDeleteProgram(renderer->overlay);
    for (Pass pass = 0; pass < PASSES; pass++) shader_variant_release(&renderer->shaders[pass]);
    free(renderer);
}

/* Goes on from the defines that the caller has written for this pass. */
static bool use_shader(Renderer *renderer, Pass pass, bool transparent, Error *error)
{
    const Scene *scene = renderer->world->scene;
    ShaderVariant *shader = &renderer->shaders[pass];
    define_view(shader, scene, transparent);
    return use_with_layers(shader, pass == PASS_BRIGHT ? "shaders/bright.glsl" : "shaders/composite.glsl", scene,
                           &renderer->layers, pass == PASS_BRIGHT, error);
}

static bool spread_light(Renderer *renderer, Error *error)
{
    const Scene *scene = renderer->world->scene;
    if (scene->view.bloom == 0) return true;
    if (!bloom_begin(&renderer->bloom, renderer->layers.aspect, error)) return false;
    const Texture *first = &renderer->bloom.levels[0];
    text_print(&renderer->shaders[PASS_BRIGHT].defines,
               "#define TEXEL_FOR_PIXEL 0\n#define REACH (0.25 / vec2(%d, %d))\n", first->width, first->height);
    if (!use_shader(renderer, PASS_BRIGHT, false, error)) return false;
    draw_viewport();
    bloom_spread(&renderer->bloom);
    return true;
}

static int drawn_pixels(const Renderer *renderer, int pixels)
{
    return max_int(1, (int)lround(pixels * renderer->world->quality.pixels));
}

bool renderer_update(Renderer *renderer, int width, int height, Error *error)
{
    World *world = renderer->world;
    renderer->is_captured = false;
    width = drawn_pixels(renderer, width), height = drawn_pixels(renderer, height);
    const bool is_flat = world->scene->dimensions == 2;
    const View view = is_flat ? view_of(world->scene, width, height) : (View){{1, 1}, {0, 0}};
    const int covered_width = (int)clamp(round(width / view.scale[0]), 1, 2.0 * width);
    const int covered_height = (int)clamp(round(height / view.scale[1]), 1, 2.0 * height);
    drawing_stage(renderer->world->compute, "textures");
    bool good = layers_update(&renderer->layers, world, covered_width, covered_height, error);
    if (renderer->diorama) {
        good = good && diorama_update(renderer->diorama, error);
    } else {
        const Canvas canvas = {NULL, width, height, renderer->smoke_view.canvas.transparent};
        good = good && (is_flat || smoke_view_draw(&renderer->smoke_view, world, &renderer->layers, canvas, error));
        drawing_stage(world->compute, "bloom");
        good = good && spread_light(renderer, error);
    }
    drawing_stage(renderer->world->compute, NULL);
    return good;
}

static bool bind_canvas(Canvas canvas, Error *error)
{
    if (canvas.texture && !texture_shape(canvas.texture, canvas.width, canvas.height, GL_RGBA8, error)) return false;
    if (canvas.texture)
        texture_draw_into(canvas.texture);
    else
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, canvas.width, canvas.height);
    return true;
}

/* 3D smoke is drawn with its floor or without, as the last picture wanted it. */
static bool fit_floor(Renderer *renderer, bool transparent, Error *error)
{
    Canvas canvas = renderer->smoke_view.canvas;
    if (!renderer->layers.volume.name || canvas.transparent == transparent) return true;
    canvas.transparent = transparent;
    return smoke_view_draw(&renderer->smoke_view, renderer->world, &renderer->layers, canvas, error) &&
           spread_light(renderer, error);
}

/* `up` is the view's scale along y, as the canvas has it. */
static bool draw_flat_spray(Renderer *renderer, Canvas canvas, View view, double up, Error *error)
{
    const Water *water = renderer->world->water;
    if (!water || !specks_are_shown(water)) return true;
    const LookSettings *look = &water->scene->look;
    ShaderVariant *shader = &renderer->shaders[PASS_SPRAY];
    double daylight[3], sides[3];
    for (int k = 0; k < 3; k++) daylight[k] = 0.55 * look->sun.at[k] + 0.3 * look->sky.at[k];
    define_view(shader, water->scene, false);
    shader_variant_colour(shader, "DAYLIGHT", daylight);
    if (!shader_variant_use(shader, "shaders/points/flat_spray.glsl", error)) return false;
    scene_sides(water->scene, sides);
    glUniform4f(uniform("placing"), (float)(2 / (sides[0] * view.scale[0])), (float)(2 / (sides[1] * up)),
                (float)(-1 / view.scale[0]), (float)(-1 / up));
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    const bool good = specks_draw(&renderer->specks, water, canvas.height, error);
    glDisable(GL_BLEND);
    return good;
}

/* Leaves the canvas bound. */
static bool draw_picture(Renderer *renderer, Canvas canvas, Error *error)
{
    const int width = canvas.width, height = canvas.height;
    const Pass pass = canvas.texture ? PASS_CAPTURE : PASS_WINDOW;
    if (!fit_floor(renderer, canvas.transparent, error) || !bind_canvas(canvas, error)) return false;
    if (renderer->diorama) return diorama_draw(renderer->diorama, &renderer->layers, canvas, error);
    const Scene *scene = renderer->world->scene;
    const double wider = width / (height * renderer->layers.aspect);
    const View view = scene->dimensions == 2    ? view_of(scene, width, height)
                      : fabs(wider - 1) < 0.008 ? (View){{1, 1}, {0, 0}}
                                                : (View){{wider, 1}, {(1 - wider) / 2, 0}};
    const Texture *dye = &renderer->layers.dye;
    const bool whole = view.scale[0] == 1 && view.scale[1] == 1;
    text_print(&renderer->shaders[pass].defines, "#define BORDERS %d\n#define TEXEL_FOR_PIXEL %d\n",
               view.scale[0] > 1 || view.scale[1] > 1, whole && dye->width == width && dye->height == height);
    if (!use_shader(renderer, pass, canvas.transparent, error)) return false;
    uniform_texture("glow", UNIT_AFTER_LAYERS, &renderer->bloom.glow);
    /* A capture is drawn upside down, since it is read back bottom row first. */
    const double up = pass == PASS_CAPTURE ? -view.scale[1] : view.scale[1];
    glUniform4f(uniform("view"), (float)view.scale[0], (float)up, (float)view.shift[0], (float)((1 - up) / 2));
    drawing_stage(renderer->world->compute, "picture");
    draw_viewport();
    if (!draw_flat_spray(renderer, canvas, view, up, error)) return false;
    drawing_stage(renderer->world->compute, NULL);
    return gl_check(error);
}

static bool draw_through_texture(Renderer *renderer, Canvas canvas, double opacity, Error *error)
{
    const Canvas small = {&renderer->small, drawn_pixels(renderer, canvas.width), drawn_pixels(renderer, canvas.height),
                          canvas.transparent};
    if (!renderer->overlay && !(renderer->overlay = shader_build("shaders/upscale.glsl", "", error))) return false;
    if (!draw_picture(renderer, small, error) || !bind_canvas(canvas, error)) return false;
    drawing_stage(renderer->world->compute, "enlarge");
    glUseProgram(renderer->overlay);
    uniform_texture("picture", 0, &renderer->small);
    glUniform4f(uniform("view"), 1, canvas.texture ? 1 : -1, 0, canvas.texture ? 0 : 1);
    draw_viewport_over(opacity);
    drawing_stage(renderer->world->compute, NULL);
    return gl_check(error);
}

static bool draw(Renderer *renderer, Canvas canvas, Error *error)
{
    return renderer->world->quality.pixels < 1 ? draw_through_texture(renderer, canvas, 1, error)
                                               : draw_picture(renderer, canvas, error);
}

static bool has_capture(const Renderer *renderer, int width, int height)
{
    return renderer->is_captured && renderer->capture.width == width && renderer->capture.height == height;
}

bool renderer_show(Renderer *renderer, int width, int height, Error *error)
{
    if (!has_capture(renderer, width, height)) return draw(renderer, (Canvas){NULL, width, height, false}, error);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, renderer->capture.framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, width, height, 0, height, width, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return true;
}

const Texture *renderer_texture(Renderer *renderer, int width, int height, Error *error)
{
    renderer->is_captured = has_capture(renderer, width, height) ||
                            draw(renderer, (Canvas){&renderer->capture, width, height, false}, error);
    return renderer->is_captured ? &renderer->capture : NULL;
}

bool renderer_show_over(Renderer *renderer, int width, int height, double opacity, Error *error)
{
    return draw_through_texture(renderer, (Canvas){NULL, width, height, false}, opacity, error);
}

bool renderer_capture(Renderer *renderer, Picture *picture, bool transparent, Error *error)
{
    if (!draw(renderer, (Canvas){&renderer->capture, picture->width, picture->height, transparent}, error))
        return false;
    renderer->is_captured = !transparent;
    glReadPixels(0, 0, picture->width, picture->height, GL_RGBA, GL_UNSIGNED_BYTE, picture->rgba);
    return gl_check(error);
}

const World *renderer_world(const Renderer *renderer)
{
    return renderer->world;
}

/* The render pipeline:
 *
 *   FluidOutputs ─► scene pass ─► HDR target ─► compositor ─► window or texture
 *   particles, pictures, fields ─► layers ─────────┘
 *
 * The outputs choose the scene pass. Where a full-size pass can be saved, two stages are fused: a 2D scene is shaded
 * within the compositor, and a 3D liquid or a sea that needs no compositor does its own tone mapping. */
#include "render/renderer.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/scene/view.h"
#include "render/compositor.h"
#include "render/flat/dye_pass.h"
#include "render/flat/liquid_pass.h"
#include "render/height_map/height_map_pass.h"
#include "render/surface/surface_pass.h"
#include "render/volume/volume_pass.h"

/* The first that accepts a fluid's outputs draws them. */
static const ScenePassType *const scene_passes[] = {&height_map_pass, &surface_pass, &volume_pass, &flat_liquid_pass,
                                                    &flat_dye_pass};

struct Renderer {
    World *world;
    double pixel_scale;
    RenderFrame frame;
    ScenePass *pass;
    Compositor compositor;
    /* Floating bodies' poses are on the device. In 3D, passes draw a copy of the shapes with those of the update. */
    Shapes shapes;
    Shape poses[MAX_OBSTACLES];
    int pose_count;
    bool is_in_transit;  /* the last update is queued, and has not reached OpenGL yet */
    bool is_prepared;    /* the HDR target and the bloom show this frame */
    bool is_transparent; /* as the last picture was; the HDR target is drawn to suit the next, which is likely the same
                          */
    Texture capture;
    bool is_captured; /* opaquely, and since the last update */
    Texture reduced;  /* is drawn where quality spares pixels, and then upscaled */
    ShaderVariant upscale_shader;
};

static const ScenePassType *choose_pass(const WorldView *view)
{
    for (int i = 0; i < COUNT_OF(scene_passes); i++)
        if (scene_passes[i]->accepts(&view->fluid, view->scene->dimensions)) return scene_passes[i];
    return NULL;
}

Renderer *renderer_create(World *world, Error *error)
{
    const WorldView view = world_view(world);
    const ScenePassType *type = choose_pass(&view);
    if (!type) {
        FAIL(error, "this fluid cannot be drawn: its outputs hold no dye, liquid or height map");
        return NULL;
    }
    ASSERT(type->size >= sizeof(ScenePass) && type->update && type->describe && type->release);
    Renderer *renderer = calloc(1, sizeof *renderer);
    ScenePass *pass = calloc(1, type->size);
    Interop *interop = renderer && pass ? interop_create(view.compute, error) : NULL;
    if (!interop) {
        free(renderer);
        free(pass);
        OUT_OF_MEMORY(error);
        return NULL;
    }
    pass->type = type;
    renderer->pass = pass;
    renderer->world = world;
    renderer->pixel_scale = 1;
    renderer->frame.view = view;
    renderer->frame.interop = interop;
    return renderer;
}

void renderer_destroy(Renderer *renderer)
{
    if (!renderer) return;
    Compute *compute = renderer->frame.view.compute;
    interop_cancel(renderer->frame.interop);
    renderer->pass->type->release(renderer->pass, compute);
    free(renderer->pass);
    layers_release(&renderer->frame.layers, compute);
    scene3d_release(&renderer->frame.scene3d, compute);
    interop_destroy(renderer->frame.interop);
    compositor_release(&renderer->compositor);
    texture_release(&renderer->capture);
    texture_release(&renderer->reduced);
    shader_variant_release(&renderer->upscale_shader);
    free(renderer);
}

void renderer_set_pixel_scale(Renderer *renderer, double scale)
{
    ASSERT(scale > 0 && scale <= 1);
    renderer->pixel_scale = scale;
}

void renderer_set_rendition(Renderer *renderer, Rendition rendition)
{
    renderer->frame.rendition = rendition;
}

static int drawn_pixels(const Renderer *renderer, int pixels)
{
    return max_int(1, (int)lround(pixels * renderer->pixel_scale));
}

static bool is_fused(const Renderer *renderer, bool transparent)
{
    return renderer->pass->type->draw_fused && !compositor_is_needed(renderer->frame.view.scene, transparent);
}

/* Draws what the compositor reads, unless this frame has that already. */
static bool prepare_composite(Renderer *renderer, bool transparent, Error *error)
{
    ScenePass *pass = renderer->pass;
    if (renderer->is_prepared && (!pass->type->draw_hdr || renderer->is_transparent == transparent)) return true;
    renderer->is_transparent = transparent;
    renderer->is_prepared =
        (!pass->type->draw_hdr || pass->type->draw_hdr(pass, &renderer->frame, transparent, error)) &&
        compositor_update_bloom(&renderer->compositor, &renderer->frame, pass, error);
    return renderer->is_prepared;
}

static void size_frame(Renderer *renderer, int width, int height)
{
    RenderFrame *frame = &renderer->frame;
    const Scene *scene = frame->view.scene;
    width = drawn_pixels(renderer, width);
    height = drawn_pixels(renderer, height);
    const View view = scene->dimensions == 2 ? view_of(scene, width, height) : (View){{1, 1}, {0, 0}};
    frame->width = (int)clamp(round(width / view.scale[0]), 1, 2.0 * width);
    frame->height = (int)clamp(round(height / view.scale[1]), 1, 2.0 * height);
}

static LayerInput layer_input(const RenderFrame *frame)
{
    const Scene3d *scene3d = frame->view.scene->dimensions == 3 ? &frame->scene3d : NULL;
    return (LayerInput){&frame->view, frame->interop, scene3d, frame->width, frame->height};
}

/* The world may have stepped since the update, which ends the life of the view's pointers. */
static void refresh_view(Renderer *renderer)
{
    RenderFrame *frame = &renderer->frame;
    frame->view = world_view(renderer->world);
    if (renderer->pose_count == 0) return;
    renderer->shapes = *frame->view.shapes;
    shapes_set_poses(&renderer->shapes, renderer->poses, renderer->pose_count);
    frame->view.shapes = frame->scene3d.shapes = frame->scene3d.sdfs.shapes = &renderer->shapes;
}

/* Has the frame's one wait for the device. */
static bool complete_update(Renderer *renderer, Error *error)
{
    RenderFrame *frame = &renderer->frame;
    ScenePass *pass = renderer->pass;
    const bool was_in_transit = renderer->is_in_transit;
    renderer->is_in_transit = false;
    if (was_in_transit) drawing_stage(frame->view.compute, "textures");
    if (was_in_transit && !interop_finish(frame->interop, error)) return false;
    refresh_view(renderer);
    if (!was_in_transit) return true;
    const LayerInput input = layer_input(frame);
    const bool good = (!input.scene3d || scene3d_complete(&frame->scene3d, &frame->view, error)) &&
                      layers_complete(&frame->layers, &input, error) &&
                      (!pass->type->complete || pass->type->complete(pass, frame, error));
    interop_note_use(frame->interop);
    return good;
}

void renderer_wait(Renderer *renderer)
{
    interop_wait(renderer->frame.interop);
}

bool renderer_update(Renderer *renderer, int width, int height, Error *error)
{
    RenderFrame *frame = &renderer->frame;
    /* An update that was never drawn must still arrive, since what has not changed is not sent again. */
    if (renderer->is_in_transit && !complete_update(renderer, error)) return false;
    frame->view = world_view(renderer->world);
    ASSERT(choose_pass(&frame->view) == renderer->pass->type);
    renderer->is_captured = renderer->is_prepared = false;
    size_frame(renderer, width, height);

    const LayerInput input = layer_input(frame);
    drawing_stage(frame->view.compute, "textures");
    const Shapes *shapes = frame->view.shapes;
    renderer->pose_count = input.scene3d && shapes->any_moves ? shapes->obstacle_count : 0;
    interop_read(frame->interop, shapes->store, 0, renderer->pose_count * sizeof(Shape), renderer->poses);
    renderer->is_in_transit = (!input.scene3d || scene3d_update(&frame->scene3d, &frame->view, frame->interop,
                                                                &frame->rendition, (double)width / height, error)) &&
                              layers_update(&frame->layers, &input, error) &&
                              renderer->pass->type->update(renderer->pass, frame, error);
    if (renderer->is_in_transit)
        interop_submit(frame->interop);
    else
        interop_cancel(frame->interop);
    drawing_stage(frame->view.compute, NULL);
    return renderer->is_in_transit;
}

/* Leaves the target bound. */
static bool draw_picture(Renderer *renderer, RenderTarget target, Error *error)
{
    RenderFrame *frame = &renderer->frame;
    ScenePass *pass = renderer->pass;
    bool good;
    if (is_fused(renderer, target.transparent)) {
        renderer->is_prepared = false; /* a fused picture may overwrite the HDR target */
        renderer->is_transparent = target.transparent;
        good = pass->type->draw_fused(pass, frame, target, error);
    } else {
        good = prepare_composite(renderer, target.transparent, error) &&
               compositor_draw(&renderer->compositor, frame, pass, target, error) &&
               (!pass->type->draw_overlay || pass->type->draw_overlay(pass, frame, target, error));
    }
    interop_note_use(frame->interop);
    drawing_stage(frame->view.compute, NULL);
    return good && gl_check(error);
}

static bool draw_upscaled(Renderer *renderer, RenderTarget target, double opacity, Error *error)
{
    const RenderTarget reduced = {&renderer->reduced, drawn_pixels(renderer, target.width),
                                  drawn_pixels(renderer, target.height), target.transparent};
    if (!draw_picture(renderer, reduced, error) || !render_target_bind(target, error)) return false;
    drawing_stage(renderer->frame.view.compute, "enlarge");
    if (!shader_variant_use(&renderer->upscale_shader, "shaders/upscale.glsl", NULL, error)) return false;
    uniform_texture("picture", 0, &renderer->reduced);
    glUniform4f(uniform("view"), 1, target.texture ? 1 : -1, 0, target.texture ? 0 : 1);
    draw_fullscreen_over(opacity);
    drawing_stage(renderer->frame.view.compute, NULL);
    return gl_check(error);
}

/* Lets 1 - `opacity` of the target show through. */
static bool draw(Renderer *renderer, RenderTarget target, double opacity, Error *error)
{
    const bool is_first = renderer->frame.width == 0;
    if (is_first && !renderer_update(renderer, target.width, target.height, error)) return false;
    if (!complete_update(renderer, error)) return false;
    return opacity < 1 || renderer->pixel_scale < 1 ? draw_upscaled(renderer, target, opacity, error)
                                                    : draw_picture(renderer, target, error);
}

static bool has_capture(const Renderer *renderer, int width, int height)
{
    return renderer->is_captured && renderer->capture.width == width && renderer->capture.height == height;
}

bool renderer_show(Renderer *renderer, int width, int height, Error *error)
{
    if (!has_capture(renderer, width, height))
        return draw(renderer, (RenderTarget){NULL, width, height, false}, 1, error);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, renderer->capture.framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, width, height, 0, height, width, 0, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    return true;
}

const Texture *renderer_texture(Renderer *renderer, int width, int height, Error *error)
{
    renderer->is_captured = has_capture(renderer, width, height) ||
                            draw(renderer, (RenderTarget){&renderer->capture, width, height, false}, 1, error);
    return renderer->is_captured ? &renderer->capture : NULL;
}

bool renderer_show_over(Renderer *renderer, int width, int height, double opacity, Error *error)
{
    return draw(renderer, (RenderTarget){NULL, width, height, false}, opacity, error);
}

/* Leaves the capture bound. */
static bool draw_capture(Renderer *renderer, int width, int height, bool transparent, Error *error)
{
    const bool good = draw(renderer, (RenderTarget){&renderer->capture, width, height, transparent}, 1, error);
    renderer->is_captured = good && !transparent;
    return good;
}

bool renderer_capture(Renderer *renderer, Picture *picture, bool transparent, Error *error)
{
    if (!draw_capture(renderer, picture->width, picture->height, transparent, error)) return false;
    glReadPixels(0, 0, picture->width, picture->height, GL_RGBA, GL_UNSIGNED_BYTE, picture->rgba);
    return gl_check(error);
}

bool renderer_start_capture(Renderer *renderer, PixelReadback *readback, int width, int height, bool transparent,
                            Error *error)
{
    return draw_capture(renderer, width, height, transparent, error) &&
           pixel_readback_start(readback, width, height, error);
}

const World *renderer_world(const Renderer *renderer)
{
    return renderer->world;
}

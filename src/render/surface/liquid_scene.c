#include "render/surface/liquid_scene.h"

#include "core/base/assert.h"

enum {
    MAX_SUPERSAMPLED_PIXELS = 1920 * 1200,
    /* One may find that the world has stepped on, the next has room for its mesh, and the last for what follows. */
    MAX_REPEATS = 3,
};

static const int march_steps[] = {[PATH_FAST] = 7, [PATH_FINE] = 28};

static void define(const Pass3d *pass, ShaderVariant *shader)
{
    const DrawingPath path = pass->frame->scene3d.path;
    text_print(&shader->defines, "\n#define STEPS %d", march_steps[path]);
}

static void bind(const Pass3d *pass)
{
    const LiquidScene *liquid = (const LiquidScene *)pass;
    uniform_texture("caustics_map", UNIT_CAUSTICS, &liquid->caustics.texture);
    uniform_texture("ripples", UNIT_RIPPLES, &liquid->ripples.texture);
}

static const Shading shading = {"shaders/surface/shading.glsl", .has_soft_edges = false, define, bind};

bool liquid_scene_make_whole(LiquidScene *liquid, RenderFrame *frame, bool (*is_whole)(const LiquidScene *liquid),
                             Error *error)
{
    ScenePass *pass = &liquid->pass3d.base;
    for (int repeats = 0; !is_whole(liquid); repeats++) {
        if (repeats == MAX_REPEATS)
            return FAIL(error, "the device gives another mesh each time for the same liquid; try another --device");
        if (!pass->type->update(pass, frame, error)) {
            interop_cancel(frame->interop);
            return false;
        }
        if (!interop_finish(frame->interop, error)) return false;
    }
    return spray_tiles_complete(&liquid->spray, frame, error);
}

bool liquid_scene_begin(LiquidScene *liquid, const RenderFrame *frame, RenderTarget target, bool is_hdr, bool has_edges,
                        Error *error)
{
    /* FXAA follows the compositor, and cannot smooth the straight alpha that it writes. Supersampling serves instead.
     */
    const bool supersamples = frame->scene3d.path == PATH_FINE || (is_hdr && target.transparent);
    liquid->target = target;
    liquid->is_supersampled = supersamples && (double)target.width * target.height <= MAX_SUPERSAMPLED_PIXELS;
    liquid->needs_fxaa = !supersamples && has_edges;

    Pass3d *pass = &liquid->pass3d;
    pass->shading = &shading;
    pass->frame = frame;
    pass->width = target.width;
    pass->height = target.height;
    pass->is_upside_down = !is_hdr && target.texture;
    pass->is_hdr = is_hdr;
    pass->dithers = !is_hdr && !liquid->is_supersampled;

    drawing_stage(frame->view.compute, "scenery");
    const int factor = liquid->is_supersampled ? 2 : 1;
    const GLenum format = is_hdr || liquid->is_supersampled ? GL_RGBA16 : GL_RGBA8;
    if (!framebuffer_begin(&liquid->framebuffer, factor * target.width, factor * target.height, format, error))
        return false;
    glClearColor(0, 0, 0, 0);
    if (target.transparent) glClear(GL_COLOR_BUFFER_BIT);
    return true;
}

bool liquid_scene_use(LiquidScene *liquid, ShaderVariant *shader, const char *path, Error *error)
{
    const RenderFrame *frame = liquid->pass3d.frame;
    portrait_texture_define(&frame->layers.portrait, shader, frame->view.scene->camera.reflection, ORBIT_ASPECT);
    if (!pass3d_use(&liquid->pass3d, shader, path, LAYERS_PICTURES, error)) return false;
    portrait_texture_bind(&frame->layers.portrait);
    return true;
}

bool liquid_scene_has_visitors(const LiquidScene *liquid)
{
    const RenderFrame *frame = liquid->pass3d.frame;
    return frame->layers.portrait.texture.name && frame->view.scene->camera.reflection != 0;
}

void liquid_scene_blend(bool on)
{
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDepthMask(!on);
    if (on)
        glEnable(GL_BLEND);
    else
        glDisable(GL_BLEND);
}

bool liquid_scene_draw_visitors(LiquidScene *liquid, Error *error)
{
    if (!liquid_scene_has_visitors(liquid)) return true;
    if (!liquid_scene_use(liquid, &liquid->visitor_shader, "shaders/surface/visitors.glsl", error)) return false;
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    return true;
}

bool liquid_scene_draw_spray(LiquidScene *liquid, Error *error)
{
    const RenderFrame *frame = liquid->pass3d.frame;
    for (int layer = 0; layer < SPRAY_LAYERS; layer++) {
        ShaderVariant *shader = spray_tiles_shader(&liquid->spray, &frame->view, layer);
        if (!shader) continue;
        if (!pass3d_use(&liquid->pass3d, shader, "shaders/surface/spray.glsl", LAYERS_NONE, error)) return false;
        glUniform1f(uniform("orbit_distance"),
                    frame->scene3d.environment.scale * (float)frame->scene3d.camera.distance);
        const float up = liquid->pass3d.is_upside_down ? -1 : 1;
        spray_tiles_draw(&liquid->spray, layer, (const float[2]){1, up}, UNIT_OF_LIQUID);
    }
    return true;
}

bool liquid_scene_end(LiquidScene *liquid, Error *error)
{
    if (liquid->pass3d.is_hdr) return gl_check(error);
    const WorldView *world = &liquid->pass3d.frame->view;
    const RenderTarget target = liquid->target;
    drawing_stage(world->compute, "edges");
    if (!liquid->is_supersampled && !target.transparent)
        return framebuffer_present(&liquid->framebuffer, world->compute, target, liquid->needs_fxaa, error);
    if (liquid->needs_fxaa && !framebuffer_antialias(&liquid->framebuffer, world->compute, error)) return false;
    if (!render_target_bind(target, error)) return false;

    /* Dither is added once, and after any averaging. */
    ViewSettings view = world->scene->view;
    view.dither = view.dither && liquid->is_supersampled;
    view_define(&liquid->resolve_shader, &view, target.transparent);
    if (!shader_variant_use(&liquid->resolve_shader, "shaders/resolve.glsl", NULL, error)) return false;
    uniform_texture("frame", 0, &liquid->framebuffer.colour);
    draw_fullscreen();
    return true;
}

SceneImage liquid_scene_describe(const ScenePass *pass, const RenderFrame *frame, ShaderVariant *shader)
{
    const LiquidScene *liquid = (const LiquidScene *)pass;
    ASSERT(liquid->pass3d.is_hdr);
    const HdrTarget target = {.surfaces = &liquid->framebuffer.colour,
                              .is_opaque = !liquid->target.transparent,
                              .needs_fxaa = liquid->needs_fxaa};
    return hdr_target_describe(target, frame, shader);
}

void liquid_scene_release(LiquidScene *liquid, Compute *compute)
{
    pass3d_release(&liquid->pass3d);
    mesh_buffers_release(&liquid->mesh, compute);
    ripples_release(&liquid->ripples);
    caustics_release(&liquid->caustics, compute);
    spray_tiles_release(&liquid->spray, compute);
    shader_variant_release(&liquid->visitor_shader);
    shader_variant_release(&liquid->resolve_shader);
    framebuffer_release(&liquid->framebuffer);
}

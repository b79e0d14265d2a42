#include "render/compositor.h"

#include <math.h>

#include "core/scene/view.h"
#include "render/layers/layer_defines.h"
#include "render/texture_units.h"

bool compositor_is_needed(const Scene *scene, bool transparent)
{
    if (scene->view.bloom > 0 || scene->view.shafts > 0 || scene->view.vividness > 0) return true;
    if (scene_shows(scene, SHOW_PARTICLES) || scene_shows(scene, SHOW_TRACERS)) return true;
    /* A scene pass draws pictures in its sky, and a transparent target has no sky. */
    return transparent && scene_shows_picture(scene);
}

/* Goes on from the defines that the caller has written. */
static bool use_shader(ShaderVariant *shader, const RenderFrame *frame, const ScenePass *pass, LayerSet set,
                       bool transparent, SceneImage *image, Error *error)
{
    const Scene *scene = frame->view.scene;
    const Layers *layers = &frame->layers;
    view_define(shader, &scene->view, transparent);
    portrait_texture_define(&layers->portrait, shader, scene->camera.reflection,
                            scene->dimensions == 2 ? layers->aspect : ORBIT_ASPECT);
    layers_define(layers, shader, scene, set, layers->aspect);
    *image = pass->type->describe(pass, frame, shader);
    if (!shader_variant_use(shader, "shaders/composite.glsl", image->shader, error)) return false;

    layers_bind(layers, scene, set);
    portrait_texture_bind(&layers->portrait);
    for (int i = 0; i < MAX_SCENE_TEXTURES && image->textures[i].name; i++)
        uniform_texture(image->textures[i].name, UNIT_FIRST_OF_PASS + i, image->textures[i].texture);
    return true;
}

bool compositor_update_bloom(Compositor *compositor, const RenderFrame *frame, const ScenePass *pass, Error *error)
{
    drawing_stage(frame->view.compute, "bloom");
    const ViewSettings *view = &frame->view.scene->view;
    if (view->bloom == 0 && view->shafts == 0) return true;
    if (!bloom_begin(&compositor->bloom, frame->layers.aspect, view, error)) return false;
    const Texture *first = &compositor->bloom.levels[0];
    text_print(&compositor->bright_pass.defines, "#define BRIGHT_PASS 1\n#define REACH (0.25 / vec2(%d, %d))",
               first->width, first->height);
    SceneImage image;
    if (!use_shader(&compositor->bright_pass, frame, pass, LAYERS_FOR_BLOOM, false, &image, error)) return false;
    draw_fullscreen();
    return bloom_spread(&compositor->bloom, view, error);
}

/* Where the frame lies in the target. A 3D frame keeps its height, and is cropped or bordered at its sides. */
static View fit_frame(const RenderFrame *frame, RenderTarget target)
{
    const Scene *scene = frame->view.scene;
    if (scene->dimensions == 2) return view_of(scene, target.width, target.height);
    const double wider = target.width / (target.height * frame->layers.aspect);
    return fabs(wider - 1) < 0.008 ? (View){{1, 1}, {0, 0}} : (View){{wider, 1}, {(1 - wider) / 2, 0}};
}

/* Makes the shader for the whole target current, or that for its margins. */
static bool use_finish(ShaderVariant *shader, Compositor *compositor, const RenderFrame *frame, const ScenePass *pass,
                       RenderTarget target, bool is_margin, SceneImage *image, Error *error)
{
    const View view = fit_frame(frame, target);
    const Texture *dye = &frame->layers.dye;
    const bool fills_target = view.scale[0] == 1 && view.scale[1] == 1;
    text_print(&shader->defines, "#define BRIGHT_PASS 0\n#define BORDERS %d\n#define TEXEL_FOR_PIXEL %d",
               view.scale[0] > 1 || view.scale[1] > 1,
               fills_target && dye->width == target.width && dye->height == target.height);
    if (is_margin) text_print(&shader->defines, "\n#define IS_MARGIN");
    if (!use_shader(shader, frame, pass, LAYERS_ALL, target.transparent, image, error)) return false;
    uniform_texture("bloom", UNIT_BLOOM, &compositor->bloom.glow);
    const double up = target.texture ? -view.scale[1] : view.scale[1];
    /* In 3D the camera takes a sample's shift. */
    const double *shift = frame->rendition.shift, flat = frame->view.scene->dimensions == 2 ? view.scale[1] : 0;
    glUniform4f(uniform("view"), (float)view.scale[0], (float)up,
                (float)(view.shift[0] + flat * shift[0] / frame->layers.aspect),
                (float)((1 - up) / 2 + flat * shift[1]));
    return true;
}

static void draw_columns(RenderTarget target, int from, int to)
{
    glEnable(GL_SCISSOR_TEST);
    glScissor(from, 0, to - from, target.height);
    draw_fullscreen();
    glDisable(GL_SCISSOR_TEST);
}

bool compositor_draw(Compositor *compositor, const RenderFrame *frame, const ScenePass *pass, RenderTarget target,
                     Error *error)
{
    ShaderVariant *shader = target.texture ? &compositor->to_texture : &compositor->to_window;
    SceneImage image;
    if (!use_finish(shader, compositor, frame, pass, target, false, &image, error)) return false;
    if (!(image.needs_fxaa ? framebuffer_begin(&compositor->aliased, target.width, target.height, GL_RGBA8, error)
                           : render_target_bind(target, error)))
        return false;
    drawing_stage(frame->view.compute, "picture");
    const bool has_margins = fit_frame(frame, target).scale[0] == 1 && context_is_software();
    const int left = has_margins ? (int)(image.margins[0] * target.width) : 0;
    const int right = target.width - (has_margins ? (int)(image.margins[1] * target.width) : 0);
    draw_columns(target, left, right);
    if (right - left < target.width) {
        if (!use_finish(&compositor->margins, compositor, frame, pass, target, true, &image, error)) return false;
        draw_columns(target, 0, left);
        draw_columns(target, right, target.width);
    }
    if (!image.needs_fxaa) return true;
    drawing_stage(frame->view.compute, "edges");
    return framebuffer_present(&compositor->aliased, frame->view.compute, target, true, error);
}

void compositor_release(Compositor *compositor)
{
    bloom_release(&compositor->bloom);
    shader_variant_release(&compositor->bright_pass);
    shader_variant_release(&compositor->to_window);
    shader_variant_release(&compositor->to_texture);
    shader_variant_release(&compositor->margins);
    framebuffer_release(&compositor->aliased);
}

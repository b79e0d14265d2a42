#include "render/flat/liquid_pass.h"

#include "core/scene/view.h"
#include "render/flat/liquid_lighting.h"
#include "render/flat/obstacle_mask.h"
#include "render/layers/layer_defines.h"
#include "render/optics.h"
#include "render/points/spray.h"

typedef struct {
    ScenePass base;
    ObstacleMask obstacles;
    Texture body; /* see shaders/flat/liquid.glsl */
    SharedBuffer body_texels;
    ShaderVariant spray_shader;
    GLuint spray_buffer;
} FlatLiquidPass;

static bool accepts(const FluidOutputs *outputs, int dimensions)
{
    return dimensions == 2 && outputs->has_liquid;
}

static bool update(ScenePass *base, RenderFrame *frame, Error *error)
{
    FlatLiquidPass *pass = (FlatLiquidPass *)base;
    SliceTexture *slice = &frame->layers.slice;
    if (!slice_update(slice, &frame->view, frame->interop, frame->width, error)) return false;
    light_flat_liquid(slice, &frame->view);
    return slice_upsample_values(slice, &pass->body_texels, &pass->body, error) &&
           obstacle_mask_update(&pass->obstacles, frame, error);
}

/* With colour maps and no dye layer, the maps are shown on black. */
static bool shows_body(const Scene *scene)
{
    for (int index = 0; index < scene->layer_count; index++)
        if (layer_kind(&scene->layers[index]) == &layer_field) return scene_shows(scene, SHOW_DYE);
    return true;
}

static SceneImage describe(const ScenePass *base, const RenderFrame *frame, ShaderVariant *shader)
{
    const FlatLiquidPass *pass = (const FlatLiquidPass *)base;
    const LookSettings *look = &frame->view.scene->look;
    /* What lies behind is seen through a quarter of the longest side of water. */
    double tint[3];
    for (int i = 0; i < 3; i++) tint[i] = pow(look->water.at[i], 0.25);
    text_print(&shader->defines, "\n#define SHOWS_BODY %d", shows_body(frame->view.scene));
    shader_variant_colour(shader, "WATER_TINT", tint);
    shader_variant_colour(shader, "SKY", look->sky.at);
    shader_variant_colour(shader, "SUN", look->sun.at);
    obstacle_mask_define(&pass->obstacles, shader);
    return (SceneImage){"shaders/flat/liquid.glsl", .textures = {{"obstacle_mask", &pass->obstacles.texture},
                                                                 {"liquid_edge", &frame->layers.slice.edge},
                                                                 {"liquid_body", &pass->body}}};
}

static bool draw_spray(ScenePass *base, const RenderFrame *frame, RenderTarget target, Error *error)
{
    FlatLiquidPass *pass = (FlatLiquidPass *)base;
    const Scene *scene = frame->view.scene;
    if (!spray_is_shown(&frame->view.fluid.spray)) return true;
    double daylight[3], sides[3];
    for (int k = 0; k < 3; k++) daylight[k] = daylight_of(&scene->look, k);
    view_define(&pass->spray_shader, &scene->view, false);
    text_print(&pass->spray_shader.defines, "\n#define HDR_TARGET 0");
    shader_variant_colour(&pass->spray_shader, "DAYLIGHT", daylight);
    if (!shader_variant_use(&pass->spray_shader, SPRAY_SHADER, NULL, error)) return false;

    scene_sides(scene, sides);
    const View view = view_of(scene, target.width, target.height);
    const double across = view.scale[0], up = target.texture ? -view.scale[1] : view.scale[1];
    glUniform4f(uniform("to_clip"), (float)(2 / (sides[0] * across)), (float)(2 / (sides[1] * up)),
                (float)(-1 / across), (float)(-1 / up));
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    const bool good = spray_draw(&pass->spray_buffer, &frame->view, target.height, error);
    glDisable(GL_BLEND);
    return good;
}

static void release(ScenePass *base, Compute *compute)
{
    (void)compute;
    FlatLiquidPass *pass = (FlatLiquidPass *)base;
    obstacle_mask_release(&pass->obstacles);
    texture_release(&pass->body);
    shared_buffer_release(&pass->body_texels);
    shader_variant_release(&pass->spray_shader);
    glDeleteBuffers(1, &pass->spray_buffer);
}

const ScenePassType flat_liquid_pass = {
    .accepts = accepts,
    .size = sizeof(FlatLiquidPass),
    .release = release,
    .update = update,
    .describe = describe,
    .draw_overlay = draw_spray,
};

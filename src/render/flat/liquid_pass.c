#include "render/flat/liquid_pass.h"

#include "core/scene/view.h"
#include "render/flat/liquid_lighting.h"
#include "render/flat/obstacle_mask.h"
#include "render/layers/layer_defines.h"
#include "render/optics.h"
#include "render/points/spray_tiles.h"

typedef struct {
    ScenePass base;
    ObstacleMask obstacles;
    Texture body; /* see shaders/flat/liquid.glsl */
    SharedBuffer body_texels;
    SprayTiles spray;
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
           obstacle_mask_update(&pass->obstacles, frame, error) && spray_tiles_update(&pass->spray, frame, error);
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

static bool complete(ScenePass *base, RenderFrame *frame, Error *error)
{
    return spray_tiles_complete(&((FlatLiquidPass *)base)->spray, frame, error);
}

static void define_spray_look(ShaderVariant *shader, const Scene *scene)
{
    const LookSettings *look = &scene->look;
    const bool is_opaque = look->material != MATERIAL_WATER;
    double daylight[3], body[3];
    for (int k = 0; k < 3; k++) {
        daylight[k] = daylight_of(look, k);
        body[k] =
            is_opaque ? opaque_material_of(look).colour[k] : haze_colour_of(look, k) * (1 - exp(-1.5 * look->haze));
    }
    view_define(shader, &scene->view, false);
    text_print(&shader->defines, "\n#define HDR_TARGET 0");
    shader_variant_colour(shader, "DAYLIGHT", daylight);
    shader_variant_colour(shader, "BODY", body);
    shader_variant_colour(shader, "SKY", look->sky.at);
    shader_variant_colour(shader, "SUN", look->sun.at);
}

static bool draw_spray(ScenePass *base, const RenderFrame *frame, RenderTarget target, Error *error)
{
    FlatLiquidPass *pass = (FlatLiquidPass *)base;
    const View view = view_of(frame->view.scene, target.width, target.height);
    const float to_clip[2] = {(float)(1 / view.scale[0]), (float)((target.texture ? -1 : 1) / view.scale[1])};
    bool good = true;
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (int layer = 0; good && layer < SPRAY_LAYERS; layer++) {
        ShaderVariant *shader = spray_tiles_shader(&pass->spray, &frame->view, layer);
        if (!shader) continue;
        define_spray_look(shader, frame->view.scene);
        if (!(good = shader_variant_use(shader, "shaders/flat/spray.glsl", NULL, error))) break;
        uniform_texture("liquid_edge", 1, &frame->layers.slice.edge);
        spray_tiles_draw(&pass->spray, layer, to_clip, 0);
    }
    glDisable(GL_BLEND);
    return good;
}

static void release(ScenePass *base, Compute *compute)
{
    FlatLiquidPass *pass = (FlatLiquidPass *)base;
    obstacle_mask_release(&pass->obstacles);
    texture_release(&pass->body);
    shared_buffer_release(&pass->body_texels);
    spray_tiles_release(&pass->spray, compute);
}

const ScenePassType flat_liquid_pass = {
    .accepts = accepts,
    .size = sizeof(FlatLiquidPass),
    .release = release,
    .update = update,
    .describe = describe,
    .complete = complete,
    .draw_overlay = draw_spray,
};

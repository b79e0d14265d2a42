#include "render/flat/dye_pass.h"

#include "render/flat/obstacle_mask.h"

typedef struct {
    ScenePass base;
    ObstacleMask obstacles;
} FlatDyePass;

static bool accepts(const FluidOutputs *outputs, int dimensions)
{
    return dimensions == 2 && outputs->gas.dye.buffer;
}

static bool update(ScenePass *base, RenderFrame *frame, Error *error)
{
    FlatDyePass *pass = (FlatDyePass *)base;
    return obstacle_mask_update(&pass->obstacles, frame, error);
}

static SceneImage describe(const ScenePass *base, const RenderFrame *frame, ShaderVariant *shader)
{
    (void)frame;
    const FlatDyePass *pass = (const FlatDyePass *)base;
    obstacle_mask_define(&pass->obstacles, shader);
    return (SceneImage){"shaders/flat/dye.glsl", .textures = {{"obstacle_mask", &pass->obstacles.texture}}};
}

static void release(ScenePass *base, Compute *compute)
{
    (void)compute;
    obstacle_mask_release(&((FlatDyePass *)base)->obstacles);
}

const ScenePassType flat_dye_pass = {
    .accepts = accepts,
    .size = sizeof(FlatDyePass),
    .release = release,
    .update = update,
    .describe = describe,
};

/* The colour of a 2D gas. The dye of a liquid or of 3D smoke is drawn by its scene pass. */
#include "core/scene/pigment.h"
#include "kernels/render/flat/paint.h"
#include "render/layers/layer_kind.h"

static const float relief_height = 0.012F; /* of dye of thickness 1, as a share of the domain's height */

static void pack_dye(const WorldView *view, cl_mem texels, int pitch)
{
    const DeviceField dye = view->fluid.gas.dye;
    /* The slope is a difference across a diagonal of two cells, which is 2.83 cells long. */
    const float relief = view->scene->view.shading > 0 ? relief_height * (float)dye.grid.cells[1] / 2.83F : 0;
    LAUNCH(program_get(view->compute, "kernels/render/texels.cl", 2), "pack_dye", grid_extent(dye.grid, 0), texels,
           pitch, dye.buffer, dye.grid, relief);
}

static void pack_paint(const WorldView *view, cl_mem texels, int pitch)
{
    const GasFields *gas = &view->fluid.gas;
    const PaintSettings *paint = &view->scene->paint;
    const Grid grid = gas->dye.grid;
    PaintLook look = {.grain = (float)paint->grain,
                      .gloss = (float)paint->gloss,
                      .shimmer = (float)paint->shimmer,
                      .relief = (float)(paint->relief * min_int(grid.cells[0], grid.cells[1]))};
    for (int k = 0; k < 3; k++) look.ground[k] = (float)view->scene->view.background.at[k];
    pigment_of(look.ground, look.ground_pigment);
    LAUNCH(program_get(view->compute, "kernels/render/flat/paint.cl", 2), "pack_paint", grid_extent(grid, 0), texels,
           pitch, gas->dye.buffer, gas->coat.buffer, gas->paper, grid, look);
}

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    SharedBuffer *texels = &layers->shared[index];
    const WorldView *view = input->view;
    const DeviceField dye = view->fluid.gas.dye;
    if (layers->dye_is_fresh || !dye.buffer || input->scene3d) return true;
    layers->dye_is_fresh = true;
    const int width = dye.grid.cells[0], height = dye.grid.cells[1], pitch = round_up(width, ROW_ALIGNMENT);
    if (!texture_shape(&layers->dye, width, height, GL_RGBA16, error) ||
        !shared_buffer_acquire(texels, input->interop, sizeof(GLushort[4]) * pitch * height, error))
        return false;
    layers->dye_is_paint = view->fluid.gas.coat.buffer != NULL;
    (layers->dye_is_paint ? pack_paint : pack_dye)(view, texels->buffer, pitch);
    interop_to_texture(texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_SHORT, .pitch = pitch}, &layers->dye);
    return true;
}

const LayerKind layer_dye = {"DYE", update, NULL};

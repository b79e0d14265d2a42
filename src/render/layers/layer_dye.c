/* The colour of 2D smoke. */
#include "core/base/numbers.h"
#include "render/layers/layer_kind.h"

static const char source[] = "kernels/render/texels.cl";
static const float relief_height = 0.012F; /* of dye of thickness 1, as a share of the domain's height */

static bool update(Layers *layers, World *world, int index, const int pixels[2], Error *error)
{
    (void)index, (void)pixels;
    if (layers->dye_is_fresh) return true;
    layers->dye_is_fresh = true;
    Smoke *smoke = world->smoke;
    const Grid grid = smoke->dye_grid;
    const int pitch = round_up(grid.cells[0], ROW_ALIGNMENT);
    if (!texture_shape(&layers->dye, grid.cells[0], grid.cells[1], GL_RGBA16, error)) return false;
    layers_make_room(layers, world->compute, (size_t)pitch * (size_t)grid.cells[1] * 4 * sizeof(GLushort));
    const float relief = world->scene->view.shading > 0 ? relief_height * (float)grid.cells[1] / 2.83F : 0;
    LAUNCH(smoke_program(smoke, source), "pack_dye", grid_extent(grid, 0), layers->texels, pitch, smoke->dye, grid,
           relief);
    return layers_upload(layers, world->compute, &layers->dye, GL_RGBA, GL_UNSIGNED_SHORT, error);
}

const LayerKind layer_dye = {"DYE", update};

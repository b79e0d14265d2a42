#include "render/height_map/height_map_pass.h"

#include "kernels/render/texels.h"

enum { ROW_ALIGNMENT = 16 };

bool sea_view_update(SeaView *view, Sea *sea, const Mesh *region, Texture *sunlight, Error *error)
{
    const Grid grid = sea->grid;
    const int pitch = round_up(grid.cells[0], ROW_ALIGNMENT);
    if (!view->texels) view->texels = compute_buffer(sea->compute, sizeof(GLushort[4]) * pitch * grid.cells[1]);
    /* A ray swerves by this share of the slope on its way to the floor. */
    const float depth = sea->position.depth / sea->position.cell_size, swerve = 1 - 1 / WATER_INDEX;
    LAUNCH(sea_program(sea, "kernels/sim/sea/touch.cl"), "pack_sea", grid_extent(grid, 0), view->texels, pitch,
           sea->newer, sea->land, grid, depth, swerve * depth);
    mesh_copy_free(&view->surface);
    if (!sea_mesh(sea, region, true, &view->surface, error) ||
        !texture_shape(&view->slopes, grid.cells[0], grid.cells[1], GL_RGBA16, error))
        return false;
    const void *texels = compute_map(sea->compute, view->texels);
    if (texels) texture_upload(&view->slopes, GL_RGBA, GL_UNSIGNED_SHORT, pitch, texels);
    compute_unmap(sea->compute, view->texels, texels);

    const GLubyte full = (GLubyte)(255 / sqrtf(BRIGHTEST_CAUSTIC));
    if (!texture_shape(sunlight, 1, 1, GL_RGBA8, error)) return false;
    texture_upload(sunlight, GL_RGBA, GL_UNSIGNED_BYTE, 1, (const GLubyte[4]){full, full, full, 255});
    return compute_check(sea->compute, error);
}

void sea_view_bind(const SeaView *view, const Sea *sea, int unit)
{
    const SeaPlace *position = &sea->position;
    const float sides[2] = {(float)sea->grid.cells[0] * position->cell_size,
                            (float)sea->grid.cells[1] * position->cell_size};
    uniform_texture("slopes", unit, &view->slopes);
    glUniform4f(uniform("to_slopes"), 1 / sides[0], 1 / sides[1], -position->low[0] / sides[0],
                -position->low[1] / sides[1]);
    double box[2][2];
    region_box(sea, box);
    glUniform4f(uniform("region"), (float)box[0][0], (float)box[0][1], (float)box[1][0], (float)box[1][1]);
    glUniform1f(uniform("overlap"), (float)(SEA_SET * scene_cell_size(sea->scene)));
}

void sea_view_release(SeaView *view, Compute *compute)
{
    mesh_copy_free(&view->surface);
    texture_release(&view->slopes);
    compute_release(compute, &view->texels);
}

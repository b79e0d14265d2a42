#include "render/volume/shear_warp.h"

#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "render/surface/buffer_sizes.h"

enum { LONGEST_PICTURE = 4096, PICTURE_GRAIN = 32 };

static const char shading_source[] = "kernels/render/volume/shade_cells.cl",
                  source[] = "kernels/render/volume/shear_warp.cl";
static const int light_cells[] = {[PATH_FAST] = 44, [PATH_FINE] = 96}; /* along the longest side, at most */
static const double rays_per_pixel[] = {[PATH_FAST] = 0.7, [PATH_FINE] = 1};
static const double steepest_ray = 4;     /* u or v; a ray that runs more nearly along the slices shows no smoke */
static const double longest_stride = 0.8; /* cells from ray to ray, so that a span's taps lie within one vector */

/* Replaces the view's dye and temperature by coarse copies. */
static bool reduce_gas(ShearWarp *warp, WorldView *view, int longest, Error *error)
{
    GasFields *gas = &view->fluid.gas;
    const int *fine = gas->dye.grid.cells;
    const double share = fmin((double)longest / max_int(max_int(fine[0], fine[1]), fine[2]), 1);
    int cells[3];
    for (int axis = 0; axis < 3; axis++) cells[axis] = max_int((int)lround(share * fine[axis]), 2);
    const Grid grid = grid_make(cells, NULL, 3);
    DeviceField *const fields[2] = {&gas->dye, &gas->temperature};
    ScratchBuffer *const copies[2] = {&warp->coarse_dye, &warp->coarse_heat};
    for (int i = 0; i < (flame_layer(view) ? 2 : 1); i++) {
        const int channels = i == 0 ? 3 : 1;
        if (!device_buffer_reserve(copies[i], view->compute, sizeof(float) * (size_t)grid.plane * channels, error))
            return false;
        LAUNCH(program_get(view->compute, shading_source, 3), "reduce_cells", grid_extent(grid, 0), copies[i]->buffer,
               grid, fields[i]->buffer, fields[i]->grid, channels, (int)gas->is_grey);
        *fields[i] = (DeviceField){copies[i]->buffer, grid};
    }
    return true;
}

/* Slices across x would have the cells transposed, which is slower, so the other two axes are favoured. */
static SliceStack stack_of(const ViewCamera *camera, Grid grid)
{
    const double *forward = camera->forward;
    int across = fabs(forward[1]) > fabs(forward[2]) ? 1 : 2;
    if (fabs(forward[0]) > 1.3 * fabs(forward[across])) across = 0;
    SliceStack stack = {.axes = {across == 0 ? 2 : 0, across == 1 ? 2 : 1, across}};
    for (int k = 0; k < 3; k++) stack.cells[k] = grid.cells[stack.axes[k]];
    stack.pitch = round_up(stack.cells[0] + 3, ROW_ALIGNMENT);
    stack.slice = stack.pitch * (stack.cells[1] + 2);
    stack.origin = stack.pitch + ROW_ALIGNMENT;
    stack.plane = stack.slice * stack.cells[2] + 4 * ROW_ALIGNMENT;
    const int strides[3] = {1, stack.pitch, stack.slice};
    for (int k = 0; k < 3; k++) stack.stride[stack.axes[k]] = strides[k];
    return stack;
}

/* Smoke scatters forward more than back (Henyey and Greenstein 1941). This is 1 on average. */
static double phase_of(double cosine)
{
    const double anisotropy = 0.45, denominator = 1 + anisotropy * anisotropy - 2 * anisotropy * cosine;
    return 0.6 + 0.4 * (1 - anisotropy * anisotropy) / (denominator * sqrt(denominator));
}

static CellShading shading_of(const VolumeLighting *lighting, const RenderFrame *frame)
{
    const Environment *environment = &frame->scene3d.environment;
    const Grid grid = frame->view.fluid.gas.dye.grid;
    const double to_sun[3] = {environment->to_sun[0], environment->to_sun[1], environment->to_sun[2]};
    const VolumeLights *lights = &lighting->lights;
    CellShading shading = {.light_pitch = lights->pitch,
                           .light_offset = lights->pitch * lighting->size[1] * lighting->size[2],
                           .cell = environment->sides[1] / (float)grid.cells[1],
                           .has_flame = frame->view.fluid.gas.has_flame};
    shading.tap_length = 1.6F * shading.cell;
    for (int k = 0; k < 3; k++) {
        shading.sun[k] = (float)(1.0 * phase_of(vector_dot(to_sun, frame->scene3d.camera.forward))) * lights->sun[k];
        shading.scattered_sun[k] = 0.16F * lights->sun[k];
        shading.sky[k] = 0.6F * lights->sky[k] / SKY_SHARE_OF_SMOKE;
        shading.fire[k] = lights->fire[k];
        shading.sunward[0][k] = (int)lround(1.2 * to_sun[k]);
        shading.sunward[1][k] = (int)lround(2.8 * to_sun[k]);
        shading.light_cells[k] = lighting->size[k];
        shading.light_ratio.at[k] = (float)lighting->size[k] / (float)grid.cells[k];
        shading.to_sun.at[k] = (float)to_sun[k] * (3 * shading.light_ratio.at[k] + 0.5F);
    }
    return shading;
}

static void include(double range[2][2], double along, double across, double ahead)
{
    const double tangents[2] = {along / fmax(ahead, 1e-6), across / fmax(ahead, 1e-6)};
    for (int k = 0; k < 2; k++) {
        range[k][0] = fmin(range[k][0], tangents[k]);
        range[k][1] = fmax(range[k][1], tangents[k]);
    }
}

/* `sight` takes the frame's (x, y, 1) to a ray's direction in the stack's cells, with the last pointing ahead. */
static SliceRays rays_of(const RenderFrame *frame, const SliceStack *stack, double sight[3][3])
{
    const ViewCamera *camera = &frame->scene3d.camera;
    const Environment *environment = &frame->scene3d.environment;
    const Layer *flames = flame_layer(&frame->view);
    SliceRays rays = {.heading = camera->forward[stack->axes[2]] > 0 ? 1 : -1,
                      .cell = environment->sides[stack->axes[2]] / (float)stack->cells[2],
                      .flame_opacity = (float)frame->view.scene->look.flames,
                      .obstacle_count = frame->view.shapes->obstacle_count};
    const double spread[2] = {camera->spread * frame->width / frame->height, camera->spread};
    for (int k = 0; k < 3; k++) {
        const int axis = stack->axes[k];
        rays.cell_size[k] = environment->sides[axis] / environment->scale / (float)stack->cells[k];
        rays.eye[k] = (float)(camera->position[axis] / rays.cell_size[k] - 0.5);
        rays.flame_tint[k] = flames ? (float)(flames->strength * flames->tint.at[k]) : 0;
        const double scale = (k == 2 ? rays.heading : 1) / rays.cell_size[k];
        sight[k][0] = 2 * scale * spread[0] * camera->right[axis];
        sight[k][1] = 2 * scale * spread[1] * camera->up[axis];
        sight[k][2] = scale * camera->forward[axis] - (sight[k][0] + sight[k][1]) / 2;
    }

    /* The picture covers what the frame and the domain have in common, and an empty rim. */
    double seen[2][2] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}},
           domain[2][2] = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}};
    double farthest = 1;
    for (int corner = 0; corner < 8; corner++) {
        const double at[3] = {corner & 1, corner >> 1 & 1, 1};
        include(seen, vector_dot(sight[0], at), vector_dot(sight[1], at), vector_dot(sight[2], at));
        double away[3];
        for (int k = 0; k < 3; k++) away[k] = (corner >> k & 1 ? stack->cells[k] + 1.0 : -2) - rays.eye[k];
        include(domain, away[0], away[1], away[2] * rays.heading);
        farthest = fmax(farthest, away[2] * rays.heading);
    }
    const double step =
        fmin(2 * camera->spread / (frame->height * rays_per_pixel[frame->scene3d.path]), longest_stride / farthest);
    for (int k = 0; k < 2; k++) {
        const double low = fmax(fmax(seen[k][0], domain[k][0]), -steepest_ray) - step;
        const double span = clamp(fmin(fmin(seen[k][1], domain[k][1]), steepest_ray) + step - low, step,
                                  LONGEST_PICTURE * longest_stride / farthest);
        rays.size[k] = min_int(round_up((int)ceil(span / step), PICTURE_GRAIN), LONGEST_PICTURE);
        rays.step[k] = (float)(span / rays.size[k]);
        rays.low[k] = (float)low + rays.step[k] / 2;
    }
    rays.pitch = rays.size[0];
    return rays;
}

static bool composite(ShearWarp *warp, const RenderFrame *frame, const SliceStack *stack, Error *error)
{
    Compute *compute = frame->view.compute;
    double sight[3][3];
    const SliceRays rays = rays_of(frame, stack, sight);
    for (int column = 0; column < 3; column++) {
        warp->warp[2][column] = sight[2][column];
        for (int k = 0; k < 2; k++)
            warp->warp[k][column] = (sight[k][column] - (rays.low[k] - rays.step[k] / 2) * sight[2][column]) /
                                    ((double)rays.step[k] * rays.size[k]);
    }
    const Extent rows = {1, stack->cells[1] + 2, stack->cells[2]};
    if (!device_buffer_reserve(&warp->extents, compute, sizeof(RowExtent) * rows.y * rows.z, error) ||
        !shared_buffer_acquire(&warp->texels, frame->interop,
                               roomy_size(sizeof(GLushort[4]) * rays.pitch * rays.size[1]), error) ||
        !texture_shape(&warp->picture, rays.size[0], rays.size[1], GL_RGBA16, error))
        return false;
    Program *program = program_get(compute, source, 3);
    LAUNCH(program, "find_row_extents", rows, warp->extents.buffer, warp->stack.buffer, *stack,
           (int)(flame_layer(&frame->view) != NULL));
    LAUNCH(program, "composite_slices", ((Extent){rays.size[0], rays.size[1], 1}), warp->texels.buffer,
           warp->stack.buffer, *stack, rays, warp->extents.buffer, frame->view.shapes->store,
           environment_sun_map(&frame->scene3d.environment));
    interop_to_texture(&warp->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_SHORT, .pitch = rays.pitch}, &warp->picture);
    return true;
}

bool shear_warp_update(ShearWarp *warp, VolumeLighting *lighting, const RenderFrame *frame, Error *error)
{
    Compute *compute = frame->view.compute;
    const GasFields *gas = &frame->view.fluid.gas;
    const DeviceField heat = gas->temperature.buffer ? gas->temperature : gas->dye;
    const SliceStack stack = stack_of(&frame->scene3d.camera, gas->dye.grid);
    WorldView coarse = frame->view;
    if (!reduce_gas(warp, &coarse, light_cells[frame->scene3d.path], error) ||
        !volume_lighting_update(lighting, &coarse, &frame->scene3d.environment, frame->interop, error) ||
        !device_buffer_reserve(&warp->stack, compute, STACK_PLANES * sizeof(float) * (size_t)stack.plane, error))
        return false;
    drawing_stage(compute, "shade");
    if (stack.stride[0] != 1 || memcmp(&stack, &warp->layout, sizeof stack) != 0)
        compute_clear(compute, warp->stack.buffer);
    warp->layout = stack;
    LAUNCH(program_get(compute, shading_source, 3), "shade_cells", grid_extent(gas->dye.grid, 0), warp->stack.buffer,
           stack, gas->dye.buffer, gas->dye.grid, heat.buffer, heat.grid, volume_optics_of(&frame->view),
           shading_of(lighting, frame), lighting->texels.buffer, lighting->device_summary.buffer);
    drawing_stage(compute, "march");
    return composite(warp, frame, &stack, error);
}

void shear_warp_define(const ShearWarp *warp, ShaderVariant *shader)
{
    static const char *const names[] = {"WARP_X", "WARP_Y", "WARP_W"};
    for (int row = 0; row < 3; row++) shader_variant_colour(shader, names[row], warp->warp[row]);
}

void shear_warp_release(ShearWarp *warp, Compute *compute)
{
    ScratchBuffer *const buffers[] = {&warp->coarse_dye, &warp->coarse_heat, &warp->stack, &warp->extents};
    for (int i = 0; i < COUNT_OF(buffers); i++) scratch_buffer_release(buffers[i], compute);
    shared_buffer_release(&warp->texels);
    texture_release(&warp->picture);
}

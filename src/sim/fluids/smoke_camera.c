#include "sim/fluids/smoke_camera.h"

#include "core/scene/view_plane.h"
#include "sim/fluids/camera_force.h"

static const char source[] = "kernels/sim/fluids/smoke_camera.cl";

Crop crop_of(const MacGrid *mac, Grid cells, Grid pixels, const double sides[2])
{
    const Triple cell = mac_grid_cell_size(mac, cells);
    Crop crop = {.grid = pixels};
    for (int axis = 0; axis < 2; axis++) {
        crop.scale[axis] = (float)(cell.at[axis] / view_plane_pixel_size(mac->scene, sides));
        crop.shift[axis] = ((float)sides[axis] - crop.scale[axis] * (float)cells.cells[axis] - 1) / 2;
    }
    return crop;
}

void smoke_follow_camera(Smoke *smoke, const CameraInput *camera, cl_mem picture, const float ink[3])
{
    MacGrid *mac = &smoke->mac;
    if (camera->colour_seconds <= 0 && camera->motion_seconds <= 0) return;
    const CameraSettings *settings = &mac->scene->camera;
    const double time_step = mac_grid_time_step(mac);
    Program *program = program_get(mac->compute, source, 2);
    const bool moving = camera->motion_seconds > 0;
    const bool has_colour = camera->colour_seconds > 0;

    compute_stage(mac->compute, "mirror");
    if (moving && settings->force > 0)
        LAUNCH(program, "follow_motion", grid_extent(mac->grid, 0), mac->velocity, mac->grid, camera->motion,
               crop_of(mac, mac->grid, camera->motion_grid, camera->motion_sides), (float)settings->force,
               camera_force_share(time_step));

    /* A scene that starts clear starts as the picture, however slowly it blends from then on. */
    const bool is_first = mac->steps == 0 && !mac->has_dye && settings->blend > 0;
    const DyeBlend weights = {!has_colour ? 0
                              : is_first  ? 1
                                          : (float)-expm1(-settings->blend * time_step),
                              moving && has_colour ? (float)-expm1(-settings->imprint * time_step) : 0,
                              moving ? (float)-expm1(-settings->ink * time_step) : 0,
                              {ink[0], ink[1], ink[2]}};
    if (weights.picture == 0 && weights.imprint == 0 && weights.ink == 0) return;
    mac->has_dye = true;
    /* Where the camera has no picture or no motion, the other buffer stands in for it, with a weight of 0. */
    const double sides[2] = {camera->picture.width, camera->picture.height};
    const Crop colour = has_colour ? crop_of(mac, mac->dye_grid, camera->colour_grid, sides)
                                   : crop_of(mac, mac->dye_grid, camera->motion_grid, camera->motion_sides);
    LAUNCH(program, "follow_picture", grid_extent(mac->dye_grid, 0), mac->dye, mac->dye_grid,
           has_colour ? picture : camera->motion, colour, moving ? camera->motion : camera->colour,
           moving ? crop_of(mac, mac->dye_grid, camera->motion_grid, camera->motion_sides) : colour, weights,
           smoke->coat);
}

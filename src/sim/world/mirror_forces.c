/* What a camera does to the fluid: its motion pushes, and its picture seeps into the colour. */
#include "sim/world/mirror_forces.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/view_plane.h"
#include "sim/world/camera_input.h"

enum { STEPS_FOR_PUSH = 4 };

static const char source[] = "kernels/sim/world/mirror.cl";
static const float sea_share = 0.25F; /* of a visitor's speed, and at most of the waves', that a sea takes on */
static const double grip = 25;        /* how fast the fluid takes up a mover's velocity, 1/s */

Crop crop_of(const Smoke *smoke, Grid cells, Grid pixels, const double sides[2])
{
    const Triple cell = smoke_cell_size(smoke, cells);
    Crop crop = {.grid = pixels};
    for (int axis = 0; axis < 2; axis++) {
        crop.scale[axis] = (float)(cell.at[axis] / view_plane_pixel_size(smoke->scene, sides));
        crop.shift[axis] = ((float)sides[axis] - crop.scale[axis] * (float)cells.cells[axis] - 1) / 2;
    }
    return crop;
}

/* For a push that lasts these seconds, in m/s. */
static Projection projection_of(const CameraInput *camera, const Scene *scene, double time, double seconds)
{
    const ViewPlane frame = view_plane_of(scene, time);
    const double pixel = camera_motion_pixel_size(camera, scene);
    Projection projection = {.speed_scale = (float)scene->camera.force,
                             .fastest = (float)visitor_speed_limit(scene),
                             .share = (float)-expm1(-grip * seconds)};
    for (int k = 0; k < 2; k++) {
        const double *direction = k == 0 ? frame.right : frame.up;
        for (int axis = 0; axis < 3; axis++) {
            projection.directions[k][axis] = (float)direction[axis];
            projection.to_pixels[k][axis] = (float)(direction[axis] * scene_cell_size(scene) / pixel);
        }
        projection.to_pixels[k][3] =
            (float)(camera->motion_grid.cells[k] / 2.0 - vector_dot(frame.centre, direction) / pixel);
    }
    return projection;
}

void mirror_step(CameraInput *camera, cl_mem picture, Smoke *smoke, const float ink[3])
{
    if (camera->colour_seconds <= 0 && camera->motion_seconds <= 0) return;
    const CameraSettings *settings = &smoke->scene->camera;
    const double time_step = smoke->scene->smoke.time_step;
    Program *program = program_get(smoke->compute, source, 2);
    const bool moving = camera->motion_seconds > 0;
    const bool has_colour = camera->colour_seconds > 0;
    camera->motion_seconds -= time_step;
    camera->colour_seconds -= time_step;

    compute_stage(smoke->compute, "mirror");
    if (smoke->dimensions == 3 || smoke->level) {
        if (moving && settings->force > 0)
            LAUNCH(smoke_program(smoke, "kernels/sim/world/grid_mirror.cl"), "grid_follows_motion",
                   grid_extent(smoke->grid, 0), smoke->velocity, smoke->grid, camera->motion, camera->motion_grid,
                   projection_of(camera, smoke->scene, (double)smoke->steps * time_step, time_step));
        return;
    }
    if (moving && settings->force > 0)
        LAUNCH(program, "follow_motion", grid_extent(smoke->grid, 0), smoke->velocity, smoke->grid, camera->motion,
               crop_of(smoke, smoke->grid, camera->motion_grid, camera->motion_sides), (float)settings->force,
               (float)-expm1(-grip * time_step));

    /* A scene that starts clear starts as the picture, however slowly it blends from then on. */
    const bool is_first = smoke->steps == 0 && !smoke->has_dye && settings->blend > 0;
    const Uptake uptake = {!has_colour ? 0
                           : is_first  ? 1
                                       : (float)-expm1(-settings->blend * time_step),
                           moving && has_colour ? (float)-expm1(-settings->imprint * time_step) : 0,
                           moving ? (float)-expm1(-settings->ink * time_step) : 0,
                           {ink[0], ink[1], ink[2]}};
    if (uptake.picture == 0 && uptake.imprint == 0 && uptake.ink == 0) return;
    smoke->has_dye = true;
    /* What it lacks has no weight, and the other stands in for it. */
    const double sides[2] = {camera->picture.width, camera->picture.height};
    const Crop colour = has_colour ? crop_of(smoke, smoke->dye_grid, camera->colour_grid, sides)
                                   : crop_of(smoke, smoke->dye_grid, camera->motion_grid, camera->motion_sides);
    LAUNCH(program, "follow_picture", grid_extent(smoke->dye_grid, 0), smoke->dye, smoke->dye_grid,
           has_colour ? picture : camera->motion, colour, moving ? camera->motion : camera->colour,
           moving ? crop_of(smoke, smoke->dye_grid, camera->motion_grid, camera->motion_sides) : colour, uptake);
}

void mirror_push_water(CameraInput *camera, Water *water)
{
    const Scene *scene = water->scene;
    if (camera->motion_seconds <= 0) return;
    camera->motion_seconds -= water->time_step;
    if (water->steps % STEPS_FOR_PUSH != 0 || scene->camera.force == 0) return;

    const double unit = water_speed_unit(water);
    Projection projection = projection_of(camera, scene, water->time, STEPS_FOR_PUSH * water->time_step);
    projection.speed_scale /= (float)unit;
    projection.fastest = (float)fmin(visitor_speed_limit(scene) / unit, scene->water.lattice_speed);
    compute_stage(water->compute, "mirror");
    TILES_LAUNCH(&water->tiles, water_program(water, "kernels/sim/world/water_mirror.cl"), "water_follows_motion",
                 camera->motion, camera->motion_grid, projection);
}

void mirror_push_sea(CameraInput *camera, Sea *sea)
{
    const Scene *scene = sea->scene;
    if (camera->motion_seconds <= 0) return;
    camera->motion_seconds -= sea->time_step;
    Projection projection = projection_of(camera, scene, sea_time(sea), sea->time_step);
    projection.speed_scale *= sea_share / sea->position.speed_unit;
    projection.fastest = sea_share * (float)sea->wave_speed / sea->position.speed_unit;
    compute_stage(sea->compute, "mirror");
    LAUNCH(sea_program(sea, "kernels/sim/sea/touch.cl"), "sea_follows_motion", grid_extent(sea->grid, 0), sea->newer,
           sea->grid, (int)(sea->position.depth / sea->position.cell_size), camera->motion, camera->motion_grid,
           projection);
}

#include "world/mirror.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "base/vector.h"
#include "kernels/world/mirror.h"
#include "world/frame.h"
#include "world/push.h"

enum { MOTION_PIXELS = 640, LARGEST_SIDE = 8192, STEPS_FOR_PUSH = 4 };

static const char source[] = "kernels/world/mirror.cl";
static const float sea_share = 0.25F;  /* of a visitor's speed, and at most of the waves', that a sea takes on */
static const double grip = 25;         /* how fast the fluid takes up a mover's velocity, 1/s */
static const double sure_speed = 0.04; /* shortest sides of the domain in a second */
static const double far_motion_seconds = 0.15, far_colour_seconds = 1; /* so that a lost peer leaves nothing behind */

void mirror_destroy(Mirror *mirror, Compute *compute)
{
    cl_mem *const buffers[] = {&mirror->bytes, &mirror->small_bytes, &mirror->to_linear, &mirror->colour,
                               &mirror->motion};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
    if (mirror->flow) flow_destroy(mirror->flow);
    if (mirror->outline) outline_destroy(mirror->outline);
    free(mirror->picture.rgba);
    *mirror = (Mirror){.pictures_seen = mirror->pictures_seen, .is_watched = mirror->is_watched};
}

static bool make_room_for_colour(Mirror *mirror, Compute *compute, const Picture *picture, Error *error)
{
    const int pixels[3] = {picture->width, picture->height, 1};
    if (min_int(pixels[0], pixels[1]) < 1 || max_int(pixels[0], pixels[1]) > LARGEST_SIDE)
        return REFUSE(error, "a camera's picture must be from 1 to %d pixels on each side", LARGEST_SIDE);
    mirror_destroy(mirror, compute);
    const double plane = grid_plane_bytes(pixels, 2);
    if (!compute_fits(compute, 5 * plane, 3 * plane, "the camera's picture", error)) return false;
    mirror->colour_grid = grid_make(pixels, NULL, 2);
    mirror->colour = grid_buffer(compute, mirror->colour_grid, 3);
    mirror->bytes = compute_buffer(compute, picture_bytes(picture));

    float to_linear[256];
    for (int i = 0; i < COUNT_OF(to_linear); i++) to_linear[i] = (float)srgb_to_linear(i / 255.0);
    mirror->to_linear = compute_buffer(compute, sizeof to_linear);
    compute_write(compute, mirror->to_linear, 0, sizeof to_linear, to_linear);

    mirror->picture = (Picture){picture->width, picture->height, malloc(picture_bytes(picture))};
    return mirror->picture.rgba || OUT_OF_MEMORY(error);
}

static void make_room_for_motion(Mirror *mirror, Compute *compute, const Picture *picture, int shrink)
{
    const int small[3] = {divide_up(picture->width, shrink), divide_up(picture->height, shrink), 1};
    mirror->shrink = shrink;
    mirror->motion_sides[0] = (double)picture->width / shrink;
    mirror->motion_sides[1] = (double)picture->height / shrink;
    if (mirror->motion && memcmp(small, mirror->motion_grid.cells, sizeof small) == 0) return;
    compute_release(compute, &mirror->motion);
    compute_release(compute, &mirror->small_bytes);
    mirror->motion_grid = grid_make(small, NULL, 2);
    mirror->motion = grid_buffer(compute, mirror->motion_grid, 3);
    mirror->small_bytes = compute_buffer(compute, 4 * grid_cell_count(&mirror->motion_grid));
}

static bool take_colour(Mirror *mirror, Compute *compute, const Picture *picture, int flip, Error *error)
{
    const Picture *kept = &mirror->picture;
    if ((!kept->rgba || kept->width != picture->width || kept->height != picture->height) &&
        !make_room_for_colour(mirror, compute, picture, error))
        return false;
    memcpy(kept->rgba, picture->rgba, picture_bytes(picture));
    mirror->pictures_seen++;
    compute_write(compute, mirror->bytes, 0, picture_bytes(picture), picture->rgba);
    LAUNCH(program_get(compute, source, 2), "decode_picture", grid_extent(mirror->colour_grid, 0), mirror->colour,
           mirror->colour_grid, mirror->bytes, mirror->to_linear, flip);
    return true;
}

/* Metres for each pixel, when a picture is cropped to fill the frame. */
static double pixel_size(const double sides[2], const Scene *scene)
{
    const Frame frame = frame_of(scene, 0);
    return fmax(frame.sides[0] / sides[0], frame.sides[1] / sides[1]);
}

double mirror_motion_pixel(const Mirror *mirror, const Scene *scene)
{
    return pixel_size(mirror->motion_sides, scene);
}

static float sure_speed_in(const Scene *scene)
{
    const Frame frame = frame_of(scene, 0);
    return (float)(sure_speed * fmin(frame.sides[0], frame.sides[1]));
}

static void measure_motion(Mirror *mirror, Compute *compute, const Scene *scene, double interval)
{
    Program *program = program_get(compute, source, 2);
    const Grid grid = mirror->motion_grid;
    LAUNCH(program, "shrink_picture", grid_extent(grid, 0), mirror->small_bytes, grid, mirror->bytes,
           mirror->colour_grid, mirror->shrink);
    const bool is_used = scene->camera.force > 0 || scene->camera.imprint > 0 || scene->camera.ink > 0 ||
                         scene->idle.watch || mirror->is_watched;
    if (interval <= 0 || !is_used) flow_forget(mirror->flow);
    if (!is_used) mirror->motion_seconds = 0;
    if (!is_used) return;
    flow_add_picture(mirror->flow, mirror->small_bytes, grid.cells[0]);
    mirror->motion_seconds = fmin(1.5 * interval, 0.5 * scene->domain.time_scale);
    if (interval <= 0) return;

    const FlowField field = flow_measure_moving(mirror->flow);
    LAUNCH(program, "orient_motion", grid_extent(grid, 0), mirror->motion, grid, field.buffer, field.pitch, field.plane,
           scene->camera.flip, (float)(mirror_motion_pixel(mirror, scene) / interval), sure_speed_in(scene));
}

bool mirror_see(Mirror *mirror, Compute *compute, const Scene *scene, const Picture *picture, double interval,
                Error *error)
{
    compute_stage(compute, "motion");
    if (!take_colour(mirror, compute, picture, scene->camera.flip, error)) return false;
    mirror->colour_seconds = INFINITY;
    make_room_for_motion(mirror, compute, picture, divide_up(max_int(picture->width, picture->height), MOTION_PIXELS));
    const int *small = mirror->motion_grid.cells;
    if (!mirror->flow && !(mirror->flow = flow_create(compute, small[0], small[1], error))) return false;
    measure_motion(mirror, compute, scene, interval);
    compute_stage(compute, NULL);
    return compute_check(compute, error);
}

bool mirror_take_picture(Mirror *mirror, Compute *compute, const Picture *picture, Error *error)
{
    if (!take_colour(mirror, compute, picture, false, error)) return false;
    mirror->colour_seconds = far_colour_seconds;
    return compute_check(compute, error);
}

bool mirror_take_motion(Mirror *mirror, Compute *compute, const Scene *scene, const Picture *motion, Error *error)
{
    if (min_int(motion->width, motion->height) < 1 || max_int(motion->width, motion->height) > LARGEST_PUSH_SIDE)
        return REFUSE(error, "motion must be from 1 to %d pixels on each side", LARGEST_PUSH_SIDE);
    make_room_for_motion(mirror, compute, motion, 1);
    mirror->motion_seconds = far_motion_seconds * scene->domain.time_scale;
    const double unit = mirror_motion_pixel(mirror, scene) / PUSH_UNIT / scene->domain.time_scale;
    compute_write(compute, mirror->small_bytes, 0, picture_bytes(motion), motion->rgba);
    LAUNCH(program_get(compute, source, 2), "decode_motion", grid_extent(mirror->motion_grid, 0), mirror->motion,
           mirror->motion_grid, mirror->small_bytes, (float)unit, sure_speed_in(scene));
    return compute_check(compute, error);
}

bool mirror_find_outline(Mirror *mirror, Shapes *shapes, double interval, Error *error)
{
    const CameraSettings *settings = &shapes->scene->camera;
    const int *pixels = mirror->motion_grid.cells;
    if (!mirror->outline &&
        !(mirror->outline = outline_create(shapes->compute, pixels[0], pixels[1], settings->fine, error)))
        return false;
    compute_stage(shapes->compute, "outline");
    const Picture *found = outline_find(mirror->outline, mirror->small_bytes, interval,
                                        (OutlineSettings){settings->contrast, settings->memory}, error);
    const bool good = found && shapes_see_outline(shapes, found, error) && shapes_refresh(shapes, error);
    compute_stage(shapes->compute, NULL);
    return good;
}

static Crop crop_of(const Smoke *smoke, Grid cells, Grid pixels, const double sides[2])
{
    const Triple cell = smoke_cell_size(smoke, cells);
    Crop crop = {.grid = pixels};
    for (int axis = 0; axis < 2; axis++) {
        crop.scale[axis] = (float)(cell.at[axis] / pixel_size(sides, smoke->scene));
        crop.shift[axis] = ((float)sides[axis] - crop.scale[axis] * (float)cells.cells[axis] - 1) / 2;
    }
    return crop;
}

/* For a push that lasts these seconds, in m/s. */
static Projection projection_of(const Mirror *mirror, const Scene *scene, double time, double seconds)
{
    const Frame frame = frame_of(scene, time);
    const double pixel = mirror_motion_pixel(mirror, scene);
    Projection projection = {.speed_scale = (float)scene->camera.force,
                             .fastest = (float)frame_fastest_push(scene),
                             .share = (float)-expm1(-grip * seconds)};
    for (int k = 0; k < 2; k++) {
        const double *direction = k == 0 ? frame.right : frame.up;
        for (int axis = 0; axis < 3; axis++) {
            projection.directions[k][axis] = (float)direction[axis];
            projection.to_pixels[k][axis] = (float)(direction[axis] * scene_cell_size(scene) / pixel);
        }
        projection.to_pixels[k][3] =
            (float)(mirror->motion_grid.cells[k] / 2.0 - vector_dot(frame.centre, direction) / pixel);
    }
    return projection;
}

void mirror_step(Mirror *mirror, Smoke *smoke, const float ink[3])
{
    if (mirror->colour_seconds <= 0 && mirror->motion_seconds <= 0) return;
    const CameraSettings *settings = &smoke->scene->camera;
    const double time_step = smoke->scene->smoke.time_step;
    Program *program = program_get(smoke->compute, source, 2);
    const bool moving = mirror->motion_seconds > 0;
    const bool has_colour = mirror->colour_seconds > 0;
    mirror->motion_seconds -= time_step;
    mirror->colour_seconds -= time_step;

    compute_stage(smoke->compute, "mirror");
    if (smoke->dimensions == 3 || smoke->level) {
        if (moving && settings->force > 0)
            LAUNCH(smoke_program(smoke, "kernels/world/grid_mirror.cl"), "grid_follows_motion",
                   grid_extent(smoke->grid, 0), smoke->velocity, smoke->grid, mirror->motion, mirror->motion_grid,
                   projection_of(mirror, smoke->scene, (double)smoke->steps * time_step, time_step));
        return;
    }
    if (moving && settings->force > 0)
        LAUNCH(program, "follow_motion", grid_extent(smoke->grid, 0), smoke->velocity, smoke->grid, mirror->motion,
               crop_of(smoke, smoke->grid, mirror->motion_grid, mirror->motion_sides), (float)settings->force,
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
    const double sides[2] = {mirror->picture.width, mirror->picture.height};
    const Crop colour = has_colour ? crop_of(smoke, smoke->dye_grid, mirror->colour_grid, sides)
                                   : crop_of(smoke, smoke->dye_grid, mirror->motion_grid, mirror->motion_sides);
    LAUNCH(program, "follow_picture", grid_extent(smoke->dye_grid, 0), smoke->dye, smoke->dye_grid,
           has_colour ? mirror->colour : mirror->motion, colour, moving ? mirror->motion : mirror->colour,
           moving ? crop_of(smoke, smoke->dye_grid, mirror->motion_grid, mirror->motion_sides) : colour, uptake);
}

void mirror_push_water(Mirror *mirror, Water *water)
{
    const Scene *scene = water->scene;
    if (mirror->motion_seconds <= 0) return;
    mirror->motion_seconds -= water->time_step;
    if (water->steps % STEPS_FOR_PUSH != 0 || scene->camera.force == 0) return;

    const double unit = water_speed_unit(water);
    Projection projection = projection_of(mirror, scene, water->time, STEPS_FOR_PUSH * water->time_step);
    projection.speed_scale /= (float)unit;
    projection.fastest = (float)fmin(frame_fastest_push(scene) / unit, scene->water.lattice_speed);
    compute_stage(water->compute, "mirror");
    TILES_LAUNCH(&water->tiles, water_program(water, "kernels/world/water_mirror.cl"), "water_follows_motion",
                 mirror->motion, mirror->motion_grid, projection);
}

void mirror_push_sea(Mirror *mirror, Sea *sea)
{
    const Scene *scene = sea->scene;
    if (mirror->motion_seconds <= 0) return;
    mirror->motion_seconds -= sea->time_step;
    Projection projection = projection_of(mirror, scene, sea_time(sea), sea->time_step);
    projection.speed_scale *= sea_share / sea->place.speed_unit;
    projection.fastest = sea_share * (float)sea->wave_speed / sea->place.speed_unit;
    compute_stage(sea->compute, "mirror");
    LAUNCH(sea_program(sea, "kernels/sea/touch.cl"), "sea_follows_motion", grid_extent(sea->grid, 0), sea->newer,
           sea->grid, (int)(sea->place.depth / sea->place.cell_size), mirror->motion, mirror->motion_grid, projection);
}

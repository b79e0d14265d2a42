/* From a camera's picture to the planes of colour, mask and motion that the fluid follows. */
#include "world/mirror.h"

#include <stdlib.h>
#include <string.h>

#include "base/numbers.h"
#include "scene/camera_keys.h"
#include "world/frame.h"
#include "world/push.h"

enum { MOTION_PIXELS = 640, STENCIL_PIXELS = 320, LARGEST_SIDE = 8192 };

static const double sure_speed = 0.04;                                 /* shortest sides of the domain in a second */
static const double far_motion_seconds = 0.15, far_colour_seconds = 1; /* so that a lost peer leaves nothing behind */

static Program *camera_program(Compute *compute)
{
    return program_get(compute, "kernels/world/camera.cl", 2);
}

void mirror_destroy(Mirror *mirror, Compute *compute)
{
    cl_mem *const buffers[] = {&mirror->bytes,     &mirror->small_bytes, &mirror->framed_bytes, &mirror->stencil_bytes,
                               &mirror->to_linear, &mirror->colour,      &mirror->motion};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
    if (mirror->flow) flow_destroy(mirror->flow);
    if (mirror->outline) outline_destroy(mirror->outline);
    free(mirror->whole.rgba);
    free(mirror->framed.rgba);
    free(mirror->stencil.rgba);
    *mirror = (Mirror){.framing.screen_aspect = mirror->framing.screen_aspect,
                       .pictures_seen = mirror->pictures_seen,
                       .is_watched = mirror->is_watched};
}

/* Gives a picture and its copy on the device these sides. */
static bool fit_picture(Picture *picture, cl_mem *bytes, Compute *compute, int width, int height, Error *error)
{
    if (picture->rgba && picture->width == width && picture->height == height) return true;
    free(picture->rgba);
    compute_release(compute, bytes);
    *picture = (Picture){width, height, NULL};
    *bytes = compute_buffer(compute, picture_bytes(picture));
    picture->rgba = calloc(picture_bytes(picture), 1);
    return picture->rgba || OUT_OF_MEMORY(error);
}

static Grid grid_of(const Picture *picture, int shrink)
{
    return grid_make((const int[3]){divide_up(picture->width, shrink), divide_up(picture->height, shrink), 1}, NULL, 2);
}

static void fit_planes(cl_mem *planes, Grid *grid, Compute *compute, Grid wanted, int count)
{
    if (*planes && memcmp(wanted.cells, grid->cells, sizeof wanted.cells) == 0) return;
    compute_release(compute, planes);
    *grid = wanted;
    *planes = grid_buffer(compute, wanted, count);
}

static bool make_room(Mirror *mirror, Compute *compute, const Picture *picture, Error *error)
{
    const int longest = max_int(picture->width, picture->height);
    if (min_int(picture->width, picture->height) < 1 || longest > LARGEST_SIDE)
        return REFUSE(error, "a camera's picture must be from 1 to %d pixels on each side", LARGEST_SIDE);
    mirror_destroy(mirror, compute);
    const double plane = grid_plane_bytes((const int[3]){picture->width, picture->height, 1}, 2);
    if (!compute_fits(compute, 7 * plane, 4 * plane, "the camera's picture", error)) return false;

    float to_linear[256];
    for (int i = 0; i < COUNT_OF(to_linear); i++) to_linear[i] = (float)srgb_to_linear(i / 255.0);
    mirror->to_linear = compute_buffer(compute, sizeof to_linear);
    compute_write(compute, mirror->to_linear, 0, sizeof to_linear, to_linear);
    return fit_picture(&mirror->whole, &mirror->bytes, compute, picture->width, picture->height, error);
}

static bool upload(Mirror *mirror, Compute *compute, const Picture *picture, Error *error)
{
    const Picture *kept = &mirror->whole;
    if ((!kept->rgba || kept->width != picture->width || kept->height != picture->height) &&
        !make_room(mirror, compute, picture, error))
        return false;
    memcpy(kept->rgba, picture->rgba, picture_bytes(picture));
    mirror->picture = mirror->whole;
    mirror->pictures_seen++;
    compute_write(compute, mirror->bytes, 0, picture_bytes(picture), picture->rgba);
    return true;
}

static void decode_colour(Mirror *mirror, Compute *compute, cl_mem bytes, int flip)
{
    fit_planes(&mirror->colour, &mirror->colour_grid, compute, grid_of(&mirror->picture, 1), 4);
    LAUNCH(camera_program(compute), "decode_picture", grid_extent(mirror->colour_grid, 0), mirror->colour,
           mirror->colour_grid, bytes, mirror->to_linear, flip, (int)mirror->has_mask);
}

static void fit_motion(Mirror *mirror, Compute *compute, const Picture *picture, int shrink)
{
    mirror->motion_sides[0] = (double)picture->width / shrink;
    mirror->motion_sides[1] = (double)picture->height / shrink;
    fit_planes(&mirror->motion, &mirror->motion_grid, compute, grid_of(picture, shrink), 3);
}

double mirror_motion_pixel(const Mirror *mirror, const Scene *scene)
{
    return frame_pixel_size(scene, mirror->motion_sides);
}

static float sure_speed_in(const Scene *scene)
{
    const Frame frame = frame_of(scene, 0);
    return (float)(sure_speed * fmin(frame.sides[0], frame.sides[1]));
}

/* The whole picture at the size that motion is measured at. */
static cl_mem shrink_whole(Mirror *mirror, Compute *compute)
{
    mirror->shrink = divide_up(max_int(mirror->whole.width, mirror->whole.height), MOTION_PIXELS);
    if (mirror->shrink == 1) return mirror->bytes;
    const Grid small = grid_of(&mirror->whole, mirror->shrink);
    if (!mirror->small_bytes) mirror->small_bytes = compute_buffer(compute, 4 * grid_cell_count(&small));
    LAUNCH(camera_program(compute), "shrink_picture", grid_extent(small, 0), mirror->small_bytes, small, mirror->bytes,
           grid_of(&mirror->whole, 1), mirror->shrink);
    return mirror->small_bytes;
}

/* `interval` is in simulated seconds. */
static bool measure_motion(Mirror *mirror, Compute *compute, const Scene *scene, cl_mem small, double interval,
                           Error *error)
{
    const Grid whole = grid_of(&mirror->whole, mirror->shrink);
    if (!mirror->flow && !(mirror->flow = flow_create(compute, whole.cells[0], whole.cells[1], error))) return false;
    fit_motion(mirror, compute, &mirror->picture, mirror->shrink);
    const bool is_used = scene->camera.force > 0 || scene->camera.imprint > 0 || scene->camera.ink > 0 ||
                         scene->camera.trail > 0 || scene->idle.watch || mirror->is_watched ||
                         scene_follows_camera(scene, FROM_MOTION);
    if (interval <= 0 || !is_used) flow_forget(mirror->flow);
    mirror->motion_seconds = is_used ? fmin(1.5 * interval, 0.5 * scene->domain.time_scale) : 0;
    if (is_used) flow_add_picture(mirror->flow, small, whole.cells[0]);
    if (interval <= 0 || !is_used) return true;

    const FlowField field = flow_measure_moving(mirror->flow);
    const Grid grid = mirror->motion_grid;
    const double speed_of_pixel = mirror_motion_pixel(mirror, scene) / interval;
    if (mirror->framing.is_plain) {
        LAUNCH(camera_program(compute), "orient_motion", grid_extent(grid, 0), mirror->motion, grid, field.buffer,
               field.pitch, field.plane, scene->camera.flip, (float)speed_of_pixel, sure_speed_in(scene));
        return true;
    }
    const Pair sides = {{(float)field.width, (float)field.height}};
    const Pair speeds = {
        {(float)(speed_of_pixel * mirror->motion_sides[0]), (float)(speed_of_pixel * mirror->motion_sides[1])}};
    LAUNCH(camera_program(compute), "frame_motion", grid_extent(grid, 0), mirror->motion, grid, field.buffer,
           field.pitch, field.plane, sides, mirror->framing.warp, speeds, scene->camera.flip, sure_speed_in(scene));
    return true;
}

/* Gives the whole picture a mask from the model of the room, and returns that model's own smaller picture. */
static const Picture *find_mask(Mirror *mirror, Compute *compute, const CameraSettings *settings, cl_mem small,
                                double interval, Error *error)
{
    const Picture *whole = &mirror->whole;
    const Grid grid = grid_of(whole, mirror->shrink);
    if (!mirror->outline &&
        !(mirror->outline = outline_create(compute, grid.cells[0], grid.cells[1], settings->fine, error)))
        return NULL;
    const Picture *found =
        outline_find(mirror->outline, small, interval,
                     (OutlineSettings){.contrast = settings->contrast, .memory = settings->memory}, error);
    if (!found) return NULL;
    cl_mem found_bytes = compute_raw_buffer(compute, picture_bytes(found));
    compute_write(compute, found_bytes, 0, picture_bytes(found), found->rgba);
    LAUNCH(camera_program(compute), "take_alpha", ((Extent){whole->width, whole->height, 1}), mirror->bytes,
           whole->width, whole->height, found_bytes, found->width, found->height);
    compute_release(compute, &found_bytes);
    compute_read(compute, mirror->bytes, 0, picture_bytes(whole), whole->rgba);
    return found;
}

static bool frame_picture(Mirror *mirror, Compute *compute, Error *error)
{
    const int *pixels = mirror->framing.pixels;
    if (!fit_picture(&mirror->framed, &mirror->framed_bytes, compute, pixels[0], pixels[1], error)) return false;
    LAUNCH(camera_program(compute), "frame_picture", ((Extent){pixels[0], pixels[1], 1}), mirror->framed_bytes,
           pixels[0], pixels[1], mirror->bytes, mirror->whole.width, mirror->whole.height, mirror->framing.warp,
           (int)mirror->has_mask);
    compute_read(compute, mirror->framed_bytes, 0, picture_bytes(&mirror->framed), mirror->framed.rgba);
    mirror->picture = mirror->framed;
    return true;
}

static const Picture *shrink_to_stencil(Mirror *mirror, Compute *compute, cl_mem bytes, bool is_fine, Error *error)
{
    const int longest = max_int(mirror->picture.width, mirror->picture.height);
    const int shrink = divide_up(longest, is_fine ? 2 * STENCIL_PIXELS : STENCIL_PIXELS);
    if (shrink == 1) return &mirror->picture;
    const Grid grid = grid_of(&mirror->picture, shrink);
    if (!fit_picture(&mirror->stencil, &mirror->stencil_bytes, compute, grid.cells[0], grid.cells[1], error))
        return NULL;
    LAUNCH(camera_program(compute), "shrink_picture", grid_extent(grid, 0), mirror->stencil_bytes, grid, bytes,
           mirror->colour_grid, shrink);
    compute_read(compute, mirror->stencil_bytes, 0, picture_bytes(&mirror->stencil), mirror->stencil.rgba);
    return &mirror->stencil;
}

bool mirror_see(Mirror *mirror, Shapes *shapes, const Picture *picture, bool has_mask, double interval, Error *error)
{
    Compute *compute = shapes->compute;
    const Scene *scene = shapes->scene;
    compute_stage(compute, "camera");
    if (!upload(mirror, compute, picture, error)) return false;
    cl_mem small = shrink_whole(mirror, compute);
    const Picture *stencil = NULL;
    if (!has_mask && scene_wants_mask(scene) &&
        !(stencil = find_mask(mirror, compute, &scene->camera, small, interval, error)))
        return false;
    mirror->has_mask = has_mask || stencil;

    framing_update(&mirror->framing, scene, &mirror->whole, mirror->has_mask, interval);
    const bool is_plain = mirror->framing.is_plain;
    if (!is_plain && !frame_picture(mirror, compute, error)) return false;
    cl_mem bytes = is_plain ? mirror->bytes : mirror->framed_bytes;
    decode_colour(mirror, compute, bytes, scene->camera.flip);
    mirror->colour_seconds = INFINITY;

    compute_stage(compute, "outline");
    if (shapes->uses_outline) {
        if (!stencil || !is_plain) stencil = shrink_to_stencil(mirror, compute, bytes, scene->camera.fine, error);
        if (!stencil || !shapes_see_outline(shapes, stencil, error) || !shapes_refresh(shapes, error)) return false;
    }
    compute_stage(compute, "motion");
    const bool good = measure_motion(mirror, compute, scene, small, interval * scene->domain.time_scale, error);
    compute_stage(compute, NULL);
    return good && compute_check(compute, error);
}

bool mirror_take_picture(Mirror *mirror, Compute *compute, const Picture *picture, Error *error)
{
    if (!upload(mirror, compute, picture, error)) return false;
    decode_colour(mirror, compute, mirror->bytes, false);
    mirror->colour_seconds = far_colour_seconds;
    return compute_check(compute, error);
}

bool mirror_take_motion(Mirror *mirror, Compute *compute, const Scene *scene, const Picture *motion, Error *error)
{
    if (min_int(motion->width, motion->height) < 1 || max_int(motion->width, motion->height) > LARGEST_PUSH_SIDE)
        return REFUSE(error, "motion must be from 1 to %d pixels on each side", LARGEST_PUSH_SIDE);
    fit_motion(mirror, compute, motion, 1);
    if (!mirror->small_bytes)
        mirror->small_bytes = compute_buffer(compute, 4 * (size_t)LARGEST_PUSH_SIDE * LARGEST_PUSH_SIDE);
    mirror->motion_seconds = far_motion_seconds * scene->domain.time_scale;
    const double unit = mirror_motion_pixel(mirror, scene) / PUSH_UNIT / scene->domain.time_scale;
    compute_write(compute, mirror->small_bytes, 0, picture_bytes(motion), motion->rgba);
    LAUNCH(camera_program(compute), "decode_motion", grid_extent(mirror->motion_grid, 0), mirror->motion,
           mirror->motion_grid, mirror->small_bytes, (float)unit, sure_speed_in(scene));
    return compute_check(compute, error);
}

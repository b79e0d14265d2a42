/* From a camera's picture to the planes of colour, mask and motion that the fluid follows. */
#include "sim/vision/camera_input.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "core/scene/view_plane.h"
#include "sim/vision/motion_picture.h"

enum { MOTION_PIXELS = 640, SILHOUETTE_PIXELS = 320, LARGEST_SIDE = 8192 };

static const double confident_speed = 0.04;                            /* shortest sides of the domain in a second */
static const double far_motion_seconds = 0.15, far_colour_seconds = 1; /* so that a lost peer leaves nothing behind */

static Program *camera_program(Compute *compute)
{
    return program_get(compute, "kernels/sim/vision/camera.cl", 2);
}

void camera_input_destroy(CameraInput *camera, Compute *compute)
{
    cl_mem *const buffers[] = {
        &camera->bytes,     &camera->small_bytes, &camera->framed_bytes, &camera->silhouette.buffer,
        &camera->to_linear, &camera->colour,      &camera->motion};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
    if (camera->flow) flow_destroy(camera->flow);
    if (camera->outline) background_model_destroy(camera->outline);
    free(camera->whole.rgba);
    free(camera->framed.rgba);
    camera_probes_release(&camera->probes, compute);
    *camera = (CameraInput){.framing.screen_aspect = camera->framing.screen_aspect,
                            .pictures_seen = camera->pictures_seen,
                            .is_watched = camera->is_watched,
                            .may_lag = camera->may_lag};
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

static bool allocate_for(CameraInput *camera, Compute *compute, const Picture *picture, Error *error)
{
    const int longest = max_int(picture->width, picture->height);
    if (min_int(picture->width, picture->height) < 1 || longest > LARGEST_SIDE)
        return REFUSE(error, "a camera's picture must be from 1 to %d pixels on each side", LARGEST_SIDE);
    camera_input_destroy(camera, compute);
    const double plane = grid_plane_bytes((const int[3]){picture->width, picture->height, 1}, 2);
    if (!compute_fits(compute, 7 * plane, 4 * plane, "the camera's picture", error)) return false;

    float to_linear[256];
    for (int i = 0; i < COUNT_OF(to_linear); i++) to_linear[i] = (float)srgb_to_linear(i / 255.0);
    camera->to_linear = compute_buffer(compute, sizeof to_linear);
    compute_write(compute, camera->to_linear, 0, sizeof to_linear, to_linear);
    return fit_picture(&camera->whole, &camera->bytes, compute, picture->width, picture->height, error);
}

/* `rgba` is as in CameraFeed. */
static bool take_pixels(CameraInput *camera, Compute *compute, const Picture *picture, cl_mem rgba, Error *error)
{
    const Picture *kept = &camera->whole;
    if ((!kept->rgba || kept->width != picture->width || kept->height != picture->height) &&
        !allocate_for(camera, compute, picture, error))
        return false;
    camera->is_fetched = false;
    camera->picture = camera->whole;
    camera->pictures_seen++;
    if (rgba)
        compute_copy(compute, camera->bytes, rgba, picture_bytes(picture));
    else
        compute_write(compute, camera->bytes, 0, picture_bytes(picture), picture->rgba);
    return true;
}

static void decode_colour(CameraInput *camera, Compute *compute, cl_mem bytes, int flip)
{
    fit_planes(&camera->colour, &camera->colour_grid, compute, grid_of(&camera->picture, 1), 4);
    LAUNCH(camera_program(compute), "decode_picture", grid_extent(camera->colour_grid, 0), camera->colour,
           camera->colour_grid, bytes, camera->to_linear, flip, (int)camera->has_mask);
}

static void fit_motion(CameraInput *camera, Compute *compute, const Picture *picture, int shrink)
{
    camera->motion_sides[0] = (double)picture->width / shrink;
    camera->motion_sides[1] = (double)picture->height / shrink;
    fit_planes(&camera->motion, &camera->motion_grid, compute, grid_of(picture, shrink), 3);
}

double camera_motion_pixel_size(const CameraInput *camera, const Scene *scene)
{
    return view_plane_pixel_size(scene, camera->motion_sides);
}

static float confident_speed_in(const Scene *scene)
{
    const ViewPlane plane = view_plane_of(scene, 0);
    return (float)(confident_speed * fmin(plane.sides[0], plane.sides[1]));
}

/* The whole picture at the size that motion is measured at. */
static cl_mem shrink_whole(CameraInput *camera, Compute *compute)
{
    camera->shrink = divide_up(max_int(camera->whole.width, camera->whole.height), MOTION_PIXELS);
    if (camera->shrink == 1) return camera->bytes;
    const Grid small = grid_of(&camera->whole, camera->shrink);
    if (!camera->small_bytes) camera->small_bytes = compute_buffer(compute, 4 * grid_cell_count(&small));
    LAUNCH(camera_program(compute), "shrink_picture", grid_extent(small, 0), camera->small_bytes, small, camera->bytes,
           grid_of(&camera->whole, 1), camera->shrink);
    return camera->small_bytes;
}

/* `interval` is in simulated seconds. */
static bool measure_motion(CameraInput *camera, Compute *compute, const Scene *scene, cl_mem small, double interval,
                           Error *error)
{
    const Grid whole = grid_of(&camera->whole, camera->shrink);
    if (!camera->flow && !(camera->flow = flow_create(compute, whole.cells[0], whole.cells[1], error))) return false;
    fit_motion(camera, compute, &camera->picture, camera->shrink);
    const bool is_used = scene->camera.force > 0 || scene->camera.imprint > 0 || scene->camera.ink > 0 ||
                         scene->camera.trail > 0 || scene->idle.watch || camera->is_watched ||
                         scene_follows_camera(scene, FROM_MOTION);
    if (interval <= 0 || !is_used) flow_reset(camera->flow);
    camera->motion_seconds = is_used ? fmin(1.5 * interval, 0.5 * scene->domain.time_scale) : 0;
    if (is_used) flow_add_picture(camera->flow, small, whole.cells[0]);
    if (interval <= 0 || !is_used) return true;

    const FlowField field = flow_measure_moving(camera->flow);
    const Grid grid = camera->motion_grid;
    const double speed_of_pixel = camera_motion_pixel_size(camera, scene) / interval;
    if (camera->framing.is_plain) {
        LAUNCH(camera_program(compute), "orient_motion", grid_extent(grid, 0), camera->motion, grid, field.buffer,
               field.pitch, field.plane, scene->camera.flip, (float)speed_of_pixel, confident_speed_in(scene));
        return true;
    }
    const Pair sides = {{(float)field.width, (float)field.height}};
    const Pair speeds = {
        {(float)(speed_of_pixel * camera->motion_sides[0]), (float)(speed_of_pixel * camera->motion_sides[1])}};
    LAUNCH(camera_program(compute), "frame_motion", grid_extent(grid, 0), camera->motion, grid, field.buffer,
           field.pitch, field.plane, sides, camera->framing.warp, speeds, scene->camera.flip,
           confident_speed_in(scene));
    return true;
}

/* Writes the mask from background subtraction into the whole picture's alpha. */
static bool find_mask(CameraInput *camera, Compute *compute, const CameraSettings *settings, cl_mem small,
                      double interval, Error *error)
{
    const Picture *whole = &camera->whole;
    const Grid grid = grid_of(whole, camera->shrink);
    if (!camera->outline &&
        !(camera->outline = background_model_create(compute, grid.cells[0], grid.cells[1], settings->fine, error)))
        return false;
    background_model_update(camera->outline, small, interval,
                            (BackgroundSettings){.contrast = settings->contrast, .memory = settings->memory});
    const BackgroundBuffers found = background_model_buffers(camera->outline);
    LAUNCH(camera_program(compute), "take_alpha", ((Extent){whole->width, whole->height, 1}), camera->bytes,
           whole->width, whole->height, found.foreground, found.width, found.height);
    return true;
}

static bool frame_picture(CameraInput *camera, Compute *compute, Error *error)
{
    const int *pixels = camera->framing.pixels;
    if (!fit_picture(&camera->framed, &camera->framed_bytes, compute, pixels[0], pixels[1], error)) return false;
    LAUNCH(camera_program(compute), "frame_picture", ((Extent){pixels[0], pixels[1], 1}), camera->framed_bytes,
           pixels[0], pixels[1], camera->bytes, camera->whole.width, camera->whole.height, camera->framing.warp,
           (int)camera->has_mask);
    camera->picture = camera->framed;
    return true;
}

/* A mask from background subtraction is small already, and serves as it is unless the picture was warped. */
static bool set_outline(CameraInput *camera, Shapes *shapes, bool lags, Error *error)
{
    Compute *compute = shapes->compute;
    if (camera->has_mask && !camera->brought_mask && camera->framing.is_plain) {
        const BackgroundBuffers found = background_model_buffers(camera->outline);
        return shapes_set_device_outline(shapes, found.foreground, found.width, found.height, lags, error);
    }
    const int longest = max_int(camera->picture.width, camera->picture.height);
    const int shrink = divide_up(longest, shapes->scene->camera.fine ? 2 * SILHOUETTE_PIXELS : SILHOUETTE_PIXELS);
    const Grid grid = grid_of(&camera->picture, shrink);
    cl_mem bytes = camera_input_bytes(camera), silhouette = bytes;
    if (shrink > 1) {
        silhouette = scratch_buffer_reserve(&camera->silhouette, compute, 4 * grid_cell_count(&grid));
        LAUNCH(camera_program(compute), "shrink_picture", grid_extent(grid, 0), silhouette, grid, bytes,
               camera->colour_grid, shrink);
    }
    return shapes_set_device_outline(shapes, silhouette, grid.cells[0], grid.cells[1], lags, error);
}

void camera_input_settle(CameraInput *camera, Compute *compute)
{
    uint16_t samples[FRAME_SAMPLES * FRAME_SAMPLES];
    if (camera_probes_take_mask(&camera->probes, compute, samples)) framing_take_samples(&camera->framing, samples);
}

void camera_input_fetch(CameraInput *camera, Compute *compute)
{
    if (camera->is_fetched || !camera->whole.rgba) return;
    camera->is_fetched = true;
    compute_read(compute, camera->bytes, 0, picture_bytes(&camera->whole), camera->whole.rgba);
    if (camera->picture.rgba != camera->whole.rgba)
        compute_read(compute, camera->framed_bytes, 0, picture_bytes(&camera->framed), camera->framed.rgba);
}

bool camera_input_feed(CameraInput *camera, Shapes *shapes, const CameraFeed *feed, bool lags, Error *error)
{
    Compute *compute = shapes->compute;
    const Scene *scene = shapes->scene;
    const double interval = feed->interval;
    compute_stage(compute, "camera");
    if (!take_pixels(camera, compute, &feed->picture, feed->rgba, error)) return false;
    cl_mem small = shrink_whole(camera, compute);
    camera->brought_mask = feed->has_mask;
    camera->has_mask = feed->has_mask || scene_wants_mask(scene);
    if (camera->has_mask && !feed->has_mask && !find_mask(camera, compute, &scene->camera, small, interval, error))
        return false;
    if (camera->has_mask) {
        int pixels[FRAME_SAMPLES * FRAME_SAMPLES];
        framing_sample_pixels(scene, &camera->whole, pixels);
        camera_probes_sample_mask(&camera->probes, compute, camera->bytes, pixels);
    }
    if (!lags) camera_input_settle(camera, compute);

    framing_update(&camera->framing, scene, &camera->whole, camera->has_mask, interval);
    if (!camera->framing.is_plain && !frame_picture(camera, compute, error)) return false;
    decode_colour(camera, compute, camera_input_bytes(camera), scene->camera.flip);
    camera->colour_seconds = INFINITY;

    compute_stage(compute, "outline");
    if (shapes->uses_outline && (!set_outline(camera, shapes, lags, error) || !shapes_refresh(shapes, error)))
        return false;
    compute_stage(compute, "motion");
    const bool good = measure_motion(camera, compute, scene, small, interval * scene->domain.time_scale, error);
    compute_stage(compute, NULL);
    return good && compute_check(compute, error);
}

bool camera_input_take_picture(CameraInput *camera, Compute *compute, const Picture *picture, Error *error)
{
    if (!take_pixels(camera, compute, picture, NULL, error)) return false;
    decode_colour(camera, compute, camera->bytes, false);
    camera->colour_seconds = far_colour_seconds;
    return compute_check(compute, error);
}

bool camera_input_take_motion(CameraInput *camera, Compute *compute, const Scene *scene, const Picture *motion,
                              Error *error)
{
    if (min_int(motion->width, motion->height) < 1 || max_int(motion->width, motion->height) > LARGEST_PUSH_SIDE)
        return REFUSE(error, "motion must be from 1 to %d pixels on each side", LARGEST_PUSH_SIDE);
    fit_motion(camera, compute, motion, 1);
    if (!camera->small_bytes)
        camera->small_bytes = compute_buffer(compute, 4 * (size_t)LARGEST_PUSH_SIDE * LARGEST_PUSH_SIDE);
    camera->motion_seconds = far_motion_seconds * scene->domain.time_scale;
    const double unit = camera_motion_pixel_size(camera, scene) / PUSH_UNIT / scene->domain.time_scale;
    compute_write(compute, camera->small_bytes, 0, picture_bytes(motion), motion->rgba);
    LAUNCH(camera_program(compute), "decode_motion", grid_extent(camera->motion_grid, 0), camera->motion,
           camera->motion_grid, camera->small_bytes, (float)unit, confident_speed_in(scene));
    return compute_check(compute, error);
}

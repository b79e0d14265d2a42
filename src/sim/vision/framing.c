#include "sim/vision/framing.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/homography.h"
#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "core/scene/view.h"
#include "core/scene/view_plane.h"

enum { MOVING_LEVELS = 36 }; /* of green, from one picture to the next */

static const double wide_headroom = 0.08;

/* The crop as a rectangle in the camera's picture, in pixels. */
typedef struct {
    double origin[2], right[2], down[2]; /* its top left corner, and its axes as unit vectors */
    double sides[2];
} CropRectangle;

static CropRectangle crop_of(const CameraSettings *settings, const Picture *picture)
{
    const double angle = settings->rotate * M_PI / 180, *crop = settings->crop.at;
    const bool is_sideways = fabs(sin(angle)) > M_SQRT1_2;
    const double turned[2] = {is_sideways ? picture->height : picture->width,
                              is_sideways ? picture->width : picture->height};
    CropRectangle found = {.right = {cos(angle), -sin(angle)}, .down = {sin(angle), cos(angle)}};
    for (int axis = 0; axis < 2; axis++) {
        found.sides[axis] = fmax((crop[2 + axis] - crop[axis]) * turned[axis], 1);
        found.origin[axis] = (axis ? picture->height : picture->width) / 2.0 +
                             (crop[0] - 0.5) * turned[0] * found.right[axis] +
                             (crop[1] - 0.5) * turned[1] * found.down[axis];
    }
    return found;
}

/* From pixels in the crop to a position in the picture, from 0 to 1. */
static void crop_to_picture(const CropRectangle *crop, const Picture *picture, double x, double y, float position[2])
{
    for (int axis = 0; axis < 2; axis++)
        position[axis] = (float)((crop->origin[axis] + x * crop->right[axis] + y * crop->down[axis]) /
                                 (axis ? picture->height : picture->width));
}

void framing_sample_pixels(const Scene *scene, const Picture *picture, int pixels[FRAME_SAMPLES * FRAME_SAMPLES])
{
    const CropRectangle crop = crop_of(&scene->camera, picture);
    for (int row = 0; row < FRAME_SAMPLES; row++)
        for (int column = 0; column < FRAME_SAMPLES; column++) {
            float position[2];
            crop_to_picture(&crop, picture, (column + 0.5) / FRAME_SAMPLES * crop.sides[0],
                            (row + 0.5) / FRAME_SAMPLES * crop.sides[1], position);
            const bool is_inside = position[0] >= 0 && position[0] < 1 && position[1] >= 0 && position[1] < 1;
            *pixels++ = is_inside ? (int)((double)position[1] * picture->height) * picture->width +
                                        (int)((double)position[0] * picture->width)
                                  : -1;
        }
}

void framing_take_samples(Framing *framing, const uint16_t samples[FRAME_SAMPLES * FRAME_SAMPLES])
{
    int covered = 0;
    for (int i = 0; i < FRAME_SAMPLES * FRAME_SAMPLES; i++) {
        MaskSample *sample = &framing->auto_frame.samples[i / FRAME_SAMPLES][i % FRAME_SAMPLES];
        const uint8_t green = (uint8_t)samples[i];
        const bool is_covered = samples[i] >> 8 >= 128;
        const bool moves = is_covered && sample->is_covered && abs(green - sample->green) > MOVING_LEVELS;
        *sample = (MaskSample){is_covered, moves, green};
        covered += is_covered;
    }
    framing->cover = (double)covered / (FRAME_SAMPLES * FRAME_SAMPLES);
}

static bool is_plain(const CameraSettings *settings)
{
    static const double everything[4] = {0, 0, 1, 1};
    bool plain = settings->frame == FRAME_COVER && settings->rotate == 0 && settings->zoom == 1 &&
                 settings->pan.at[0] == 0 && settings->pan.at[1] == 0 && !settings->corners[0];
    for (int i = 0; i < 4; i++) plain &= settings->crop.at[i] == everything[i];
    return plain;
}

/* The middle part of the view plane that the screen shows. */
typedef struct {
    double shares[2]; /* of the plane's sides */
    double aspect;    /* as it looks there, stretched or not */
} VisiblePart;

/* `camera.frame = cover` fills the whole view plane, even where the screen cuts that off. */
static VisiblePart visible_part(const Scene *scene, double frame_aspect, double screen_aspect)
{
    VisiblePart part = {{1, 1}, frame_aspect};
    if (screen_aspect == 0 || scene->camera.frame == FRAME_COVER) return part;
    /* A 3D view that is widened for its subject shows more, and visitors stay in the middle of that. */
    const View view =
        scene->dimensions == 3 ? (View){.scale = {screen_aspect / ORBIT_ASPECT, 1}} : view_of(scene, screen_aspect, 1);
    for (int axis = 0; axis < 2; axis++) part.shares[axis] = fmin(view.scale[axis], 1);
    part.aspect = screen_aspect * fmax(view.scale[1], 1) / fmax(view.scale[0], 1);
    return part;
}

static ViewWindow window_of(Framing *framing, const CameraSettings *settings, const CropRectangle *crop, double aspect,
                            double interval)
{
    const double widths[2] = {crop->sides[0], crop->sides[1] * aspect};
    ViewWindow window = {{crop->sides[0] / 2, crop->sides[1] / 2},
                         (settings->frame == FRAME_WHOLE ? fmax : fmin)(widths[0], widths[1])};
    if (settings->frame == FRAME_AUTO) window = auto_frame_follow(&framing->auto_frame, crop->sides, aspect, interval);
    window.width /= settings->zoom;
    window.centre[0] += (settings->flip ? -1 : 1) * settings->pan.at[0] * crop->sides[0];
    window.centre[1] += settings->pan.at[1] * crop->sides[1];
    return window;
}

void framing_update(Framing *framing, const Scene *scene, const Picture *picture, bool has_mask, double interval)
{
    static const float square[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    const CameraSettings *settings = &scene->camera;
    const ViewPlane plane = view_plane_of(scene, 0);
    const double aspect = plane.sides[0] / plane.sides[1];
    const CropRectangle crop = crop_of(settings, picture);
    if (!has_mask) framing->cover = 0;
    framing->is_plain = is_plain(settings);
    framing->is_flipped = settings->flip;
    const int longest = max_int(picture->width, picture->height);
    framing->pixels[0] = framing->is_plain ? picture->width : max_int((int)lround(longest * fmin(aspect, 1)), 1);
    framing->pixels[1] = framing->is_plain ? picture->height : max_int((int)lround(longest / fmax(aspect, 1)), 1);

    Error never;
    float corners[4][2], given[4][2];
    Warp *warp = &framing->warp;
    if (settings->corners[0] && corners_parse(settings->corners, given, &never)) {
        /* The framed picture is flipped later, so its left corners are then the projection's right ones. */
        for (int i = 0; i < 4; i++) memcpy(corners[i], given[settings->flip ? i ^ 1 : i], sizeof corners[i]);
        memcpy(warp->crop, (const float[4]){0, 0, 1, 1}, sizeof warp->crop);
    } else {
        const VisiblePart visible = visible_part(scene, aspect, framing->screen_aspect);
        /* A very wide view fits visitors tightly from above, so one who stands up would lose their head for a moment.
         */
        framing->auto_frame.headroom = scene_takes_screen_shape(scene) && visible.aspect > 2 ? wide_headroom : 0;
        const ViewWindow window = window_of(framing, settings, &crop, visible.aspect, interval);
        const double sides[2] = {window.width / visible.shares[0], window.width / visible.aspect / visible.shares[1]};
        for (int i = 0; i < 4; i++)
            crop_to_picture(&crop, picture, window.centre[0] + (square[i][0] - 0.5) * sides[0],
                            window.centre[1] + (square[i][1] - 0.5) * sides[1], corners[i]);
        for (int axis = 0; axis < 2; axis++) {
            warp->crop[axis] = (float)(0.5 - window.centre[axis] / sides[axis]);
            warp->crop[2 + axis] = (float)(0.5 + (crop.sides[axis] - window.centre[axis]) / sides[axis]);
        }
    }
    homography_from_square(corners, warp->to_camera.at, warp->from_camera.at);
}

void framing_to_camera(const Framing *framing, float position[2])
{
    if (framing->is_flipped) position[0] = 1 - position[0];
    homography_map(framing->warp.to_camera.at, position);
}

void framing_from_camera(const Framing *framing, float position[2])
{
    homography_map(framing->warp.from_camera.at, position);
    if (framing->is_flipped) position[0] = 1 - position[0];
}

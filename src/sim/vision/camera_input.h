/* A camera's latest picture as the fluid takes it: framed, with its optical flow and the visitors' mask. */
#pragma once

#include "core/base/picture.h"
#include "core/compute/grid.h"
#include "sim/shapes/device_sdf.h"
#include "sim/shapes/shapes.h"
#include "sim/vision/background_model.h"
#include "sim/vision/camera_probes.h"
#include "sim/vision/flow.h"
#include "sim/vision/framing.h"

/* A camera's picture on its way to a world. */
typedef struct {
    Picture picture; /* only its sides, if there is `rgba` */
    cl_mem rgba;     /* NULL, or the pixels in a buffer of the world's context */
    bool has_mask;   /* the alpha is the visitors' mask */
    double interval; /* the seconds since the last picture, or 0 after a cut */
} CameraFeed;

/* All zeros is a camera that has seen nothing. */
typedef struct {
    /* These three have room for their pixels, which only camera_input_fetch brings up to date. */
    Picture whole;   /* the last picture, as it came */
    Picture framed;  /* the part of it that is in view; without pixels while the framing is plain */
    Picture picture; /* borrows one of those two. It is not flipped, and is still to be cropped to the view plane */
    bool is_fetched;
    bool has_mask; /* the pictures' alpha is the share of each pixel that a visitor covers */
    Framing framing;
    CameraProbes probes;
    bool may_lag;        /* see world_let_camera_lag */
    int unsettled_steps; /* until the host takes what was measured in the last picture; 0 once it has */
    double unsettled_interval;
    bool brought_mask; /* the last picture came with its mask */
    int64_t pictures_seen;
    bool is_watched;        /* a peer wants its motion, even if the scene does not */
    double colour_seconds;  /* how much longer the last picture blends into the dye */
    double motion_seconds;  /* how much longer the last motion pushes */
    double motion_sides[2]; /* the picture's sides in pixels of `motion`; not whole numbers */
    int shrink;             /* motion is measured on a picture this many times smaller */
    Flow *flow;
    BackgroundModel *outline; /* for pictures that bring no mask; made when first needed */
    cl_mem bytes, small_bytes, framed_bytes, to_linear;
    ScratchBuffer silhouette;      /* `picture`, smaller: the shapes make the outline's SDF from it */
    Grid colour_grid, motion_grid; /* of `picture`; y up, and flipped as the scene asks */
    cl_mem colour;                 /* linear red, green, blue, and the mask from 0 to 1 */
    cl_mem motion;                 /* m/s along x and y, and a confidence from 0 to 1 that something moves */
} CameraInput;

/* Frames the picture, measures its motion, and hands the visitors' outline to the shapes. If the scene needs a mask and
 * the picture has none, background subtraction finds one. With `lags` nothing is waited for: the picture is framed by
 * the mask of the one before, and camera_input_settle takes the new samples. */
bool camera_input_feed(CameraInput *camera, Shapes *shapes, const CameraFeed *feed, bool lags, Error *error);
void camera_input_settle(CameraInput *camera, Compute *compute);

/* Reads the pictures' pixels from the device, once for each picture. */
void camera_input_fetch(CameraInput *camera, Compute *compute);

/* These two take what a peer sends. The motion is encoded as in motion_picture.h, and pushes only for a moment. */
bool camera_input_take_picture(CameraInput *camera, Compute *compute, const Picture *picture, Error *error);
bool camera_input_take_motion(CameraInput *camera, Compute *compute, const Scene *scene, const Picture *motion,
                              Error *error);

/* `picture` on the device: RGBA bytes, top row first and unpadded. NULL until a picture has come. */
static inline cl_mem camera_input_bytes(const CameraInput *camera)
{
    return camera->picture.rgba && camera->picture.rgba == camera->framed.rgba ? camera->framed_bytes : camera->bytes;
}

/* The metres that a pixel of `motion` covers on the view plane. */
double camera_motion_pixel_size(const CameraInput *camera, const Scene *scene);

void camera_input_destroy(CameraInput *camera, Compute *compute);

/* Call it after each step, with the step's simulated seconds. */
static inline void camera_input_age(CameraInput *camera, double seconds)
{
    camera->motion_seconds -= seconds;
    camera->colour_seconds -= seconds;
}

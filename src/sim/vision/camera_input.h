/* A camera in the fluid: its picture seeps into the colour (Fortin 2011), and what moves in it pushes. */
#pragma once

#include "core/base/picture.h"
#include "core/compute/grid.h"
#include "sim/shapes/shapes.h"
#include "sim/vision/flow.h"
#include "sim/vision/framing.h"
#include "sim/vision/outline.h"

/* All zeros is a mirror that has seen nothing. */
typedef struct {
    Picture whole;   /* the last picture, as it came */
    Picture framed;  /* the part of it that is in view; without pixels while the framing is plain */
    Picture picture; /* borrows one of those two. It is not flipped, and is still to be cropped to fill the frame */
    Picture sdf;     /* the same, smaller, for the shapes */
    bool has_mask;   /* their alpha is how far a visitor covers each pixel */
    Framing framing;
    int64_t pictures_seen;
    bool is_watched;        /* a peer wants its motion, even if the scene does not */
    double colour_seconds;  /* how much longer the last picture seeps in */
    double motion_seconds;  /* how much longer the last motion pushes */
    double motion_sides[2]; /* in its own pixels, of which the last may be cut */
    int shrink;             /* motion is measured on a picture this many times smaller */
    Flow *flow;
    Outline *outline; /* for pictures that bring no mask; made when first needed */
    cl_mem bytes, small_bytes, framed_bytes, sdf_bytes, to_linear;
    Grid colour_grid, motion_grid; /* of `picture`; y up, and flipped as the scene asks */
    cl_mem colour;                 /* linear red, green, blue, and the mask from 0 to 1 */
    cl_mem motion;                 /* m/s along x and y, and from 0 to 1 how surely something moves */
} CameraInput;

/* Frames the picture, measures its motion, and hands the visitors' outline to the shapes. `interval` is as in
 * CameraFrame. Unless its alpha is a mask, a model of the room finds one where the scene wants it. */
bool camera_input_see(CameraInput *camera, Shapes *shapes, const Picture *picture, bool has_mask, double interval,
                      Error *error);

/* For a mirror that has no camera of its own. The motion is as sim/vision/motion_picture.h has it, and pushes for a
 * moment. */
bool camera_input_take_picture(CameraInput *camera, Compute *compute, const Picture *picture, Error *error);
bool camera_input_take_motion(CameraInput *camera, Compute *compute, const Scene *scene, const Picture *motion,
                              Error *error);

/* The metres that a pixel of its motion covers, when that is cropped to fill the frame. */
double camera_motion_pixel_size(const CameraInput *camera, const Scene *scene);

void camera_input_destroy(CameraInput *camera, Compute *compute);

/* Call it after each step, with the step's simulated seconds. */
static inline void camera_input_age(CameraInput *camera, double seconds)
{
    camera->motion_seconds -= seconds;
    camera->colour_seconds -= seconds;
}

/* A camera in the fluid: its picture seeps into the colour (Fortin 2011), and what moves in it pushes. */
#pragma once

#include "base/picture.h"
#include "sea/sea.h"
#include "smoke/smoke.h"
#include "vision/flow.h"
#include "vision/outline.h"
#include "water/water.h"

/* All zeros is a mirror that has seen nothing. */
typedef struct {
    Picture picture; /* the last one, as it came */
    int64_t pictures_seen;
    bool is_watched;        /* a peer wants its motion, even if the scene does not */
    double colour_seconds;  /* how much longer the last picture seeps in */
    double motion_seconds;  /* how much longer the last motion pushes */
    double motion_sides[2]; /* in its own pixels, of which the last may be cut */
    int shrink;             /* motion is measured on a picture this many times smaller */
    Flow *flow;
    Outline *outline; /* made when first needed */
    cl_mem bytes, small_bytes, to_linear;
    Grid colour_grid, motion_grid; /* y up, and flipped as the scene asks */
    cl_mem colour;                 /* linear red, green, blue */
    cl_mem motion;                 /* m/s along x and y, and from 0 to 1 how surely something moves */
} Mirror;

/* `interval` is the simulated time since the picture before, or 0 after a cut. */
bool mirror_see(Mirror *mirror, Compute *compute, const Scene *scene, const Picture *picture, double interval,
                Error *error);

/* For a mirror that has no camera of its own. The motion is as world/push.h has it, and pushes for a moment. */
bool mirror_take_picture(Mirror *mirror, Compute *compute, const Picture *picture, Error *error);
bool mirror_take_motion(Mirror *mirror, Compute *compute, const Scene *scene, const Picture *motion, Error *error);

/* The metres that a pixel of its motion covers, when that is cropped to fill the frame. */
double mirror_motion_pixel(const Mirror *mirror, const Scene *scene);

/* After mirror_see: hands the visitors' outline to the shapes. `interval` is as in CameraFrame. */
bool mirror_find_outline(Mirror *mirror, Shapes *shapes, double interval, Error *error);

/* Call it within a smoke step. `ink` is the colour that moving things leave. */
void mirror_step(Mirror *mirror, Smoke *smoke, const float ink[3]);
/* Call it between steps. */
void mirror_push_water(Mirror *mirror, Water *water);
void mirror_push_sea(Mirror *mirror, Sea *sea);
void mirror_destroy(Mirror *mirror, Compute *compute);

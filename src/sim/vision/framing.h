/* Which part of a camera's picture fills the frame: see frame.h, and docs/camera.md for the keys. */
#pragma once

#include "core/base/picture.h"
#include "core/scene/scene.h"
#include "kernels/sim/vision/camera.h"
#include "sim/vision/auto_frame.h"

/* All zeros is a valid start. */
typedef struct {
    double screen_aspect; /* the width over the height of what the world is drawn on; 0 if that is unknown */
    Warp warp;
    bool is_plain;   /* the picture is only cropped to fill the frame, which those who read it do themselves */
    bool is_flipped; /* as `camera.flip` was */
    int pixels[2];   /* of the framed picture */
    double cover;    /* the share of the crop that visitors cover; 0 without a mask */
    AutoFrame auto_frame;
} Framing;

#define WIDEST_SCREEN 100.0 /* as an aspect; the narrowest is its inverse */

static inline bool screen_aspect_is_valid(double aspect)
{
    return aspect == 0 || (aspect >= 1 / WIDEST_SCREEN && aspect <= WIDEST_SCREEN);
}

/* Takes the next picture, whose alpha may be a mask. `interval` is as in CameraFrame. */
void framing_update(Framing *framing, const Scene *scene, const Picture *picture, bool has_mask, double interval);

/* Between a place in the frame, as a Stroke has it, and one in the camera's whole picture, which is not flipped. Both
 * run from 0 to 1, from the top left. */
void framing_to_camera(const Framing *framing, float position[2]);
void framing_from_camera(const Framing *framing, float position[2]);

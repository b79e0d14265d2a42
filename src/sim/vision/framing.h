/* Which part of a camera's picture fills the view plane (core/scene/view_plane.h). docs/artists/cameras.md has the
 * keys. */
#pragma once

#include "core/base/picture.h"
#include "core/scene/screen_shape.h"
#include "kernels/sim/vision/camera.h"
#include "sim/vision/auto_frame.h"

/* All zeros is a valid start. */
typedef struct {
    double screen_aspect; /* the width over the height of what the world is drawn on; 0 if that is unknown */
    Warp warp;
    bool is_plain;   /* no warp is needed: the kernels that read the picture crop it themselves */
    bool is_flipped; /* as `camera.flip` was */
    int pixels[2];   /* of the framed picture */
    double cover;    /* the share of the crop that visitors cover; 0 without a mask */
    AutoFrame auto_frame;
} Framing;

/* The index of the pixel under each point of a lattice over the crop, or -1 outside the picture. */
void framing_sample_pixels(const Scene *scene, const Picture *picture, int pixels[FRAME_SAMPLES * FRAME_SAMPLES]);
/* Takes those pixels of a picture with a mask, as green and, in the higher byte, alpha. It sets `cover`. */
void framing_take_samples(Framing *framing, const uint16_t samples[FRAME_SAMPLES * FRAME_SAMPLES]);

/* Frames the next picture, by its sides and the samples so far. `interval` is the seconds since the last one. */
void framing_update(Framing *framing, const Scene *scene, const Picture *picture, bool has_mask, double interval);

/* Between a position on the view plane, as a Stroke has it, and one in the camera's whole picture, which is not
 * flipped. Both run from 0 to 1, from the top left. */
void framing_to_camera(const Framing *framing, float position[2]);
void framing_from_camera(const Framing *framing, float position[2]);

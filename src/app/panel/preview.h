/* The camera's whole picture in the panel, with what was found in it. It is neither turned nor flipped. */
#pragma once

#include "app/panel/layout.h"
#include "io/hands/hands.h"
#include "render/gl/gl.h"
#include "sim/vision/camera_input.h"

/* All zeros is a valid start. */
typedef struct {
    Area area;
    Texture texture;
    uint64_t uploads; /* so far */
    /* What the texture was made from. */
    const CameraInput *camera;
    int64_t pictures_seen;
    bool is_tinted;
} Preview;

/* Takes the layout's next area, at most `tallest` high, and draws the camera's picture, which must exist. With
 * `shows_mask`, visitors are tinted. */
bool preview_lay_out(Preview *preview, PanelLayout *layout, const CameraInput *camera, float tallest, bool shows_mask,
                     Error *error);
void preview_release(Preview *preview);

/* Maps a position in the camera's picture, 0 to 1 from the top left, to the panel's pixels. */
void preview_to_pixel(const Preview *preview, const float position[2], float pixel[2]);

/* Draws a line between two positions in the picture, with a dark rim so that it shows on any background. */
void preview_line(const Preview *preview, const PanelLayout *layout, const float from[2], const float to[2],
                  GuiColour colour);

/* Outlines the part of the picture that the window shows. `shown` is the window's left, top, right and bottom, as
 * positions in the frame. */
void preview_outline_view(const Preview *preview, const PanelLayout *layout, const Framing *framing,
                          const float shown[4]);

/* Draws the hands' skeletons and gestures. Their positions are those of a Stroke. */
void preview_mark_hands(const Preview *preview, PanelLayout *layout, const Framing *framing, const TrackedHands *hands);

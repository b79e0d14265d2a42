/* The camera's whole picture in the panel, with what was found in it. It is neither turned nor flipped. */
#pragma once

#include "app/panel/layout.h"
#include "io/hands/hands.h"
#include "render/gl/gl.h"
#include "sim/world/camera_input.h"

/* All zeros is a valid start. */
typedef struct {
    Area area;
    Texture texture;
    uint64_t uploads; /* so far */
    /* What the texture was made from. */
    const CameraInput *mirror;
    int64_t pictures_seen;
    bool is_tinted;
} Preview;

/* Takes the sheet's next area, at most `tallest` high, and draws the mirror's picture, which must exist. With
 * `shows_mask`, visitors are tinted. */
bool preview_lay_out(Preview *preview, PanelLayout *layout, const CameraInput *mirror, float tallest, bool shows_mask,
                     Error *error);
void preview_release(Preview *preview);

/* From a place in the camera's picture, 0 to 1 from the top left, to the panel's pixels. */
void preview_place(const Preview *preview, const float position[2], float pixel[2]);

/* A line between two places of the picture, with a dark rim so that it shows on any ground. */
void preview_line(const Preview *preview, const PanelLayout *layout, const float from[2], const float to[2],
                  GuiColour colour);

/* `shown` is the window's left, top, right and bottom, as places in the frame. */
void preview_outline_view(const Preview *preview, const PanelLayout *layout, const Framing *framing,
                          const float shown[4]);

/* The hands are in the places of a Stroke. */
void preview_mark_hands(const Preview *preview, PanelLayout *layout, const Framing *framing, const TrackedHands *hands);

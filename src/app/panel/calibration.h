/* A four-point calibration. The window marks its corners, and the user drags a handle onto each in the preview. */
#pragma once

#include "app/panel/preview.h"
#include "app/runtime/show.h"

/* Corners run clockwise from the top left of the picture that is projected. */
typedef struct {
    bool is_on;
    float shown[4];            /* the window's left, top, right and bottom, as positions in the frame */
    float marks[4][2];         /* the picture's corners, in the window's pixels */
    float handles[4][2];       /* the same corners, as positions in the camera's picture */
    int held;                  /* the handle that is being dragged, or -1 */
    float grip[2];             /* pixels from the pointer to that handle */
    char before[CORNERS_SIZE]; /* `camera.corners` at the start */
} Calibration;

/* Brings `shown` and `marks` up to date. `window` is its size in pixels. */
void calibration_place_marks(Calibration *calibration, const Show *show, const float window[2]);

/* The handles start from `corners`, which is as `camera.corners` and may be empty. */
void calibration_begin(Calibration *calibration, const char *corners);

/* The value of `camera.corners` that the handles give. False if that key would refuse it. */
bool calibration_corners(const Calibration *calibration, char corners[CORNERS_SIZE]);

/* The area in which handles can be grabbed: the preview with a margin. */
Area calibration_grab_area(const PanelLayout *layout, const Preview *preview);

/* Lays the handles over the preview. True if one has moved, and `corners` has a new value. */
bool calibration_drag(Calibration *calibration, PanelLayout *layout, const Preview *preview,
                      char corners[CORNERS_SIZE]);

/* The side of a corner's mark, in pixels. */
float calibration_mark_side(const float window[2]);

/* Draws the four numbered marks into the framebuffer that is bound. */
void calibration_draw_marks(const Calibration *calibration, const float window[2]);

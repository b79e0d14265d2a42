/* Decides which of the window's events are the panel's, and makes one pointer of the mouse and the fingers. */
#pragma once

#include "app/panel/gui.h"

/* What holds the panel's pointer. A finger is undecided until it has moved far enough to tell a drag from a scroll. */
typedef enum { CAPTURE_NONE, CAPTURE_MOUSE, CAPTURE_UNDECIDED, CAPTURE_FINGER, CAPTURE_SCROLL } PointerCapture;

/* All zeros is a valid start. */
typedef struct {
    /* The caller keeps these up to date. Positions are pixels. */
    Area area;
    Area canvas; /* the part of the panel where a finger drags in any direction; may be empty */
    float window[2], mouse_scale, tap_slop; /* a finger that moves less than `tap_slop` has tapped */
    void (*run_frame)(void *context);       /* Dear ImGui sees one state a frame, so each press and key needs its own */
    void *context;

    GuiInput input; /* its pointer is relative to the area's top left */
    float scroll;   /* pixels that are still to be scrolled */
    PointerCapture capture;
    SDL_FingerID finger;
    float finger_at[2];
} InputRouter;

/* True if the panel consumed the event. */
bool input_router_handle(InputRouter *router, const SDL_Event *event);

/* Ends any press, and takes the pointer away. */
void input_router_release(InputRouter *router);

/* Decides which of the window's events are the panel's, and makes one pointer of the mouse and the fingers. */
#pragma once

#include "app/panel/gui.h"
#include "app/panel/orientation.h"

/* What holds the panel's pointer. A finger is undecided until it has moved far enough to tell a drag from a scroll. */
typedef enum { CAPTURE_NONE, CAPTURE_MOUSE, CAPTURE_UNDECIDED, CAPTURE_FINGER, CAPTURE_SCROLL } PointerCapture;

/* All zeros is a valid start. */
typedef struct {
    /* The caller keeps these up to date. Positions are pixels of the window as the panel sees it, upright. */
    Area area;
    Area canvas; /* the part of the panel where a finger drags in any direction; may be empty */
    float window[2], mouse_scale, tap_slop; /* a finger that moves less than `tap_slop` has tapped */
    float drawable[2];                      /* the window's size before it is turned upright */
    Orientation orientation;
    bool scrolls_sideways;            /* and no control is dragged */
    bool glides;                      /* a flick scrolls on after the finger has left */
    void (*run_frame)(void *context); /* Dear ImGui sees one state a frame, so each press and key needs its own */
    void *context;

    GuiInput input; /* its pointer is relative to the area's top left */
    float scroll;   /* pixels that are still to be scrolled */
    PointerCapture capture;
    SDL_FingerID finger;
    float finger_at[2];
    float speed;     /* of the scrolling, in pixels a second */
    Uint32 moved_at; /* the time stamp of the finger's last move, in ms */
    float offset;    /* of the list that glides, and the layouts for which it has not changed */
    int still_frames;
} InputRouter;

/* True if the panel consumed the event. */
bool input_router_handle(InputRouter *router, const SDL_Event *event);

/* From shares of the window's sides, as a finger's event has them, to the upright window's pixels. */
void input_router_locate(const InputRouter *router, float x, float y, float position[2]);

/* Lets a flick scroll on. Call it once in a frame. */
void input_router_glide(InputRouter *router, double seconds);
/* Tells where the list that glides has got to. One that has met its end stands still, whatever its speed. */
void input_router_follow(InputRouter *router, float offset);

/* Ends any press, and takes the pointer away. */
void input_router_release(InputRouter *router);

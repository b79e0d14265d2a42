/* Decides which of the window's events are the panel's, and makes one pointer of the mouse and the fingers. */
#pragma once

#include "app/panel/gui.h"

typedef enum { GRASP_NONE, GRASP_MOUSE, GRASP_UNDECIDED, GRASP_FINGER, GRASP_SCROLL } Grasp;

/* All zeros is a valid start. */
typedef struct {
    /* The caller keeps these up to date. Places are pixels. */
    Area area;
    Area canvas;                         /* the part of the panel where a finger drags in any direction; may be empty */
    float window[2], mouse_scale, slack; /* a finger that strays less than the slack has tapped */
    void (*take_frame)(void *context);   /* Dear ImGui sees one state a frame, so each press and key needs its own */
    void *context;

    GuiInput input; /* counts from the area's corner */
    float scroll;   /* not yet used */
    Grasp grasp;
    SDL_FingerID finger;
    float finger_at[2];
} InputRouter;

/* True if the event was the panel's. */
bool input_router_handle(InputRouter *router, const SDL_Event *event);

/* Ends any press, and takes the pointer away. */
void input_router_release(InputRouter *router);

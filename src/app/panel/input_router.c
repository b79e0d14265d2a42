#include "app/panel/input_router.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "app/runtime/pointers.h"

enum { SCROLL_LAG = 2 }; /* layouts, within which Dear ImGui carries a scroll out */

static const float glide_seconds = 0.35F; /* in which a flick slows to 1/e of its speed */
static const float least_glide = 15;      /* tap slops a second; a slower flick stops */
static const Uint32 longest_rest = 100;   /* ms; a finger that rests for longer has not flicked */

void input_router_locate(const InputRouter *router, float x, float y, float position[2])
{
    position[0] = x;
    position[1] = y;
    orientation_from_window(router->orientation, position);
    for (int axis = 0; axis < 2; axis++) position[axis] *= router->window[axis];
}

static void locate_mouse(const InputRouter *router, int x, int y, float position[2])
{
    const float scale = router->mouse_scale;
    input_router_locate(router, ((float)x * scale + 0.5F) / router->drawable[0],
                        ((float)y * scale + 0.5F) / router->drawable[1], position);
}

void input_router_follow(InputRouter *router, float offset)
{
    router->still_frames = offset == router->offset ? router->still_frames + (router->still_frames < SCROLL_LAG) : 0;
    router->offset = offset;
}

void input_router_glide(InputRouter *router, double seconds)
{
    if (router->capture != CAPTURE_NONE) return;
    if (!router->glides || fabsf(router->speed) < least_glide * router->tap_slop) router->speed = 0;
    const float kept = expf(-(float)seconds / glide_seconds);
    router->scroll += router->speed * glide_seconds * (1 - kept);
    router->speed *= kept;
}

static bool area_contains(Area area, float x, float y)
{
    return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}

static bool is_over(const InputRouter *router, float x, float y)
{
    return area_contains(router->area, x, y);
}

static void point_at(InputRouter *router, float x, float y)
{
    router->input.pointer[0] = x - router->area.x;
    router->input.pointer[1] = y - router->area.y;
}

static void press(InputRouter *router, bool is_down)
{
    router->run_frame(router->context);
    router->input.pressed = is_down;
    router->run_frame(router->context);
}

void input_router_release(InputRouter *router)
{
    router->capture = CAPTURE_NONE;
    router->input = (GuiInput){.pointer = {-FLT_MAX, -FLT_MAX}};
}

/* A press outside the panel belongs to the fluid, but it also ends typing. */
static bool press_beside(InputRouter *router)
{
    if (!gui_is_typing()) return false;
    point_at(router, router->area.x - 1, 0);
    press(router, true);
    press(router, false);
    return false;
}

static bool handle_button(InputRouter *router, const SDL_MouseButtonEvent *event)
{
    float at[2];
    locate_mouse(router, event->x, event->y, at);
    const float x = at[0], y = at[1];
    const bool is_down = event->type == SDL_MOUSEBUTTONDOWN;
    if (router->capture != CAPTURE_MOUSE && !is_down) return false;
    if (router->capture != CAPTURE_MOUSE && !is_over(router, x, y)) return press_beside(router);
    if (event->button != SDL_BUTTON_LEFT) return true;
    router->capture = is_down ? CAPTURE_MOUSE : CAPTURE_NONE;
    point_at(router, x, y);
    press(router, is_down);
    return true;
}

/* A stroke that began in the fluid goes on under the panel. */
static bool handle_motion(InputRouter *router, const SDL_MouseMotionEvent *event)
{
    float at[2];
    locate_mouse(router, event->x, event->y, at);
    const float x = at[0], y = at[1];
    if (router->capture > CAPTURE_MOUSE) return false;
    const bool is_ours = router->capture == CAPTURE_MOUSE || (!event->state && is_over(router, x, y));
    if (is_ours) point_at(router, x, y);
    if (!is_ours) input_router_release(router);
    return is_ours;
}

static void scroll_by(InputRouter *router, float pixels, Uint32 time_stamp)
{
    const Uint32 interval = time_stamp - router->moved_at;
    router->scroll += pixels;
    if (interval > longest_rest) router->speed = 0;
    if (pixels == 0) return;
    /* Events that waited for a slow frame have one time stamp, so an interval counts as at least a screen's report. */
    if (interval <= longest_rest)
        router->speed += 0.5F * (pixels / fmaxf(1e-3F * (float)interval, 0.016F) - router->speed);
    router->moved_at = time_stamp;
}

/* A sideways move drags the control under the finger. A vertical move scrolls, unless it began on the canvas. */
static void move_finger(InputRouter *router, const float at[2], Uint32 time_stamp)
{
    const float across = fabsf(at[0] - router->finger_at[0]), down = fabsf(at[1] - router->finger_at[1]);
    if (router->capture == CAPTURE_UNDECIDED && fmaxf(across, down) < router->tap_slop) return;
    const bool is_on_canvas =
        area_contains(router->canvas, router->finger_at[0] - router->area.x, router->finger_at[1] - router->area.y);
    if (router->capture == CAPTURE_UNDECIDED)
        router->capture =
            !router->scrolls_sideways && (across > down || is_on_canvas) ? CAPTURE_FINGER : CAPTURE_SCROLL;
    if (router->capture == CAPTURE_FINGER && !router->input.pressed) press(router, true);
    if (router->capture == CAPTURE_FINGER) point_at(router, at[0], at[1]);
    const int axis = !router->scrolls_sideways;
    if (router->capture == CAPTURE_SCROLL) scroll_by(router, router->finger_at[axis] - at[axis], time_stamp);
    router->finger_at[axis] = at[axis];
}

static bool handle_finger(InputRouter *router, const SDL_TouchFingerEvent *event)
{
    float at[2];
    input_router_locate(router, event->x, event->y, at);
    if (!finger_is_on_screen(event)) return false;
    if (event->type == SDL_FINGERDOWN) {
        if (!is_over(router, at[0], at[1])) return press_beside(router);
        input_router_release(router);
        /* A finger that stops a gliding list chooses nothing in it. */
        const bool is_gliding = router->glides && router->speed != 0 && router->still_frames < SCROLL_LAG;
        router->capture = is_gliding ? CAPTURE_SCROLL : CAPTURE_UNDECIDED;
        router->finger = event->fingerId;
        router->speed = 0;
        router->moved_at = event->timestamp;
        memcpy(router->finger_at, at, sizeof at);
        point_at(router, at[0], at[1]);
        return true;
    }
    if (router->capture < CAPTURE_UNDECIDED || event->fingerId != router->finger) return false;
    move_finger(router, at, event->timestamp);
    if (event->type != SDL_FINGERUP) return true;
    if (router->capture == CAPTURE_UNDECIDED) press(router, true);
    press(router, false);
    input_router_release(router);
    return true;
}

static bool handle_typing(InputRouter *router, const SDL_Event *event)
{
    if (!gui_is_typing()) return false;
    if (event->type == SDL_TEXTINPUT) {
        router->input.text = event->text.text;
    } else {
        router->input.key = event->key.keysym.sym;
        router->input.ctrl = event->key.keysym.mod & KMOD_CTRL;
        router->input.shift = event->key.keysym.mod & KMOD_SHIFT;
    }
    router->run_frame(router->context);
    router->input.text = NULL;
    router->input.key = SDLK_UNKNOWN;
    router->input.ctrl = router->input.shift = false;
    router->run_frame(router->context);
    return true;
}

bool input_router_handle(InputRouter *router, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: return event->button.which != SDL_TOUCH_MOUSEID && handle_button(router, &event->button);
    case SDL_MOUSEMOTION: return event->motion.which != SDL_TOUCH_MOUSEID && handle_motion(router, &event->motion);
    case SDL_MOUSEWHEEL:
        if (router->input.pointer[0] < 0) return false;
        router->scroll -= 9 * router->tap_slop * (float)event->wheel.y;
        return true;
    case SDL_FINGERDOWN:
    case SDL_FINGERMOTION:
    case SDL_FINGERUP: return handle_finger(router, &event->tfinger);
    case SDL_KEYDOWN:
    case SDL_TEXTINPUT: return handle_typing(router, event);
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_FOCUS_LOST ||
            (event->window.event == SDL_WINDOWEVENT_LEAVE && router->capture == CAPTURE_NONE))
            input_router_release(router);
        return false;
    default: return false;
    }
}

#include "panel/hand.h"

#include <float.h>
#include <math.h>

#include "show/pointers.h"

static bool area_contains(Area area, float x, float y)
{
    return x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height;
}

static bool is_over(const PanelHand *hand, float x, float y)
{
    return area_contains(hand->area, x, y);
}

static void point_at(PanelHand *hand, float x, float y)
{
    hand->input.pointer[0] = x - hand->area.x;
    hand->input.pointer[1] = y - hand->area.y;
}

static void press(PanelHand *hand, bool is_down)
{
    hand->take_frame(hand->context);
    hand->input.pressed = is_down;
    hand->take_frame(hand->context);
}

void hand_let_go(PanelHand *hand)
{
    hand->grasp = GRASP_NONE;
    hand->input = (GuiInput){.pointer = {-FLT_MAX, -FLT_MAX}};
}

/* A press beside the panel is the fluid's, but it ends typing. */
static bool press_beside(PanelHand *hand)
{
    if (!gui_is_typing()) return false;
    point_at(hand, hand->area.x - 1, 0);
    press(hand, true);
    press(hand, false);
    return false;
}

static bool hear_button(PanelHand *hand, const SDL_MouseButtonEvent *event)
{
    const float x = (float)event->x * hand->mouse_scale, y = (float)event->y * hand->mouse_scale;
    const bool is_down = event->type == SDL_MOUSEBUTTONDOWN;
    if (hand->grasp != GRASP_MOUSE && !is_down) return false;
    if (hand->grasp != GRASP_MOUSE && !is_over(hand, x, y)) return press_beside(hand);
    if (event->button != SDL_BUTTON_LEFT) return true;
    hand->grasp = is_down ? GRASP_MOUSE : GRASP_NONE;
    point_at(hand, x, y);
    press(hand, is_down);
    return true;
}

/* A stroke that began in the fluid goes on under the panel. */
static bool hear_motion(PanelHand *hand, const SDL_MouseMotionEvent *event)
{
    const float x = (float)event->x * hand->mouse_scale, y = (float)event->y * hand->mouse_scale;
    if (hand->grasp > GRASP_MOUSE) return false;
    const bool is_ours = hand->grasp == GRASP_MOUSE || (!event->state && is_over(hand, x, y));
    if (is_ours) point_at(hand, x, y);
    if (!is_ours) hand_let_go(hand);
    return is_ours;
}

/* Sideways a finger moves what it lies on, and up or down it scrolls, unless it began on the canvas. */
static void move_finger(PanelHand *hand, float x, float y)
{
    const float across = fabsf(x - hand->finger_at[0]), down = fabsf(y - hand->finger_at[1]);
    if (hand->grasp == GRASP_UNDECIDED && fmaxf(across, down) < hand->slack) return;
    const bool is_on_canvas =
        area_contains(hand->canvas, hand->finger_at[0] - hand->area.x, hand->finger_at[1] - hand->area.y);
    if (hand->grasp == GRASP_UNDECIDED) hand->grasp = across > down || is_on_canvas ? GRASP_FINGER : GRASP_SCROLL;
    if (hand->grasp == GRASP_FINGER && !hand->input.pressed) press(hand, true);
    if (hand->grasp == GRASP_FINGER) point_at(hand, x, y);
    if (hand->grasp == GRASP_SCROLL) hand->scroll += hand->finger_at[1] - y;
    hand->finger_at[1] = y;
}

static bool hear_finger(PanelHand *hand, const SDL_TouchFingerEvent *event)
{
    const float x = event->x * hand->window[0], y = event->y * hand->window[1];
    if (!finger_is_on_screen(event)) return false;
    if (event->type == SDL_FINGERDOWN) {
        if (!is_over(hand, x, y)) return press_beside(hand);
        hand_let_go(hand);
        hand->grasp = GRASP_UNDECIDED;
        hand->finger = event->fingerId;
        hand->finger_at[0] = x, hand->finger_at[1] = y;
        point_at(hand, x, y);
        return true;
    }
    if (hand->grasp < GRASP_UNDECIDED || event->fingerId != hand->finger) return false;
    move_finger(hand, x, y);
    if (event->type != SDL_FINGERUP) return true;
    if (hand->grasp == GRASP_UNDECIDED) press(hand, true);
    press(hand, false);
    hand_let_go(hand);
    return true;
}

static bool hear_typing(PanelHand *hand, const SDL_Event *event)
{
    if (!gui_is_typing()) return false;
    if (event->type == SDL_TEXTINPUT) {
        hand->input.text = event->text.text;
    } else {
        hand->input.key = event->key.keysym.sym;
        hand->input.ctrl = event->key.keysym.mod & KMOD_CTRL;
        hand->input.shift = event->key.keysym.mod & KMOD_SHIFT;
    }
    hand->take_frame(hand->context);
    hand->input.text = NULL;
    hand->input.key = SDLK_UNKNOWN;
    hand->input.ctrl = hand->input.shift = false;
    hand->take_frame(hand->context);
    return true;
}

bool hand_hear(PanelHand *hand, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: return event->button.which != SDL_TOUCH_MOUSEID && hear_button(hand, &event->button);
    case SDL_MOUSEMOTION: return event->motion.which != SDL_TOUCH_MOUSEID && hear_motion(hand, &event->motion);
    case SDL_MOUSEWHEEL:
        if (hand->input.pointer[0] < 0) return false;
        hand->scroll -= 9 * hand->slack * (float)event->wheel.y;
        return true;
    case SDL_FINGERDOWN:
    case SDL_FINGERMOTION:
    case SDL_FINGERUP: return hear_finger(hand, &event->tfinger);
    case SDL_KEYDOWN:
    case SDL_TEXTINPUT: return hear_typing(hand, event);
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_FOCUS_LOST ||
            (event->window.event == SDL_WINDOWEVENT_LEAVE && hand->grasp == GRASP_NONE))
            hand_let_go(hand);
        return false;
    default: return false;
    }
}

#include "app/runtime/pointers.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "io/system/log.h"

static const double finger_timeout = 5;     /* after which a finger counts as lifted */
static const double slowest_report = 0.05;  /* seconds between the events of a slow touch screen */
static const float max_tap_travel = 0.015F; /* a pointer that travels less has stayed put */
static const float min_point_spacing = 0.006F;
static const float shade_drift = 0.22F; /* along the palette for each domain side travelled */

static Pointer *find(Pointers *pointers, bool is_mouse, int64_t device, int64_t finger)
{
    for (Pointer *pointer = pointers->at; pointer < pointers->at + MAX_POINTERS; pointer++)
        if (pointer->active && !pointer->lifted && pointer->is_mouse == is_mouse && pointer->device == device &&
            pointer->finger == finger)
            return pointer;
    return NULL;
}

static Pointer *begin(Pointers *pointers, bool is_mouse, int64_t device, int64_t finger)
{
    for (Pointer *pointer = pointers->at; pointer < pointers->at + MAX_POINTERS; pointer++) {
        if (pointer->active) continue;
        *pointer = (Pointer){.active = true, .is_mouse = is_mouse, .device = device, .finger = finger, .colours = true};
        pointer->shade = (float)fmod(0.1 + 0.618034 * pointers->touches++, 2);
        return pointer;
    }
    pointers->ignored_events++;
    log_note("more than %d pointers at once; %lld events of the others were ignored", MAX_POINTERS,
             (long long)pointers->ignored_events);
    return NULL;
}

static float distance(const float a[2], const float b[2])
{
    return hypotf(a[0] - b[0], a[1] - b[1]);
}

/* Adds a point to the path; x and y run from 0 to 1 across the picture. If the path is full or its last two points are
 * close, the new point replaces the last. */
static void move(const Pointers *pointers, Pointer *pointer, double x, double y, double now)
{
    const int count = pointer->count;
    const bool crowded = count >= 2 && distance(pointer->path[count - 1], pointer->path[count - 2]) < min_point_spacing;
    if (!crowded && count < MAX_PATH_POINTS) pointer->count++;
    pointer->path[pointer->count - 1][0] = (float)(x * pointers->view.scale[0] + pointers->view.shift[0]);
    pointer->path[pointer->count - 1][1] = (float)(y * pointers->view.scale[1] + pointers->view.shift[1]);
    pointer->last_event = now;
}

static void try_to_grab(const Pointers *pointers, Pointer *pointer)
{
    if (pointers->world && pointer->tool == TOOL_BRUSH && world_can_grab(pointers->world, pointer->path[0]))
        pointer->tool = TOOL_DRAG;
}

/* SDL may be asked only about devices that it knows, so the device is looked up first. */
bool finger_is_on_screen(const SDL_TouchFingerEvent *event)
{
    for (int i = 0; i < SDL_GetNumTouchDevices(); i++)
        if (SDL_GetTouchDevice(i) == event->touchId &&
            SDL_GetTouchDeviceType(event->touchId) != SDL_TOUCH_DEVICE_DIRECT)
            return false;
    return event->touchId != SDL_MOUSE_TOUCHID;
}

void pointers_touch(Pointers *pointers, const SDL_TouchFingerEvent *event, double now)
{
    Pointer *pointer = find(pointers, false, event->touchId, event->fingerId);
    if (pointer && event->type == SDL_FINGERDOWN) pointer->lifted = true; /* its finger-up event was lost */
    if ((!pointer || pointer->lifted) && event->type != SDL_FINGERUP)
        pointer = begin(pointers, false, event->touchId, event->fingerId);
    if (!pointer) return;
    move(pointers, pointer, event->x, event->y, now);
    if (event->type == SDL_FINGERDOWN) try_to_grab(pointers, pointer);
    pointer->pressed = true;
    pointer->lifted = event->type == SDL_FINGERUP;
}

static void handle_finger(Pointers *pointers, SDL_TouchFingerEvent event, double now)
{
    double position[2] = {event.x, event.y};
    if (pointers->projector) projector_map(pointers->projector, position);
    event.x = (float)position[0];
    event.y = (float)position[1];
    if (finger_is_on_screen(&event)) pointers_touch(pointers, &event, now);
}

/* Each change of buttons ends one pointer and begins another. The right button stirs without colour. With Ctrl,
 * the left paints obstacles and the right erases them. */
static void handle_mouse(Pointers *pointers, int x, int y, Uint32 buttons, double now)
{
    double position[2] = {(x + 0.5) / pointers->window_size[0], (y + 0.5) / pointers->window_size[1]};
    if (pointers->projector) projector_map(pointers->projector, position);
    for (Pointer *pointer = pointers->at; pointer < pointers->at + MAX_POINTERS; pointer++) {
        if (!pointer->active || !pointer->is_mouse || pointer->lifted) continue;
        move(pointers, pointer, position[0], position[1], now);
        if (pointer->finger == buttons) return;
        pointer->lifted = true;
    }
    Pointer *pointer = buttons || pointers->hover ? begin(pointers, true, 0, buttons) : NULL;
    if (!pointer) return;
    pointer->pressed = buttons != 0;
    pointer->colours = !(buttons & SDL_BUTTON_RMASK);
    if (buttons && !pointers->ignores_keys && pointers->can_paint && SDL_GetModState() & KMOD_CTRL)
        pointer->tool = pointer->colours ? TOOL_WALL : TOOL_ERASE;
    move(pointers, pointer, position[0], position[1], now);
    if (buttons & SDL_BUTTON_LMASK) try_to_grab(pointers, pointer);
}

void pointers_cancel_fingers(Pointers *pointers, int64_t device)
{
    for (Pointer *pointer = pointers->at; pointer < pointers->at + MAX_POINTERS; pointer++)
        if (!pointer->is_mouse && pointer->device == device && !pointer->lifted) pointer->active = false;
}

void pointers_end_hover(Pointers *pointers)
{
    for (Pointer *pointer = pointers->at; pointer < pointers->at + MAX_POINTERS; pointer++)
        pointer->lifted |= pointer->is_mouse && !pointer->pressed;
}

static void handle_window_event(Pointers *pointers, int change)
{
    const bool all = change == SDL_WINDOWEVENT_FOCUS_LOST || change == SDL_WINDOWEVENT_HIDDEN ||
                     change == SDL_WINDOWEVENT_MINIMIZED || change == SDL_WINDOWEVENT_SIZE_CHANGED;
    for (Pointer *pointer = pointers->at; pointer < pointers->at + MAX_POINTERS; pointer++) pointer->lifted |= all;
    if (change == SDL_WINDOWEVENT_LEAVE) pointers_end_hover(pointers);
}

void pointers_handle_event(Pointers *pointers, const SDL_Event *event, double now)
{
    switch (event->type) {
    case SDL_FINGERDOWN:
    case SDL_FINGERMOTION:
    case SDL_FINGERUP: handle_finger(pointers, event->tfinger, now); break;
    case SDL_MOUSEMOTION:
        if (event->motion.which != SDL_TOUCH_MOUSEID)
            handle_mouse(pointers, event->motion.x, event->motion.y, event->motion.state, now);
        break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        if (event->button.which != SDL_TOUCH_MOUSEID)
            handle_mouse(pointers, event->button.x, event->button.y,
                         event->type == SDL_MOUSEBUTTONDOWN ? (Uint32)SDL_BUTTON(event->button.button) : 0, now);
        break;
    case SDL_WINDOWEVENT: handle_window_event(pointers, event->window.event); break;
    default: break;
    }
}

static float path_length(const Pointer *pointer)
{
    float length = 0;
    for (int i = 1; i < pointer->count; i++) length += distance(pointer->path[i - 1], pointer->path[i]);
    return length;
}

/* Each step gets an equal share of the path, so the pointer's speed is even within a frame. */
static int cut_path(const Pointer *pointer, int step, int steps, double time_step, Stroke *strokes, int capacity)
{
    const float length = path_length(pointer);
    const float first = length * (float)step / (float)steps, last = length * (float)(step + 1) / (float)steps;
    const double seconds = steps * time_step + fmin(pointer->still_seconds, slowest_report);
    const Stroke resting = {{pointer->path[0][0], pointer->path[0][1]},
                            {pointer->path[0][0], pointer->path[0][1]},
                            (float)time_step,
                            pointer->shade,
                            pointer->colours,
                            pointer->tool};
    int count = 0;
    if (length == 0 && pointer->pressed && capacity > 0) {
        strokes[count++] = resting;
        if (pointer->lifted && step == 0 && pointer->still_seconds == 0) strokes[0].seconds = 0.1F; /* a tap */
    }
    float start = 0;
    for (int i = 1; i < pointer->count && count < capacity; i++) {
        const float *a = pointer->path[i - 1], *b = pointer->path[i], piece = distance(a, b);
        const float from = fmaxf(first, start) - start, to = fminf(last, start + piece) - start;
        if (to > from) {
            Stroke *stroke = &strokes[count++];
            *stroke = resting;
            for (int axis = 0; axis < 2; axis++) {
                stroke->from[axis] = a[axis] + (b[axis] - a[axis]) * from / piece;
                stroke->to[axis] = a[axis] + (b[axis] - a[axis]) * to / piece;
            }
            stroke->seconds = (float)(seconds * (to - from) / length);
            stroke->shade += shade_drift * (start + from);
        }
        start += piece;
    }
    return count;
}

/* True if the pointer drops or pours water, or has kept so still that it may yet. Such a pointer does not stir, and
 * gives at most one stroke. */
static bool adds_water(const Pointers *pointers, const Pointer *pointer, int step, double time_step, Stroke *stroke,
                       int *count)
{
    if (pointers->pour_delay == 0 || !pointer->pressed || pointer->tool != TOOL_BRUSH) return false;
    if (!pointer->pours && pointer->travel + path_length(pointer) > max_tap_travel) return false;
    const float *end = pointer->path[pointer->count - 1];
    *stroke = (Stroke){{end[0], end[1]},
                       {end[0], end[1]},
                       (float)time_step,
                       pointer->shade,
                       1,
                       pointer->pours ? TOOL_POUR : TOOL_DROP};
    *count += pointer->pours || (pointer->lifted && step == 0);
    return true;
}

int pointers_strokes(const Pointers *pointers, int step, int steps, double time_step, Stroke *strokes, int capacity)
{
    ASSERT(step >= 0 && step < steps);
    int count = 0;
    for (const Pointer *pointer = pointers->at; pointer < pointers->at + MAX_POINTERS; pointer++)
        if (pointer->active && count < capacity &&
            !adds_water(pointers, pointer, step, time_step, strokes + count, &count))
            count += cut_path(pointer, step, steps, time_step, strokes + count, capacity - count);
    return count;
}

void pointers_end_frame(Pointers *pointers, double simulated_seconds, double now)
{
    for (Pointer *pointer = pointers->at; pointer < pointers->at + MAX_POINTERS; pointer++) {
        if (!pointer->active) continue;
        ASSERT(pointer->count >= 1 && pointer->count <= MAX_PATH_POINTS);
        const float length = path_length(pointer);
        pointer->shade = fmodf(pointer->shade + shade_drift * length, 2);
        pointer->still_seconds = length > 0 ? 0 : pointer->still_seconds + simulated_seconds;
        memmove(pointer->path[0], pointer->path[pointer->count - 1], sizeof pointer->path[0]);
        pointer->count = 1;
        pointer->travel += length;
        pointer->held_seconds += simulated_seconds;
        pointer->pours |= pointers->pour_delay > 0 && pointer->held_seconds > pointers->pour_delay &&
                          pointer->travel <= max_tap_travel;
        pointer->active = !pointer->lifted && (pointer->is_mouse || now - pointer->last_event < finger_timeout);
    }
}

#include "app/window/view_controls.h"

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/capabilities.h"
#include "core/scene/view_plane.h"

static const double max_tilt = 40, tilt_per_key = 4; /* degrees */
static const double degrees_in_window = 150;         /* of orbit, for a drag over the window's height */
static const double zoom_per_notch = 1.1, least_zoom = 0.2, most_zoom = 6;

static void tilt_by(ViewControls *controls, double right, double toward)
{
    controls->tilt[0] = clamp(controls->tilt[0] + right, -max_tilt, max_tilt);
    controls->tilt[1] = clamp(controls->tilt[1] + toward, -max_tilt, max_tilt);
    controls->tilt_changed = true;
}

static void level(ViewControls *controls)
{
    tilt_by(controls, -controls->tilt[0], -controls->tilt[1]);
    controls->tilts_by_mouse = false;
}

static bool handle_key(ViewControls *controls, SDL_Keycode key)
{
    switch (key) {
    case SDLK_j: tilt_by(controls, -tilt_per_key, 0); return true;
    case SDLK_l: tilt_by(controls, tilt_per_key, 0); return true;
    case SDLK_i: tilt_by(controls, 0, -tilt_per_key); return true;
    case SDLK_k: tilt_by(controls, 0, tilt_per_key); return true;
    case SDLK_u: level(controls); return true;
    case SDLK_r: level(controls); return false;
    case SDLK_PLUS:
    case SDLK_EQUALS: controls->zoom++; return true;
    case SDLK_MINUS: controls->zoom--; return true;
    default: return false;
    }
}

bool view_controls_handle_event(ViewControls *controls, const Scene *scene, const SDL_Event *event, int window_height)
{
    if (!scene_has(scene, FLUID_LIQUID) && scene->dimensions == 2) return false;
    if (event->type == SDL_KEYDOWN) return handle_key(controls, event->key.keysym.sym);
    if (event->type == SDL_MOUSEWHEEL) controls->zoom += event->wheel.preciseY;
    const bool is_release = event->type == SDL_MOUSEBUTTONUP ||
                            (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_FOCUS_LOST);
    if (is_release && controls->tilts_by_mouse) level(controls);

    const Uint32 buttons = event->type == SDL_MOUSEMOTION       ? event->motion.state
                           : event->type == SDL_MOUSEBUTTONDOWN ? (Uint32)SDL_BUTTON(event->button.button)
                                                                : 0;
    /* Ctrl and a drag is left to the pointers, which paint with it. */
    if (scene_has(scene, FLUID_PAINTED_OBSTACLES) && SDL_GetModState() & KMOD_CTRL) return false;
    const bool tilts = buttons && (buttons & SDL_BUTTON_MMASK || SDL_GetModState() & KMOD_SHIFT ||
                                   (buttons & SDL_BUTTON_RMASK && scene->dimensions == 2));
    if (!tilts && !(buttons & SDL_BUTTON_RMASK)) return false;
    if (event->type != SDL_MOUSEMOTION) return true;
    const double right = degrees_in_window * event->motion.xrel / window_height,
                 down = degrees_in_window * event->motion.yrel / window_height;
    controls->tilts_by_mouse |= tilts;
    if (tilts) tilt_by(controls, right / 2, down / 2);
    controls->yaw -= tilts ? 0 : right;
    controls->pitch += tilts ? 0 : down;
    return true;
}

bool view_controls_handle_finger(ViewControls *controls, const SDL_TouchFingerEvent *event, const double position[2],
                                 double now)
{
    PinchMove move;
    if (!pinch_follow(&controls->pinch, event, position, now, &move)) return false;
    controls->yaw -= degrees_in_window * move.shift[0];
    controls->pitch += degrees_in_window * move.shift[1];
    controls->zoom += log(move.growth) / log(zoom_per_notch);
    return true;
}

/* Tilts the scene's original gravity in the view's own axes, and keeps its strength. */
static void write_gravity(ViewControls *controls, const Scene *scene, double time, char *text)
{
    if (!controls->knows_level)
        memcpy(controls->level_gravity, scene->domain.gravity.at, sizeof controls->level_gravity);
    controls->knows_level = true;
    double gravity[3] = {0}, right[3], toward[3];
    vector_add(gravity, 1, controls->level_gravity);
    const double strength = vector_normalise(gravity);
    memcpy(right, view_plane_of(scene, time).right, sizeof right);
    vector_add(right, -vector_dot(right, gravity), gravity);
    vector_normalise(right);
    vector_cross(toward, gravity, right);
    vector_add(gravity, tan(controls->tilt[0] * M_PI / 180), right);
    if (scene->dimensions == 3) vector_add(gravity, tan(controls->tilt[1] * M_PI / 180), toward);
    vector_normalise(gravity);

    int length = snprintf(text, VIEW_CHANGE_SIZE, "domain.gravity=");
    for (int axis = 0; axis < scene->dimensions; axis++)
        length += snprintf(text + length, (size_t)(VIEW_CHANGE_SIZE - length), "%.9g ", strength * gravity[axis]);
}

int view_controls_take_changes(ViewControls *controls, const Scene *scene, double time,
                               char changes[MAX_VIEW_CHANGES][VIEW_CHANGE_SIZE])
{
    const OrbitSettings *orbit = &scene->orbit;
    int count = 0;
    if (controls->yaw != 0)
        snprintf(changes[count++], VIEW_CHANGE_SIZE, "orbit.yaw=%.6g", remainder(orbit->yaw + controls->yaw, 360));
    if (controls->pitch != 0)
        snprintf(changes[count++], VIEW_CHANGE_SIZE, "orbit.pitch=%.6g", clamp(orbit->pitch + controls->pitch, 1, 85));
    if (controls->zoom != 0)
        snprintf(changes[count++], VIEW_CHANGE_SIZE, "orbit.zoom=%.6g",
                 clamp(orbit->zoom * pow(zoom_per_notch, controls->zoom), least_zoom, most_zoom));
    if (controls->tilt_changed) write_gravity(controls, scene, time, changes[count++]);
    controls->yaw = controls->pitch = controls->zoom = 0;
    controls->tilt_changed = false;
    ASSERT(count <= MAX_VIEW_CHANGES);
    return count;
}

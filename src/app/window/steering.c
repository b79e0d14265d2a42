#include "app/window/steering.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/view_plane.h"

static const double most_lean = 40, lean_of_key = 4; /* degrees */
static const double degrees_in_window = 150;         /* of orbit, for a drag over the window's height */

static void lean_by(Steering *steering, double right, double toward)
{
    steering->lean[0] = clamp(steering->lean[0] + right, -most_lean, most_lean);
    steering->lean[1] = clamp(steering->lean[1] + toward, -most_lean, most_lean);
    steering->lean_changed = true;
}

static void level(Steering *steering)
{
    lean_by(steering, -steering->lean[0], -steering->lean[1]);
    steering->leans_by_mouse = false;
}

static bool hear_key(Steering *steering, SDL_Keycode key)
{
    switch (key) {
    case SDLK_j: lean_by(steering, -lean_of_key, 0); return true;
    case SDLK_l: lean_by(steering, lean_of_key, 0); return true;
    case SDLK_i: lean_by(steering, 0, -lean_of_key); return true;
    case SDLK_k: lean_by(steering, 0, lean_of_key); return true;
    case SDLK_u: level(steering); return true;
    case SDLK_r: level(steering); return false;
    case SDLK_PLUS:
    case SDLK_EQUALS: steering->zoom++; return true;
    case SDLK_MINUS: steering->zoom--; return true;
    default: return false;
    }
}

bool steering_hear(Steering *steering, const Scene *scene, const SDL_Event *event, int window_height)
{
    if (!scene_has_liquid(scene) && scene->dimensions == 2) return false;
    if (event->type == SDL_KEYDOWN) return hear_key(steering, event->key.keysym.sym);
    if (event->type == SDL_MOUSEWHEEL) steering->zoom += event->wheel.preciseY;
    const bool lets_go = event->type == SDL_MOUSEBUTTONUP ||
                         (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_FOCUS_LOST);
    if (lets_go && steering->leans_by_mouse) level(steering);

    const Uint32 buttons = event->type == SDL_MOUSEMOTION       ? event->motion.state
                           : event->type == SDL_MOUSEBUTTONDOWN ? (Uint32)SDL_BUTTON(event->button.button)
                                                                : 0;
    if (scene->solver == SOLVER_LEVELSET && scene->dimensions == 2 && SDL_GetModState() & KMOD_CTRL) return false;
    const bool leans = buttons && (buttons & SDL_BUTTON_MMASK || SDL_GetModState() & KMOD_SHIFT ||
                                   (buttons & SDL_BUTTON_RMASK && scene->dimensions == 2));
    if (!leans && !(buttons & SDL_BUTTON_RMASK)) return false;
    if (event->type != SDL_MOUSEMOTION) return true;
    const double right = degrees_in_window * event->motion.xrel / window_height,
                 down = degrees_in_window * event->motion.yrel / window_height;
    steering->leans_by_mouse |= leans;
    if (leans) lean_by(steering, right / 2, down / 2);
    steering->yaw -= leans ? 0 : right;
    steering->pitch += leans ? 0 : down;
    return true;
}

static void write_gravity(Steering *steering, const Scene *scene, double time, char *text)
{
    if (!steering->knows_level)
        memcpy(steering->level_gravity, scene->domain.gravity.at, sizeof steering->level_gravity);
    steering->knows_level = true;
    double gravity[3] = {0}, right[3], toward[3];
    vector_add(gravity, 1, steering->level_gravity);
    const double strength = vector_normalise(gravity);
    memcpy(right, view_plane_of(scene, time).right, sizeof right);
    vector_add(right, -vector_dot(right, gravity), gravity);
    vector_normalise(right);
    vector_cross(toward, gravity, right);
    vector_add(gravity, tan(steering->lean[0] * M_PI / 180), right);
    if (scene->dimensions == 3) vector_add(gravity, tan(steering->lean[1] * M_PI / 180), toward);
    vector_normalise(gravity);

    int length = snprintf(text, STEERING_TEXT, "domain.gravity=");
    for (int axis = 0; axis < scene->dimensions; axis++)
        length += snprintf(text + length, (size_t)(STEERING_TEXT - length), "%.9g ", strength * gravity[axis]);
}

int steering_changes(Steering *steering, const Scene *scene, double time,
                     char changes[MOST_STEERING_CHANGES][STEERING_TEXT])
{
    const OrbitSettings *orbit = &scene->orbit;
    int count = 0;
    if (steering->yaw != 0)
        snprintf(changes[count++], STEERING_TEXT, "orbit.yaw=%.6g", remainder(orbit->yaw + steering->yaw, 360));
    if (steering->pitch != 0)
        snprintf(changes[count++], STEERING_TEXT, "orbit.pitch=%.6g", clamp(orbit->pitch + steering->pitch, 1, 85));
    if (steering->zoom != 0)
        snprintf(changes[count++], STEERING_TEXT, "orbit.zoom=%.6g",
                 clamp(orbit->zoom * pow(1.1, steering->zoom), 0.2, 3));
    if (steering->lean_changed) write_gravity(steering, scene, time, changes[count++]);
    steering->yaw = steering->pitch = steering->zoom = 0;
    steering->lean_changed = false;
    return count;
}

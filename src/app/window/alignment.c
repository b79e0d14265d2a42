#include "app/window/alignment.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/pointers.h"
#include "app/runtime/projector_flags.h"
#include "core/base/numbers.h"

enum { LARGE_STEP = 10 }; /* pixels, with Shift */
static const double gamma_step = 0.05;

static ProjectorLayout layout_of(const Projector *projector)
{
    return projector_layout(projector, projector->window[0], projector->window[1]);
}

/* Moves the marked corner by this many pixels, unless that makes a dent. It stays in its output, so in sight. */
static void move_corner(Alignment *alignment, Projector *projector, double right, double down)
{
    const int index = projector->marked_corner / 4;
    const SDL_Rect area = layout_of(projector).outputs[index].area;
    const double shift[2] = {right / max_int(area.w, 1), down / max_int(area.h, 1)};
    float corners[4][2], *corner = corners[projector->marked_corner % 4];
    memcpy(corners, projector->settings.corners[index], sizeof corners);
    for (int axis = 0; axis < 2; axis++)
        corner[axis] = (float)clamp(corner[axis] + shift[axis], fminf(corner[axis], 0), fmaxf(corner[axis], 1));
    if (!corners_are_usable(corners)) return;
    memcpy(projector->settings.corners[index], corners, sizeof corners);
    alignment->is_unprinted = true;
}

/* The arrows are meant on the wall, however the projector is turned. The map from output to wall is orthogonal, so its
 * transpose leads back. */
static void nudge(Alignment *alignment, Projector *projector, int right, int down)
{
    float origin[2] = {0, 0}, axes[2][2] = {{1, 0}, {0, 1}};
    double shift[2];
    projector_orient(&projector->settings, origin);
    for (int axis = 0; axis < 2; axis++) {
        projector_orient(&projector->settings, axes[axis]);
        shift[axis] = (double)(axes[axis][0] - origin[0]) * right + (double)(axes[axis][1] - origin[1]) * down;
    }
    move_corner(alignment, projector, shift[0], shift[1]);
}

static void widen_overlap(Alignment *alignment, Projector *projector, bool of_rows, int pixels)
{
    const ProjectorLayout layout = layout_of(projector);
    const int *grid = projector->settings.grid, axis = grid[0] == 1 || (of_rows && grid[1] > 1);
    const double width = clamp(layout.overlap[axis] + pixels, 0, floor(most_overlap * layout.part[axis]));
    projector->settings.overlap[axis] = (Overlap){width, true};
    alignment->is_unprinted = true;
}

static void raise_gamma(Alignment *alignment, Projector *projector, double step)
{
    projector->settings.gamma = clamp(projector->settings.gamma + step, 1, 4);
    alignment->is_unprinted = true;
}

static bool handle_key(Alignment *alignment, Projector *projector, SDL_Keysym key)
{
    const bool is_shifted = key.mod & KMOD_SHIFT, of_rows = key.mod & KMOD_CTRL;
    const int step = is_shifted ? LARGE_STEP : 1, corners = 4 * projector_count(&projector->settings);
    switch (key.sym) {
    case SDLK_SPACE:
        projector->marked_corner = (projector->marked_corner + (is_shifted ? corners - 1 : 1)) % corners;
        break;
    case SDLK_LEFT: nudge(alignment, projector, -step, 0); break;
    case SDLK_RIGHT: nudge(alignment, projector, step, 0); break;
    case SDLK_UP: nudge(alignment, projector, 0, -step); break;
    case SDLK_DOWN: nudge(alignment, projector, 0, step); break;
    case SDLK_PLUS:
    case SDLK_EQUALS:
    case SDLK_KP_PLUS: widen_overlap(alignment, projector, of_rows, step); break;
    case SDLK_MINUS:
    case SDLK_KP_MINUS: widen_overlap(alignment, projector, of_rows, -step); break;
    case SDLK_PAGEUP: raise_gamma(alignment, projector, gamma_step); break;
    case SDLK_PAGEDOWN: raise_gamma(alignment, projector, -gamma_step); break;
    default: return false;
    }
    return true;
}

/* Takes the nearest corner of the output under the pointer. The corner keeps its distance from the pointer. */
static void grab(Projector *projector, const double position[2])
{
    const ProjectorLayout layout = layout_of(projector);
    const int index = layout_output_at(&layout, position);
    const SDL_Rect area = layout.outputs[index].area;
    double least_distance = INFINITY;
    for (int i = 0; i < 4; i++) {
        const float *corner = projector->settings.corners[index][i];
        const double distance = hypot(area.x + (double)corner[0] * area.w - position[0] * layout.window[0],
                                      area.y + (double)corner[1] * area.h - position[1] * layout.window[1]);
        if (distance >= least_distance) continue;
        least_distance = distance;
        projector->marked_corner = 4 * index + i;
    }
}

static void follow_pointer(Alignment *alignment, Projector *projector, double x, double y, bool is_down)
{
    double *last = alignment->last_position;
    if (alignment->is_dragging && (x != last[0] || y != last[1]))
        move_corner(alignment, projector, (x - last[0]) * projector->window[0], (y - last[1]) * projector->window[1]);
    last[0] = x;
    last[1] = y;
    if (is_down && !alignment->is_dragging) grab(projector, last);
    alignment->is_dragging = is_down;
}

static bool handle_pointer(Alignment *alignment, Projector *projector, SDL_Window *window, const SDL_Event *event)
{
    int width, height;
    SDL_GetWindowSize(window, &width, &height);
    switch (event->type) {
    case SDL_MOUSEMOTION:
        follow_pointer(alignment, projector, (double)event->motion.x / width, (double)event->motion.y / height,
                       event->motion.state);
        return true;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        follow_pointer(alignment, projector, (double)event->button.x / width, (double)event->button.y / height,
                       event->type == SDL_MOUSEBUTTONDOWN);
        return true;
    case SDL_FINGERDOWN:
    case SDL_FINGERMOTION:
    case SDL_FINGERUP:
        if (event->type == SDL_FINGERDOWN && !alignment->is_dragging) alignment->finger = event->tfinger.fingerId;
        if (finger_is_on_screen(&event->tfinger) && event->tfinger.fingerId == alignment->finger)
            follow_pointer(alignment, projector, event->tfinger.x, event->tfinger.y, event->type != SDL_FINGERUP);
        return true;
    default: return false;
    }
}

static void print_flags(Alignment *alignment, const Projector *projector)
{
    Text flags = {0};
    projector_flags_write(&projector->settings, &flags);
    if (!flags.failed) puts(flags.chars);
    fflush(stdout);
    free(flags.chars);
    alignment->is_unprinted = false;
}

bool alignment_handle_event(Alignment *alignment, Projector *projector, SDL_Window *window, const SDL_Event *event)
{
    if (!alignment->is_on) return false;
    const bool is_key = event->type == SDL_KEYDOWN;
    if (is_key && (event->key.keysym.sym == SDLK_RETURN || event->key.keysym.sym == SDLK_KP_ENTER)) {
        projector->shows_pattern ^= !event->key.repeat;
        alignment->is_dragging = false;
        return true;
    }
    const bool is_taken = projector->shows_pattern && (is_key ? handle_key(alignment, projector, event->key.keysym)
                                                              : handle_pointer(alignment, projector, window, event));
    /* Once for each gesture, when it ends. */
    if (alignment->is_unprinted && !is_key && event->type != SDL_TEXTINPUT && !alignment->is_dragging)
        print_flags(alignment, projector);
    return is_taken;
}

void alignment_caption(const Projector *projector, char *text, size_t size)
{
    text[0] = '\0';
    if (!projector->shows_pattern) return;
    const ProjectorLayout layout = layout_of(projector);
    const int *grid = projector->settings.grid;
    char rows[64] = "", blend[192] = "";
    if (grid[0] > 1 && grid[1] > 1) snprintf(rows, sizeof rows, ", with Ctrl the rows' (%d px)", layout.overlap[1]);
    if (layout.count > 1)
        snprintf(blend, sizeof blend, "+ and - set the overlap (%d px)%s, and Page Up and Down the gamma (%g).\n",
                 layout.overlap[grid[0] == 1], rows, projector->settings.gamma);
    snprintf(text, size,
             "Drag a corner, or pick it with Space and use the arrows.\n%sEnter shows the scene. The terminal has the "
             "flags to keep.",
             blend);
}

#include "render/screen/display.h"

#include "core/base/numbers.h"
#include "render/gl/gl.h"

static bool start_video(void)
{
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_TOUCH_MOUSE_EVENTS, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    return SDL_Init(SDL_INIT_VIDEO) == 0;
}

bool display_connect(Error *error)
{
    /* With no screen SDL falls back on drivers that show nothing. They count only if asked for by name. */
    const char *driver = start_video() ? SDL_GetCurrentVideoDriver() : NULL, *asked = SDL_getenv("SDL_VIDEODRIVER");
    const bool blind = driver && (strcmp(driver, "offscreen") == 0 || strcmp(driver, "dummy") == 0);
    if (driver && (!blind || (asked && *asked))) return true;
    return FAIL(error, "there is no display to open a window on. Start Undine from a desktop or set DISPLAY; "
                       "`undine render` draws a video without one");
}

static bool open_context(Display *display, SDL_Rect area, Uint32 flags, Error *error)
{
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
    SDL_GL_SetAttribute(SDL_GL_RED_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_GREEN_SIZE, 8);
    SDL_GL_SetAttribute(SDL_GL_BLUE_SIZE, 8);
    display->window = SDL_CreateWindow("Undine", area.x, area.y, area.w, area.h, SDL_WINDOW_OPENGL | flags);
    display->context = display->window ? SDL_GL_CreateContext(display->window) : NULL;
    if (display->context) {
        /* Without GLX, glewInit reports a failure yet has loaded everything. */
        glewExperimental = GL_TRUE;
        glewInit();
        glGetError();
    }
    if (display->context && GLEW_VERSION_3_3) {
        /* A core context draws nothing without a vertex array. All passes share this one, and it ends with the
         * context. */
        GLuint vertex_array;
        glGenVertexArrays(1, &vertex_array);
        glBindVertexArray(vertex_array);
        return true;
    }
    return FAIL(error, "OpenGL 3.3 is not available (%s). Install libgl1-mesa-dri and libegl1, or your GPU's driver",
                SDL_GetError());
}

static int monitor_under_mouse(void)
{
    SDL_Point mouse;
    SDL_GetGlobalMouseState(&mouse.x, &mouse.y);
    for (int monitor = 0; monitor < SDL_GetNumVideoDisplays(); monitor++) {
        SDL_Rect bounds;
        if (SDL_GetDisplayBounds(monitor, &bounds) == 0 && SDL_PointInRect(&mouse, &bounds)) return monitor;
    }
    return 0;
}

bool display_open_window(Display *display, int width, int height, bool shrink_to_fit, uint32_t monitors, Error *error)
{
    *display = (Display){0};
    if (!display_connect(error)) return false;
    const int monitor = monitors ? __builtin_ctz(monitors) : monitor_under_mouse();
    SDL_Rect bounds;
    if (SDL_GetDisplayUsableBounds(monitor, &bounds) != 0)
        return REFUSE(error, "there is no display %d: they count from 0 to %d, as `undine doctor` lists them", monitor,
                      SDL_GetNumVideoDisplays() - 1);
    const double scale = shrink_to_fit ? fmin(1, fmin((double)bounds.w / width, (double)bounds.h / height)) : 1;
    const int centred = (int)SDL_WINDOWPOS_CENTERED_DISPLAY(monitor);
    const SDL_Rect area = {centred, centred, max_int(1, (int)(width * scale)), max_int(1, (int)(height * scale))};
    if (!open_context(display, area, SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI, error)) return false;
    SDL_GL_SetSwapInterval(1);
    display->randr = randr_open(display->window);
    display_follow_monitors(display);
    return true;
}

void display_follow_monitors(Display *display)
{
    MonitorList present;
    if (display->randr) {
        present = *randr_monitors(display->randr);
        randr_correct_size(display->randr, display->window);
    } else {
        monitors_from_sdl(&present);
    }
    display->monitors = monitors_number(&display->known, &present);
}

/* Under Wayland a window does not know its place, but SDL knows its monitor. */
static const Monitor *monitor_of_window(const Display *display)
{
    SDL_Rect area = {0};
    if (display->randr) {
        SDL_GetWindowPosition(display->window, &area.x, &area.y);
        SDL_GetWindowSize(display->window, &area.w, &area.h);
    } else {
        SDL_GetDisplayBounds(SDL_GetWindowDisplayIndex(display->window), &area);
    }
    return monitors_under(&display->monitors, area);
}

double display_refresh_rate(const Display *display)
{
    const Monitor *monitor = monitor_of_window(display);
    return monitor ? monitor->refresh_rate : 0;
}

bool display_cover(Display *display, uint32_t monitors)
{
    SDL_Rect all = {0};
    int count = 0;
    for (int number = 0; number < display->monitors.count; number++) {
        const SDL_Rect *bounds = &display->monitors.at[number].bounds;
        if (!(monitors >> number & 1) || SDL_RectEmpty(bounds)) continue;
        SDL_UnionRect(&all, bounds, &all);
        count++;
    }
    const Monitor *fallback = count ? NULL : monitor_of_window(display);
    if (fallback) all = fallback->bounds;
    /* While all monitors are away the window manager may move the window, so it is placed anew when one returns. */
    if (SDL_RectEmpty(&all)) display->covered = all;
    if (SDL_RectEquals(&all, &display->covered)) return false;
    display->covered = all;
    /* Full screen serves one monitor only, and needs a window manager. So the window is also given the same place by
     * hand. */
    SDL_SetWindowFullscreen(display->window, 0);
    SDL_SetWindowBordered(display->window, SDL_FALSE);
    SDL_SetWindowAlwaysOnTop(display->window, count > 1);
    SDL_SetWindowSize(display->window, all.w, all.h);
    SDL_SetWindowPosition(display->window, all.x, all.y);
    if (count <= 1) SDL_SetWindowFullscreen(display->window, SDL_WINDOW_FULLSCREEN_DESKTOP);
    return true;
}

bool display_open_unseen(Display *display, Error *error)
{
    /* A hidden window on the desktop serves where EGL is missing. */
    static const char *const drivers[] = {"offscreen", "x11", "wayland"};
    *display = (Display){0};
    FAIL(error, "OpenGL is not available. Install libgl1-mesa-dri and libegl1, or your GPU's driver");
    for (int i = 0; i < COUNT_OF(drivers); i++) {
        SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, drivers[i], SDL_HINT_OVERRIDE);
        if (start_video() && open_context(display, (SDL_Rect){0, 0, 16, 16}, SDL_WINDOW_HIDDEN, error)) return true;
        display_close(display);
    }
    return false;
}

void display_close(Display *display)
{
    randr_close(display->randr);
    if (display->context) SDL_GL_DeleteContext(display->context);
    if (display->window) SDL_DestroyWindow(display->window);
    SDL_Quit();
    *display = (Display){0};
}

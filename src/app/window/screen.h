/* The window, its place on the monitors, and the projector mapping of its picture. */
#pragma once

#include "app/runtime/options.h"
#include "app/window/alignment.h"
#include "render/gl/shader_compiler.h"
#include "render/screen/caption.h"
#include "render/screen/display.h"
#include "render/screen/projector.h"

typedef struct {
    const Options *options;
    Display display;
    Projector projector;
    int monitor_of[MAX_PROJECTORS]; /* each projector's number among the monitors, or all -1 */
    Alignment alignment;
    Caption *caption;       /* NULL if there is no font */
    bool is_software;       /* OpenGL runs on the processor */
    bool has_picture;       /* one has been drawn */
    bool waits_for_shaders; /* set it to have every picture exact, as the first is */
    double next_check;      /* of the monitors, in wall time */
} OutputScreen;

/* Checks the projector's flags, and opens nothing yet. The options must outlive the screen. */
bool screen_configure(OutputScreen *screen, const Options *options, Error *error);
/* Opens the window for a picture of this size. */
bool screen_open(OutputScreen *screen, int width, int height, Error *error);
/* Call it whether those two failed or not. */
void screen_close(OutputScreen *screen);

/* The size at which the picture is drawn. It is the window's, or that of a wall of projectors less their
 * overlaps, with the sides swapped for a quarter turn. */
void screen_picture_size(const OutputScreen *screen, int *width, int *height);

/* Follows the monitors' modes and scales, and keeps a kiosk's window over them as they come and go. Call it in each
 * frame. */
void screen_follow_monitors(OutputScreen *screen, double now);

/* Returns true if the event went to lining up the projectors, under --test-pattern. */
bool screen_handle_event(OutputScreen *screen, const SDL_Event *event);

/* What is drawn between these two does not wait for shaders that are being compiled. Unless the picture is exact, it
 * must be drawn again. */
void screen_begin_picture(OutputScreen *screen);
PictureState screen_end_picture(OutputScreen *screen);

/* Shows a black frame with this caption, which may be empty. */
void screen_show_black(OutputScreen *screen, const char *caption);

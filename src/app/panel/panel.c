#include "app/panel/panel.h"

#include <stdlib.h>
#include <string.h>

#include "app/panel/command_handlers.h"
#include "app/panel/page_camera.h"
#include "app/panel/page_device.h"
#include "app/panel/page_files.h"
#include "app/panel/page_settings.h"
#include "core/base/assert.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"

enum { WIDTH = 372, BUTTON_WIDTH = 96, BUTTON_HEIGHT = 36, HELP_LINES = 4 }; /* pixels of an ordinary screen */
static const double button_seconds = 3;                                      /* after the last move of a pointer */

/* The interface's scale. Where the window system gives none, it follows from the screen's density or the window's
 * height. */
static float scale_of(SDL_Window *window, int width, int height, float mouse_scale)
{
    float dots = 0;
    SDL_GetDisplayDPI(SDL_GetWindowDisplayIndex(window), NULL, &dots, NULL);
    const double by_screen = mouse_scale > 1 ? mouse_scale : dots >= 140 && dots < 500 ? dots / 96.0 : 1;
    const double wanted = round(4 * fmax(by_screen, height / 1080.0)) / 4;
    return (float)clamp(fmin((double)width / WIDTH, height / 400.0), 0.5, wanted);
}

/* In full screen the button stays away from visitors, unless somebody has used the panel. */
static bool shows_button(const Panel *panel)
{
    return clock_seconds() < panel->last_touched + button_seconds &&
           (panel->was_opened || !(SDL_GetWindowFlags(panel->window) & SDL_WINDOW_FULLSCREEN));
}

static void update_geometry(Panel *panel)
{
    int width, height, mouse_width;
    SDL_GL_GetDrawableSize(panel->window, &width, &height);
    SDL_GetWindowSize(panel->window, &mouse_width, NULL);
    InputRouter *router = &panel->router;
    router->window[0] = (float)max_int(width, 1);
    router->window[1] = (float)max_int(height, 1);
    router->mouse_scale = router->window[0] / (float)max_int(mouse_width, 1);
    const float scale = panel->layout.scale = scale_of(panel->window, width, height, router->mouse_scale);
    router->tap_slop = 10 * scale;
    const float covered = roundf(scale * (float)(panel->is_open ? WIDTH : BUTTON_WIDTH));
    const float tall = panel->is_open ? router->window[1] : shows_button(panel) ? roundf(scale * BUTTON_HEIGHT) : 0;
    router->area = (Area){router->window[0] - covered, 0, covered, tall};
}

static void lay_out_tabs(Panel *panel)
{
    static const char *const names[PAGES] = {"Scenes", "Settings", "Camera", "Device", "Save"};
    PanelLayout *layout = &panel->layout;
    Area row = layout_take(layout, layout->row);
    if (layout_button(layout, layout_cut(layout, &row, -layout->row), "×", false)) panel->key = SDLK_TAB;
    /* Equal columns would cut the longest name, so the tabs share what their names leave. */
    float spare = row.width - (PAGES - 1) * layout->gap;
    for (PanelPage page = 0; page < PAGES; page++) spare -= gui_measure(names[page], 0).width;
    for (PanelPage page = 0; page < PAGES; page++) {
        const Area tab = layout_cut(layout, &row, fmaxf(gui_measure(names[page], 0).width + spare / PAGES, 1));
        if (!layout_button(layout, tab, names[page], page == panel->page)) continue;
        panel->page = page;
        panel->message[0] = panel->help[0] = '\0';
        if (page == PAGE_CAMERA) camera_page_refresh(panel);
        if (page == PAGE_DEVICE) device_page_refresh(panel);
        if (page == PAGE_SAVE) layout->focus = "Save as scene/name";
    }
}

/* Lays out the message or the help, and returns the footer's top. Help gets a fixed least height, so that nothing moves
 * under the pointer. */
static float lay_out_footer(Panel *panel, float bottom)
{
    PanelLayout *layout = &panel->layout;
    const char *text = panel->message[0] ? panel->message : panel->help;
    if (!text[0] && panel->page != PAGE_SETTINGS && (panel->page != PAGE_CAMERA || panel->calibration.is_on))
        return bottom;
    const float needed = fmaxf(gui_measure(text, layout->right - layout->left).height,
                               fminf(HELP_LINES * gui_measure("A", 0).height, bottom / 6));
    const float top = roundf(fmaxf(bottom - needed - 3 * layout->gap, bottom / 2));
    gui_fill((Area){0, top, panel->router.area.width, bottom - top}, COLOUR_WELL, 0);
    layout->y = top + layout->gap;
    layout_paragraph(layout, !panel->message[0] ? COLOUR_DIM : panel->is_refusal ? COLOUR_WARNING : COLOUR_TEXT, text);
    return top;
}

static void lay_out(Panel *panel)
{
    static void (*const pages[PAGES])(Panel *) = {scenes_page, settings_page, camera_page, device_page, save_page};
    PanelLayout *layout = &panel->layout;
    const Area whole = {0, 0, panel->router.area.width, panel->router.area.height};
    gui_fill(whole, COLOUR_BACKGROUND, 0);
    if (!panel->is_open) {
        if (whole.height > 0 && layout_button(layout, whole, "Panel", false)) panel->key = SDLK_TAB;
        return;
    }
    /* Two of a calibration's marks may lie over the panel's ends. */
    const float margin = panel->calibration.is_on ? calibration_mark_side(panel->router.window) : 0;
    layout->y += margin;
    if (!panel->calibration.is_on) lay_out_tabs(panel);
    if (panel->page == PAGE_CAMERA) camera_page_header(panel);
    const float top = layout->y + layout->gap, bottom = lay_out_footer(panel, whole.height - margin);
    /* Each page has its own ID, and so keeps its own scroll position. */
    layout->y = gui_begin_scrolling(panel->calibration.is_on ? 1 + PAGES : 1 + (int)panel->page,
                                    (Area){0, top, whole.width, fmaxf(bottom - top, 1)}, panel->router.scroll);
    panel->router.scroll = 0;
    pages[panel->page](panel);
    gui_end_scrolling(layout->y + layout->gap);
}

static void run_frame(void *context)
{
    Panel *panel = context;
    ASSERT(panel->commands.count == 0 && panel->page < PAGES);
    const double now = clock_seconds();
    const Area *area = &panel->router.area;
    layout_begin(&panel->layout, &panel->router.input, panel->layout.scale, area->width, area->height,
                 now - panel->last_frame);
    panel->last_frame = now;
    panel->router.canvas = (Area){0};
    lay_out(panel);
    panel->frame_hash = gui_end() + panel->preview.uploads;
    panel_run_commands(panel);
}

Panel *panel_create(SceneSource *source, SDL_Window *window, Error *error)
{
    Panel *panel = calloc(1, sizeof *panel);
    if (!(panel || OUT_OF_MEMORY(error)) || !(gui_open() || FAIL(error, "OpenGL cannot draw the panel"))) {
        free(panel);
        return NULL;
    }
    panel->source = source;
    panel->window = window;
    panel->router = (InputRouter){.run_frame = run_frame, .context = panel};
    panel->last_frame = clock_seconds();
    panel->last_touched = -INFINITY;
    panel->section = section_named("view");
    input_router_release(&panel->router);
    return panel;
}

Panel *panel_open(PanelHost host, Error *error)
{
    return panel_create(host.source, host.window, error);
}

void panel_destroy(Panel *panel)
{
    if (!panel) return;
    gui_close();
    layout_release(&panel->layout);
    texture_release(&panel->texture);
    preview_release(&panel->preview);
    free(panel);
}

void panel_toggle(Panel *panel)
{
    panel->is_open = !panel->is_open;
    panel->was_opened = true;
    panel->calibration.is_on = false;
    panel->held_key[0] = '\0';
    input_router_release(&panel->router);
    update_geometry(panel);
    run_frame(panel);
}

bool panel_is_open(const Panel *panel)
{
    return panel->is_open;
}

bool panel_handle_event(Panel *panel, const SDL_Event *event)
{
    if (event->type == SDL_KEYDOWN && event->key.keysym.sym == SDLK_TAB) return false;
    const bool is_ours = input_router_handle(&panel->router, event);
    if (event->type == SDL_MOUSEMOTION || event->type == SDL_FINGERDOWN) panel->last_touched = clock_seconds();
    return is_ours;
}

bool panel_update(Panel *panel, bool is_paused, bool is_recording)
{
    const bool was_seen = panel->router.area.height > 0;
    Compute *compute = panel->source->show->compute;
    panel->is_paused = is_paused;
    panel->is_recording = is_recording;
    compute->timing = panel->is_open && panel->page == PAGE_DEVICE;
    /* remote_poll resets this flag at the start of each frame. */
    panel->source->show->wants_mask |= panel->is_open && panel->page == PAGE_CAMERA;
    update_geometry(panel);
    if (panel->router.area.height == 0) return was_seen;
    run_frame(panel);
    return !was_seen || panel->frame_hash != panel->drawn_hash;
}

void panel_count_frame(Panel *panel, double seconds)
{
    device_page_count_frame(panel, seconds);
}

SDL_Keycode panel_take_key(Panel *panel)
{
    const SDL_Keycode key = panel->key;
    panel->key = SDLK_UNKNOWN;
    return key;
}

/* With software OpenGL the panel costs as much as the fluid, so it is cached in a texture and redrawn only when it
 * changes. */
bool panel_draw(Panel *panel, Error *error)
{
    const Area area = panel->router.area;
    const int width = (int)area.width, height = (int)area.height, left = (int)area.x,
              top = (int)panel->router.window[1];
    if (height == 0) return true;
    if (panel->frame_hash != panel->drawn_hash || panel->texture.width != width || panel->texture.height != height) {
        if (!texture_shape(&panel->texture, width, height, GL_RGBA8, error)) return false;
        texture_draw_into(&panel->texture);
        gui_draw();
        panel->drawn_hash = panel->frame_hash;
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, panel->texture.framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, width, height, left, top - height, left + width, top, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    if (panel->calibration.is_on) calibration_draw_marks(&panel->calibration, panel->router.window);
    return gl_check(error);
}

int panel_width(const Panel *panel)
{
    return panel->is_open ? (int)panel->router.area.width : 0;
}

bool panel_find(const Panel *panel, const char *name, float position[4])
{
    for (const ControlBounds *control = panel->layout.controls;
         control < panel->layout.controls + panel->layout.control_count; control++) {
        if (strcmp(control->name, name) != 0) continue;
        const float found[4] = {panel->router.area.x + control->area.x, control->area.y, control->area.width,
                                control->area.height};
        memcpy(position, found, sizeof found);
        return true;
    }
    return false;
}

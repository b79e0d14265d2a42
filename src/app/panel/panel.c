#include "app/panel/panel.h"

#include <stdlib.h>
#include <string.h>

#include "app/panel/command_handlers.h"
#include "app/panel/page_camera.h"
#include "app/panel/page_device.h"
#include "app/panel/page_files.h"
#include "app/panel/page_front.h"
#include "app/panel/page_perform.h"
#include "app/panel/page_settings.h"
#include "app/panel/placement.h"
#include "app/panel/strip.h"
#include "core/base/assert.h"
#include "core/base/clock.h"
#include "core/base/numbers.h"

enum { HELP_LINES = 4, TABS = PAGE_PERFORM };

static void lay_out_tabs(Panel *panel)
{
    static const char *const names[TABS] = {"Scenes", "Settings", "Camera", "Device", "Files"};
    PanelLayout *layout = &panel->layout;
    if (panel->page == PAGE_PERFORM) layout_enlarge(layout);
    Area row = layout_take(layout, layout->row);
    if (layout_button(layout, layout_cut(layout, &row, -layout->row), "×", false)) panel->key = SDLK_TAB;
    if (panel->page == PAGE_PERFORM) {
        if (layout_button(layout, layout_cut(layout, &row, -2 * layout->row), "Scenes", false))
            panel_turn_to(panel, PAGE_SCENES);
        layout_label(layout, row, ALIGN_LEFT, COLOUR_ACCENT, "Perform");
        return;
    }
    /* Equal columns would cut the longest name, so the tabs share what their names leave. */
    float spare = row.width - (TABS - 1) * layout->gap;
    for (int tab = 0; tab < TABS; tab++) spare -= gui_measure(names[tab], 0).width;
    for (int tab = 0; tab < TABS; tab++) {
        const Area area = layout_cut(layout, &row, fmaxf(gui_measure(names[tab], 0).width + spare / TABS, 1));
        if (layout_button(layout, area, names[tab], (PanelPage)tab == panel->page)) panel_turn_to(panel, tab);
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
    static void (*const pages[PAGES])(Panel *) = {NULL,        settings_page, camera_page,
                                                  device_page, files_page,    perform_page};
    PanelLayout *layout = &panel->layout;
    const Area whole = {0, 0, panel->router.area.width, panel->router.area.height};
    gui_fill(whole, COLOUR_BACKGROUND, 0);
    if (panel->is_strip) {
        strip_lay_out(panel);
        return;
    }
    if (!panel->is_open) {
        if (whole.height > 0 && layout_button(layout, whole, "Panel", false)) panel->key = SDLK_TAB;
        return;
    }
    const PanelPage page = panel->page; /* a tab turns the page only for the next frame */
    if (page == PAGE_SCENES) {
        front_page(panel);
        return;
    }
    /* Two of a calibration's marks may lie over the panel's ends. */
    const float margin = panel->calibration.is_on ? calibration_mark_side(panel->router.drawable) : 0;
    layout->y += margin;
    if (!panel->calibration.is_on) lay_out_tabs(panel);
    if (page == PAGE_CAMERA) camera_page_header(panel);
    const float top = layout->y + layout->gap, bottom = lay_out_footer(panel, whole.height - margin);
    /* Each page has its own ID, and so keeps its own scroll position. */
    layout->y = gui_begin_scrolling(panel->calibration.is_on ? 1 + PAGES : 1 + (int)page,
                                    (Area){0, top, whole.width, fmaxf(bottom - top, 1)}, panel->router.scroll);
    panel->router.scroll = 0;
    pages[page](panel);
    gui_end_scrolling(layout->y + layout->gap);
}

static void refresh_page(Panel *panel)
{
    if (!panel->is_open || panel->shown_page == panel->page) return;
    panel->shown_page = panel->page;
    panel->front.is_removing = panel->perform.is_learning = false;
    if (panel->page == PAGE_SCENES) front_page_refresh(panel);
    if (panel->page == PAGE_CAMERA) camera_page_refresh(panel);
    if (panel->page == PAGE_DEVICE) device_page_refresh(panel);
}

static void run_frame(void *context)
{
    Panel *panel = context;
    ASSERT(panel->commands.count == 0 && panel->page < PAGES);
    const double now = clock_seconds();
    const Area *area = &panel->router.area;
    refresh_page(panel);
    input_router_glide(&panel->router, now - panel->last_frame);
    layout_begin(&panel->layout, &panel->router.input, panel->layout.scale, area->width, area->height,
                 now - panel->last_frame);
    panel->last_frame = now;
    panel->router.canvas = (Area){0};
    lay_out(panel);
    panel->frame_hash = gui_end() + panel->preview.uploads + panel->tiles.uploads;
    const uint64_t uploads = panel->tiles.uploads;
    panel_run_commands(panel);
    if (panel->colours.has_bad_code)
        panel_show_message(panel, true, "A colour's code is # and three or six hexadecimal digits, such as #E4002B.");
    panel->colours.has_bad_code = false;
    /* A command may have deleted pictures that the frame would draw. */
    panel->is_stale = uploads != panel->tiles.uploads;
}

Panel *panel_open(PanelHost host, Error *error)
{
    Panel *panel = calloc(1, sizeof *panel);
    if (!(panel || OUT_OF_MEMORY(error)) || !(gui_open() || FAIL(error, "OpenGL cannot draw the panel"))) {
        free(panel);
        return NULL;
    }
    const Options *options = host.source->show->options;
    panel->source = host.source;
    panel->supervisor = host.supervisor;
    panel->presenter = host.presenter;
    panel->window = host.window;
    panel->router =
        (InputRouter){.orientation = {options->rotate, options->flip}, .run_frame = run_frame, .context = panel};
    panel->last_frame = clock_seconds();
    panel->last_touched = -INFINITY;
    panel->section = section_named("view");
    panel->is_strip = options->strip != NULL;
    input_router_release(&panel->router);
    if (!panel->is_strip || strip_open(panel, error)) return panel;
    panel_destroy(panel);
    return NULL;
}

void panel_destroy(Panel *panel)
{
    if (!panel) return;
    gui_close();
    layout_release(&panel->layout);
    texture_release(&panel->texture);
    scene_tiles_clear(&panel->tiles);
    preview_release(&panel->preview);
    free(panel);
}

void panel_toggle(Panel *panel)
{
    panel->is_open = !panel->is_open;
    panel->was_opened = true;
    panel->shown_page = PAGES;
    panel->calibration.is_on = false;
    panel->held_key[0] = '\0';
    input_router_release(&panel->router);
    panel_place(panel);
    run_frame(panel);
}

bool panel_is_open(const Panel *panel)
{
    return panel->is_open;
}

bool panel_handle_event(Panel *panel, const SDL_Event *event)
{
    if (event->type == SDL_KEYDOWN && event->key.keysym.sym == SDLK_TAB) return false;
    panel_watch_corner(panel, event);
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
    panel_place(panel);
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
    const InputRouter *router = &panel->router;
    if (router->area.height == 0) return true;
    if (panel->is_stale) run_frame(panel);
    const Area area = orientation_place(router->orientation, router->window, router->area);
    const int width = (int)area.width, height = (int)area.height, left = (int)area.x,
              top = (int)(router->drawable[1] - area.y);
    if (panel->frame_hash != panel->drawn_hash || panel->texture.width != width || panel->texture.height != height) {
        if (!texture_shape(&panel->texture, width, height, GL_RGBA8, error)) return false;
        texture_draw_into(&panel->texture);
        const GuiTransform transform =
            orientation_transform(router->orientation, router->area.width, router->area.height);
        gui_draw(&transform);
        panel->drawn_hash = panel->frame_hash;
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, panel->texture.framebuffer);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, width, height, left, top - height, left + width, top, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    if (panel->calibration.is_on) calibration_draw_marks(&panel->calibration, router->drawable);
    return gl_check(error);
}

int panel_width(const Panel *panel)
{
    const InputRouter *router = &panel->router;
    const Area area = orientation_place(router->orientation, router->window, router->area);
    return panel->is_open && area.x + area.width == router->drawable[0] && area.height == router->drawable[1]
               ? (int)area.width
               : 0;
}

bool panel_find(const Panel *panel, const char *name, float position[4])
{
    if (panel->router.area.height == 0) return false;
    for (const ControlBounds *control = panel->layout.controls;
         control < panel->layout.controls + panel->layout.control_count; control++) {
        if (strcmp(control->name, name) != 0) continue;
        const InputRouter *router = &panel->router;
        Area area = control->area;
        area.x += router->area.x;
        area.y += router->area.y;
        area = orientation_place(router->orientation, router->window, area);
        const float found[4] = {area.x, area.y, area.width, area.height};
        memcpy(position, found, sizeof found);
        return true;
    }
    return false;
}

#include "app/panel/page_front.h"

#include <limits.h>
#include <string.h>

#include "app/panel/knob_controls.h"
#include "app/panel/page_files.h"
#include "app/runtime/own_scenes.h"
#include "core/base/clock.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"

/* Pixels of an ordinary screen. */
enum { ROOMY_HEIGHT = 640, WIDE_WIDTH = 560, LARGE_TILE = 170, SMALL_TILE = 116, LABEL_HEIGHT = 20 };
enum { PICTURES_ID = 100, SHEET_ID, SAVE_ROWS = 3, COLOUR_COLUMNS = 5 };
static const double message_seconds = 6, refusal_seconds = 15;
static const float largest_sheet = 0.62F; /* of the panel's height; a larger one scrolls */

/* The knobs, and how they are arranged in the room that there is. */
typedef struct {
    OfferedKnob at[MAX_KNOBS];
    int count, colour_count;
    bool is_roomy, is_wide;
} KnobSheet;

void front_page_refresh(Panel *panel)
{
    Error error;
    scene_tiles_clear(&panel->tiles);
    if (!scene_library_add_own(&panel->tiles.library, &error) ||
        !scene_library_add_presets(&panel->tiles.library, true, &error))
        panel_show_message(panel, true, "%s", error.message);
    panel->front.sheet = SHEET_KNOBS;
}

static void playing_title(const Panel *panel, char title[PATH_SIZE])
{
    Preset preset;
    if (preset_at(panel->source->preset, &preset))
        scene_title(preset.name, true, title, PATH_SIZE);
    else
        own_scene_name(panel->source->path[0] ? panel->source->path : "My scene", title);
}

/* The offered name is the scene's. A preset's also says which palette it was given. */
static void begin_saving(Panel *panel, const KnobSheet *knobs)
{
    char title[PATH_SIZE], offered[PATH_SIZE];
    playing_title(panel, title);
    const char *palette = NULL;
    for (const OfferedKnob *knob = knobs->at; knob < knobs->at + knobs->count && !palette; knob++)
        if (knob->kind == KNOB_COLOURS) palette = knob_palette_name(panel, knob);
    if (panel->source->preset < 0)
        snprintf(offered, sizeof offered, "%s", title);
    else if (palette)
        snprintf(offered, sizeof offered, "%s in %s", title, palette);
    else
        snprintf(offered, sizeof offered, "My %c%s", SDL_tolower(title[0]), title + 1);
    own_scene_fresh_name(offered, panel->front.name);
    panel->front.sheet = SHEET_SAVE;
}

static bool button_at_right(PanelLayout *layout, Area *row, const char *label, bool is_lit)
{
    const float width = fmaxf(gui_measure(label, 0).width + 3 * layout->gap, layout->row);
    return layout_button(layout, layout_cut(layout, row, -width), label, is_lit);
}

static void lay_out_header(Panel *panel, const KnobSheet *knobs)
{
    PanelLayout *layout = &panel->layout;
    Area row = layout_take(layout, layout->row);
    if (layout_button(layout, layout_cut(layout, &row, -layout->row), "×", false)) panel->key = SDLK_TAB;
    if (knobs->is_wide) {
        char title[PATH_SIZE];
        playing_title(panel, title);
        layout_label(layout, layout_cut(layout, &row, 0.45F * row.width), ALIGN_LEFT, COLOUR_ACCENT, title);
    }
    if (layout_button(layout, layout_column(layout, row, 0, 3), "Save", panel->front.sheet == SHEET_SAVE))
        begin_saving(panel, knobs);
    if (layout_button(layout, layout_column(layout, row, 1, 3), "Perform", false)) panel_turn_to(panel, PAGE_PERFORM);
    if (layout_button(layout, layout_column(layout, row, 2, 3), "Settings", false)) panel_turn_to(panel, PAGE_SETTINGS);
}

static void group_heading(Panel *panel, SceneGroup group)
{
    PanelLayout *layout = &panel->layout;
    bool *is_removing = &panel->front.is_removing;
    Area row = layout_take(layout, group == GROUP_OWN ? 0.8F * layout->row : roundf(LABEL_HEIGHT * layout->scale));
    const char *label = *is_removing ? "Done" : "Remove…";
    layout->scope = "own list";
    if (group == GROUP_OWN && button_at_right(layout, &row, label, *is_removing)) *is_removing = !*is_removing;
    layout_label(layout, row, ALIGN_LEFT, COLOUR_DIM, scene_group_title(group));
    layout->scope = group == GROUP_OWN ? "own" : "presets";
}

static void lay_out_pictures(Panel *panel, bool is_roomy)
{
    PanelLayout *layout = &panel->layout;
    const SceneLibrary *library = &panel->tiles.library;
    const float width = layout->right - layout->left;
    const int columns = max_int((int)lroundf(width / (layout->scale * (float)(is_roomy ? LARGE_TILE : SMALL_TILE))), 1);
    const int playing = scene_tiles_playing(&panel->tiles, panel->source);
    const float height = scene_tile_height(layout, layout_column(layout, (Area){.width = width}, 0, columns).width);
    Area row = {0};
    for (int i = 0, column = 0; i < library->count; i++, column = (column + 1) % columns) {
        const SceneGroup group = library->at[i].group;
        if (i == 0 || group != library->at[i - 1].group) {
            layout->y += i ? layout->gap : 0;
            group_heading(panel, group);
            column = 0;
        }
        if (column == 0) row = layout_take(layout, height);
        const bool removes = group == GROUP_OWN && panel->front.is_removing;
        if (scene_tile(&panel->tiles, layout, layout_column(layout, row, column, columns), i, i == playing,
                       removes ? "Remove" : NULL))
            panel_queue(panel, (PanelCommand){removes ? PANEL_UNLIST : PANEL_CHOOSE, .index = i});
    }
}

/* In a narrow panel with the height to spare, the swatches take two rows and so are larger. */
static int rows_of_colours(const KnobSheet *knobs)
{
    return knobs->is_roomy && !knobs->is_wide && knobs->colour_count == 1 ? 2 : 1;
}

static bool has_label_above(const KnobSheet *knobs)
{
    return !knobs->is_wide && knobs->colour_count > 1;
}

static int slider_columns(const KnobSheet *knobs)
{
    return knobs->is_wide ? 4 : 2;
}

static void lay_out_colours(Panel *panel, const KnobSheet *knobs, const OfferedKnob *knob)
{
    PanelLayout *layout = &panel->layout;
    if (has_label_above(knobs))
        layout_label(layout, layout_take(layout, roundf(LABEL_HEIGHT * layout->scale)), ALIGN_LEFT, COLOUR_DIM,
                     knob->label);
    layout->scope = knob->label;
    const int rows = rows_of_colours(knobs), first = knobs->is_wide || rows > 1 ? -1 : 0;
    const int columns = rows > 1 ? COLOUR_COLUMNS : COLOUR_CHOICES + 1 - first;
    Area row = {0};
    for (int choice = first; choice <= COLOUR_CHOICES; choice++) {
        if ((choice - first) % columns == 0) row = layout_take(layout, layout->row);
        const Area cell = layout_column(layout, row, (choice - first) % columns, columns);
        if (choice < 0) {
            layout_label(layout, cell, ALIGN_LEFT, COLOUR_DIM, knob->label);
        } else if (choice < COLOUR_CHOICES) {
            knob_colour_choice(panel, knob, choice, cell);
        } else if (layout_button(layout, cell, "Mix", false)) {
            knob_mixer_begin(panel, knob);
            memcpy(panel->front.mixed_label, knob->label, NAME_SIZE);
            panel->front.sheet = SHEET_MIXER;
        }
    }
}

static void lay_out_knobs(Panel *panel, const KnobSheet *knobs)
{
    PanelLayout *layout = &panel->layout;
    for (const OfferedKnob *knob = knobs->at; knob < knobs->at + knobs->count; knob++)
        if (knob->kind == KNOB_COLOURS) lay_out_colours(panel, knobs, knob);
    layout->scope = "knobs";
    const int count = knobs->count - knobs->colour_count, columns = slider_columns(knobs);
    int placed = 0;
    Area row = {0};
    for (const OfferedKnob *knob = knobs->at; knob < knobs->at + knobs->count; knob++) {
        if (knob->kind == KNOB_COLOURS) continue;
        const int column = placed % columns, in_row = min_int(count - (placed - column), columns);
        if (column == 0) row = layout_take(layout, layout->row);
        knob_control(panel, knob, layout_column(layout, row, column, in_row));
        placed++;
    }
    layout->scope = "";
    if (knobs->is_roomy) transport_buttons(panel);
}

static void lay_out_saving(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    FrontPage *front = &panel->front;
    layout->scope = "saving";
    Area row = layout_take(layout, layout->row);
    const int playing = scene_tiles_playing(&panel->tiles, panel->source);
    const bool is_own = playing >= 0 && panel->tiles.library.at[playing].group == GROUP_OWN;
    if (is_own && button_at_right(layout, &row, "Save over the old one", false))
        panel_queue(panel, (PanelCommand){PANEL_KEEP, .text = panel->source->path});
    layout_label(layout, row, ALIGN_LEFT, COLOUR_DIM, is_own ? "A new name:" : "Keep this scene among yours, as");

    bool entered;
    layout_entry(layout, layout_take(layout, layout->row), "name", front->name, "a name", &entered);
    Error error;
    char path[PATH_SIZE], real[PATH_MAX];
    const bool is_valid = own_scene_path(front->name, path, &error), exists = is_valid && file_exists(path);
    row = layout_take(layout, layout->row);
    if (layout_button(layout, layout_column(layout, row, 0, 2), "Cancel", false)) front->sheet = SHEET_KNOBS;
    /* Enter never replaces a scene, since the button may not have been read. */
    if (!layout_button(layout, layout_column(layout, row, 1, 2), exists ? "Replace" : "Save", true) &&
        (!entered || exists))
        return;
    if (is_valid)
        panel_queue(panel, (PanelCommand){PANEL_KEEP, .text = realpath(path, real) ? real : path});
    else
        panel_show_message(panel, true, "%s", error.message);
}

static float sheet_height(const Panel *panel, const KnobSheet *knobs)
{
    const PanelLayout *layout = &panel->layout;
    const float pitch = layout->row + layout->gap;
    if (panel->front.sheet != SHEET_KNOBS)
        return pitch * (float)(panel->front.sheet == SHEET_MIXER ? MIXER_ROWS : SAVE_ROWS);
    const int rows = knobs->colour_count * rows_of_colours(knobs) +
                     divide_up(knobs->count - knobs->colour_count, slider_columns(knobs)) + knobs->is_roomy;
    const int labels = has_label_above(knobs) ? knobs->colour_count : 0;
    return pitch * (float)rows + (roundf(LABEL_HEIGHT * layout->scale) + layout->gap) * (float)labels;
}

static const OfferedKnob *mixed_knob(const Panel *panel, const KnobSheet *knobs)
{
    for (const OfferedKnob *knob = knobs->at; knob < knobs->at + knobs->count; knob++)
        if (knob->kind == KNOB_COLOURS && strcmp(knob->label, panel->front.mixed_label) == 0) return knob;
    return NULL;
}

/* A message lies over the end of the pictures for a while, so that no control moves. Returns its top. */
static float lay_out_message(Panel *panel, float top, float bottom)
{
    PanelLayout *layout = &panel->layout;
    if (clock_seconds() > panel->message_time + (panel->is_refusal ? refusal_seconds : message_seconds))
        panel->message[0] = '\0';
    if (!panel->message[0]) return bottom;
    const float width = layout->right - layout->left;
    const float height = fminf(gui_measure(panel->message, width).height + 2 * layout->gap, 0.7F * (bottom - top));
    const Area area = {0, roundf(bottom - height), panel->router.area.width, roundf(height)};
    gui_fill(area, panel->is_refusal ? 0x2a1c12ffU : COLOUR_LIT, 0);
    glyphs_note(&layout->glyphs, panel->message);
    gui_text(layout->left, area.y + layout->gap, area, panel->is_refusal ? COLOUR_WARNING : COLOUR_TEXT, panel->message,
             width);
    return area.y;
}

void front_page(Panel *panel)
{
    PanelLayout *layout = &panel->layout;
    FrontPage *front = &panel->front;
    InputRouter *router = &panel->router;
    const float width = router->area.width, height = router->area.height;
    layout_enlarge(layout);
    KnobSheet knobs = {.is_roomy = height >= ROOMY_HEIGHT * layout->scale,
                       .is_wide = width >= WIDE_WIDTH * layout->scale};
    knobs.count = knobs_offered(panel_scene(panel), knobs.at);
    for (int i = 0; i < knobs.count; i++) knobs.colour_count += knobs.at[i].kind == KNOB_COLOURS;
    const OfferedKnob *mixed = mixed_knob(panel, &knobs);
    if (front->sheet == SHEET_MIXER && (!mixed || front->scene_number != panel->source->show->scenes))
        front->sheet = SHEET_KNOBS;
    front->scene_number = panel->source->show->scenes;

    lay_out_header(panel, &knobs);
    const float top = layout->y, needed = sheet_height(panel, &knobs) + 3 * layout->gap + 2;
    const float sheet_top = roundf(height - fminf(needed, largest_sheet * height));
    const bool scrolls_sheet = needed > largest_sheet * height && router->input.pointer[1] >= sheet_top;
    const float bottom = lay_out_message(panel, top, sheet_top);
    layout->y = gui_begin_scrolling(PICTURES_ID, (Area){0, top, width, fmaxf(bottom - top, 1)},
                                    scrolls_sheet ? 0 : router->scroll);
    input_router_follow(router, top - layout->y);
    lay_out_pictures(panel, knobs.is_roomy || knobs.is_wide);
    gui_end_scrolling(layout->y);

    const Area sheet = {0, sheet_top, width, height - sheet_top};
    gui_fill(sheet, COLOUR_SHEET, 0);
    layout->y = gui_begin_scrolling(SHEET_ID, sheet, scrolls_sheet ? router->scroll : 0) + 2 * layout->gap;
    router->scroll = 0;
    if (front->sheet == SHEET_SAVE)
        lay_out_saving(panel);
    else if (front->sheet == SHEET_KNOBS || !mixed)
        lay_out_knobs(panel, &knobs);
    else if (!knob_mixer(panel, mixed))
        front->sheet = SHEET_KNOBS;
    gui_end_scrolling(layout->y);
}

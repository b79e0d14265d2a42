#include "app/panel/layout.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"

enum {
    ROW = 36,
    LARGE_ROW = 44,
    GAP = 6,
    MARGIN = 12,
    LETTER_HEIGHT = 16,
    ROUNDING = 5
}; /* pixels of an ordinary screen */

void layout_begin(PanelLayout *layout, const GuiInput *input, float scale, float width, float height, double seconds)
{
    layout->scale = scale;
    layout->row = roundf(ROW * scale);
    layout->gap = roundf(GAP * scale);
    layout->left = layout->y = roundf(MARGIN * scale);
    layout->right = width - layout->left;
    layout->chip_x = 0;
    layout->scope = "";
    layout->control_count = 0;
    if (input->text) glyphs_note(&layout->glyphs, input->text);
    glyphs_load(&layout->glyphs, roundf(LETTER_HEIGHT * scale));
    const GuiStyle style = {COLOUR_TEXT,  COLOUR_DIM,       COLOUR_WELL,        COLOUR_LIT,
                            COLOUR_HOVER, ROUNDING * scale, 1.5F * layout->gap, layout->left - 2};
    gui_begin(input, &style, width, height, seconds);
}

void layout_enlarge(PanelLayout *layout)
{
    layout->row = roundf(LARGE_ROW * layout->scale);
}

void layout_release(PanelLayout *layout)
{
    glyphs_release(&layout->glyphs);
    free(layout->controls);
}

Area layout_take(PanelLayout *layout, float height)
{
    const Area area = {layout->left, layout->y, layout->right - layout->left, height};
    layout->y += height + layout->gap;
    layout->chip_x = 0;
    return area;
}

Area layout_cut(const PanelLayout *layout, Area *area, float width)
{
    const float size = roundf(fabsf(width));
    const Area piece = {width > 0 ? area->x : area->x + area->width - size, area->y, size, area->height};
    if (width > 0) area->x += size + layout->gap;
    area->width -= size + layout->gap;
    return piece;
}

Area layout_column(const PanelLayout *layout, Area area, int index, int count)
{
    ASSERT(index >= 0 && index < count);
    const float pitch = (area.width + layout->gap) / (float)count, left = roundf(pitch * (float)index);
    return (Area){area.x + left, area.y, roundf(pitch * (float)(index + 1)) - left - layout->gap, area.height};
}

void layout_fill(const PanelLayout *layout, Area area, GuiColour colour)
{
    gui_fill(area, colour, ROUNDING * layout->scale);
}

void layout_label(PanelLayout *layout, Area area, TextAlignment alignment, GuiColour colour, const char *text)
{
    if (!gui_is_visible(area)) return;
    glyphs_note(&layout->glyphs, text);
    const Area size = gui_measure(text, 0);
    const float y = area.y + floorf((area.height - size.height) / 2), spare = area.width - size.width;
    if (spare < 0) {
        const Area end = layout_cut(layout, &area, -gui_measure("…", 0).width);
        area.width += layout->gap;
        gui_text(end.x, y, end, colour, "…", 0);
    }
    gui_text(area.x + floorf(fmaxf(spare, 0) * (float)alignment / 2), y, area, colour, text, 0);
}

void layout_paragraph(PanelLayout *layout, GuiColour colour, const char *text)
{
    glyphs_note(&layout->glyphs, text);
    const Area area = layout_take(layout, gui_measure(text, layout->right - layout->left).height + 2);
    gui_text(area.x, area.y, area, colour, text, area.width);
}

void layout_heading(PanelLayout *layout, const char *text)
{
    layout->y += layout->gap;
    layout_paragraph(layout, COLOUR_ACCENT, text);
    layout->scope = text;
}

Area layout_labelled_row(PanelLayout *layout, const char *label)
{
    Area row = layout_take(layout, layout->row);
    layout_label(layout, layout_cut(layout, &row, 2.6F * layout->row), ALIGN_LEFT, COLOUR_DIM, label);
    return row;
}

static bool make_room_for_control(PanelLayout *layout)
{
    if (layout->control_count < layout->control_capacity) return true;
    const int capacity = 2 * layout->control_capacity + 16;
    ControlBounds *grown = realloc(layout->controls, (size_t)capacity * sizeof *grown);
    if (!grown) return false;
    layout->controls = grown;
    layout->control_capacity = capacity;
    return true;
}

/* Notes where the control lies, and returns its ID for Dear ImGui. */
static int add_control(PanelLayout *layout, Area area, const char *name, bool *has_focus)
{
    ControlBounds control = {.area = gui_visible_part(area)};
    snprintf(control.name, sizeof control.name, "%s/%s", layout->scope, name);
    if (gui_is_visible(area) && make_room_for_control(layout)) layout->controls[layout->control_count++] = control;
    if (has_focus) *has_focus = layout->focus && strcmp(layout->focus, control.name) == 0;
    return (int)(hash_bytes(hash_bytes(HASH_START, control.name, strlen(control.name)), name, strlen(name)) >> 33) | 1;
}

void layout_name_area(PanelLayout *layout, Area area, const char *name)
{
    add_control(layout, area, name, NULL);
}

GuiTouch layout_touch(PanelLayout *layout, Area area, const char *name)
{
    return gui_touch(add_control(layout, area, name, NULL), area);
}

GuiTouch layout_touch_item(PanelLayout *layout, Area area, const char *name, int index)
{
    return gui_touch(add_control(layout, area, name, NULL) ^ 2 * index, area);
}

bool layout_button(PanelLayout *layout, Area area, const char *label, bool is_lit)
{
    const GuiTouch touch = layout_touch(layout, area, label);
    layout_fill(layout, area, is_lit || touch.held ? COLOUR_LIT : touch.hovered ? COLOUR_HOVER : COLOUR_CONTROL);
    const Area inside = {area.x + layout->gap / 2, area.y, area.width - layout->gap, area.height};
    layout_label(layout, inside, ALIGN_CENTRE, COLOUR_TEXT, label);
    return touch.clicked;
}

bool layout_chip(PanelLayout *layout, const char *label, bool is_lit)
{
    const float width = fminf(gui_measure(label, 0).width + 4 * layout->gap, layout->right - layout->left);
    if (layout->chip_x == 0 || layout->chip_x + width > layout->right) {
        layout_take(layout, layout->row);
        layout->chip_x = layout->left;
    }
    const Area area = {layout->chip_x, layout->y - layout->row - layout->gap, width, layout->row};
    layout->chip_x += width + layout->gap;
    return layout_button(layout, area, label, is_lit);
}

/* A slider's scale depends on its value, so the scale is frozen during a drag. */
static ValueChange follow_pointer(PanelLayout *layout, Area area, const char *name, SliderScale *scale, double *value)
{
    const int id = add_control(layout, area, name, NULL);
    const GuiTouch touch = gui_touch(id, area);
    if (layout->held_slider == id) *scale = layout->held_scale;
    if (touch.held || layout->held_slider == id) layout->held_slider = touch.held ? id : 0;
    if (!touch.held) return (ValueChange){false, touch.ended};
    layout->held_scale = *scale;
    const double before = *value;
    *value = slider_value(*scale, (touch.x - area.x - layout->gap) / (area.width - 2 * layout->gap));
    return (ValueChange){*value != before, false};
}

static float handle_x(const PanelLayout *layout, Area area, SliderScale scale, double value)
{
    return roundf(area.x + layout->gap + (area.width - 2 * layout->gap) * (float)slider_position(scale, value));
}

ValueChange layout_drag(PanelLayout *layout, Area area, const char *name, SliderScale scale, double *value)
{
    const ValueChange change = follow_pointer(layout, area, name, &scale, value);
    const float x = handle_x(layout, area, scale, *value), half = roundf(2 * layout->scale);
    layout_fill(layout, (Area){x - 2 * half, area.y, 4 * half, area.height}, COLOUR_WELL);
    layout_fill(layout, (Area){x - half, area.y + half, 2 * half, area.height - 2 * half}, COLOUR_TEXT);
    return change;
}

ValueChange layout_slider(PanelLayout *layout, Area area, const char *name, SliderScale scale, double *value,
                          const char *unit, const char *absent)
{
    const ValueChange change = follow_pointer(layout, area, name, &scale, value);
    char text[96];
    snprintf(text, sizeof text, "%.*g%s%s", scale.is_whole ? 10 : 4, *value, *unit && strcmp(unit, "°") != 0 ? " " : "",
             unit);
    layout_fill(layout, area, COLOUR_CONTROL);
    if (!isnan(*value)) {
        const float x = handle_x(layout, area, scale, *value), half = roundf(1.5F * layout->scale);
        layout_fill(layout, (Area){area.x, area.y, x - area.x + layout->gap, area.height}, COLOUR_LIT);
        gui_fill((Area){x - half, area.y + layout->gap, 2 * half, area.height - 2 * layout->gap}, COLOUR_ACCENT, half);
    }
    /* The number keeps to the side that the handle leaves free. */
    const Area inside = {area.x + 2 * layout->gap, area.y, area.width - 4 * layout->gap, area.height};
    layout_label(layout, inside, slider_position(scale, *value) > 0.55 ? ALIGN_LEFT : ALIGN_RIGHT,
                 isnan(*value) ? COLOUR_DIM : COLOUR_TEXT, isnan(*value) ? absent : text);
    return change;
}

ValueChange layout_fader(PanelLayout *layout, Area area, const char *label, const char *reading, double *position)
{
    SliderScale scale = {0, 1, 0, false};
    const ValueChange change = follow_pointer(layout, area, label, &scale, position);
    const float x = handle_x(layout, area, scale, *position), half = roundf(1.5F * layout->scale);
    layout_fill(layout, area, COLOUR_CONTROL);
    layout_fill(layout, (Area){area.x, area.y, x - area.x + layout->gap, area.height}, COLOUR_LIT);
    /* The handle is a notch at the top and the bottom, so that it never strikes through the label. */
    const float notch = 1.5F * layout->gap;
    gui_fill((Area){x - half, area.y + half, 2 * half, notch}, COLOUR_ACCENT, half);
    gui_fill((Area){x - half, area.y + area.height - half - notch, 2 * half, notch}, COLOUR_ACCENT, half);
    const Area inside = {area.x + 2 * layout->gap, area.y, area.width - 4 * layout->gap, area.height};
    layout_label(layout, inside, ALIGN_LEFT, COLOUR_TEXT, label);
    layout_label(layout, inside, ALIGN_RIGHT, COLOUR_TEXT, reading);
    return change;
}

ValueChange layout_entry(PanelLayout *layout, Area area, const char *name, char *text, const char *hint, bool *entered)
{
    bool has_focus;
    const int id = add_control(layout, area, name, &has_focus);
    if (has_focus) layout->focus = NULL;
    if (layout->typed_entry == id) memcpy(text, layout->typed, VALUE_SIZE);
    glyphs_note(&layout->glyphs, text);
    const GuiTouch touch = gui_entry(id, area, text, VALUE_SIZE, hint, has_focus);
    if (entered) *entered = touch.clicked;
    if (touch.edited) {
        layout->typed_entry = id;
        memcpy(layout->typed, text, VALUE_SIZE);
    }
    const bool ended = layout->typed_entry == id && !touch.held;
    if (ended) layout->typed_entry = 0;
    return (ValueChange){touch.edited, ended};
}

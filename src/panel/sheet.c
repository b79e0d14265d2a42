#include "panel/sheet.h"

#include "base/hash.h"
#include "base/numbers.h"

enum { ROW = 36, GAP = 6, MARGIN = 12, LETTER_HEIGHT = 16, ROUNDING = 5 }; /* pixels of an ordinary screen */

void sheet_begin(Sheet *sheet, const GuiInput *input, float scale, float width, float height, double seconds)
{
    sheet->scale = scale;
    sheet->row = roundf(ROW * scale);
    sheet->gap = roundf(GAP * scale);
    sheet->left = sheet->y = roundf(MARGIN * scale);
    sheet->right = width - sheet->left;
    sheet->chip_x = 0;
    sheet->scope = "";
    sheet->spot_count = 0;
    if (input->text) glyphs_note(&sheet->glyphs, input->text);
    glyphs_load(&sheet->glyphs, roundf(LETTER_HEIGHT * scale));
    const GuiStyle style = {COLOUR_TEXT,  COLOUR_DIM,       COLOUR_WELL,       COLOUR_LIT,
                            COLOUR_HOVER, ROUNDING * scale, 1.5F * sheet->gap, sheet->left - 2};
    gui_begin(input, &style, width, height, seconds);
}

Area sheet_take(Sheet *sheet, float height)
{
    const Area area = {sheet->left, sheet->y, sheet->right - sheet->left, height};
    sheet->y += height + sheet->gap;
    sheet->chip_x = 0;
    return area;
}

Area sheet_cut(const Sheet *sheet, Area *area, float width)
{
    const float size = roundf(fabsf(width));
    const Area piece = {width > 0 ? area->x : area->x + area->width - size, area->y, size, area->height};
    if (width > 0) area->x += size + sheet->gap;
    area->width -= size + sheet->gap;
    return piece;
}

Area sheet_column(const Sheet *sheet, Area area, int index, int count)
{
    const float pitch = (area.width + sheet->gap) / (float)count, left = roundf(pitch * (float)index);
    return (Area){area.x + left, area.y, roundf(pitch * (float)(index + 1)) - left - sheet->gap, area.height};
}

void sheet_fill(const Sheet *sheet, Area area, GuiColour colour)
{
    gui_fill(area, colour, ROUNDING * sheet->scale);
}

void sheet_label(Sheet *sheet, Area area, Alignment alignment, GuiColour colour, const char *text)
{
    if (!gui_is_visible(area)) return;
    glyphs_note(&sheet->glyphs, text);
    const Area size = gui_measure(text, 0);
    const float y = area.y + floorf((area.height - size.height) / 2), spare = area.width - size.width;
    if (spare < 0) {
        const Area end = sheet_cut(sheet, &area, -gui_measure("…", 0).width);
        area.width += sheet->gap;
        gui_text(end.x, y, end, colour, "…", 0);
    }
    gui_text(area.x + floorf(fmaxf(spare, 0) * (float)alignment / 2), y, area, colour, text, 0);
}

void sheet_paragraph(Sheet *sheet, GuiColour colour, const char *text)
{
    glyphs_note(&sheet->glyphs, text);
    const Area area = sheet_take(sheet, gui_measure(text, sheet->right - sheet->left).height + 2);
    gui_text(area.x, area.y, area, colour, text, area.width);
}

void sheet_heading(Sheet *sheet, const char *text)
{
    sheet->y += sheet->gap;
    sheet_paragraph(sheet, COLOUR_ACCENT, text);
    sheet->scope = text;
}

Area sheet_labelled_row(Sheet *sheet, const char *label)
{
    Area row = sheet_take(sheet, sheet->row);
    sheet_label(sheet, sheet_cut(sheet, &row, 2.6F * sheet->row), ALIGN_LEFT, COLOUR_DIM, label);
    return row;
}

/* Gives the control's id. */
static int add_spot(Sheet *sheet, Area area, const char *name, bool *has_focus)
{
    Spot spot = {.area = area};
    snprintf(spot.name, sizeof spot.name, "%s/%s", sheet->scope, name);
    if (sheet->spot_count < MOST_SPOTS && gui_is_visible(area)) sheet->spots[sheet->spot_count++] = spot;
    if (has_focus) *has_focus = sheet->focus && strcmp(sheet->focus, spot.name) == 0;
    return (int)(hash_bytes(hash_bytes(HASH_START, spot.name, strlen(spot.name)), name, strlen(name)) >> 33) | 1;
}

void sheet_spot(Sheet *sheet, Area area, const char *name)
{
    add_spot(sheet, area, name, NULL);
}

GuiTouch sheet_touch(Sheet *sheet, Area area, const char *name)
{
    return gui_touch(add_spot(sheet, area, name, NULL), area);
}

bool sheet_button(Sheet *sheet, Area area, const char *label, bool is_lit)
{
    const GuiTouch touch = sheet_touch(sheet, area, label);
    sheet_fill(sheet, area, is_lit || touch.held ? COLOUR_LIT : touch.hovered ? COLOUR_HOVER : COLOUR_CONTROL);
    const Area inside = {area.x + sheet->gap / 2, area.y, area.width - sheet->gap, area.height};
    sheet_label(sheet, inside, ALIGN_CENTRE, COLOUR_TEXT, label);
    return touch.clicked;
}

bool sheet_chip(Sheet *sheet, const char *label, bool is_lit)
{
    const float width = fminf(gui_measure(label, 0).width + 4 * sheet->gap, sheet->right - sheet->left);
    if (sheet->chip_x == 0 || sheet->chip_x + width > sheet->right) {
        sheet_take(sheet, sheet->row);
        sheet->chip_x = sheet->left;
    }
    const Area area = {sheet->chip_x, sheet->y - sheet->row - sheet->gap, width, sheet->row};
    sheet->chip_x += width + sheet->gap;
    return sheet_button(sheet, area, label, is_lit);
}

/* The scale holds still during a drag, though it depends on the value. */
static Change follow_pointer(Sheet *sheet, Area area, const char *name, Scale *scale, double *value)
{
    const int id = add_spot(sheet, area, name, NULL);
    const GuiTouch touch = gui_touch(id, area);
    if (sheet->held_slider == id) *scale = sheet->held_scale;
    if (touch.held || sheet->held_slider == id) sheet->held_slider = touch.held ? id : 0;
    if (!touch.held) return (Change){false, touch.ended};
    sheet->held_scale = *scale;
    const double before = *value;
    *value = scale_value(*scale, (touch.x - area.x - sheet->gap) / (area.width - 2 * sheet->gap));
    return (Change){*value != before, false};
}

static float handle_place(const Sheet *sheet, Area area, Scale scale, double value)
{
    return roundf(area.x + sheet->gap + (area.width - 2 * sheet->gap) * (float)scale_share(scale, value));
}

Change sheet_drag(Sheet *sheet, Area area, const char *name, Scale scale, double *value)
{
    const Change change = follow_pointer(sheet, area, name, &scale, value);
    const float x = handle_place(sheet, area, scale, *value), half = roundf(2 * sheet->scale);
    sheet_fill(sheet, (Area){x - 2 * half, area.y, 4 * half, area.height}, COLOUR_WELL);
    sheet_fill(sheet, (Area){x - half, area.y + half, 2 * half, area.height - 2 * half}, COLOUR_TEXT);
    return change;
}

Change sheet_slider(Sheet *sheet, Area area, const char *name, Scale scale, double *value, const char *unit,
                    const char *absent)
{
    const Change change = follow_pointer(sheet, area, name, &scale, value);
    char text[96];
    snprintf(text, sizeof text, "%.*g%s%s", scale.is_whole ? 10 : 4, *value, *unit && strcmp(unit, "°") != 0 ? " " : "",
             unit);
    sheet_fill(sheet, area, COLOUR_CONTROL);
    if (!isnan(*value)) {
        const float x = handle_place(sheet, area, scale, *value), half = roundf(1.5F * sheet->scale);
        sheet_fill(sheet, (Area){area.x, area.y, x - area.x + sheet->gap, area.height}, COLOUR_LIT);
        gui_fill((Area){x - half, area.y + sheet->gap, 2 * half, area.height - 2 * sheet->gap}, COLOUR_ACCENT, half);
    }
    /* The number keeps to the side that the handle leaves free. */
    const Area inside = {area.x + 2 * sheet->gap, area.y, area.width - 4 * sheet->gap, area.height};
    sheet_label(sheet, inside, scale_share(scale, *value) > 0.55 ? ALIGN_LEFT : ALIGN_RIGHT,
                isnan(*value) ? COLOUR_DIM : COLOUR_TEXT, isnan(*value) ? absent : text);
    return change;
}

Change sheet_entry(Sheet *sheet, Area area, const char *name, char *text, const char *hint, bool *entered)
{
    bool has_focus;
    const int id = add_spot(sheet, area, name, &has_focus);
    if (has_focus) sheet->focus = NULL;
    if (sheet->typed_entry == id) memcpy(text, sheet->typed, VALUE_SIZE);
    glyphs_note(&sheet->glyphs, text);
    const GuiTouch touch = gui_entry(id, area, text, VALUE_SIZE, hint, has_focus);
    if (entered) *entered = touch.clicked;
    if (touch.edited) {
        sheet->typed_entry = id;
        memcpy(sheet->typed, text, VALUE_SIZE);
    }
    const bool ended = sheet->typed_entry == id && !touch.held;
    if (ended) sheet->typed_entry = 0;
    return (Change){touch.edited, ended};
}

#include "app/panel/colour_editor.h"

#include <stdio.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/srgb.h"

enum { RAMP_PIECES = 48, MOST_BANDS = 5 };
typedef enum { SHADE_HUE, SHADE_SATURATION, SHADE_VALUE } Shade;
static const SliderScale unit_scale = {0, 1, 0, false};

/* Encodes a linear colour for the screen. One that is brighter than white is scaled down, and so keeps its hue. */
static GuiColour on_screen(const double colour[3])
{
    const double peak = fmax(fmax(colour[0], colour[1]), fmax(colour[2], 1));
    GuiColour packed = 255;
    for (int i = 0; i < 3; i++)
        packed |= (GuiColour)lround(255 * linear_to_srgb(fmax(colour[i], 0) / peak)) << (24 - 8 * i);
    return packed;
}

void colour_swatch(const PanelLayout *layout, Area area, const double colour[3])
{
    layout_fill(layout, area, on_screen(colour));
}

static void fill_piece(Area area, int piece, const double left[3], const double right[3])
{
    const float start = roundf(area.width * (float)piece / RAMP_PIECES),
                end = roundf(area.width * (float)(piece + 1) / RAMP_PIECES);
    gui_ramp((Area){area.x + start, area.y, end - start, area.height}, on_screen(left), on_screen(right));
}

void gradient_swatch(Area area, const Gradient *gradient)
{
    for (int piece = 0; piece < RAMP_PIECES; piece++) {
        float left[3], right[3];
        gradient_colour(gradient, (double)piece / RAMP_PIECES, left);
        gradient_colour(gradient, (piece + 1.0) / RAMP_PIECES, right);
        fill_piece(area, piece, (double[]){left[0], left[1], left[2]}, (double[]){right[0], right[1], right[2]});
    }
}

void palette_swatch(Area area, const Gradient *palette, float rounding)
{
    GuiColour bands[MOST_BANDS];
    const int count = min_int(palette->count, MOST_BANDS);
    for (int i = 0; i < count; i++) {
        const int stop = count > 1 ? (int)lround((double)i * (palette->count - 1) / (count - 1)) : 0;
        bands[i] = on_screen(palette->stops[stop] + 1);
    }
    gui_bands(area, bands, count, rounding);
}

void rounded_gradient(Area area, const Gradient *gradient, float rounding)
{
    GuiColour bands[RAMP_PIECES];
    for (int i = 0; i < RAMP_PIECES; i++) {
        float colour[3];
        gradient_colour(gradient, (i + 0.5) / RAMP_PIECES, colour);
        bands[i] = on_screen((double[]){colour[0], colour[1], colour[2]});
    }
    gui_bands(area, bands, RAMP_PIECES, rounding);
}

/* HSV to linear RGB. Hue and saturation run from 0 to 1 and act on sRGB's values, as in other programs' pickers.
 * Brightness is the largest linear channel; above 1 it scales the colour of brightness 1. */
static void colour_of(double hue, double saturation, double brightness, double colour[3])
{
    const double value = linear_to_srgb(fmin(brightness, 1));
    for (int i = 0; i < 3; i++) {
        const double away = 6 * fabs(remainder(hue - i / 3.0, 1));
        colour[i] = fmax(brightness, 1) * srgb_to_linear(value * (1 - saturation * clamp(away - 1, 0, 1)));
    }
}

/* Brings the editor's hue and saturation up to date, and returns the brightness. */
static double follow_colour(ColourEditor *editor, const double colour[3])
{
    const double brightness = fmax(fmax(colour[0], colour[1]), colour[2]);
    if (brightness <= 0 || editor->is_dragging) return brightness;
    double seen[3];
    for (int i = 0; i < 3; i++)
        seen[i] = linear_to_srgb(colour[i] / fmax(brightness, 1)) / linear_to_srgb(fmin(brightness, 1));
    editor->saturation = 1 - fmin(fmin(seen[0], seen[1]), seen[2]);
    const int top = colour[0] == brightness ? 0 : colour[1] == brightness ? 1 : 2;
    if (editor->saturation > 0)
        editor->hue = fmod(1 + top / 3.0 + (seen[(top + 1) % 3] - seen[(top + 2) % 3]) / (6 * editor->saturation), 1);
    return brightness;
}

static ValueChange shade_slider(const ColourEditor *editor, PanelLayout *layout, Shade shade, double *value)
{
    static const char *const labels[] = {"hue", "saturation", "brightness"};
    const Area area = layout_labelled_row(layout, labels[shade]);
    for (int piece = 0; piece < RAMP_PIECES; piece++) {
        double ends[2][3];
        for (int end = 0; end < 2; end++) {
            double shades[] = {editor->hue, shade == SHADE_HUE ? 0.85 : editor->saturation, 0.9};
            shades[shade] = (double)(piece + end) / RAMP_PIECES;
            colour_of(shades[0], shades[1], srgb_to_linear(shades[2]), ends[end]);
        }
        fill_piece(area, piece, ends[0], ends[1]);
    }
    return layout_drag(layout, area, labels[shade], unit_scale, value);
}

static void take_shades(const ColourEditor *editor, double brightness, double colour[3])
{
    colour_of(editor->hue, editor->saturation, brightness, colour);
    for (int i = 0; i < 3; i++) colour[i] = round_to_digits(colour[i], 3);
}

ValueChange colour_picker(ColourEditor *editor, PanelLayout *layout, double colour[3])
{
    double value = linear_to_srgb(fmin(follow_colour(editor, colour), 1));
    ValueChange change = shade_slider(editor, layout, SHADE_HUE, &editor->hue);
    change_add(&change, shade_slider(editor, layout, SHADE_SATURATION, &editor->saturation));
    change_add(&change, shade_slider(editor, layout, SHADE_VALUE, &value));
    if (change.changed) take_shades(editor, srgb_to_linear(value), colour);
    return change;
}

ValueChange colour_code_entry(ColourEditor *editor, PanelLayout *layout, Area area, double colour[3])
{
    char text[VALUE_SIZE], code[64];
    snprintf(text, sizeof text, "#%06X", on_screen(colour) >> 8);
    if (!layout_entry(layout, area, "code", text, "#E4002B", NULL).ended) return (ValueChange){0};
    const char *digits = text + strspn(text, " ");
    snprintf(code, sizeof code, "#%s", digits + (*digits == '#'));
    Error refusal;
    editor->has_bad_code = !hex_colour_parse(code, colour, &refusal);
    return (ValueChange){!editor->has_bad_code, !editor->has_bad_code};
}

ValueChange colour_editor(ColourEditor *editor, PanelLayout *layout, double colour[3])
{
    double brightness = follow_colour(editor, colour);
    ValueChange change = shade_slider(editor, layout, SHADE_HUE, &editor->hue);
    change_add(&change, shade_slider(editor, layout, SHADE_SATURATION, &editor->saturation));
    const SliderScale scale = {0, fmax(8, brightness), 0.01, false};
    change_add(&change, layout_slider(layout, layout_labelled_row(layout, "brightness"), "brightness", scale,
                                      &brightness, "", ""));
    if (change.changed) take_shades(editor, brightness, colour);
    change_add(&change, colour_code_entry(editor, layout, layout_labelled_row(layout, "code"), colour));
    return change;
}

static ValueChange named_gradients(PanelLayout *layout, Gradient *gradient)
{
    enum { COLUMNS = 3 };
    ValueChange change = {0};
    Area row = {0};
    for (int i = 0; gradient_name(i); i++) {
        Gradient named;
        Error never;
        gradient_parse(gradient_name(i), &named, &never);
        if (i % COLUMNS == 0) row = layout_take(layout, layout->row);
        const Area area = layout_column(layout, row, i % COLUMNS, COLUMNS);
        const bool is_chosen = layout_button(layout, area, named.name, strcmp(named.name, gradient->name) == 0);
        gradient_swatch((Area){area.x, area.y + area.height - layout->gap, area.width, layout->gap}, &named);
        if (!is_chosen) continue;
        *gradient = named;
        change = (ValueChange){true, true};
    }
    return change;
}

/* A press selects the nearest stop, which can then be dragged between its neighbours. */
static ValueChange move_stops(ColourEditor *editor, PanelLayout *layout, Gradient *gradient)
{
    const Area area = layout_take(layout, roundf(1.5F * layout->row));
    const Area bar = {area.x + layout->gap, area.y, area.width - 2 * layout->gap, layout->row};
    const GuiTouch touch = layout_touch(layout, area, "stops");
    const double position = round(200 * clamp((touch.x - bar.x) / bar.width, 0, 1)) / 200;
    for (int i = 0; touch.began && i < gradient->count; i++)
        if (fabs(gradient->stops[i][0] - position) < fabs(gradient->stops[editor->stop][0] - position))
            editor->stop = i;
    if (touch.began) editor->grabbed_at = position;
    double *stop = gradient->stops[editor->stop];
    const double before = stop[0];
    if (touch.held && position != editor->grabbed_at) {
        editor->grabbed_at = NAN;
        stop[0] = clamp(position, editor->stop > 0 ? gradient->stops[editor->stop - 1][0] : 0,
                        editor->stop + 1 < gradient->count ? gradient->stops[editor->stop + 1][0] : 1);
    }
    gradient_swatch(bar, gradient);
    for (int i = 0; i < gradient->count; i++) {
        const float x = roundf(bar.x + bar.width * (float)gradient->stops[i][0]), half = layout->gap;
        const Area handle = {x - half, bar.y + bar.height - half, 2 * half, area.height - bar.height + half};
        layout_fill(layout, (Area){handle.x - 2, handle.y - 2, handle.width + 4, handle.height + 4},
                    i == editor->stop ? COLOUR_TEXT : COLOUR_HOVER);
        colour_swatch(layout, handle, gradient->stops[i] + 1);
    }
    return (ValueChange){stop[0] != before, touch.ended};
}

static void add_stop(Gradient *gradient, int *chosen)
{
    ASSERT(gradient->count >= 1 && gradient->count < MAX_STOPS);
    const int next = max_int(1, min_int(*chosen + 1, gradient->count - 1));
    const bool is_alone = gradient->count == 1;
    const double position = is_alone ? 1 : (gradient->stops[next - 1][0] + gradient->stops[next][0]) / 2;
    float colour[3];
    gradient_colour(gradient, position, colour);
    memmove(gradient->stops[next + 1], gradient->stops[next], (gradient->count++ - next) * sizeof gradient->stops[0]);
    gradient->stops[next][0] = position;
    for (int i = 0; i < 3; i++) gradient->stops[next][1 + i] = round_to_digits(colour[i], 3);
    *chosen = next;
}

static ValueChange count_stops(ColourEditor *editor, PanelLayout *layout, Gradient *gradient)
{
    const int before = gradient->count;
    if (before < MAX_STOPS && layout_chip(layout, "+ stop", false)) add_stop(gradient, &editor->stop);
    if (layout_chip(layout, "− stop", false) && before > 1) {
        memmove(gradient->stops + editor->stop, gradient->stops + editor->stop + 1,
                (--gradient->count - editor->stop) * sizeof gradient->stops[0]);
        editor->stop = min_int(editor->stop, gradient->count - 1);
    }
    return (ValueChange){gradient->count != before, gradient->count != before};
}

ValueChange gradient_editor(ColourEditor *editor, PanelLayout *layout, Gradient *gradient)
{
    ValueChange change = named_gradients(layout, gradient);
    if (gradient->count == 0) return change;
    editor->stop = min_int(editor->stop, gradient->count - 1);
    ValueChange edit = move_stops(editor, layout, gradient);
    change_add(&edit, colour_editor(editor, layout, gradient->stops[editor->stop] + 1));
    change_add(&edit, count_stops(editor, layout, gradient));
    if (edit.changed) gradient->name[0] = '\0';
    change_add(&change, edit);
    return change;
}

#include "app/panel/knob_controls.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { MOST_MIXED = 5 };

static void queue_target(Panel *panel, const OfferedKnob *knob, int target, const void *value)
{
    char name[ADDRESS_SIZE];
    Text text = {0};
    address_name(panel_scene(panel), knob->targets[target], name);
    text_print(&text, "%s=", name);
    value_print(&text, knob->targets[target].parameter, value);
    panel->commands.failed |= text.failed;
    if (!text.failed) panel_queue(panel, (PanelCommand){PANEL_ASSIGN, .text = text.chars});
    free(text.chars);
}

static void queue_palette(Panel *panel, const OfferedKnob *knob, const Gradient *palette)
{
    for (int target = 0; target < knob->count; target++) {
        ParameterValue value;
        knob_recolour(knob, target, panel_scene(panel), palette, &value);
        queue_target(panel, knob, target, &value);
    }
}

static const char *offered_palette(const OfferedKnob *knob, int index, Gradient *palette)
{
    return (knob_has_one_colour(knob) ? palette_swatch_at : palette_at)(index, palette);
}

const char *knob_palette_name(const Panel *panel, const OfferedKnob *knob)
{
    for (int i = 0; i < PALETTE_COUNT; i++) {
        Gradient palette;
        const char *name = offered_palette(knob, i, &palette);
        if (knob_wears(knob, panel_scene(panel), &palette)) return name;
    }
    return NULL;
}

static bool swatch_button(PanelLayout *layout, Area area, const char *name, const Gradient *palette, bool is_lit)
{
    const GuiTouch touch = layout_touch(layout, area, name);
    const float rounding = 9 * layout->scale, ring = roundf(2 * layout->scale), inset = is_lit ? 2 * ring : 0;
    const Area inside = {area.x + inset, area.y + inset, area.width - 2 * inset, area.height - 2 * inset};
    if (palette->count) {
        palette_swatch(inside, palette, rounding - inset);
    } else {
        gui_fill(inside, COLOUR_CONTROL, rounding - inset);
        layout_label(layout, inside, ALIGN_CENTRE, COLOUR_TEXT, "↺");
    }
    gui_outline(area, is_lit || touch.hovered ? COLOUR_TEXT : COLOUR_CONTROL, rounding, is_lit ? ring : 1);
    return touch.clicked;
}

void knob_colour_choice(Panel *panel, const OfferedKnob *knob, int choice, Area area)
{
    const Scene *scene = panel_scene(panel), *opened = panel->source->opened;
    const bool is_as_opened = knob_is_as_opened(knob, scene, opened);
    Gradient palette;
    if (choice > 0) {
        const char *name = offered_palette(knob, choice - 1, &palette);
        if (swatch_button(&panel->layout, area, name, &palette, !is_as_opened && knob_wears(knob, scene, &palette)))
            queue_palette(panel, knob, &palette);
        return;
    }
    knob_palette(knob, scene, opened, &palette);
    if (!swatch_button(&panel->layout, area, "own", &palette, is_as_opened)) return;
    for (int target = 0; target < knob->count; target++)
        queue_target(panel, knob, target, knob_opened_value(knob, target, scene, opened));
}

static void step_through_choices(Panel *panel, const OfferedKnob *knob, Area area)
{
    static const char *const switch_words[] = {"off", "on", NULL};
    const Parameter *parameter = knob->targets[0].parameter;
    const char *const *words = parameter->type == TYPE_SWITCH ? switch_words : parameter->choices;
    const int chosen = *(const int *)address_value(panel_scene(panel), knob->targets[0]);
    const int next = words[chosen + 1] ? chosen + 1 : 0;
    char label[2 * NAME_SIZE];
    snprintf(label, sizeof label, "%s: %s", knob->label, chosen < 0 ? parameter->fallback : words[chosen]);
    if (!layout_button(&panel->layout, area, label, parameter->type == TYPE_SWITCH && chosen > 0)) return;
    for (int target = 0; target < knob->count; target++) queue_target(panel, knob, target, &next);
}

void knob_control(Panel *panel, const OfferedKnob *knob, Area area)
{
    if (knob->kind == KNOB_CHOICE) {
        step_through_choices(panel, knob, area);
        return;
    }
    const Scene *scene = panel_scene(panel), *opened = panel->source->opened;
    double position = knob_position(knob, scene, opened);
    if (!layout_fader(&panel->layout, area, knob->label, "", &position).changed) return;
    for (int target = 0; target < knob->count; target++) {
        ParameterValue value;
        knob_slide(knob, target, scene, opened, position, &value);
        if (!value_same(knob->targets[target].parameter, &value, address_value(scene, knob->targets[target])))
            queue_target(panel, knob, target, &value);
    }
}

/* A long gradient is mixed from two of its colours, so that each change shows clearly. */
void knob_mixer_begin(Panel *panel, const OfferedKnob *knob)
{
    const Scene *scene = panel_scene(panel);
    Gradient present, *mixed = &panel->front.mixed;
    knob_palette(knob, scene, scene, &present);
    if (!present.count) offered_palette(knob, 0, &present);
    const bool is_long = present.count > MOST_MIXED;
    *mixed = (Gradient){.count = is_long ? 2 : present.count};
    for (int i = 0; i < mixed->count; i++) {
        const double *colour = present.stops[is_long ? (1 + 2 * i) * present.count / 4 : i] + 1;
        const double peak = fmax(fmax(colour[0], colour[1]), fmax(colour[2], 1));
        for (int k = 0; k < 3; k++) mixed->stops[i][1 + k] = colour[k] / peak;
    }
    palette_space_evenly(mixed);
    panel->colours = (ColourEditor){0};
}

/* True if a colour was added or removed. */
static bool choose_mixed_colour(Panel *panel, bool is_single)
{
    PanelLayout *layout = &panel->layout;
    Gradient *mixed = &panel->front.mixed;
    int *chosen = &panel->colours.stop;
    const int before = mixed->count;
    Area row = layout_take(layout, layout->row);
    if (!is_single) {
        const Area plus = layout_cut(layout, &row, -layout->row), minus = layout_cut(layout, &row, -layout->row);
        if (before > 1 && layout_button(layout, minus, "−", false))
            memmove(mixed->stops + *chosen, mixed->stops + *chosen + 1,
                    (--mixed->count - *chosen) * sizeof mixed->stops[0]);
        if (before < MOST_MIXED && layout_button(layout, plus, "+", false)) {
            memcpy(mixed->stops[before], mixed->stops[*chosen], sizeof mixed->stops[0]);
            *chosen = mixed->count++;
        }
        *chosen = min_int(*chosen, mixed->count - 1);
        palette_space_evenly(mixed);
    }
    for (int i = 0; i < mixed->count; i++) {
        Gradient colour = {.count = 1};
        char name[24];
        memcpy(colour.stops[0], mixed->stops[i], sizeof colour.stops[0]);
        snprintf(name, sizeof name, "colour %d", i + 1);
        if (swatch_button(layout, layout_column(layout, row, i, mixed->count), name, &colour, i == *chosen))
            *chosen = i;
    }
    return mixed->count != before;
}

bool knob_mixer(Panel *panel, const OfferedKnob *knob)
{
    PanelLayout *layout = &panel->layout;
    ColourEditor *editor = &panel->colours;
    Gradient *mixed = &panel->front.mixed;
    layout->scope = "mixer";
    ValueChange change = {choose_mixed_colour(panel, knob_has_one_colour(knob)), false};
    double *colour = mixed->stops[editor->stop] + 1;
    editor->is_dragging = layout->held_slider != 0;
    change_add(&change, colour_picker(editor, layout, colour));
    Area row = layout_labelled_row(layout, "code");
    const Area done = layout_cut(layout, &row, -2.2F * layout->row);
    change_add(&change, colour_code_entry(editor, layout, row, colour));
    if (change.changed) queue_palette(panel, knob, mixed);
    return !layout_button(layout, done, "Done", true);
}

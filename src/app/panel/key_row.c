#include "app/panel/key_row.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/keyframes.h"

typedef struct {
    Panel *panel;
    PanelLayout *layout;
    const Scene *scene;
    const Parameter *parameter;
    char name[ADDRESS_SIZE];
    bool is_live, is_open;
    bool is_whole; /* false for keyframes that are too long to be edited in one line */
    const Drive *drive;
    ParameterValue value, opened; /* the value that is shown, and the one that the scene was opened with */
} KeyRow;

static void queue_text(const KeyRow *row, const char *text)
{
    panel_queue(row->panel, (PanelCommand){PANEL_SET, .name = row->name, .text = text});
}

static void print_value(const KeyRow *row, const ParameterValue *value, char printed[VALUE_SIZE])
{
    Text text = {0};
    value_print(&text, row->parameter, value);
    snprintf(printed, VALUE_SIZE, "%s", text.failed || !text.chars ? "" : text.chars);
    free(text.chars);
}

static void queue_value(const KeyRow *row, const ParameterValue *value)
{
    char printed[VALUE_SIZE];
    print_value(row, value, printed);
    queue_text(row, printed);
}

/* A live key is set during the drag. Any other key restarts the scene, so it waits until the control is let go. */
static void commit_change(const KeyRow *row, ValueChange change)
{
    Panel *panel = row->panel;
    if (change.changed) {
        memcpy(panel->held_key, row->name, ADDRESS_SIZE);
        value_copy(row->parameter, &panel->held, &row->value);
    }
    if (strcmp(panel->held_key, row->name) != 0) return;
    if (row->is_live ? change.changed : change.ended) queue_value(row, &row->value);
    if (change.ended) panel->held_key[0] = '\0';
}

static void toggle_drawer(const KeyRow *row)
{
    snprintf(row->panel->open_key, ADDRESS_SIZE, "%s", row->is_open ? "" : row->name);
}

static double as_number(const KeyRow *row, const ParameterValue *value)
{
    return row->parameter->type == TYPE_NUMBER ? value->number : value->whole < 0 ? NAN : (double)value->whole;
}

static ValueChange number_slider(KeyRow *row, Area area)
{
    double number = as_number(row, &row->value);
    const SliderScale scale = slider_scale_for(row->parameter, row->scene, 0, as_number(row, &row->opened), number);
    const ValueChange change =
        layout_slider(row->layout, area, "value", scale, &number, row->parameter->unit, row->parameter->fallback);
    if (change.changed && row->parameter->type == TYPE_NUMBER) row->value.number = number;
    if (change.changed && row->parameter->type == TYPE_INTEGER) row->value.whole = (int)number;
    return change;
}

/* A first value for a key that had none. A shape is put in the middle of the domain. */
static Numbers first_numbers(const KeyRow *row)
{
    const int dimensions = row->scene->dimensions;
    const double *size = row->scene->domain.size.at, radius = round_to_digits(fmin(size[0], size[1]) / 8, 2);
    const ParameterType type = row->parameter->type;
    if (type == TYPE_COLOUR) return (Numbers){3, .at = {1, 1, 1}};
    if (type == TYPE_RANGE) return (Numbers){2, .at = {0, 1}};
    const int sizes = type == TYPE_CYLINDER ? 2 : type == TYPE_SPHERE; /* numbers after a centre */
    Numbers numbers = {.count = type == TYPE_BOX ? 2 * dimensions : dimensions + sizes};
    for (int i = 0; i < numbers.count && type != TYPE_VECTOR; i++) {
        const double share = sizes ? 0.5 : i < dimensions ? 0.3 : 0.7;
        numbers.at[i] = round_to_digits(share * size[i % dimensions], 3);
    }
    for (int i = 0; i < sizes; i++) numbers.at[dimensions + i] = (1 + i) * radius;
    return numbers;
}

static ValueChange number_sliders(KeyRow *row)
{
    static const char *const rectangle_sides[] = {"left", "top", "right", "bottom"};
    const ParameterType type = row->parameter->type;
    const int dimensions = row->scene->dimensions;
    Numbers *numbers = &row->value.numbers;
    const bool is_round = type == TYPE_SPHERE || type == TYPE_CYLINDER;
    ValueChange change = {0};
    for (int i = 0; i < numbers->count; i++) {
        const char *end = type == TYPE_BOX ? i < dimensions ? "low " : "high " : "";
        char label[16];
        snprintf(label, sizeof label, "%s%c", end, "xyz"[i % dimensions]);
        if (type == TYPE_RECTANGLE) snprintf(label, sizeof label, "%s", rectangle_sides[i]);
        if (type == TYPE_RANGE) snprintf(label, sizeof label, i ? "to" : "from");
        if (is_round && i >= dimensions) snprintf(label, sizeof label, i == dimensions ? "radius" : "length");
        const double *opened = row->opened.numbers.at;
        const double usual = is_round ? opened[i] : fmax(fabs(opened[0]), fabs(opened[1]));
        const SliderScale scale = slider_scale_for(row->parameter, row->scene, i, usual, numbers->at[i]);
        change_add(&change, layout_slider(row->layout, layout_labelled_row(row->layout, label), label, scale,
                                          &numbers->at[i], row->parameter->unit, ""));
    }
    return change;
}

/* A button that shows the value and opens the drawer. */
static void summary(const KeyRow *row, Area area)
{
    const ParameterType type = row->parameter->type;
    const bool is_colour = type == TYPE_COLOUR && row->value.numbers.count;
    const bool is_gradient = type == TYPE_GRADIENT && row->value.gradient.count;
    char printed[VALUE_SIZE];
    print_value(row, &row->value, printed);
    if (type > TYPE_SWITCH && type <= TYPE_RANGE && row->value.numbers.count && *row->parameter->unit)
        snprintf(printed + strlen(printed), 16, " %s", row->parameter->unit);
    const GuiTouch touch = layout_touch(row->layout, area, "value");
    layout_fill(row->layout, area, touch.hovered ? COLOUR_HOVER : COLOUR_CONTROL);
    const Area inside = {area.x + row->layout->gap, area.y + row->layout->gap, area.width - 2 * row->layout->gap,
                         area.height - 2 * row->layout->gap};
    if (is_colour) colour_swatch(row->layout, inside, row->value.numbers.at);
    if (is_gradient) gradient_swatch(inside, &row->value.gradient);
    if (!is_colour && !is_gradient) layout_label(row->layout, inside, ALIGN_CENTRE, COLOUR_TEXT, printed);
    if (touch.clicked) toggle_drawer(row);
}

static void main_control(KeyRow *row, Area area)
{
    const ParameterType type = row->parameter->type;
    const int state = row->value.whole;
    if (type <= TYPE_INTEGER) {
        commit_change(row, number_slider(row, area));
    } else if (type == TYPE_SWITCH) {
        if (layout_button(row->layout, area, state < 0 ? row->parameter->fallback : state ? "on" : "off", state > 0))
            queue_text(row, state > 0 ? "off" : "on");
    } else if (type < TYPE_PATH) {
        summary(row, area);
    } else if (!row->is_whole) {
        layout_label(row->layout, area, ALIGN_CENTRE, COLOUR_DIM, "long: edit the file");
    } else if (layout_entry(row->layout, area, "value", row->value.text, row->parameter->fallback, NULL).ended) {
        queue_value(row, &row->value);
    }
}

static void editor(KeyRow *row)
{
    const ParameterType type = row->parameter->type;
    ColourEditor *colours = &row->panel->colours;
    colours->is_dragging = row->panel->held_key[0] != '\0';
    for (int i = 0; type == TYPE_CHOICE && row->parameter->choices[i]; i++)
        if (layout_chip(row->layout, row->parameter->choices[i], i == row->value.whole))
            queue_text(row, row->parameter->choices[i]);
    if (type == TYPE_GRADIENT) commit_change(row, gradient_editor(colours, row->layout, &row->value.gradient));
    if (type < TYPE_SIZE || type > TYPE_RANGE) return;
    if (row->value.numbers.count)
        commit_change(row, type == TYPE_COLOUR ? colour_editor(colours, row->layout, row->value.numbers.at)
                                               : number_sliders(row));
    else if (layout_chip(row->layout, "Give it a value", false))
        queue_value(row, &(ParameterValue){.numbers = first_numbers(row)});
}

static void learn_chip(const KeyRow *row)
{
    Show *show = row->panel->source->show;
    const bool is_learning = strcmp(show->midi_learn_key, row->name) == 0;
    if (show->options->midi &&
        layout_chip(row->layout, is_learning ? "Move a MIDI control…" : "♪ MIDI learn", is_learning))
        snprintf(show->midi_learn_key, sizeof show->midi_learn_key, "%s", is_learning ? "" : row->name);
}

static void drawer(KeyRow *row, bool may_animate)
{
    PanelLayout *layout = row->layout;
    const ParameterType type = row->parameter->type;
    const float indent = 2 * layout->gap, top = layout->y;
    layout->left += indent;
    editor(row);
    char text[VALUE_SIZE];
    print_value(row, &row->value, text);
    if (type != TYPE_CHOICE && type != TYPE_SWITCH && type < TYPE_PATH &&
        layout_entry(layout, layout_labelled_row(layout, "as text"), "text", text, "", NULL).ended)
        queue_text(row, text);
    layout->chip_x = 0;
    snprintf(text, sizeof text, "Default%s%s", *row->parameter->fallback ? ": " : "", row->parameter->fallback);
    if (layout_chip(layout, text, false)) {
        value_default(row->parameter, row->scene->dimensions, &row->value);
        queue_value(row, &row->value);
    }
    if (may_animate && layout_chip(layout, "◆ Animate", false))
        panel_queue(row->panel, (PanelCommand){PANEL_ANIMATE, .name = row->name});
    if (may_animate) learn_chip(row);
    layout->left -= indent;
    layout->chip_x = 0;
    gui_fill((Area){layout->left, top, roundf(layout->gap / 3), layout->y - top - layout->gap}, COLOUR_LIT, 0);
}

static void show_help(const KeyRow *row)
{
    const Parameter *parameter = row->parameter;
    Text limits = {0};
    if (parameter->type <= TYPE_INTEGER) parameter_print_limits(&limits, parameter);
    char *help = row->panel->help;
    snprintf(help, sizeof row->panel->help, "%s%s%s%s%s: %s%s", row->name, limits.chars ? ", " : "",
             limits.chars ? limits.chars : "", limits.chars && *parameter->unit ? " " : "",
             limits.chars ? parameter->unit : "", parameter->help,
             row->is_live ? "" : " A change starts the scene again.");
    free(limits.chars);
}

/* A button that leads to the keyframes or the drive that sets this key. */
static void driver_button(const KeyRow *row, Area area, const char *section, const char *name)
{
    char member[ADDRESS_SIZE], label[NAME_SIZE];
    snprintf(member, sizeof member, "%s%s%s", section, name[0] ? "." : "", name);
    snprintf(label, sizeof label, "◆ %s", section);
    if (layout_button(row->layout, area, label, false)) panel_go_to_member(row->panel, member);
}

static void headline(KeyRow *row, Area area, const Track *track)
{
    PanelLayout *layout = row->layout;
    char label[NAME_SIZE + 8];
    snprintf(label, sizeof label, "%s %s", row->is_open ? "▾" : "▸", row->parameter->name);
    for (char *at = label; (at = strchr(at, '_'));) *at = ' ';
    const Area name = layout_cut(layout, &area, 0.4F * area.width),
               reset = layout_cut(layout, &area, -0.8F * layout->row);
    if (layout_touch(layout, name, "name").clicked) toggle_drawer(row);
    layout_label(layout, name, ALIGN_LEFT, row->is_live ? COLOUR_TEXT : COLOUR_DIM, label);
    const Drive *drive = row->drive;
    if (track || drive) {
        driver_button(row, area, drive ? "drive" : "keyframes", drive ? drive->name : track->name);
        return;
    }
    if (!value_same(row->parameter, &row->value, &row->opened) && layout_button(layout, reset, "↺", false))
        queue_value(row, &row->opened);
    main_control(row, area);
}

void key_row(Panel *panel, Address address)
{
    KeyRow row = {panel, &panel->layout, panel_scene(panel), address.parameter, .is_live = false};
    PanelLayout *layout = row.layout;
    address_name(row.scene, address, row.name);
    row.is_live = address.parameter->live;
    row.is_open = strcmp(panel->open_key, row.name) == 0;
    const bool is_held = strcmp(panel->held_key, row.name) == 0;
    const Area area = layout_take(layout, layout->row);
    if (!row.is_open && !is_held && !gui_is_visible(area)) return;

    Error absent;
    Address opened;
    const void *value = address_value(row.scene, address);
    const bool was_there = scene_find(panel->source->opened, row.name, &opened, &absent);
    row.is_whole = value_copy(row.parameter, &row.value, is_held ? &panel->held : value);
    if (!value_copy(row.parameter, &row.opened, was_there ? address_value(panel->source->opened, opened) : value) ||
        !row.is_whole)
        row.opened = row.value;

    const Track *track = keyframes_driver(row.scene, address_value(row.scene, address));
    row.drive = drives_driver(row.scene, address_value(row.scene, address));
    layout->scope = row.name;
    headline(&row, area, track);
    if (row.is_open && !track) drawer(&row, address_may_blend(address));
    layout->scope = "";
    const float pointer = panel->router.input.pointer[1];
    if (is_held || (!panel->held_key[0] && pointer >= area.y && pointer < layout->y)) show_help(&row);
}

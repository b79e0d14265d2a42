#include "app/runtime/edits.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/edit_follow.h"
#include "app/runtime/slider_scale.h"
#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/scene/screen_shape.h"

enum { MOST_CHANGES = 12 };

/* A draft, and the overrides that are to be made to it. */
typedef struct {
    Scene *draft;
    char member[ADDRESS_SIZE];
    char *texts[MOST_CHANGES];
    int count;
    bool failed;
} Edit;

static bool begin(Edit *edit, const Show *show, Error *error)
{
    *edit = (Edit){.draft = draft_of(world_written_scene(show->world), error)};
    return edit->draft != NULL;
}

static void put(Edit *edit, const char *key, const char *value)
{
    ASSERT(edit->count < MOST_CHANGES);
    char *text;
    edit->failed = edit->failed || asprintf(&text, "%s.%s=%s", edit->member, key, value) < 0;
    if (!edit->failed) edit->texts[edit->count++] = text;
}

static void put_text(Edit *edit, const char *key, Text *value)
{
    edit->failed |= value->failed;
    put(edit, key, value->chars ? value->chars : "");
    free(value->chars);
}

static bool finish(Edit *edit, Show *show, Error *error)
{
    const Overrides changes = {(const char *const *)edit->texts, edit->count};
    Scene *wanted = !edit->failed || OUT_OF_MEMORY(error) ? draft_resolve(edit->draft, changes, error) : NULL;
    const bool good = wanted && edit_follow(show, wanted, world_written_scene(show->world), error);
    for (int i = 0; i < edit->count; i++) free(edit->texts[i]);
    free(edit->draft);
    free(wanted);
    return good;
}

static bool grows_plant(const Parameter *parameter)
{
    return strcmp(parameter->name, "axiom") == 0 || strcmp(parameter->name, "rules") == 0;
}

static bool gives_shape(const Parameter *parameter)
{
    static const char *const keys[] = {"box", "sphere", "cylinder", "image", "text", "mesh", "outline"};
    for (int i = 0; i < COUNT_OF(keys); i++)
        if (strcmp(parameter->name, keys[i]) == 0) return true;
    return grows_plant(parameter);
}

/* Makes the changes that a key needs along with it, since the panel edits one key at a time: a new shape clears the
 * old one, a layer's `show` and `picture` agree, and a periodic wall takes the facing wall with it. */
static void add_dependent_changes(Edit *edit, const Scene *scene, Address address, const char *value)
{
    char *member = (char *)edit->draft + address.member_offset;
    const bool clears = same_word(value, address.parameter->fallback) || strcmp(value, "\"\"") == 0;
    for (const Parameter *other = address.section->parameters; other->name; other++)
        if (gives_shape(address.parameter) && gives_shape(other) && !clears &&
            !(grows_plant(address.parameter) && grows_plant(other)))
            parameter_set_default(other, scene->dimensions, member);
    if (address.section->offset == offsetof(Scene, layers)) {
        Layer *layer = (Layer *)member;
        if (address.parameter->offset == offsetof(Layer, picture)) layer->show = clears ? -1 : SHOW_PICTURE;
        if (address.parameter->offset == offsetof(Layer, show) && !clears && !same_word(value, "picture"))
            layer->picture[0] = '\0';
    }
    if (address.section->offset == offsetof(Scene, walls) && address.parameter->offset == offsetof(Wall, type)) {
        const Wall *facing = &scene->walls[((Wall *)member - edit->draft->walls) ^ 1];
        if (facing->type != WALL_PERIODIC && !same_word(value, "periodic")) return;
        snprintf(edit->member, sizeof edit->member, "wall.%s", facing->name);
        put(edit, "type", value);
    }
}

bool edit_key(Show *show, const char *name, const char *value, Error *error)
{
    const Scene *scene = world_written_scene(show->world);
    Address address;
    Edit edit;
    if (!scene_find(scene, name, &address, error) || !begin(&edit, show, error)) return false;
    address_name(scene, (Address){address.section, NULL, address.member_offset}, edit.member);
    put(&edit, address.parameter->name, value);
    add_dependent_changes(&edit, scene, address, value);
    return finish(&edit, show, error);
}

static void name_member(Edit *edit, const Section *section, const char *stem)
{
    char name[NAME_SIZE];
    draft_fresh_name(edit->draft, section, stem, name);
    snprintf(edit->member, sizeof edit->member, "%s.%s", section->name, name);
}

static void put_numbers(Edit *edit, const char *key, const double *numbers, int count)
{
    Text text = {0};
    for (int i = 0; i < count; i++) text_print(&text, "%.3g ", numbers[i]);
    put_text(edit, key, &text);
}

static void add_part(Edit *edit, const Section *section)
{
    const Scene *scene = edit->draft;
    const double *size = scene->domain.size.at, shortest = fmin(size[0], size[1]);
    const bool is_water = scene_has(scene, FLUID_LIQUID), emits = strcmp(section->name, "emitter") == 0;
    const bool fills = emits || strcmp(section->name, "fill") == 0;
    double sphere[4] = {size[0] / 2, size[1] * (fills && is_water ? 0.75 : 0.3), size[2] / 2};
    const int dimensions = scene->dimensions == 3 ? 3 : 2;
    sphere[dimensions] = shortest * (emits ? 0.05 : 0.12);
    char by_shares[64];
    snprintf(by_shares, sizeof by_shares, "50%% %.0f%% %.3g", 100 * sphere[1] / size[1], sphere[2]);
    if (scene_takes_screen_shape(scene))
        put(edit, "sphere", by_shares);
    else
        put_numbers(edit, "sphere", sphere, dimensions + 1);
    if (fills && !is_water) put(edit, "dye", "1 0.35 0.08");
    if (emits ? !is_water : strcmp(section->name, "pump") == 0)
        put_numbers(edit, "velocity", (double[]){0, 0.4 * shortest, 0}, dimensions);
}

bool edit_add(Show *show, const Section *section, char added[ADDRESS_SIZE], Error *error)
{
    if (section->parameters == track_keys) return edit_animate(show, "view.exposure", added, error);
    Edit edit;
    if (!begin(&edit, show, error)) return false;
    name_member(&edit, section, "new");
    memcpy(added, edit.member, ADDRESS_SIZE);
    if (section->offset == offsetof(Scene, layers)) {
        put(&edit, "show", "vorticity");
    } else if (section->offset == offsetof(Scene, clouds)) {
        put(&edit, "lifetime", "3");
    } else if (section->offset == offsetof(Scene, seas)) {
        put_numbers(&edit, "depth", &(double){edit.draft->domain.size.at[1] / 3}, 1);
    } else if (section->parameters == drive_keys) {
        put(&edit, "parameter", "view.exposure");
        put(&edit, "low", "0.5");
        put(&edit, "high", "2");
    } else if (section->parameters == knob_keys) {
        put(&edit, "parameter", "view.exposure");
    } else {
        add_part(&edit, section);
    }
    return finish(&edit, show, error);
}

/* Writes two keyframes. For a number, the second is a fifth of its slider away. Other types repeat the present
 * value, for the user to edit. */
static void put_keyframes(Edit *edit, const Scene *scene, Address address)
{
    ParameterValue value = {0};
    Text keys = {0};
    memcpy(&value, address_value(scene, address), parameter_size(address.parameter));
    for (int key = 0; key < 2; key++) {
        text_print(&keys, key ? " | 4: " : "0: ");
        if (address.parameter->type >= TYPE_PATH)
            text_print(&keys, "%s", value.text);
        else
            value_print(&keys, address.parameter, &value);
        if (address.parameter->type != TYPE_NUMBER) continue;
        const SliderScale scale = slider_scale_for(address.parameter, scene, 0, value.number, value.number);
        const double share = slider_position(scale, value.number);
        value.number = slider_value(scale, share + (share > 0.7 ? -0.2 : 0.2));
    }
    put_text(edit, "keys", &keys);
}

bool edit_animate(Show *show, const char *name, char added[ADDRESS_SIZE], Error *error)
{
    Address address;
    Edit edit;
    if (!scene_find(world_written_scene(show->world), name, &address, error) || !begin(&edit, show, error))
        return false;
    name_member(&edit, section_named("keyframes"), address.parameter->name);
    memcpy(added, edit.member, ADDRESS_SIZE);
    put(&edit, "parameter", name);
    put(&edit, "loop", "bounce");
    put_keyframes(&edit, world_written_scene(show->world), address);
    return finish(&edit, show, error);
}

/* Writes a new drive's `low` (end 0) or `high` (end 1). A number spans a range that suits its slider, a choice runs
 * from its first word to its last, and a vector or colour from zero to twice its value. Other types keep their
 * value, for the user to edit. */
static void put_drive_end(Edit *edit, const Scene *scene, Address address, int end)
{
    const Parameter *parameter = address.parameter;
    ParameterValue value = {0};
    memcpy(&value, address_value(scene, address), parameter_size(parameter));
    if (parameter->type <= TYPE_INTEGER) {
        const double now = parameter->type == TYPE_NUMBER ? value.number : value.whole;
        const SliderScale scale = slider_scale_for(parameter, scene, 0, now, now);
        const double number =
            scale.knee > 0 ? clamp(end * 3 * (fabs(now) > 0 ? now : scale.high / 16), parameter->low, parameter->high)
                           : slider_value(scale, end);
        if (parameter->type == TYPE_NUMBER) value.number = round_to_digits(number, 6);
        if (parameter->type == TYPE_INTEGER) value.whole = (int)number;
    }
    if (parameter->type == TYPE_CHOICE || parameter->type == TYPE_SWITCH) value.whole = end;
    while (parameter->type == TYPE_CHOICE && end && parameter->choices[value.whole + 1]) value.whole++;
    if ((parameter->type == TYPE_VECTOR || parameter->type == TYPE_COLOUR) && !value.numbers.count)
        value.numbers = (Numbers){parameter->type == TYPE_COLOUR ? 3 : scene->dimensions, .at = {0.5, 0.5, 0.5}};
    for (int i = 0; (parameter->type == TYPE_VECTOR || parameter->type == TYPE_COLOUR) && i < value.numbers.count; i++)
        value.numbers.at[i] = clamp(2 * end * value.numbers.at[i], parameter->low, parameter->high);
    Text text = {0};
    value_print(&text, parameter, &value);
    put_text(edit, end ? "high" : "low", &text);
}

bool edit_drive(Show *show, const char *name, MidiMessage signal, Error *error)
{
    const Scene *scene = world_written_scene(show->world);
    Address address;
    Edit edit;
    if (!scene_find(scene, name, &address, error) || !begin(&edit, show, error)) return false;
    const Drive *drive = drives_driver(scene, address_value(scene, address));
    if (drive) {
        snprintf(edit.member, sizeof edit.member, "drive%s%s", drive->name[0] ? "." : "", drive->name);
    } else {
        name_member(&edit, section_named("drive"), address.parameter->name);
        put(&edit, "parameter", name);
        for (int end = 0; end < 2; end++) put_drive_end(&edit, scene, address, end);
    }
    put(&edit, "from", signal.kind == MIDI_NOTE ? "note" : "control");
    put_numbers(&edit, "number", &(double){signal.number}, 1);
    put_numbers(&edit, "channel", &(double){signal.channel}, 1);
    return finish(&edit, show, error);
}

/* The scene may have been reloaded between a click in the panel and its edit. */
static bool check_member(const Show *show, const Section *section, int index, Error *error)
{
    return (index >= 0 && index < section_count(section, world_written_scene(show->world))) ||
           REFUSE(error, "the scene has changed, and no longer has this [%s]", section->name);
}

bool edit_remove(Show *show, const Section *section, int index, Error *error)
{
    Edit edit;
    if (!check_member(show, section, index, error) || !begin(&edit, show, error)) return false;
    Scene *draft = edit.draft;
    scene_remove_member(draft, section, index);
    const Scene *scene = world_written_scene(show->world);
    for (int i = scene->layer_count - 1; i >= 0 && scene->cloud_count && !draft->cloud_count; i--)
        if (scene->layers[i].show == SHOW_PARTICLES) scene_remove_member(draft, section_named("layer"), i);
    Address address;
    for (int i = draft->track_count - 1; i >= 0; i--)
        if (!scene_find(draft, draft->tracks[i].parameter, &address, error))
            scene_remove_member(draft, section_named("keyframes"), i);
    for (int i = draft->drive_count - 1; i >= 0; i--)
        if (!scene_find(draft, draft->drives[i].parameter, &address, error))
            scene_remove_member(draft, section_named("drive"), i);
    return finish(&edit, show, error);
}

bool edit_raise(Show *show, const Section *section, int index, Error *error)
{
    ASSERT(index > 0);
    Edit edit;
    if (!check_member(show, section, index, error) || !begin(&edit, show, error)) return false;
    char *first = section_member(section, edit.draft, index - 1);
    for (char *at = first; at < first + section->member_size; at++) {
        const char was = *at;
        *at = at[section->member_size];
        at[section->member_size] = was;
    }
    return finish(&edit, show, error);
}

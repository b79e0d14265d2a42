#include "app/runtime/offered_knobs.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "app/runtime/palettes.h"
#include "app/runtime/slider_scale.h"
#include "core/base/numbers.h"
#include "core/scene/capabilities.h"
#include "core/scene/drives.h"
#include "core/scene/keyframes.h"
#include "core/scene/pigment.h"

static const double widest_even_ratio = 6; /* a range whose ends differ by a larger factor is logarithmic */

static int offer(const Scene *scene, const Knob *knob, OfferedKnob *offered)
{
    *offered = (OfferedKnob){.range = knob->range};
    Address targets[MAX_KNOB_TARGETS];
    const int count = knob_targets(scene, knob, targets);
    for (int i = 0; i < count; i++) {
        const void *value = address_value(scene, targets[i]);
        if (!keyframes_driver(scene, value) && !drives_driver(scene, value))
            offered->targets[offered->count++] = targets[i];
    }
    if (offered->count == 0) return 0;
    offered->kind = knob_kind_of(offered->targets[0].parameter->type);
    snprintf(offered->label, sizeof offered->label, "%s", knob->name[0] ? knob->name : targets[0].parameter->name);
    offered->label[0] = (char)toupper((unsigned char)offered->label[0]);
    return 1;
}

static void add_name(Knob *knob, const char *section, const char *member, const char *key)
{
    const size_t length = strlen(knob->parameter);
    if (length + ADDRESS_SIZE >= sizeof knob->parameter) return;
    snprintf(knob->parameter + length, ADDRESS_SIZE, "%s%s.%s%s%s", length ? "|" : "", section, member,
             *member ? "." : "", key);
}

/* All that gives a gas its colours. */
static Knob colours_of_gas(const Scene *scene)
{
    Knob knob = {.name = "colours"};
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++)
        if (layer->gradient.count) add_name(&knob, "layer", layer->name, "gradient");
    for (const CloudSettings *cloud = scene->clouds; cloud < scene->clouds + scene->cloud_count; cloud++)
        add_name(&knob, "particles", cloud->home.name, "gradient");
    if (scene->stir.dye > 0) add_name(&knob, "stir", "", "palette");
    for (int i = 0; i < scene->emitters.count; i++)
        if (scene->emitters.at[i].dye.count) add_name(&knob, "emitter", scene->emitters.at[i].name, "dye");
    return knob;
}

static int offer_defaults(const Scene *scene, OfferedKnob *knobs)
{
    static const Knob swirl = {"swirl", {2, .at = {0, 10}}, "smoke.vorticity"},
                      glow = {"glow", {2, .at = {0, 1.5}}, "view.bloom"},
                      brush = {"brush", {2, .at = {0.02, 0.25}}, "stir.radius"},
                      trails = {"trails", {2, .at = {2, 0}}, "smoke.fade"},
                      foam = {"foam", {2, .at = {0, 30}}, "spray.foam"},
                      speed = {.name = "speed", .parameter = "domain.time_scale"},
                      water = {.name = "water", .parameter = "look.water"},
                      opaque = {.name = "colour", .parameter = "look.colour"},
                      light = {"light", {2, .at = {0.3, 3}}, "view.exposure"};
    const Knob colours = colours_of_gas(scene);
    const Knob *const for_gas[] = {&colours, &swirl, &glow, &brush, &trails};
    const Knob *const for_liquid[] = {scene->look.material == MATERIAL_WATER ? &water : &opaque, &speed, &foam, &brush,
                                      &light};
    int count = 0;
    for (int i = 0; i < COUNT_OF(for_gas); i++)
        count += offer(scene, (scene_has(scene, FLUID_LIQUID) ? for_liquid : for_gas)[i], knobs + count);
    return count;
}

int knobs_offered(const Scene *scene, OfferedKnob knobs[MAX_KNOBS])
{
    int count = 0;
    for (int i = 0; i < scene->knob_count; i++) count += offer(scene, &scene->knobs[i], knobs + count);
    return count ? count : offer_defaults(scene, knobs);
}

const void *knob_opened_value(const OfferedKnob *knob, int target, const Scene *scene, const Scene *opened)
{
    Error absent;
    Address address;
    char name[ADDRESS_SIZE];
    address_name(scene, knob->targets[target], name);
    return scene_find(opened, name, &address, &absent) ? address_value(opened, address)
                                                       : address_value(scene, knob->targets[target]);
}

bool knob_is_as_opened(const OfferedKnob *knob, const Scene *scene, const Scene *opened)
{
    for (int i = 0; i < knob->count; i++)
        if (!value_same(knob->targets[i].parameter, address_value(scene, knob->targets[i]),
                        knob_opened_value(knob, i, scene, opened)))
            return false;
    return true;
}

static double number_in(const Parameter *parameter, const void *value)
{
    return parameter->type == TYPE_NUMBER ? *(const double *)value : *(const int *)value;
}

/* A scale always rises, so a range that falls is marked as reversed. */
static SliderScale scale_of(const OfferedKnob *knob, const Scene *scene, const Scene *opened, bool *is_reversed)
{
    const Parameter *parameter = knob->targets[0].parameter;
    const double *ends = knob->range.at, usual = number_in(parameter, knob_opened_value(knob, 0, scene, opened));
    *is_reversed = knob->range.count && ends[0] > ends[1];
    if (!knob->range.count) return slider_scale_for(parameter, scene, 0, usual, isnan(usual) ? 0 : usual);
    const double low = fmin(ends[0], ends[1]), high = fmax(ends[0], ends[1]);
    return (SliderScale){low, high, low > 0 && high > widest_even_ratio * low ? low : 0,
                         parameter->type == TYPE_INTEGER};
}

double knob_position(const OfferedKnob *knob, const Scene *scene, const Scene *opened)
{
    bool is_reversed;
    const SliderScale scale = scale_of(knob, scene, opened, &is_reversed);
    const double position =
        slider_position(scale, number_in(knob->targets[0].parameter, address_value(scene, knob->targets[0])));
    return is_reversed ? 1 - position : position;
}

void knob_slide(const OfferedKnob *knob, int target, const Scene *scene, const Scene *opened, double position,
                ParameterValue *value)
{
    bool is_reversed;
    const Parameter *parameter = knob->targets[target].parameter;
    const SliderScale scale = scale_of(knob, scene, opened, &is_reversed);
    const double number =
        clamp(slider_value(scale, is_reversed ? 1 - position : position), parameter->low, parameter->high);
    if (parameter->type == TYPE_NUMBER)
        value->number = number;
    else
        value->whole = (int)lround(number);
}

static bool is_single_colour(const OfferedKnob *knob, int target)
{
    return knob->targets[target].parameter->type == TYPE_COLOUR;
}

bool knob_has_one_colour(const OfferedKnob *knob)
{
    return knob->count == 1 && is_single_colour(knob, 0);
}

static double peak_of(const double colour[3])
{
    return fmax(fmax(colour[0], colour[1]), colour[2]);
}

static void take_colour(const Gradient *palette, double position, bool keeps_brightness, double colour[3])
{
    float sample[3];
    gradient_colour(palette, position, sample);
    const double wanted[3] = {sample[0], sample[1], sample[2]}, peak = peak_of(wanted), brightness = peak_of(colour);
    /* Black has no hue, so it gives grey. */
    for (int k = 0; k < 3; k++)
        colour[k] = round_to_digits(!keeps_brightness ? wanted[k] : brightness * (peak > 0 ? wanted[k] / peak : 1), 4);
}

/* Where on the palette a single colour lies: the knob's single colours are spread over it in their order. */
static double share_of_palette(const OfferedKnob *knob, int target)
{
    int before = 0, count = 0;
    for (int i = 0; i < knob->count; i++) {
        before += i < target && is_single_colour(knob, i);
        count += is_single_colour(knob, i);
    }
    return count > 1 ? (double)before / (count - 1) : 0.5;
}

void knob_recolour(const OfferedKnob *knob, int target, const Scene *scene, const Gradient *palette,
                   ParameterValue *value)
{
    const Parameter *parameter = knob->targets[target].parameter;
    const void *present = address_value(scene, knob->targets[target]);
    value_copy(parameter, value, present);
    if (is_single_colour(knob, target)) {
        double *colour = value->numbers.at;
        const bool keeps_brightness =
            value->numbers.count && !scene_has_pigment(scene) && (knob->count > 1 || peak_of(colour) > 1);
        take_colour(palette, share_of_palette(knob, target), keeps_brightness, colour);
        for (int k = 0; k < 3; k++) colour[k] = clamp(colour[k], parameter->low, parameter->high);
        value->numbers.count = 3;
        return;
    }
    /* The brightness of strokes is `stir.dye`, so their palette is no ramp. */
    Gradient *gradient = &value->gradient;
    const bool is_ramp = gradient->count && !scene_has_pigment(scene) && present != &scene->stir.palette;
    if (!is_ramp) *gradient = *palette;
    gradient->name[0] = '\0';
    for (int i = 0; i < gradient->count; i++)
        take_colour(palette, gradient->stops[i][0], is_ramp, gradient->stops[i] + 1);
}

static bool is_near(const double a[3], const double b[3])
{
    const double tolerance = 2e-3 * fmax(peak_of(a), peak_of(b)); /* values are rounded to four digits */
    return fabs(a[0] - b[0]) <= tolerance && fabs(a[1] - b[1]) <= tolerance && fabs(a[2] - b[2]) <= tolerance;
}

bool knob_wears(const OfferedKnob *knob, const Scene *scene, const Gradient *palette)
{
    bool is_same = true;
    for (int target = 0; target < knob->count && is_same; target++) {
        ParameterValue wanted;
        knob_recolour(knob, target, scene, palette, &wanted);
        const void *present = address_value(scene, knob->targets[target]);
        if (is_single_colour(knob, target)) {
            const Numbers *colour = present;
            is_same = colour->count && is_near(colour->at, wanted.numbers.at);
            continue;
        }
        const Gradient *gradient = present;
        is_same = gradient->count == wanted.gradient.count;
        for (int i = 0; i < gradient->count && is_same; i++)
            is_same = is_near(gradient->stops[i] + 1, wanted.gradient.stops[i] + 1);
    }
    return is_same;
}

void knob_palette(const OfferedKnob *knob, const Scene *scene, const Scene *opened, Gradient *palette)
{
    *palette = (Gradient){0};
    if (!is_single_colour(knob, 0)) {
        *palette = *(const Gradient *)knob_opened_value(knob, 0, scene, opened);
        return;
    }
    for (int i = 0; i < knob->count && palette->count < MAX_STOPS; i++) {
        if (!is_single_colour(knob, i)) continue;
        const Numbers *colour = knob_opened_value(knob, i, scene, opened);
        if (colour->count) memcpy(palette->stops[palette->count++] + 1, colour->at, 3 * sizeof(double));
    }
    palette_space_evenly(palette);
}

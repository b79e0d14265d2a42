/* Units after numbers, in every key that has one, in keyframes and in flags. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/runtime/options.h"
#include "core/base/numbers.h"
#include "core/scene/control_keys.h"
#include "core/scene/keyframes.h"
#include "core/scene/sections.h"
#include "support/fluid.h"

/* value in the key's unit = scale × value in the other + offset, from the units' definitions */
static const struct {
    const char *own, *other;
    double scale, offset;
} equals[] = {{"m", "cm", 0.01, 0},
              {"m", "MM", 0.001, 0},
              {"m", "ft", 0.3048, 0},
              {"m", "inches", 0.0254, 0},
              {"s", "ms", 0.001, 0},
              {"s", "min", 60, 0},
              {"s", "h", 3600, 0},
              {"m/s", "km/h", 1000.0 / 3600, 0},
              {"m/s", "mph", 1609.344 / 3600, 0},
              {"m/s²", "cm/s^2", 0.01, 0},
              {"m/s²", "m/s2", 1, 0},
              {"m/s²", "g", 9.80665, 0},
              {"m²/s", "cSt", 1e-6, 0},
              {"m²/s", "cm2/s", 1e-4, 0},
              {"kg/m³", "g/cm³", 1000, 0},
              {"kg/m³", "kg/L", 1000, 0},
              {"kg", "g", 0.001, 0},
              {"kg/s", "g/min", 0.001 / 60, 0},
              {"N/m", "mN/m", 0.001, 0},
              {"1/s", "Hz", 1, 0},
              {"1/s", "/min", 1.0 / 60, 0},
              {"1/s", "s⁻¹", 1, 0},
              {"1/K", "/°F", 1.8, 0},
              {"K", "°C", 1, 273.15},
              {"K", "°F", 1 / 1.8, 273.15 - 32 / 1.8},
              {"°", "deg", 1, 0},
              {"°", "rad", 180 / M_PI, 0},
              {"°/s", "rpm", 6, 0},
              {"°/s", "rad/s", 180 / M_PI, 0},
              {"MB", "GB", 1000, 0}};

static Numbers read_as(const Parameter *parameter, const char *text)
{
    Numbers numbers;
    Error error;
    assert_ok(numbers_read(text, parameter_number_format(parameter, 3), &numbers, &error), error);
    return numbers;
}

static void assert_converts(const Parameter *parameter, const char *unit, double scale, double offset, uint32_t *seed)
{
    const int count = parameter_number_format(parameter, 3).fewest;
    const bool on_each = random_between(seed, 0, 1) < 0.5F,
               is_spaced = *unit == '1' || random_between(seed, 0, 1) < 0.5F;
    double given[MAX_NUMBERS];
    Text text = {0};
    for (int i = 0; i < count; i++) {
        given[i] = roundf(random_between(seed, 50, 9000)) / 10.0;
        text_print(&text, "%g%s%s ", given[i], is_spaced ? " " : "", on_each || i == count - 1 ? unit : "");
    }
    const Numbers read = read_as(parameter, text.chars);
    assert_int_equal(read.count, count);
    for (int i = 0; i < count; i++) assert_near(read.at[i] / (scale * given[i] + offset), 1, 1e-13);
    free(text.chars);
}

static void every_key_takes_units_of_its_kind_and_no_others(void **state)
{
    uint32_t seed = 13;
    for (const Section *section = sections; section->name; section++)
        for (const Parameter *key = section->parameters; key->name; key++) {
            if (!*key->unit) continue;
            assert_converts(key, key->unit, 1, 0, &seed);
            for (int i = 0; i < COUNT_OF(equals); i++) {
                if (strcmp(equals[i].own, key->unit) == 0) {
                    const double offset = strcmp(key->name, "heat") == 0 ? 0 : equals[i].offset; /* a rise has none */
                    assert_converts(key, equals[i].other, equals[i].scale, offset, &seed);
                    continue;
                }
                char text[32];
                Numbers numbers;
                Error error;
                snprintf(text, sizeof text, "7 %s", equals[i].own);
                assert_false(numbers_read(text, parameter_number_format(key, 3), &numbers, &error));
                assert_contains(error.message, "but this ");
            }
        }
}

static void a_scene_with_units_has_the_bits_of_one_without(void **state)
{
    Scene *scenes[] = {
        load_scene(
            "[domain]\nsize = 160 90 cm\nslip = 35%\n[smoke]\nambient = 20 °C\nfade = 2 1/s\ntime_step = 1/60 s\n"
            "[emitter]\nsphere = 0.5 m 1,1cm 10 mm\nvelocity = 0, 36 km/h\nstart = 1:30\nstop = 1 h 2min 3s\n"
            "[obstacle]\nbox = 10 20 cm 1 0.5\nangle = 90°\n[idle]\ndelay = 1:00:00.5\nperiod = 1,5 min\n",
            NULL),
        load_scene("[domain]\nsize = 1.6 0.9\nslip = 0.35\n[smoke]\nambient = 293.15\nfade = 2\ntime_step = 1/60\n"
                   "[emitter]\nsphere = 0.5 0.011 0.01\nvelocity = 0 10\nstart = 90\nstop = 3723\n"
                   "[obstacle]\nbox = 0.1 0.2 1 0.5\nangle = 90\n[idle]\ndelay = 3600.5\nperiod = 90\n",
                   NULL)};
    Text printed[2] = {{0}};
    for (int i = 0; i < 2; i++) scene_print(&printed[i], scenes[i]);
    assert_string_equal(printed[0].chars, printed[1].chars);
    for (int i = 0; i < 2; i++) {
        free(printed[i].chars);
        free(scenes[i]);
    }
    Path path;
    Error error;
    assert_ok(path_parse("0 0 | 50 25 cm", 2, &path, &error), error);
    assert_true(path.at[1][0] == 0.5F && path.at[1][1] == 0.25F);
}

static void wrong_units_are_refused_by_name(void **state)
{
    static const char *const cases[][2] = {
        {"[domain]\nsize = 2 1 s", "a.ini:2: domain.size: in \"2 1 s\", \"s\" is a time, but this takes a length"},
        {"[idle]\ndelay = 5m", "\"m\" is a length, but this takes a time: s, ms, min"},
        {"[water]\nviscosity = 1 mPa·s", "is a dynamic viscosity (divide it by the density)"},
        {"[domain]\ncells = 10 cm", "\"cm\" is a length, but this takes a number with no unit"},
        {"[domain]\ncells = 50%", "no unit"},
        {"[domain]\nsize = 2 1 ells", "\"ells\" is not a unit that is known"},
        {"[domain]\nsize = 0x2 1", "expected 2 or 3 numbers"},
        {"[orbit]\npitch = 2 rad\n[water]", "it must be from -89 to 89 °"},
        {"[fill]\nsphere = 0.5 0.5 10 cm", "give each its unit"},
        {"[domain]\nsize = 1.6 90cm", "give each its unit"},
        {"[idle]\ndelay = 1:75", "expected one time"},
        {"[idle]\ndelay = 1:5", "expected one time"},
        {"[idle]\ndelay = 1 min 30", "expected one time"},
        {"[view]\nbloom = 1:30", "expected one finite number"},
        {"[keyframes view.bloom]\nkeys = 0: 1 | 4 cm: 2", "\"cm\" is a length, but this takes a time"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(scene_parse(cases[i][0], "a.ini", (Overrides){0}, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

static void keyframes_take_units_in_times_and_values(void **state)
{
    Scene *scene = load_scene("[emitter e]\ntext = x\n[keyframes emitter.e.velocity]\neasing = linear\n"
                              "keys = 0:0 0 | 500ms: 50 0 cm/s | 1:30: 2 0 | 2 min : 0 36 km/h\n"
                              "[keyframes emitter.e.text]\nkeys = 0s: a | 3 cheers: b | 1:30: 12:30\n",
                              NULL);
    const Part *emitter = scene->emitters.at;
    static const double wanted[][3] = {{0.25, 0.25, 0}, {0.5, 0.5, 0}, {90, 2, 0}, {105, 1, 5}};
    for (int i = 0; i < COUNT_OF(wanted); i++) {
        keyframes_apply(scene, wanted[i][0]);
        for (int axis = 0; axis < 2; axis++) assert_near(emitter->velocity.at[axis], wanted[i][1 + axis], 1e-12);
        assert_string_equal(emitter->text, wanted[i][0] < 90 ? "a | 3 cheers: b" : "12:30");
    }
    free(scene);
}

static void flags_take_units(void **state)
{
    char *words[] = {"undine",    "--seconds", "1:30",   "--fps", "25fps",          "--record", "a.mp4",
                     "--segment", "10min",     "--keep", "50 GB", "--jitter-color", "9000"};
    Options options;
    Error error;
    assert_ok(options_parse(COUNT_OF(words), words, &options, &error), error);
    assert_true(options.seconds == 90 && options.fps == 25 && options.segment == 600 && options.keep == 50000);
    assert_string_equal(options.jitter_out[MATRIX_COLOUR], "9000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_takes_units_of_its_kind_and_no_others),
        cmocka_unit_test(a_scene_with_units_has_the_bits_of_one_without),
        cmocka_unit_test(wrong_units_are_refused_by_name),
        cmocka_unit_test(keyframes_take_units_in_times_and_values),
        cmocka_unit_test(flags_take_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

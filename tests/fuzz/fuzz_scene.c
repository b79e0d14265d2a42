/* A scene is refused, or prints as one that reads back the same. Looking for warnings is safe on any. */
#include "core/base/encoding.h"
#include "core/base/numbers.h"
#include "core/scene/keyframes.h"
#include "core/scene/presets.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerInitialize(int *count, char ***words)
{
    Preset preset;
    for (int i = 0; preset_at(i, &preset); i++) {
        Text text = {0};
        text_print(&text, "%s", preset.text);
        add_seed(*words, preset.name, text);
    }
    static const char *const typed[][2] = {
        {"units", "[domain]\nsize = 160 90 cm\ngravity = 0 -1 g\n[smoke]\nambient = 20 °C\nviscosity = 1 mm²/s\n"
                  "[emitter]\nsphere = 1 m 1,5cm 10 mm\nvelocity = 0, 36 km/h\nstart = 1:30\nstop = 1 h 2min\n"},
        {"commas", "[domain]\nsize = 1,6; 0,9\ngravity = -9,81\n[particles]\ncount = 100.000\n[layer speed]\n"
                   "tint = 255 128 0\ngradient = 1 0 0; 0 0 1\n[control]\npath = 0 0 | 1,05; 1 1\n"},
        {"comments",
         "[emitter e]\ntext = We are #1 ; title\nfont = A #2\n[particles]\naxiom = F\nrules = F = FB; B = F\n"},
        {"keys", "[keyframes view.bloom]\nkeys = 0s: 0,2; 1:30: 50% ; glow\n[emitter e]\ntext = x\n"
                 "[keyframes emitter.e.text]\nkeys = 0: \"a\" | 4s: b, 5: c | 6:30: d #1\n"},
        {"hints", "[water]\ncolor = on\n[obstacle 'a b']\nshape = circle\n"}};
    for (int i = 0; i < COUNT_OF(typed); i++) {
        Text text = {0};
        text_print(&text, "%s", typed[i][1]);
        add_seed(*words, typed[i][0], text);
    }
    return 0;
}

static char *printed(Scene *scene)
{
    Text text = {0};
    scene_print(&text, scene);
    return text.chars;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Error error;
    char *copy = memcpy(calloc(size + 1, 1), bytes, size), *text = encoding_normalise(copy, size, &error);
    Text warnings = {0};
    Scene *scene = text ? scene_parse_and_warn(text, "fuzz.ini", (Overrides){0}, &warnings, &error) : NULL;
    free(warnings.chars);
    REQUIRE(scene || error.message[0]);
    if (scene) {
        char *first = printed(scene);
        Scene *again = scene_parse(first, "fuzz.ini", (Overrides){0}, &error);
        if (!again) fprintf(stderr, "%s\n", error.message);
        REQUIRE(again);
        char *second = printed(again);
        REQUIRE(strcmp(first, second) == 0);
        keyframes_apply(scene, 1.7);
        free(first), free(second), free(again);
    }
    free(scene), free(text), free(copy);
    return 0;
}

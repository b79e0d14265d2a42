/* A scene is refused, or prints as one that reads back the same. */
#include "core/base/encoding.h"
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
    Scene *scene = text ? scene_parse(text, "fuzz.ini", (Overrides){0}, &error) : NULL;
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

/* A scene's size follows its content, copies are independent, and every list refuses one member too many. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/scene/presets.h"
#include "core/scene/sections.h"
#include "support/fluid.h"

static char *printed(const Scene *scene)
{
    Text text = {0};
    Error error;
    scene_print(&text, scene);
    return text_finish(&text, &error);
}

static void assert_same(const Scene *scene, const char *wanted)
{
    char *found = printed(scene);
    assert_string_equal(found, wanted);
    free(found);
}

static void a_scene_holds_little_more_than_its_members(void **state)
{
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++) {
        Scene *scene = load_scene(preset.name, NULL);
        size_t used = sizeof *scene;
        for (const Section *list = sections; list->name; list++)
            if (list->is_in_tail) used += (size_t)section_count(list, scene) * list->member_size;
        assert_in_range(scene->bytes, used, used + sizeof(Layer) + 256);
        free(scene);
    }
    /* The one path outside the lists is that of look.environment. */
    assert_in_range(sizeof(Scene) - PATH_SIZE, 1, 8192);
}

static void copies_share_nothing_with_their_source(void **state)
{
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++) {
        Error error;
        Scene *scene = load_scene(preset.name, NULL), *clone = scene_clone(scene, &error);
        Scene *copy = scene_clone(scene, &error);
        char *wanted = printed(scene);
        const Layer *first_layer = copy->layers;
        copy->layers[0].strength = 77;
        scene_copy(copy, scene);
        assert_ptr_equal(copy->layers, first_layer);
        memset(scene, 0xff, scene->bytes);
        assert_same(clone, wanted);
        assert_same(copy, wanted);
        free(wanted);
        free(scene);
        free(clone);
        free(copy);
    }
}

/* Headings that come back, and overrides, make the loader reserve more room than the scene needs. */
static void the_layout_does_not_depend_on_the_order_of_the_file(void **state)
{
    Scene *plain = load_scene("[fill a]\nsphere = 0 0 1\n[fill b]\nsphere = 1 1 1\n[sink]\nsphere = 1 0 1\n", NULL);
    Scene *mixed = load_scene("[sink]\n[fill a]\n[fill b]\n[fill a]\nsphere = 0 0 1\n[fill b]\nsphere = 1 1 1\n"
                              "[sink]\nsphere = 1 0 1\n",
                              NULL);
    assert_int_equal(plain->bytes, mixed->bytes);
    for (const Section *section = sections; section->name; section++)
        assert_int_equal(section_member_offset(section, plain, 0), section_member_offset(section, mixed, 0));
    free(plain);
    free(mixed);
}

static void particles_get_a_layer_without_harm_to_the_next_list(void **state)
{
    Scene *scene = load_scene("[particles]\n[layer dye]\n[keyframes view.bloom]\nkeys = 0: 1 | 1: 2\n", NULL);
    assert_true(scene->layer_count == 2 && scene->layers[1].show == SHOW_PARTICLES);
    assert_string_equal(scene->tracks[0].keys, "0: 1 | 1: 2");
    free(scene);
}

static void every_list_takes_its_limit_and_refuses_more(void **state)
{
    static const struct {
        const char *section, *keys;
        int limit;
    } lists[] = {{"fill", "sphere = 0 0 1", 256},
                 {"emitter", "sphere = 0 0 1", 256},
                 {"sink", "sphere = 0 0 1", 256},
                 {"pump", "sphere = 0 0 1\n[water]", 256},
                 {"obstacle", "sphere = 0 0 1", 256},
                 {"control", "sphere = 0 0 1", 8},
                 {"particles", "count = 10", 4},
                 {"layer", "show = dye", 8},
                 {"keyframes", "parameter = view.bloom\nkeys = 0: 1", 64},
                 {"drive", "parameter = view.bloom\nlow = 0\nhigh = 1", 64}};
    for (size_t list = 0; list < sizeof lists / sizeof *lists; list++) {
        Text text = {0};
        Error error;
        for (int i = 0; i < lists[list].limit; i++)
            text_print(&text, "[%s n%d]\n%s\n", lists[list].section, i, lists[list].keys);
        Scene *full = scene_parse(text.chars, "a.ini", (Overrides){0}, &error);
        assert_ok(full, error);
        const Section *section = sections;
        while (strcmp(section->name, lists[list].section) != 0) section++;
        assert_int_equal(section_count(section, full), lists[list].limit);
        free(full);

        char message[64];
        snprintf(message, sizeof message, "at most %d [%s]", lists[list].limit, lists[list].section);
        text_print(&text, "[%s extra]\n%s\n", lists[list].section, lists[list].keys);
        assert_null(scene_parse(text.chars, "a.ini", (Overrides){0}, &error));
        assert_contains(error.message, message);
        free(text.chars);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scene_holds_little_more_than_its_members),
        cmocka_unit_test(copies_share_nothing_with_their_source),
        cmocka_unit_test(the_layout_does_not_depend_on_the_order_of_the_file),
        cmocka_unit_test(particles_get_a_layer_without_harm_to_the_next_list),
        cmocka_unit_test(every_list_takes_its_limit_and_refuses_more),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

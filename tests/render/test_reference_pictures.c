/* Compares a first frame of each scene pass with a stored picture in tests/render/references.
 *
 * After a change that is meant to alter the look, store the pictures anew, and look at each before you commit it:
 *
 *     UNDINE_WRITE_REFERENCES=1 build/tests/test_reference_pictures
 *
 * No solver takes a step, so the pictures hardly depend on the processor. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/image.h"
#include "support/stage.h"

enum { WIDTH = 160, HEIGHT = 90, BLOCK = 10 };

#define FLAT "[domain]\nsize = 1.6 0.9\ncells = 32\n[obstacle]\nsphere = 1.2 0.3 0.15\n"
#define CUBE                                                                                                           \
    "[domain]\nsize = 1 1 1\ncells = 16\n[obstacle]\nsphere = 0.7 0.7 0.5 0.15\ncolour = 0.8 0.3 0.1\n[orbit]\nzoom "  \
    "= 1.2\n"
#define TANK                                                                                                           \
    CUBE "[water]\ncolour = on\n[fill pool]\nbox = 0 0 0 1 0.3 1\n[fill drop]\nsphere = 0.3 0.6 0.5 0.17\ndye = 1 "    \
         "0.1 0.3\nvelocity = 0 -1 0\n"
#define SMOKE "[fill]\nsphere = 0.5 0.6 0.25\nfeather = 0.1\ndye = 1.5 0.4 0.1\ntemperature = 400\n"

static const struct {
    const char *name, *scene, *settings;
} cases[] = {
    {"flat_dye", FLAT SMOKE,
     "view.bloom=0.5;view.shading=0.7;view.background=0 0.01 "
     "0.05;particles.count=200;particles.size=0.03;particles.box=0.9 0.6 1.5 0.8"},
    {"flat_field", FLAT SMOKE, "layer.temperature.gradient=viridis;layer.temperature.contours=4"},
    {"flat_liquid",
     FLAT "[water]\ncolour = on\n[fill pool]\nbox = 0 0 1.6 0.35\n[fill drop]\nsphere = 0.4 0.65 0.15\ndye = 1 0.5 0\n",
     "view.background=0.01 0.02 0.04"},
    {"volume",
     CUBE "[fill smoke]\nsphere = 0.3 0.65 0.5 0.2\ndye = 0.5 0.5 0.6\n[fill fire]\nsphere = 0.6 0.2 0.6 0.15\nfeather "
          "= 0.1\ntemperature = 1800\n[layer dye]\n[layer temperature]\nrange = 600 2150\n",
     "look.path=fast;view.bloom=0.2"},
    {"surface_fast", TANK, "look.path=fast"},
    {"surface_fine", TANK, "look.path=fine"},
    {"surface_slice", TANK, "look.path=fast;layer.velocity.range=0 1"},
    {"surface_composited", TANK,
     "look.path=fast;view.bloom=0.5;view.background=0.1 0.02 "
     "0.15;particles.count=100;particles.size=0.03;particles.box=0.1 0.05 0.1 0.9 0.25 0.9"},
    {"height_map", CUBE "[sea]\ndepth = 0.3\nsize = 4 4\nedges = reflect\n", "look.path=fast;orbit.pitch=15"},
};

/* Another processor or Mesa may round otherwise, and tip a few pixels at an edge. A real fault moves a whole patch or
 * many pixels. So the mean of each block must agree closely, and so must the pixels on average. In levels of 255. */
static const double most_block_difference = 3, most_mean_difference = 0.75;

typedef struct {
    double worst_block, mean;
} Difference;

static Difference difference_of(const Picture *a, const Picture *b)
{
    double blocks[HEIGHT / BLOCK][WIDTH / BLOCK][3] = {0};
    Difference difference = {0};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            for (int channel = 0; channel < 3; channel++) {
                const int at = 4 * (y * WIDTH + x) + channel, step = a->rgba[at] - b->rgba[at];
                blocks[y / BLOCK][x / BLOCK][channel] += (double)step / (BLOCK * BLOCK);
                difference.mean += abs(step) / (3.0 * WIDTH * HEIGHT);
            }
    for (int y = 0; y < HEIGHT / BLOCK; y++)
        for (int x = 0; x < WIDTH / BLOCK; x++)
            for (int channel = 0; channel < 3; channel++)
                difference.worst_block = fmax(difference.worst_block, fabs(blocks[y][x][channel]));
    return difference;
}

static bool are_alike(const Picture *a, const Picture *b)
{
    const Difference difference = difference_of(a, b);
    return difference.worst_block <= most_block_difference && difference.mean <= most_mean_difference;
}

static const char *reference_path(int index)
{
    static char path[sizeof SOURCE_DIR + 80];
    snprintf(path, sizeof path, SOURCE_DIR "/tests/render/references/%s.png", cases[index].name);
    return path;
}

static Picture read_reference(int index)
{
    Error error;
    Picture picture;
    assert_ok(image_read(reference_path(index), &picture, &error), error);
    assert_true(picture.width == WIDTH && picture.height == HEIGHT);
    return picture;
}

static void each_scene_pass_draws_its_reference(void **state)
{
    int failures = 0;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char settings[512];
        snprintf(settings, sizeof settings, "view.dither=off;view.tone_map=on;%s", cases[i].settings);
        World *world = open_world(cases[i].scene, settings, 0);
        const Picture drawn = draw_world(world, WIDTH, HEIGHT, false);
        world_destroy(world);
        Error error;
        if (getenv("UNDINE_WRITE_REFERENCES"))
            assert_ok(image_write_png(reference_path(i), &drawn, false, &error), error);
        const Picture reference = read_reference(i);
        const Difference difference = difference_of(&drawn, &reference);
        print_message("%s: worst block %.2f, mean %.3f\n", cases[i].name, difference.worst_block, difference.mean);
        failures += !are_alike(&drawn, &reference);
        free(drawn.rgba);
        free(reference.rgba);
    }
    assert_int_equal(failures, 0);
}

typedef enum { FAULT_FLIPPED, FAULT_MIRRORED, FAULT_GAMMA, FAULT_SHADOW, FAULTS } Fault;

static int faulty_value(const Picture *picture, Fault fault, int x, int y, int channel)
{
    const int column = fault == FAULT_MIRRORED ? WIDTH - 1 - x : x, row = fault == FAULT_FLIPPED ? HEIGHT - 1 - y : y;
    const int value = picture->rgba[4 * (row * WIDTH + column) + channel];
    if (fault == FAULT_GAMMA) return (int)lround(255 * pow(value / 255.0, 2.2 / 2.4));
    /* A shadow of 8 by 8 pixels that has gone missing, where it straddles four blocks. */
    const bool is_in_shadow = abs(2 * x + 1 - WIDTH) < 8 && abs(2 * y + 1 - 140) < 8;
    return fault == FAULT_SHADOW && is_in_shadow ? min_int(value + 30, 255) : value;
}

static void the_tolerance_catches_a_flip_a_wrong_gamma_and_a_missing_shadow(void **state)
{
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const Picture reference = read_reference(i), faulty = {WIDTH, HEIGHT, malloc(4 * WIDTH * HEIGHT)};
        for (Fault fault = 0; fault < FAULTS; fault++) {
            for (int at = 0; at < 4 * WIDTH * HEIGHT; at++)
                faulty.rgba[at] = (uint8_t)faulty_value(&reference, fault, at / 4 % WIDTH, at / 4 / WIDTH, at % 4);
            if (are_alike(&faulty, &reference)) fail_msg("%s passes with fault %d", cases[i].name, fault);
        }
        free(reference.rgba);
        free(faulty.rgba);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_scene_pass_draws_its_reference),
        cmocka_unit_test(the_tolerance_catches_a_flip_a_wrong_gamma_and_a_missing_shadow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

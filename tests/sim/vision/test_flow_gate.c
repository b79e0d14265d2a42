/* flow_measure_moving finds what moves, and nothing in noise or in changes of light. */
#include <stdio.h>

#include "io/video/image.h"
#include "sim/vision/footage.h"

typedef struct {
    double gain, gamma;
    double noise; /* standard deviation in grey levels, the same in red, green and blue */
} Exposure;

typedef struct {
    int left, top, width, height;
} Box;

/* Noise alone, auto-exposure, and a light switched off or on, which clips the highlights. */
static const Exposure changes[][2] = {
    {{1, 1, 2}, {1, 1, 2}},   {{1, 1, 12}, {1, 1, 12}}, {{0.1, 1, 6}, {0.1, 1, 6}}, {{1, 1, 2}, {1.15, 1, 2}},
    {{1, 1, 0}, {0.8, 1, 0}}, {{1, 1, 2}, {1, 0.6, 2}}, {{1, 1, 2}, {1, 1.5, 2}},   {{1, 1, 3}, {0.2, 1, 3}},
    {{0.2, 1, 3}, {1, 1, 3}}, {{1, 1, 2}, {0, 1, 0}},   {{0.5, 1, 2}, {2.5, 1, 2}},
};

static void expose(Picture pictures[2], const Exposure exposures[2])
{
    uint32_t seed = 11;
    for (int i = 0; i < 2; i++) {
        double tones[256];
        for (int grey = 0; grey < 256; grey++)
            tones[grey] = 255 * exposures[i].gain * pow(grey / 255.0, exposures[i].gamma);
        for (size_t at = 0; at < picture_bytes(&pictures[i]); at += 4) {
            double noise = 0;
            for (int term = 0; term < 3; term++) noise += exposures[i].noise * random_between(&seed, -1, 1);
            for (uint8_t *byte = &pictures[i].rgba[at]; byte < &pictures[i].rgba[at + 3]; byte++)
                *byte = (uint8_t)lround(clamp(tones[*byte] + noise, 0, 255));
        }
    }
}

static double fastest_in(const float *motion, int width, Box box)
{
    double fastest = 0;
    for (int y = box.top; y < box.top + box.height; y++) {
        for (int x = box.left; x < box.left + box.width; x++) {
            const double speed = hypotf(motion[2 * (y * width + x)], motion[2 * (y * width + x) + 1]);
            assert_true(isfinite(speed));
            fastest = fmax(fastest, speed);
        }
    }
    return fastest;
}

static Move mean_in(const float *motion, int width, Box box)
{
    Move sum = {0, 0};
    for (int i = 0; i < box.width * box.height; i++) {
        const int pixel = (box.top + i / box.width) * width + box.left + i % box.width;
        sum.u += motion[2 * pixel];
        sum.v += motion[2 * pixel + 1];
    }
    return (Move){sum.u / (box.width * box.height), sum.v / (box.width * box.height)};
}

static void check_rests(Compute *compute, Picture pictures[2], const Exposure exposures[2])
{
    const Box whole = {0, 0, pictures[0].width, pictures[0].height};
    expose(pictures, exposures);
    float *motion = measure_pictures(compute, pictures, flow_measure_moving);
    assert_between(fastest_in(motion, whole.width, whole), 0, 0);
    free(motion);
}

static void light_and_noise_do_not_move_clouds(void **state)
{
    for (int i = 0; i < COUNT_OF(changes); i++) {
        Picture pictures[2];
        draw_footage(&(Footage){320, 180, .seed = (uint32_t)i}, pictures);
        check_rests(*state, pictures, changes[i]);
    }
}

static void paste_figure(Picture *picture, Box figure)
{
    for (int y = 0; y < figure.height; y++)
        for (int x = 0; x < figure.width; x++)
            set_grey(picture, figure.left + x, figure.top + y, 0.4 * cloud_grey(99, x, y));
}

static void a_small_figure_is_followed_through_noise_and_exposure(void **state)
{
    const Exposure exposures[2] = {{1, 1, 4}, {1.15, 0.9, 4}};
    uint32_t seed = 21;
    for (int trial = 0; trial < 8; trial++) {
        const int left = (int)random_between(&seed, 60, 200), top = (int)random_between(&seed, 70, 120);
        const int step_x = trial % 2 ? 10 : -10, step_y = trial % 3 - 1;
        const Box figure = {left, top, 24, 60};
        Picture pictures[2];
        draw_footage(&(Footage){320, 240, .seed = seed}, pictures);
        paste_figure(&pictures[0], figure);
        paste_figure(&pictures[1], (Box){left + step_x, top + step_y, figure.width, figure.height});
        expose(pictures, exposures);
        float *motion = measure_pictures(*state, pictures, flow_measure_moving);
        const Move found = mean_in(motion, 320, figure);
        assert_between(hypot(found.u - step_x, found.v - step_y), 0, 3);
        assert_between(fastest_in(motion, 320, (Box){0, 0, 320, top - 30}), 0, 0);
        free(motion);
    }
}

/* Frame 20 of the clip and a later one, cut to 16:9. */
static void read_walkers(int width, Picture pictures[2], int later_frame)
{
    Error error;
    char name[64];
    for (int i = 0; i < 2; i++) {
        snprintf(name, sizeof name, "walkers-%d-%d.png", width, i ? later_frame : 20);
        const ShellResult made = shell(
            "[ -e %s ] || ffmpeg -v error -i '%s' -frames:v 1 -vf 'select=eq(n\\,%d),crop=768:432,scale=%d:-1' %s",
            name, data_path("video/people.mp4"), i ? later_frame : 20, width, name);
        assert_int_equal(made.status, 0);
        assert_ok(image_read(scratch_path(name), &pictures[i], &error), error);
    }
}

static void light_and_noise_do_not_move_a_street(void **state)
{
    for (int i = 0; i < COUNT_OF(changes); i++) {
        Picture pictures[2];
        read_walkers(640, pictures, 20);
        check_rests(*state, pictures, changes[i]);
    }
}

static Box shrunk(Box box, int divisor)
{
    return (Box){box.left / divisor, box.top / divisor, box.width / divisor, box.height / divisor};
}

static void walkers_move_and_the_lawn_does_not(void **state)
{
    /* At 640x360. Each body's step was found by sliding its box over the later frame to the least difference. */
    const Box lawn = {0, 230, 330, 130}, bodies[] = {{372, 144, 16, 28}, {574, 176, 18, 30}};
    const Move steps[] = {{-6, -2}, {-4.25, -1.5}};
    for (int divisor = 1; divisor <= 2; divisor++) {
        const int width = 640 / divisor;
        Picture pictures[2];
        read_walkers(width, pictures, 21);
        float *motion = measure_pictures(*state, pictures, flow_measure_moving);
        assert_between(fastest_in(motion, width, shrunk(lawn, divisor)), 0, 0);
        for (int i = 0; i < COUNT_OF(bodies); i++) {
            const Move found = mean_in(motion, width, shrunk(bodies[i], divisor));
            assert_between(hypot(found.u * divisor - steps[i].u, found.v * divisor - steps[i].v), 0, 1.5);
        }
        free(motion);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(light_and_noise_do_not_move_clouds),
        cmocka_unit_test(a_small_figure_is_followed_through_noise_and_exposure),
        cmocka_unit_test(light_and_noise_do_not_move_a_street),
        cmocka_unit_test(walkers_move_and_the_lawn_does_not),
    };
    return cmocka_run_group_tests(tests, open_shared_device, close_shared_device);
}

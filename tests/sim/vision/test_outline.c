/* The outline, on real walkers and in a made-up room whose light changes. */
#include "sim/vision/background_model.h"
#include "sim/vision/walkers.h"

typedef struct {
    Compute *compute;
    BackgroundModel *outline;
    cl_mem bytes;
    double memory;
    Picture found;
} Watcher;

static Watcher watch(Compute *compute, int width, int height, double memory)
{
    Error error;
    BackgroundModel *outline = background_model_create(compute, width, height, false, &error);
    assert_ok(outline, error);
    return (Watcher){compute, outline, compute_buffer(compute, (size_t)4 * width * height), memory, {0}};
}

static const Picture *find(Watcher *watcher, const Picture *picture)
{
    Error error;
    compute_write(watcher->compute, watcher->bytes, 0, picture_bytes(picture), picture->rgba);
    background_model_update(watcher->outline, watcher->bytes, 0.1,
                            (BackgroundSettings){.contrast = 1, .memory = watcher->memory});
    const BackgroundBuffers model = background_model_buffers(watcher->outline);
    Picture *found = &watcher->found;
    if (!found->rgba) *found = (Picture){model.width, model.height, malloc((size_t)4 * model.width * model.height)};
    compute_read(watcher->compute, model.foreground, 0, picture_bytes(found), found->rgba);
    assert_ok(compute_check(watcher->compute, &error), error);
    return found;
}

static void stop_watching(Watcher *watcher)
{
    free(watcher->found.rgba);
    background_model_destroy(watcher->outline);
    compute_release(watcher->compute, &watcher->bytes);
}

static void it_finds_the_walkers_and_not_the_lawn(void **state)
{
    Walkers walkers = walkers_load();
    Watcher watcher = watch(*state, WALKER_WIDTH, WALKER_HEIGHT, 60);
    for (int i = 0; i < WALKER_FRAMES; i++) walkers_judge(&walkers, i, find(&watcher, &walkers.frames[i]));
    stop_watching(&watcher);
    walkers_expect(&walkers);
}

enum { SIDE = 96 };

/* The light is `left` at one side of the room and `right` at the other. Gives the share that is taken for visitors. */
static double show_room(Watcher *watcher, double left, double right, bool with_visitor, uint32_t *seed)
{
    uint8_t rgba[4 * SIDE * SIDE];
    Picture picture = {SIDE, SIDE, rgba};
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            const bool is_visitor = with_visitor && x >= 24 && x < 48 && y >= 24 && y < 72;
            const double grey = is_visitor ? 25 : cloud_grey(1, x, y), light = left + (right - left) * x / SIDE;
            set_grey(&picture, x, y, clamp(grey * light + random_between(seed, -4, 4), 0, 255));
        }
    const Picture *found = find(watcher, &picture);
    double covered = 0;
    for (int pixel = 0; pixel < SIDE * SIDE; pixel++) covered += found->rgba[4 * pixel + 3] / 255.0;
    return covered / (SIDE * SIDE);
}

static void changes_of_light_are_no_visitors(void **state)
{
    uint32_t seed = 1;
    Watcher watcher = watch(*state, SIDE, SIDE, 60);
    for (int i = 0; i < 300; i++) assert_near(show_room(&watcher, 1 - i / 500.0, 1 + i / 1000.0, false, &seed), 0, 0);
    assert_near(show_room(&watcher, 0.4 * 0.7, 1.3 * 0.7, false, &seed), 0, 0);
    assert_near(show_room(&watcher, 0.4 * 0.7, 1.3 * 0.7, true, &seed), 0.125, 0.015);
    stop_watching(&watcher);
}

static void who_stands_still_stays_for_the_memory_and_leaves_no_ghost(void **state)
{
    uint32_t seed = 2;
    Watcher watcher = watch(*state, SIDE, SIDE, 4);
    for (int i = 0; i < 10; i++) show_room(&watcher, 1, 1, false, &seed);
    for (int i = 0; i < 50; i++) {
        const double covered = show_room(&watcher, 1, 1, true, &seed);
        if (i < 38 || i > 45) assert_near(covered, i < 38 ? 0.125 : 0, 0.015);
    }
    for (int i = 0; i < 10; i++) show_room(&watcher, 1, 1, false, &seed);
    assert_between(show_room(&watcher, 1, 1, false, &seed), 0, 2.0 / (SIDE * SIDE));
    stop_watching(&watcher);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_finds_the_walkers_and_not_the_lawn),
        cmocka_unit_test(changes_of_light_are_no_visitors),
        cmocka_unit_test(who_stands_still_stays_for_the_memory_and_leaves_no_ghost),
    };
    return cmocka_run_group_tests(tests, open_shared_device, close_shared_device);
}

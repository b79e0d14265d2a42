/* Bloom, the background, pictures, the camera and particles, with every solver in 2D and 3D. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/image.h"
#include "render/renderer.h"
#include "support/stage.h"

enum { WIDTH = 160, HEIGHT = 90, RED = 0, GREEN = 1, BLUE = 2 };

#define FLAT "[domain]\nsize = 1.6 0.9\ncells = 32\n"
#define FLAT_POOL "[fill]\nbox = 0 0 1.6 0.55\n"
#define CUBE_OF(cells) "[domain]\nsize = 1 1 1\ncells = " #cells "\n[orbit]\nyaw = 0\npitch = 5\n[look]\npath = fast\n"
#define CUBE CUBE_OF(16)
#define CUBE_POOL "[fill]\nbox = 0 0 0 1 0.6 1\n"
#define SEA "[sea]\ndepth = 0.6\nedges = reflect\n"

typedef struct {
    const char *name, *scene;
    int dimensions;
} FluidCase;

/* Each shows fluid just below the middle of the picture, and none in its upper corners. */
static const FluidCase fluids[] = {
    {"2D smoke", FLAT "[fill]\nbox = 0.4 0 1.2 0.55\ndye = 0.2 0.2 0.2\n", 2},
    {"2D water", FLAT "[water]\n" FLAT_POOL, 2},
    {"2D level set", FLAT "[levelset]\n" FLAT_POOL, 2},
    {"3D smoke", CUBE "[fill]\nsphere = 0.5 0.4 0.5 0.3\ndye = 0.1 0.1 0.1\n", 3},
    {"3D water", CUBE "[water]\n" CUBE_POOL, 3},
    {"3D level set", CUBE "[levelset]\n" CUBE_POOL, 3},
    {"sea", CUBE SEA, 3},
    {"sea with water", CUBE_OF(24) SEA "size = 3 3\n[water]\n", 3},
};

/* Red at the upper left, green at the upper right, and blue below. The alpha marks the left half as a visitor. */
static Picture flag(bool is_masked)
{
    const Picture picture = {WIDTH, HEIGHT, calloc(WIDTH * HEIGHT, 4)};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            uint8_t *pixel = picture.rgba + 4 * (y * WIDTH + x);
            pixel[y >= HEIGHT / 2 ? BLUE : x < WIDTH / 2 ? RED : GREEN] = 200;
            pixel[3] = is_masked && x >= WIDTH / 2 ? 0 : 255;
        }
    return picture;
}

/* A world whose extra layers all start with no strength, and its picture in that state. */
typedef struct {
    const char *name;
    World *world;
    Renderer *renderer;
    Picture plain, changed;
} Trial;

static void capture(const Trial *trial, Picture *picture, bool transparent)
{
    Error error;
    assert_ok(renderer_update(trial->renderer, WIDTH, HEIGHT, &error) &&
                  renderer_capture(trial->renderer, picture, transparent, &error),
              error);
}

static Trial begin_trial(const FluidCase *fluid, const char *settings)
{
    static const char *picture_path;
    Error error;
    if (!picture_path) {
        const Picture picture = flag(false);
        assert_ok(image_write_png(picture_path = scratch_path("flag.png"), &picture, false, &error), error);
        free(picture.rgba);
    }
    char text[2048];
    snprintf(text, sizeof text,
             "%s[view]\ndither = off\n[camera]\nflip = off\nframe = cover\nforce = 0\nblend = 0\n"
             "[particles]\ncount = 300\nsize = 0.03\ngradient = 1 0 1\nsphere = %s 0.1\n[tracers]\ncount = 300\n"
             "[layer back]\npicture = %s\nstrength = 0\n[layer camera]\nstrength = 0\n"
             "[layer mask]\nshow = outline\nstrength = 0\n[layer face]\nshow = portrait\nstrength = 0\n[layer dye]\n"
             "[layer particles]\nstrength = 0\n[layer tracers]\nsize = 0.03\nstrength = 0\n",
             fluid->scene, fluid->dimensions == 2 ? "0.8 0.36" : "0.5 0.4 0.5", picture_path);
    Trial trial = {fluid->name, open_world(text, settings, 0)};
    const Picture seen = flag(true);
    assert_ok(world_feed_masked_camera(trial.world, &seen, 0, &error), error);
    free(seen.rgba);
    run_steps(trial.world, 1);
    open_unseen_display();
    assert_ok(trial.renderer = renderer_create(trial.world, &error), error);
    trial.plain = (Picture){WIDTH, HEIGHT, malloc(4 * WIDTH * HEIGHT)};
    trial.changed = (Picture){WIDTH, HEIGHT, malloc(4 * WIDTH * HEIGHT)};
    capture(&trial, &trial.plain, false);
    return trial;
}

static void end_trial(Trial *trial)
{
    renderer_destroy(trial->renderer);
    world_destroy(trial->world);
    free(trial->plain.rgba);
    free(trial->changed.rgba);
}

/* Draws `changed` with one key set to a value, and sets the key back to zeros. */
static void draw_with(Trial *trial, const char *key, const char *value, const char *zeros)
{
    Error error;
    char assignment[96];
    snprintf(assignment, sizeof assignment, "%s=%s", key, value);
    assert_ok(world_set(trial->world, assignment, &error), error);
    capture(trial, &trial->changed, false);
    snprintf(assignment, sizeof assignment, "%s=%s", key, zeros);
    assert_ok(world_set(trial->world, assignment, &error), error);
}

#define expect(trial, condition)                                                                                       \
    ((condition) ? (void)0 : stop_test(__FILE__, __LINE__, "%s: not so that %s", (trial)->name, #condition))

static bool is_colour(const uint8_t *pixel, int red, int green, int blue)
{
    return abs(pixel[RED] - red) <= 2 && abs(pixel[GREEN] - green) <= 2 && abs(pixel[BLUE] - blue) <= 2;
}

/* The pixels in which a channel has risen by more than `least`: their share of the picture, and their centroid. */
typedef struct {
    double share, x, y;
} Rise;

static Rise rise_of(const Picture *from, const Picture *to, int channel, int least)
{
    double count = 0, x = 0, y = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        if (to->rgba[4 * i + channel] - from->rgba[4 * i + channel] <= least) continue;
        const int row = i / WIDTH;
        count++;
        x += i % WIDTH + 0.5;
        y += row + 0.5;
    }
    return (Rise){count / (WIDTH * HEIGHT), x / fmax(count, 1) / WIDTH, y / fmax(count, 1) / HEIGHT};
}

static void check_backdrops(Trial *trial)
{
    const uint8_t *left = pixel_at(&trial->changed, 0.05, 0.05), *right = pixel_at(&trial->changed, 0.95, 0.05);
    const uint8_t *fluid = pixel_at(&trial->changed, 0.45, 0.52);
    draw_with(trial, "view.background", "1 0 1", "0 0 0");
    expect(trial, is_colour(left, 255, 0, 255) && is_colour(right, 255, 0, 255));
    expect(trial, !is_colour(fluid, 255, 0, 255));

    static const char *const flags[] = {"layer.back.strength", "layer.camera.strength"};
    for (int i = 0; i < COUNT_OF(flags); i++) {
        draw_with(trial, flags[i], "1", "0");
        expect(trial, is_colour(left, 200, 0, 0) && is_colour(right, 0, 200, 0));
        expect(trial, !is_colour(fluid, 0, 0, 200));
    }

    const uint8_t *plain_right = pixel_at(&trial->plain, 0.95, 0.05);
    draw_with(trial, "layer.mask.strength", "1", "0");
    expect(trial, is_colour(left, 255, 255, 255) && memcmp(right, plain_right, 3) == 0);
    draw_with(trial, "layer.face.strength", "1", "0");
    expect(trial, left[RED] > left[GREEN] + 60 && memcmp(right, plain_right, 3) == 0);
}

static void check_points(Trial *trial)
{
    draw_with(trial, "layer.particles.strength", "1", "0");
    const Rise cloud = rise_of(&trial->plain, &trial->changed, RED, 20);
    expect(trial, cloud.share > 0.004 && cloud.share < 0.05);
    expect(trial, fabs(cloud.x - 0.5) < 0.02 && fabs(cloud.y - 0.55) < 0.12);
    draw_with(trial, "layer.tracers.strength", "1", "0");
    const Rise tracers = rise_of(&trial->plain, &trial->changed, RED, 20);
    expect(trial, tracers.share > 0.004 && tracers.share < 0.3);
}

static void check_bloom(Trial *trial)
{
    Error error;
    assert_ok(world_set(trial->world, "view.bloom_threshold=0", &error), error);
    draw_with(trial, "view.bloom", "1", "0");
    expect(trial, rise_of(&trial->plain, &trial->changed, BLUE, 8).share > 0.15);
    expect(trial, rise_of(&trial->changed, &trial->plain, BLUE, 8).share < 0.005);
}

static void every_solver_shows_bloom_backdrops_and_points(void **state)
{
    for (int i = 0; i < COUNT_OF(fluids); i++) {
        Trial trial = begin_trial(&fluids[i], NULL);
        check_backdrops(&trial);
        check_points(&trial);
        check_bloom(&trial);
        end_trial(&trial);
    }
}

static const FluidCase *const tank = &fluids[4], *const sea = &fluids[6];

/* The range of one channel over the 5x5 pixels round this one, which is as far as FXAA reaches. */
static int local_contrast(const Picture *picture, int x, int y, int channel)
{
    int low = 255, high = 0;
    for (int row = max_int(y - 2, 0); row <= min_int(y + 2, HEIGHT - 1); row++)
        for (int column = max_int(x - 2, 0); column <= min_int(x + 2, WIDTH - 1); column++) {
            low = min_int(low, picture->rgba[4 * (row * WIDTH + column) + channel]);
            high = max_int(high, picture->rgba[4 * (row * WIDTH + column) + channel]);
        }
    return high - low;
}

/* The fused passes blend and smooth in another encoding than the HDR target. So a pixel may differ by its rounding, and
 * at an edge by no more than the edge's contrast. */
static void the_compositor_gives_the_picture_of_the_fused_passes(void **state)
{
    const FluidCase *const liquids[] = {tank, sea};
    for (int i = 0; i < COUNT_OF(liquids); i++) {
        Trial trial = begin_trial(liquids[i], "view.tone_map=on;view.exposure=0.7");
        World *bare = open_world(liquids[i]->scene, "view.tone_map=on;view.exposure=0.7;view.dither=off", 0);
        run_steps(bare, 1);
        const Picture fused = draw_world(bare, WIDTH, HEIGHT, false);
        double sum = 0;
        for (int pixel = 0; pixel < WIDTH * HEIGHT; pixel++)
            for (int channel = 0; channel < 3; channel++) {
                const int difference = abs(fused.rgba[4 * pixel + channel] - trial.plain.rgba[4 * pixel + channel]);
                expect(&trial, difference <= 2 + local_contrast(&fused, pixel % WIDTH, pixel / WIDTH, channel));
                sum += difference;
            }
        expect(&trial, sum / (3 * WIDTH * HEIGHT) < 0.5);
        free(fused.rgba);
        world_destroy(bare);
        end_trial(&trial);
    }
}

static void a_picture_shows_through_the_water(void **state)
{
    Trial through_walls =
        begin_trial(tank, "look.water=0.8 0.8 0.8;look.haze=0;orbit.pitch=0;orbit.target=0.5 0.4 0.5");
    draw_with(&through_walls, "layer.back.strength", "1", "0");
    const uint8_t *left = pixel_at(&through_walls.changed, 0.46, 0.45),
                  *right = pixel_at(&through_walls.changed, 0.54, 0.45);
    assert_true(left[RED] > right[RED] + 30 && right[GREEN] > left[GREEN] + 30);
    end_trial(&through_walls);

    Trial from_above = begin_trial(sea, "look.water=0.8 0.8 0.8;orbit.pitch=70;orbit.zoom=2");
    draw_with(&from_above, "layer.back.strength", "1", "0");
    left = pixel_at(&from_above.changed, 0.42, 0.35);
    right = pixel_at(&from_above.changed, 0.58, 0.35);
    assert_true(left[RED] > right[RED] + 30 && right[GREEN] > left[GREEN] + 30);
    end_trial(&from_above);
}

static void solids_hide_particles_and_glass_does_not(void **state)
{
    static const struct {
        const char *settings;
        double least, most;
    } screens[] = {{"obstacle.box=0.1 0.1 0.8 0.9 0.8 0.9", 0, 0},
                   {"obstacle.mesh=glass;obstacle.fit=0.1 0 0.1 0.9 0.7 0.9;obstacle.clear=on", 0.004, 0.05}};
    for (int i = 0; i < COUNT_OF(screens); i++) {
        Trial trial = begin_trial(tank, screens[i].settings);
        draw_with(&trial, "layer.particles.strength", "1", "0");
        assert_between(rise_of(&trial.plain, &trial.changed, RED, 20).share, screens[i].least, screens[i].most);
        end_trial(&trial);
    }
}

static void a_composited_liquid_has_alpha_and_keeps_its_pictures(void **state)
{
    Trial trial = begin_trial(tank, "view.background=0 1 0");
    capture(&trial, &trial.changed, true);
    assert_int_equal(pixel_at(&trial.changed, 0.05, 0.05)[3], 0);
    assert_int_equal(pixel_at(&trial.changed, 0.45, 0.65)[3], 255);
    Error error;
    assert_ok(world_set(trial.world, "layer.back.strength=1", &error), error);
    capture(&trial, &trial.changed, true);
    assert_memory_equal(pixel_at(&trial.changed, 0.05, 0.05), ((uint8_t[4]){200, 0, 0, 255}), 4);
    end_trial(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_solver_shows_bloom_backdrops_and_points),
        cmocka_unit_test(the_compositor_gives_the_picture_of_the_fused_passes),
        cmocka_unit_test(a_picture_shows_through_the_water),
        cmocka_unit_test(solids_hide_particles_and_glass_does_not),
        cmocka_unit_test(a_composited_liquid_has_alpha_and_keeps_its_pictures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

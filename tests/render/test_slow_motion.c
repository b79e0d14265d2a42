/* Slow motion draws the moments between two steps, and changes no result. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "render/renderer.h"
#include "support/commands.h"
#include "support/driver.h"
#include "support/stage.h"

enum { WIDTH = 192, HEIGHT = 108, BYTES = WIDTH * HEIGHT * 4, PARTS = 4 };

static World *open_slow_world(const char *source, const char *settings)
{
    char all[512];
    snprintf(all, sizeof all, "%s;domain.time_scale=0.01;view.dither=off", settings);
    World *world = open_world(source, all, 0);
    world_prepare_for_drawing(world);
    return world;
}

static void draw_share(World *world, Renderer *renderer, double share, uint8_t rgba[BYTES])
{
    Error error;
    assert_ok(world_show_inbetween(world, share, &error) && renderer_update(renderer, WIDTH, HEIGHT, &error) &&
                  renderer_capture(renderer, &(Picture){WIDTH, HEIGHT, rgba}, false, &error),
              error);
}

static double distance(const uint8_t *a, const uint8_t *b)
{
    double sum = 0;
    for (int i = 0; i < BYTES; i++) sum += abs(a[i] - b[i]);
    return sum;
}

/* Even motion makes a quarter of a step's change in each quarter of it; without interpolation one quarter has it all.
 * The bounds are a factor of two from even. The first quarter starts from the last step's own picture, so a jump
 * between two steps shows too. */
static void check_even_motion(const char *source, const char *settings, double seconds)
{
    static uint8_t pictures[PARTS + 1][BYTES];
    Error error;
    World *world = open_slow_world(source, settings), *plain = open_world(source, settings, 0);
    open_unseen_display();
    Renderer *renderer = renderer_create(world, &error);
    assert_ok(renderer, error);
    run_seconds(world, seconds);
    for (int settling = 0; settling < 2; settling++) draw_share(world, renderer, 1, pictures[0]);
    run_steps(world, 1);
    double changes[PARTS], sum = 0;
    for (int part = 0; part < PARTS; part++) {
        draw_share(world, renderer, (part + 1.0) / PARTS, pictures[part + 1]);
        sum += changes[part] = distance(pictures[part], pictures[part + 1]);
    }
    for (int part = 0; part < PARTS; part++) assert_between(changes[part] / sum, 0.5 / PARTS, 2.0 / PARTS);

    run_steps(world, 2);
    run_steps(plain, (int)world->steps);
    const FieldName field = scene_has(world->scene, FLUID_VOLUME_FIELDS) ? FIELD_VELOCITY : FIELD_CURRENT;
    assert_true(same_bits(read_field(world, field), read_field(plain, field)));
    renderer_destroy(renderer);
    world_destroy(world);
    world_destroy(plain);
}

static void a_gas_and_its_particles_move_evenly(void **state)
{
    check_even_motion("ink", "domain.cells=48;smoke.dye_cells=96", 1);
    check_even_motion("fire", "domain.cells=48", 0.5);
    check_even_motion("pressure", "domain.cells=48", 1);
    check_even_motion("currents", "domain.cells=48;particles.count=2000", 1);
    check_even_motion("plume", "domain.cells=20", 1);
}

static void obstacles_move_evenly(void **state)
{
    check_even_motion("[domain]\nsize = 1.6 0.9\ncells = 32\n[obstacle]\nbox = 0.5 0.4 1.1 0.5\nspin = 200\n",
                      "view.obstacles=1 1 1", 0.1);
}

static void liquids_move_evenly(void **state)
{
    check_even_motion("pool2d", "domain.cells=64", 0.4);
    check_even_motion("dam", "domain.cells=24", 0.6);
    check_even_motion("pour", "domain.cells=24", 0.3);
    check_even_motion("[domain]\nsize = 2 1\ncells = 48\n[levelset]\n[fill]\nsphere = 1 0.7 0.2\n", "domain.seed=1",
                      0.2);
}

static void the_sea_moves_evenly(void **state)
{
    check_even_motion("pond", "domain.cells=96;sea.rain=200", 0.3);
}

/* In a wind of four cells a step, a plain mix would show a puff of that width as two halves. */
static void a_puff_travels_whole(void **state)
{
    uint32_t seed = 10;
    for (int trial = 0; trial < 4; trial++) {
        const double angle = random_between(&seed, 0, 2 * (float)M_PI), share = random_between(&seed, 0.3F, 0.7F);
        const double wind[2] = {4 * cos(angle), 4 * sin(angle)};
        char settings[128];
        snprintf(settings, sizeof settings, "fill.wind.velocity=%.9f %.9f", wind[0], wind[1]);
        World *world = open_slow_world("[domain]\nsize = 48 48\ncells = 48\nwalls = periodic\n[smoke]\ntime_step = 1\n"
                                       "advection = cubic\n[fill wind]\nbox = -1 -1 49 49\n"
                                       "[fill puff]\nsphere = 24 24 2.5\ndye = 1 1 1\n",
                                       settings);
        run_steps(world, 1);
        Error error;
        assert_ok(world_show_inbetween(world, share, &error), error);
        const DeviceField dye = world_view(world).fluid.gas.dye;
        const float *values = compute_map(world->compute, dye.buffer);
        double sum = 0, along = 0, spread = 0;
        for (int cell = 0; cell < 48 * 48; cell++) {
            const int x = cell % 48, y = cell / 48;
            const double value = values[grid_index(&dye.grid, x, y, 0)];
            const double ahead = ((x - 23.5) * wind[0] + (y - 23.5) * wind[1]) / 4 - 4 * share;
            sum += value;
            along += value * ahead;
            spread += value * ahead * ahead;
        }
        compute_unmap(world->compute, dye.buffer, values);
        assert_near(along / sum, 0, 0.1);
        /* A disc's variance is r² / 4 = 1.56, and its soft edge adds under 1. Two copies would add 16 s (1 - s) > 3. */
        assert_between(spread / sum, 1.3, 2.6);
        world_destroy(world);
    }
}

#define RENDER "undine render ink" SMALL "--size 96x54 --set view.dither=off "
#define DISTINCT(files) "echo distinct $(md5sum " files " | cut -c1-32 | sort -u | wc -l)."

static void a_film_is_smooth_and_the_same_at_any_frame_rate(void **state)
{
    expect_run(0, "",
               RENDER "-o real_%%d.png --seconds 0.5 --fps 2 && " RENDER
                      "-o few_%%d.png --seconds 5 --fps 1.6 --set domain.time_scale=0.1 && " RENDER
                      "-o many_%%d.png --seconds 5 --fps 16 --set domain.time_scale=0.1 && "
                      "cmp real_1.png few_8.png && cmp few_7.png many_70.png");
    expect_run(0, "distinct 20.", DISTINCT("many_[67]?.png"));
    /* The world is then most of a step ahead of the picture, but a replay ends where the picture did. */
    expect_run(0, "made 5 frames.",
               RENDER "-o first_%%d.png --seconds 0.5 --fps 10 --set domain.time_scale=0.01 --save-input slow && "
                      "undine render --replay slow --size 96x54 --fps 10 -o again_%%d.png && "
                      "echo made $(ls again_* | wc -l) frames.");
    /* The speed drops to a thirtieth within one step. */
    expect_run(0, "distinct 10.",
               RENDER "-o keyed_%%d.png --seconds 1.5 --fps 20 --set keyframes.slow.parameter=domain.time_scale "
                      "--set keyframes.slow.easing=hold --set 'keyframes.slow.keys=0: 1 | 0.805: 0.033' && " DISTINCT(
                          "keyed_2?.png"));
}

/* The pacer is set by hand. A frame adds at most 0.1 s to that, of the 17 s that a step lasts. */
static void a_window_draws_between_steps_once_it_is_slowed(void **state)
{
    open_player("ink");
    frame();
    Error error;
    assert_ok(show_apply(&player.show, (Event){.kind = EVENT_SET, .assignment = "domain.time_scale=0.001"}, &error),
              error);
    const double start = world_time(player.show.world), step = world_time_step(player.show.world);
    for (int part = 0; part < PARTS; part++) {
        const double share = (part + 0.5) / PARTS;
        player.pacer.owed_steps = part == 0 ? share : share - 1;
        player.last_drawn = 0;
        assert_ok(player_frame(&player, &error), error);
        assert_int_equal(player.show.steps, 2);
        assert_near(world_view(player.show.world).time, start + share * step, 0.01 * step);
    }
    close_player();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_film_is_smooth_and_the_same_at_any_frame_rate),
        cmocka_unit_test(a_window_draws_between_steps_once_it_is_slowed),
        cmocka_unit_test(a_puff_travels_whole),
        cmocka_unit_test(a_gas_and_its_particles_move_evenly),
        cmocka_unit_test(obstacles_move_evenly),
        cmocka_unit_test(liquids_move_evenly),
        cmocka_unit_test(the_sea_moves_evenly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

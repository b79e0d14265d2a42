/* The water that is seen is the water's mass: volume times density stays within 3% of it, and the rest is listed. */
#include <stdio.h>

#include "core/base/numbers.h"
#include "support/pool.h"

typedef struct {
    double unseen;             /* the greatest gap between mass and volume, as a share of the first mass */
    double least, most, last;  /* volume, as shares of the first */
    double rise;               /* the greatest from one frame to the next, likewise */
    double most_trapped, held; /* as shares of the first mass; the second at the end */
} Watch;

static double measure(World *world, const char *name, FluidStats *cache)
{
    double value;
    Error error;
    assert_ok(world_measure_cached(world, name, cache, &value, &error), error);
    return value;
}

/* Looks twenty times a second. The mass must never be negative, and its ledger must add up. */
static Watch watch(const char *name, const char *scene, double seconds)
{
    World *world = open_world(scene, NULL, 0);
    const LbmTotals start = lbm_totals(lbm_of(world));
    Watch seen = {.least = 1, .most = 1, .last = 1};
    for (int frame = 1; frame <= 20 * seconds; frame++) {
        run_until(world, frame / 20.0);
        FluidStats now = {0};
        const double mass = measure(world, "mass", &now) / start.mass, volume = measure(world, "volume", &now);
        const double trapped = measure(world, "mass_trapped", &now) / start.mass;
        assert_between(mass, -1e-5, INFINITY);
        assert_near(mass + trapped + measure(world, "mass_left", &now) / start.mass, 1, 1e-4);
        seen.unseen = fmax(seen.unseen, fabs(1000 * volume / start.mass - mass));
        seen.rise = fmax(seen.rise, volume / start.volume - seen.last);
        seen.last = volume / start.volume;
        seen.least = fmin(seen.least, seen.last);
        seen.most = fmax(seen.most, seen.last);
        seen.most_trapped = fmax(seen.most_trapped, trapped);
        seen.held = measure(world, "mass_held", &now) / start.mass + trapped;
    }
    print_message("%s: %.1f%% unseen; volume from %.3f to %.3f, and %.3f at the end\n", name, 100 * seen.unseen,
                  seen.least, seen.most, seen.last);
    world_destroy(world);
    return seen;
}

static void a_submerged_sink_only_lowers_the_level(void **state)
{
    uint32_t seed = 5;
    for (int trial = 0; trial < 6; trial++) {
        const float x = random_between(&seed, 0, 1), y = random_between(&seed, 0, 0.15F);
        const float size = random_between(&seed, 0.03F, 0.12F);
        char scene[256];
        if (trial < 4)
            snprintf(scene, sizeof scene,
                     "[domain]\nsize = 1 1\ncells = %d\n[water]\n[fill]\nbox = 0 0 1 0.7\n[sink]\nbox = %f %f %f %f\n",
                     27 + 7 * trial, x - size, y, x + size, y + size);
        else
            snprintf(scene, sizeof scene,
                     "[domain]\nsize = 1 1 0.5\ncells = 22\n[water]\n[fill]\nbox = 0 0 0 1 0.7 1\n[sink]\n"
                     "sphere = %f %f 0.2 %f\n",
                     x, y, 0.05F + size);
        const Watch seen = watch("a sink", scene, 2);
        assert_between(seen.unseen, 0, 0.03);
        assert_between(seen.rise, 0, 0.01);
        assert_between(seen.last, 0, 0.9);
    }
}

static void a_sink_that_stops_or_moves_on_drains_no_more(void **state)
{
    static const char *const ends[] = {"sink.stop=0.3",
                                       "keyframes.parameter=sink.box;keyframes.keys=0.3: 0.4 0 0.6 0.1 | "
                                       "0.35: 0.4 0.9 0.6 1"};
    for (int i = 0; i < COUNT_OF(ends); i++) {
        World *world = open_world(
            "[domain]\nsize = 1 1\ncells = 32\n[water]\n[fill]\nbox = 0 0 1 0.5\n[sink]\nbox = 0.4 0 0.6 0.1\n",
            ends[i], 0);
        run_until(world, 0.4);
        const double left = lbm_totals(lbm_of(world)).mass_left;
        run_until(world, 1.5);
        assert_between(left, 50, 400);
        assert_near(lbm_totals(lbm_of(world)).mass_left, left, 1e-3 * left);
        world_destroy(world);
    }
}

static void a_carried_vessel_keeps_its_volume(void **state)
{
    uint32_t seed = 9;
    for (int trial = 0; trial < 6; trial++) {
        const float x = random_between(&seed, 0.1F, 0.2F), y = random_between(&seed, 0.3F, 0.4F);
        const float to_x = x + random_between(&seed, -0.1F, 0.2F) * (float)(trial % 2),
                    to_y = y + (trial % 3 ? 1.0F : -1.0F) * random_between(&seed, 0.05F, 0.25F);
        const bool is_3d = trial >= 4;
        const char *near = is_3d ? "0.05" : "", *far = is_3d ? "0.45" : "";
        char scene[512];
        snprintf(scene, sizeof scene,
                 "[domain]\nsize = 1 1.2 %s\ncells = %d\n[water]\n[fill]\nbox = %f %f %s %f %f %s\n[obstacle]\n"
                 "hollow = 0.07\n[keyframes]\nparameter = obstacle.box\n"
                 "keys = 0.2: %f %f %s %f %f %s | 1.8: %f %f %s %f %f %s\n",
                 is_3d ? "0.5" : "", is_3d ? 36 : 40 + 5 * trial, x + 0.07, y + 0.07, is_3d ? "0.12" : "", x + 0.43,
                 y + 0.3, is_3d ? "0.38" : "", x, y, near, x + 0.5, y + 0.5, far, to_x, to_y, near, to_x + 0.5,
                 to_y + 0.5, far);
        const Watch seen = watch("a cup", scene, 2.2);
        assert_between(seen.unseen, 0, 0.03);
        assert_between(seen.least, 0.97, 1);
        assert_between(seen.most, 1, 1.03);
    }
}

#define PRESS "[water]\n[obstacle]\n[keyframes]\nparameter = obstacle.box\n"

static void covered_water_returns(void **state)
{
    static const char *const presses[][2] = {
        {"a stamp", "[domain]\nsize = 1 1\ncells = 36\n[fill]\nbox = 0 0 1 0.31\n" PRESS
                    "keys = 0: -1 0.5 2 0.7 | 1.5: -1 -0.05 2 0.15 | 3: -1 0.6 2 0.8\n"},
        {"a stamp in 3D", "[domain]\nsize = 0.5 1 0.4\ncells = 30\n[fill]\nbox = 0 0 0 1 0.35 1\n" PRESS
                          "keys = 0: -1 0.4 -1 2 1.4 2 | 1.5: -1 -0.05 -1 2 0.95 2 | 3: -1 0.6 -1 2 1.6 2\n"},
        {"a stamp that stops halfway", "[domain]\nsize = 1 1\ncells = 41\n[fill]\nbox = 0 0 1 0.4\n" PRESS
                                       "keys = 0: -1 0.5 2 1.5 | 1.5: -1 0.2 2 1.2 | 3: -1 0.8 2 1.8\n"},
        {"a piston", "[domain]\nsize = 1 0.5\ncells = 44\n[fill]\nbox = 0.3 0 1 0.3\n" PRESS
                     "keys = 0: -1 -1 0.3 2 | 1.5: -0.25 -1 1.05 2 | 3: -1 -1 0.3 2\n"}};
    for (int i = 0; i < COUNT_OF(presses); i++) {
        const Watch seen = watch(presses[i][0], presses[i][1], 7);
        assert_between(seen.unseen, 0, 0.12); /* the most that an obstacle may compress water */
        assert_between(seen.most_trapped, 0.4, 1.01);
        assert_between(seen.most, 1, 1.03);
        assert_near(seen.last, 1, 0.03);
        assert_near(seen.held, 0, 0.02);
    }
}

static void a_surface_just_under_a_ceiling_stays(void **state)
{
    static const char *const scenes[] = {
        "[domain]\nsize = 16 0.25\ncells = 64\n[water]\n[fill]\nbox = 0 0 6 0.15\n",
        "[domain]\nsize = 8 0.75\ncells = 32\n[water]\n[fill]\nbox = 0 0 8 0.6\n",
        "[domain]\nsize = 4 0.5 2\ncells = 16\n[water]\n[fill]\nbox = 0 0 0 3.5 0.4 2\n",
        "[domain]\nsize = 2 1\ncells = 32\n[water]\n[fill]\nbox = 0 0 2 0.21\n[obstacle]\nbox = 0.2 0.25 2 0.5\n"};
    for (int i = 0; i < COUNT_OF(scenes); i++) assert_between(watch("a ceiling", scenes[i], 4).unseen, 0, 0.03);
}

/* A jet near the floor keeps the cells round its foot converting, where mass could pile up unseen. */
static void a_fountain_in_a_dry_tank_shows_its_mass(void **state)
{
    uint32_t seed = 8;
    double worst = 0;
    for (int trial = 0; trial < 16; trial++) {
        const double cell = 1.0 / 32, x = random_between(&seed, 0.3F, 0.5F),
                     y = trial % 4 * cell * random_between(&seed, 0.7F, 1);
        const double width = cell * random_between(&seed, 1.5F, 5), height = cell * random_between(&seed, 0.1F, 2);
        const double speed = random_between(&seed, 0.8F, 3), tilt = trial % 3 ? 0 : random_between(&seed, -1.4F, 1.4F);
        char scene[256];
        snprintf(scene, sizeof scene,
                 "[domain]\nsize = 1 1\ncells = 32\n[water]\n[emitter]\nbox = %f %f %f %f\nvelocity = %f %f\n", x, y,
                 x + width, y + height, speed * sin(tilt), speed * cos(tilt));
        World *world = open_world(scene, NULL, 0);
        /* From forty cells of water on, so that no single cell counts for 3%. */
        const double first = 40 * cell * cell / (speed * (width * cos(tilt) + height * fabs(sin(tilt))));
        for (int look = 4; look <= 40; look++) {
            run_until(world, first * look / 4);
            FluidStats now = {0};
            const double mass = measure(world, "mass", &now);
            worst = fmax(worst,
                         fabs((1000 * measure(world, "volume", &now) + measure(world, "mass_held", &now)) / mass - 1));
        }
        world_destroy(world);
    }
    print_message("fountains: %.1f%% unaccounted for\n", 100 * worst);
    assert_between(worst, 0, 0.03);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_submerged_sink_only_lowers_the_level),
        cmocka_unit_test(a_sink_that_stops_or_moves_on_drains_no_more),
        cmocka_unit_test(a_fountain_in_a_dry_tank_shows_its_mass),
        cmocka_unit_test(a_carried_vessel_keeps_its_volume),
        cmocka_unit_test(covered_water_returns),
        cmocka_unit_test(a_surface_just_under_a_ceiling_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Water keeps its mass and volume, accounts for what comes and goes, and stays finite. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "support/pool.h"

static void splash_at_random(World *world, uint32_t *seed, bool adds_water)
{
    float at[4];
    for (int k = 0; k < 4; k++) at[k] = random_between(seed, -0.1F, 1.1F);
    const Tool tool = adds_water ? (Tool)random_between(seed, 0, 3) : TOOL_BRUSH;
    world_stroke(world, (Stroke){{at[0], at[1]}, {at[2], at[3]}, random_between(seed, 0, 0.1F), at[0], 1, tool});
}

static void check_conservation(const char *name, const char *scene, bool splashes)
{
    World *world = open_world(scene, NULL, 0);
    const LbmTotals start = lbm_totals(lbm_of(world));
    double drift = 0, swell = 0, ringing = 0, swells[50];
    uint32_t seed = 11;
    for (int look = 0; look < 50; look++) {
        for (int i = 0; i < 3 && splashes; i++) splash_at_random(world, &seed, false);
        run_steps(world, 200);
        const LbmTotals now = lbm_totals(lbm_of(world));
        drift = fmax(drift, fabs(now.mass / start.mass - 1));
        ringing = fmax(ringing, fabs(swells[look] = now.volume / start.volume - 1));
        /* An impact compresses the water for a moment. Rounding decides which sample catches that, so two are averaged.
         */
        if (look > 0) swell = fmax(swell, fabs(swells[look] + swells[look - 1]) / 2);
    }
    print_message("%s, 10000 steps: mass drifts %.1e, volume %.2f%%, and %.2f%% for a moment\n", name, drift,
                  100 * swell, 100 * ringing);
    /* The mass exchange is conservative, so only round-off is left. */
    assert_between(drift, 0, 3e-6);
    assert_between(swell, 0, 0.02);
    assert_between(ringing, 0, 0.04);
    world_destroy(world);
}

static void splashing_keeps_mass_and_volume(void **state)
{
    check_conservation("3D splashes",
                       "[domain]\nsize = 1 0.8 0.5\ncells = 32\nwalls = part-slip\n[water]\n[fill]\nbox = 0 0 0 0.5 "
                       "0.5 1\n[stir]\nradius = 0.15\n",
                       true);
    check_conservation("2D splashes",
                       "[domain]\nsize = 1 1\ncells = 70\nwalls = free-slip\n[wall left]\ntype = periodic\n[wall "
                       "right]\ntype = periodic\n[water]\n[fill]\nbox = 0 0 0.5 0.5\n[stir]\nradius = 0.15\n",
                       true);
}

static void a_sieve_keeps_mass_and_volume(void **state)
{
    char scene[2048] = "[domain]\nsize = 0.5 1 0.5\ncells = 40\n[water]\n[fill]\nbox = 0 0.56 0 0.5 0.85 0.5\n";
    for (int bar = 0, length = (int)strlen(scene); bar < 4; bar++)
        length += snprintf(scene + length, sizeof scene - length,
                           "[obstacle x%d]\nbox = %g 0.5 0 %g 0.55 1\n[obstacle z%d]\nbox = 0 0.5 %g 1 0.55 %g\n", bar,
                           bar / 8.0, bar / 8.0 + 0.05, bar, bar / 8.0, bar / 8.0 + 0.05);
    check_conservation("sieve", scene, false);

    World *world = open_world(scene, NULL, 0);
    run_until(world, 2);
    const Field fill = read_field(world, FIELD_FILL);
    assert_between(centre_of(&fill, 1), 0, 10);
    free(fill.values);
    world_destroy(world);
}

static LbmTotals totals_after(const char *scene, const char *settings, double seconds)
{
    World *world = open_world(scene, settings, 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    run_until(world, seconds);
    const LbmTotals totals = lbm_totals(lbm_of(world));
    assert_near(totals.mass, start + totals.mass_entered - totals.mass_left,
                1e-4 * (start + totals.mass_entered) + 1e-9);
    world_destroy(world);
    return totals;
}

static const char spout[] =
    "[domain]\nsize = 1 1\ncells = 50\n[water]\n[emitter]\nbox = 0.1 0.7 0.2 0.8\nvelocity = 1 0\n";

static void what_enters_and_leaves_is_counted(void **state)
{
    /* 0.1 m at 1 m/s is 100 kg/s for a metre of depth. Gravity draws a little more out of a shape that stays full. */
    assert_between(totals_after(spout, "domain.gravity=0 0", 0.5).mass_entered, 10 + 47, 10 + 53);
    assert_near(totals_after(spout, "emitter.stop=0.2;emitter.start=0.1;domain.gravity=0 0", 0.5).mass_entered, 20, 1);
    assert_between(totals_after(spout, "fill.box=0 0 1 0.4;emitter.box=0.4 0.1 0.5 0.2", 1).mass_entered, 90, 110);

    static const char *const ways_out[] = {"wall.bottom.type=open", "wall.right.type=open", "sink.box=0 0 1 0.1",
                                           "domain.walls=none;water.fall_limit=0.3"};
    for (int i = 0; i < COUNT_OF(ways_out); i++) {
        const LbmTotals totals = totals_after(spout, ways_out[i], 3);
        assert_between(totals.mass_left / totals.mass_entered, 0.5, 1);
    }
}

static void a_pump_lifts_water_and_adds_none(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 50\n[water]\n[fill]\nbox = 0 0 1 0.3\n[pump]\nbox = 0.44 "
                              "0.1 0.56 0.3\nvelocity = 0 2\n",
                              NULL, 0);
    const double mass = lbm_totals(lbm_of(world)).mass;
    run_until(world, 1);
    const Field fill = read_field(world, FIELD_FILL);
    assert_near(column_depth(&fill, 25, 0) / 50, 0.3 + 2 * 2 / (2 * 9.81), 0.1);
    assert_near(lbm_totals(lbm_of(world)).mass, mass, 1e-6 * mass);
    free(fill.values);
    world_destroy(world);
}

static void colour_travels_with_the_water(void **state)
{
    World *world = open_world("[domain]\nsize = 2 1\ncells = 64\nwalls = periodic\ngravity = 0 0\n[water]\n[fill "
                              "sea]\nbox = 0 0 2 1\nvelocity = 1 0\n"
                              "[fill blot]\nsphere = 0.5 0.5 0.3\nvelocity = 1 0\ndye = 1 0.5 0\n",
                              NULL, 0);
    run_until(world, 1);
    const Field dye = read_field(world, FIELD_DYE);
    assert_near(field_between(&dye, 0.75, 0.5, 0), 1, 0.02);
    assert_near(field_between(&dye, 0.25, 0.5, 0), 0, 1e-4);
    assert_near(field_sum(&dye, 1), 0.5 * M_PI * 0.09 * 32 * 32, 0.5);
    free(dye.values);
    world_destroy(world);
}

static void odd_scenes_run(void **state)
{
    assert_near(totals_after("[water]\n", NULL, 0.1).mass, 0, 0);
    assert_near(totals_after(spout, "emitter.start=9;obstacle.box=0 0 1 0.5;fill.sphere=0.5 0.2 0.1", 0.1).mass, 0, 0);
    assert_true(totals_after(spout, "water.viscosity=0;water.smagorinsky=0;domain.walls=free-slip", 2).mass > 100);
    /* A sealed tank fills, and then its emitter stalls. */
    assert_between(totals_after(spout, "domain.cells=20;emitter.box=0.1 0.5 0.3 0.9", 8).mass, 980, 1150);
    assert_true(
        totals_after("[domain]\nsize = 1 0.01 0.01\ncells = 2\n[water]\n[fill]\nbox = 0 0 0 0.7 1 1\n", NULL, 0.5)
            .mass > 0);
}

static void random_scenes_and_violent_input_stay_finite(void **state)
{
    static const char *const walls[] = {"no-slip", "free-slip", "part-slip", "open", "periodic", "none"};
    uint32_t seed = 2026;
    for (int trial = 0; trial < 24; trial++) {
        float r[14];
        for (int k = 0; k < COUNT_OF(r); k++) r[k] = random_between(&seed, 0, 1);
        const char *depth = trial % 2 ? "0.3" : "", *none = trial % 2 ? "0" : "";
        char scene[1024];
        snprintf(scene, sizeof scene,
                 "[domain]\nsize = 1 %g %s\ncells = %d\nwalls = %s\ngravity = %g %g %s\n[water]\nviscosity = "
                 "%g\nsurface_tension = %g\nmemory = 30\n"
                 "[fill]\nbox = 0 0 %s %g %g %s\nvelocity = %g 0 %s\ndye = 1 0 0\n[emitter]\nsphere = %g 0.5 %s "
                 "0.06\nvelocity = %g %g %s\n"
                 "[obstacle]\nsphere = %g 0.2 %s 0.15\nslip = %g\n[stir]\nradius = 0.2\nforce = 20\n",
                 0.5 + r[0], depth, 10 + (int)(r[1] * 25), walls[trial / 2 % 6], 20 * r[2] - 10, -30 * r[3], none,
                 pow(10, -9 + 7 * r[4]), trial % 3 ? 0 : 5 * r[5], none, r[6], r[7], depth, 8 * r[8] - 4, none, r[9],
                 trial % 2 ? "0.15" : "", 10 * r[10] - 5, 10 * r[11] - 5, none, r[12], trial % 2 ? "0.1" : "", r[13]);
        World *world = open_world(scene, NULL, 0);
        const double start = lbm_totals(lbm_of(world)).mass;
        for (int burst = 0; burst < 60; burst++) {
            splash_at_random(world, &seed, true);
            run_steps(world, 7);
        }
        const LbmTotals end = lbm_totals(lbm_of(world));
        assert_near(end.mass, start + end.mass_entered - end.mass_left, 1e-4 * (start + end.mass_entered));
        assert_between(end.max_speed, 0, 50);
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(splashing_keeps_mass_and_volume),
        cmocka_unit_test(a_sieve_keeps_mass_and_volume),
        cmocka_unit_test(what_enters_and_leaves_is_counted),
        cmocka_unit_test(a_pump_lifts_water_and_adds_none),
        cmocka_unit_test(colour_travels_with_the_water),
        cmocka_unit_test(odd_scenes_run),
        cmocka_unit_test(random_scenes_and_violent_input_stay_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Thin walls and moving boundaries in the lattice Boltzmann water. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/pool.h"

enum { RINGS = 9, SIDES = 14 };

/* A sphere of radius 0.35 round the domain's middle, open within 40° of its top, and tilted by up to 25°. */
static const char *write_bowl(uint32_t *seed)
{
    const char *path = scratch_path("bowl.obj");
    FILE *file = fopen(path, "w");
    const float heading = random_between(seed, 0, 7), tilt = random_between(seed, 0, 0.43F);
    const float twist = random_between(seed, 0, 7), shift = random_between(seed, 0.48F, 0.52F);
    for (int ring = 0; ring <= RINGS; ring++)
        for (int side = 0; side < SIDES; side++) {
            const float up = 2.44F * (float)ring / RINGS, round = twist + 2 * GLM_PIf * (float)side / SIDES;
            vec3 position = {0.35F * sinf(up) * cosf(round), -0.35F * cosf(up), 0.35F * sinf(up) * sinf(round)};
            glm_vec3_rotate(position, tilt, (vec3){cosf(heading), 0, sinf(heading)});
            fprintf(file, "v %f %f %f\n", position[0] + shift, position[1] + shift, position[2] + shift);
        }
    for (int k = 0; k < RINGS * SIDES; k++) {
        const int beside = k - k % SIDES + (k + 1) % SIDES;
        fprintf(file, "f %d %d %d %d\n", 1 + k, 1 + beside, 1 + beside + SIDES, 1 + k + SIDES);
    }
    fclose(file);
    return path;
}

static void a_bowl_of_no_thickness_holds_its_water(void **state)
{
    uint32_t seed = 3;
    for (int angle = 0; angle < 20; angle++) {
        char settings[1200];
        snprintf(settings, sizeof settings, "obstacle.mesh=%s", write_bowl(&seed));
        World *world =
            open_world("[domain]\nsize = 1 1 1\ncells = 24\nwalls = open\n[water]\n[fill]\nsphere = 0.5 0.45 "
                       "0.5 0.2\n[obstacle]\n",
                       settings, 0);
        const double start = lbm_totals(lbm_of(world)).mass;
        run_until(world, 1.2);
        const LbmTotals totals = lbm_totals(lbm_of(world));
        assert_between(start, 30, 35);
        assert_near(totals.mass / start, 1, 1e-6);
        const Field fill = read_field(world, FIELD_FILL);
        assert_between(centre_of(&fill, 1), 5, 9);
        free(fill.values);
        world_destroy(world);
    }
}

static void check_paddle(const char *name, const char *scene)
{
    World *world = open_world(scene, NULL, 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    double drift = 0, held = 0, fastest = 0;
    for (int look = 0; look < 50; look++) {
        run_steps(world, 200);
        const LbmTotals now = lbm_totals(lbm_of(world));
        drift = fmax(drift, fabs(now.mass / start - 1));
        held += now.mass_held / start / 50;
        fastest = fmax(fastest, now.max_speed);
    }
    print_message("%s, 10000 steps: mass drifts %.1e, and %.3f%% is on its account on average\n", name, drift,
                  100 * held);
    assert_between(drift, 0, 5e-6);
    assert_near(held, 0, 1e-3);
    assert_between(fastest, 0.3, 10);
    world_destroy(world);
}

static void a_paddle_keeps_the_mass(void **state)
{
    check_paddle("a turning paddle", "[domain]\nsize = 1 0.7 1\ncells = 32\n[water]\n[fill]\nbox = 0 0 0 1 0.35 1\n"
                                     "[obstacle]\nbox = 0.2 0.1 0.45 0.8 0.5 0.55\naxis = y\nspin = 90\n");
    check_paddle("a paddle in 2D", "[domain]\nsize = 2 1\ncells = 96\n[water]\n[fill]\nbox = 0 0 2 0.45\n[obstacle]\n"
                                   "[keyframes]\nparameter = obstacle.box\nloop = bounce\n"
                                   "keys = 0: 0.5 0.2 0.6 0.8 | 1.3: 1.1 0.2 1.2 0.8\n");
}

static void a_piston_raises_the_level_by_what_it_displaces(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[water]\nviscosity = 0.01\n[fill]\nbox = 0 0 1 0.25\n"
                              "[obstacle]\n[keyframes]\nparameter = obstacle.box\n"
                              "keys = 0: -0.6 -1 0 2 | 2: -0.1 -1 0.5 2\n",
                              NULL, 0);
    run_until(world, 6);
    const Field fill = read_field(world, FIELD_FILL);
    /* The pool is half as wide, and so twice as deep: 32 cells. */
    assert_near(column_depth(&fill, 48, 0), 32, 0.2);
    assert_near(column_depth(&fill, 20, 0), 0, 0);
    free(fill.values);
    world_destroy(world);
}

static void trapped_water_stays_stable(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 48\n[water]\n[fill]\nbox = 0 0 1 0.3\n"
                              "[obstacle anvil]\nbox = 0.7 0 1 1\n[obstacle press]\n[keyframes]\n"
                              "parameter = obstacle.press.box\nloop = bounce\n"
                              "keys = 0: -0.1 0.31 0.8 1.1 | 0.7: -0.1 -0.05 0.8 0.74\n",
                              NULL, 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    for (int look = 1; look <= 60; look++) {
        run_until(world, 0.05 * look);
        assert_between(world_speed(world), 0, 5);
        assert_near(lbm_totals(lbm_of(world)).mass / start, 1, 1e-5);
    }
    world_destroy(world);
}

static void the_running_fox_wades_through_a_pool(void **state)
{
    char settings[1200];
    snprintf(settings, sizeof settings, "obstacle.mesh=%s", data_path("meshes/Fox.glb"));
    World *world = open_world("[domain]\nsize = 1 1 3\ncells = 72\n[water]\n[fill]\nbox = 0 0 0 1 0.25 3\n[obstacle]\n"
                              "animation = Run\n[keyframes]\nparameter = obstacle.fit\n"
                              "keys = 0: 0 0 0.1 1 0.7 1.5 | 1.5: 0 0 1.5 1 0.7 2.9\n",
                              settings, 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    run_until(world, 0.8);
    assert_near(lbm_totals(lbm_of(world)).mass / start, 1, 1e-5);
    assert_near(lbm_totals(lbm_of(world)).mass_held / start, 0, 0.003);
    assert_between(world_speed(world), 0.7, 15);
    const Field solid = read_field(world, FIELD_SOLID);
    assert_between(centre_of(&solid, 2) / 24, 1.3, 1.9);
    assert_true(world_sum(world, FIELD_VELOCITY, 2) > 0);
    free(solid.values);
    world_destroy(world);
}

static void a_dragged_obstacle_pushes_the_water_on_any_grid(void **state)
{
    World *world = open_world("[domain]\nsize = 2 1\ncells = 64\n[water]\n[spray]\ndrops = 3\n[fill]\nbox = 0 0 2 0.5\n"
                              "[obstacle]\nsphere = 0.5 0.4 0.15\ndraggable = on\n[obstacle cork]\n"
                              "sphere = 1.7 0.6 0.1\ndensity = 300\n[control]\nbox = 0 0 0.2 0.6\n",
                              NULL, 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    for (int i = 0; i < 20; i++) {
        const float x = 0.25F + 0.0125F * (float)i;
        world_stroke(world, (Stroke){{x, 0.6F}, {x + 0.0125F, 0.6F}, 0.02F, .tool = TOOL_DRAG});
        run_until(world, 0.02 * (i + 1));
    }
    assert_between(world_speed(world), 0.8, 10);
    Error error;
    assert_ok(world_change_quality(world, quality_at(RUNG_HIGH), &error), error);
    assert_true(world->scene->domain.cells > 64);
    run_until(world, 1);
    assert_near(world->shapes->obstacles[0].centre[0], 1, 1e-4);
    assert_near(lbm_totals(lbm_of(world)).mass / start, 1, 1e-5);
    assert_between(world_speed(world), 0, 10);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_bowl_of_no_thickness_holds_its_water),
                                       cmocka_unit_test(a_paddle_keeps_the_mass),
                                       cmocka_unit_test(a_piston_raises_the_level_by_what_it_displaces),
                                       cmocka_unit_test(trapped_water_stays_stable),
                                       cmocka_unit_test(the_running_fox_wades_through_a_pool),
                                       cmocka_unit_test(a_dragged_obstacle_pushes_the_water_on_any_grid)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Rigid bodies in water: buoyancy, free fall and collisions. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "floating.h"

/* The share of a slab, 0.25 m thick, that lies under the surface on average while it bobs. */
static double draught(const char *scene, const char *settings)
{
    World *world = open_world(scene, settings, 0);
    const double cell = scene_cell_size(world->scene);
    double sum = 0;
    for (int look = 0; look < 40; look++) {
        run_until(world, 3 + 0.05 * look);
        const Field fill = read_field(world, FIELD_FILL);
        const double level = cell * (column_depth(&fill, 1, 0) + column_depth(&fill, fill.cells[0] - 2, 0)) / 2;
        sum += (level - pose_of(world, 0).centre[1] + 0.125) / 0.25 / 40;
        free(fill.values);
    }
    world_destroy(world);
    print_message("%s: %.3f under\n", settings, sum);
    return sum;
}

static void a_slab_floats_as_deep_as_its_density_says(void **state)
{
    static const char flat[] =
        "[domain]\nsize = 2 1\ncells = 128\n[water]\nviscosity = 0.003\n[fill]\nbox = 0 0 2 0.5\n"
        "[obstacle]\nbox = 0.6 0.42 1.4 0.67\n";
    /* A body is made of whole cells. 0.016 is a quarter of a cell in 2D, and 0.04 is two thirds. */
    assert_near(draught(flat, "obstacle.density=500"), 0.5, 0.016);
    assert_near(draught(flat, "obstacle.density=250"), 0.25, 0.016);
    assert_near(draught(flat, "obstacle.density=800"), 0.8, 0.04);
    assert_near(draught("[domain]\nsize = 1.25 0.875 1.25\ncells = 40\n[water]\nviscosity = 0.003\n[fill]\n"
                        "box = 0 0 0 2 0.4 2\n[obstacle]\nbox = 0.25 0.31 0.25 1 0.56 1\n",
                        "obstacle.density=500"),
                0.5, 0.016);
}

static void a_dense_ball_sinks_and_rests_on_the_floor(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1 1\ncells = 32\n[water]\n[fill]\nbox = 0 0 0 1 0.6 1\n"
                              "[obstacle]\nsphere = 0.5 0.85 0.5 0.13\ndensity = 2500\n",
                              NULL, 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    run_until(world, 0.1);
    assert_near(pose_of(world, 0).centre[1], 0.85 - 9.81 * 0.1 * 0.1 / 2, 0.001);
    run_until(world, 2);
    /* It rests on the floor, to a tenth of a cell. */
    assert_near(pose_of(world, 0).centre[1], 0.13, 0.003);
    assert_near(lbm_totals(lbm_of(world)).mass / start, 1, 2e-6);
    world_destroy(world);
}

static void a_cork_rises_from_the_floor(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[water]\n[fill]\nbox = 0 0 1 0.6\n"
                              "[obstacle]\nbox = 0.35 0 0.65 0.12\ndensity = 200\n",
                              NULL, 0);
    run_until(world, 3);
    assert_between(pose_of(world, 0).centre[1], 0.5, 0.72);
    world_destroy(world);
}

static void bodies_pass_through_neither_walls_nor_each_other(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[water]\n[fill]\nbox = 0 0 1 0.3\n"
                              "[obstacle a]\nsphere = 0.2 0.7 0.1\ndensity = 600\nvelocity = 4 0\n"
                              "[obstacle b]\nsphere = 0.8 0.72 0.1\ndensity = 3000\nvelocity = -4 0\n"
                              "[obstacle c]\nsphere = 0.5 0.88 0.1\ndensity = 1500\n"
                              "[obstacle rock]\nsphere = 0.5 0.1 0.1\n",
                              NULL, 0);
    double nearest = 1;
    while (world_time(world) < 2.5) {
        run_steps(world, 5);
        for (int i = 0; i < 3; i++) {
            for (int axis = 0; axis < 2; axis++) assert_between(pose_of(world, i).centre[axis], 0.09, 0.91);
            for (int k = i + 1; k < 4; k++)
                nearest = fmin(nearest, glm_vec3_distance(pose_of(world, i).centre, pose_of(world, k).centre));
        }
    }
    assert_between(nearest, 0.19, 0.21);
    world_destroy(world);
}

static void a_boat_gives_the_same_bits_twice(void **state)
{
    Field fills[2];
    for (int run = 0; run < 2; run++) {
        World *world = open_world("boat", "domain.cells=40", 0);
        for (int step = 0; step < 300; step++) {
            run_steps(world, 1);
            if (run && step % 7 == 0) lbm_totals(lbm_of(world));
        }
        fills[run] = read_field(world, FIELD_FILL);
        world_destroy(world);
    }
    assert_true(same_bits(fills[0], fills[1]));
}

/* Each plate lies on the floor with about 250 of its surface points. */
static void thousands_of_contacts_all_hold(void **state)
{
    enum { SIDE = 5 };
    char scene[4096] = "[domain]\nsize = 6.25 0.5 6.25\ncells = 100\n[water]\n";
    for (int x = 0; x < SIDE; x++)
        for (int z = 0; z < SIDE; z++)
            snprintf(scene + strlen(scene), sizeof scene - strlen(scene),
                     "[obstacle p%d%d]\nbox = %g -0.001 %g %g 0.099 %g\ndensity = 2000\n", x, z, 1.25 * x + 0.1,
                     1.25 * z + 0.1, 1.25 * x + 1.1, 1.25 * z + 1.1);
    World *world = open_world(scene, NULL, 0);
    run_until(world, 0.2);
    assert_true(((LbmFluid *)world->fluid)->bodies->contact_count > 5000);
    /* A moving plate is thickened to 1.7 cells, and rests 0.03 cells deep, at the contacts' slop. It keeps that height,
     * and neither tilts nor creeps, to a hundredth of a cell. */
    for (int plate = 0; plate < SIDE * SIDE; plate++)
        assert_near(pose_of(world, plate).centre[1], (1.7 / 2 - 0.03) * 0.0625, 0.000625);
    const Shape first = pose_of(world, 0);
    assert_near(0.5 * first.angle, 0, 0.000625);
    assert_near(hypot(first.centre[0] - 0.6, first.centre[2] - 0.6), 0, 0.000625);
    world_destroy(world);
}

/* Tilted gravity makes a slope of the floor. With μ = 0.4 a crate sticks on a gentle one, and slides down a steep one
 * at g_x - μ g_y. A second crate rides on the first. */
static void crates_obey_coulombs_law(void **state)
{
    static const char scene[] = "[domain]\nsize = 2 0.5 1\ncells = 32\n[water]\n[obstacle low]\ndensity = 500\n"
                                "box = 0.2 0 0.2 0.8 0.125 0.8\n[obstacle high]\ndensity = 500\n"
                                "box = 0.3 0.125 0.3 0.7 0.25 0.7\n";
    for (int is_steep = 0; is_steep < 2; is_steep++) {
        World *world = open_world(scene, is_steep ? "domain.gravity=6 -10 0" : "domain.gravity=2 -10 0", 0);
        run_until(world, 0.7);
        const double slide = is_steep ? (6 - 0.4 * 10) * pow(world_time(world), 2) / 2 : 0;
        for (int crate = 0; crate < 2; crate++) {
            const Shape pose = pose_of(world, crate);
            print_message("crate %d: %.5f m of %.5f\n", crate, pose.centre[0] - 0.5, slide);
            /* To a tenth of a cell, and 5% of the way. */
            assert_near(pose.centre[0], 0.5 + slide, 0.006 + 0.05 * slide);
            assert_near(pose.centre[1], 0.0625 + 0.125 * crate, 0.006);
            assert_near(pose.angle, 0, 0.02);
        }
        world_destroy(world);
    }
}

/* 4 km from the origin a float's last bit is 0.24 mm, and this body moves far less than half of that in a step. */
static void a_slow_body_far_from_the_origin_keeps_moving(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 16\ngravity = 0 0\nwalls = open\n[water]\n[obstacle]\n"
                              "sphere = 4000 0.5 0.2\ndensity = 500\nvelocity = 0.001 0\nspin = 90\n",
                              NULL, 0);
    run_steps(world, 400);
    const double time = world_time(world), step = time / 400;
    assert_true(0.001 * step < 0.00012 && 0.001 * time > 4 * 0.00025);
    const Shape pose = pose_of(world, 0);
    assert_near(pose.centre[0], 4000 + 0.001 * time, 0.00025);
    assert_near(pose.axle[2] * pose.sine, sin(M_PI / 2 * time), 1e-4);
    assert_near(pose.versine, 1 - cos(M_PI / 2 * time), 1e-4);
    world_destroy(world);
}

static const char busy_pool[] = "[domain]\nsize = 1 1\ncells = 32\n[water]\n[fill]\nbox = 0 0 1 0.4\n"
                                "[obstacle cork]\nsphere = 0.3 0.42 0.1\ndensity = 400\ndraggable = on\n"
                                "[obstacle oar]\nbox = 0.75 0.2 0.85 0.5\nspin = 200\n"
                                "[obstacle brick]\nbox = 0.4 0 0.7 0.12\ndensity = 3000\n";

static void drag_cork(World *world)
{
    world_stroke(world, (Stroke){{0.3F, 0.58F}, {0.3F, 0.28F}, 0.02F, .tool = TOOL_DRAG});
}

/* The estimate is extrapolated over at most 11 steps, in each of which a body moves about a tenth of a cell. */
static void the_host_follows_a_dragged_body(void **state)
{
    World *world = open_world(busy_pool, NULL, 0);
    drag_cork(world);
    double highest = 0, worst = 0;
    while (world_time(world) < 0.6) {
        run_steps(world, 1);
        Shape pose = pose_of(world, 0);
        highest = fmax(highest, pose.centre[1]);
        worst = fmax(worst, glm_vec3_distance(pose.centre, world->shapes->obstacles[0].centre));
    }
    print_message("lifted to %.3f m; the estimate errs by up to %.2f cells\n", highest, 32 * worst);
    assert_between(highest, 0.42 + 0.15, 0.42 + 0.3 + 0.03);
    assert_between(32 * worst, 0, 1);
    world_destroy(world);
}

static void assert_same_poses(const World *one, const World *other)
{
    for (int i = 0; i < one->shapes->obstacle_count; i++) {
        const Shape poses[2] = {pose_of(one, i), pose_of(other, i)};
        assert_memory_equal(&poses[0], &poses[1], sizeof(Shape));
        assert_memory_equal(&one->shapes->obstacles[i], &other->shapes->obstacles[i], sizeof(Shape));
    }
}

/* A checkpoint may come at any step between two late reads, in the midst of a drag, and with a brick on the floor. */
static void a_checkpoint_at_any_step_keeps_the_bits(void **state)
{
    enum { STEPS = 40 };
    Error error;
    Scene *origin = load_scene(busy_pool, NULL);
    World *plain = open_world(busy_pool, NULL, 0), *saved = open_world(busy_pool, NULL, 0),
          *resumed = open_world(busy_pool, NULL, 0);
    drag_cork(plain);
    run_steps(plain, STEPS);
    for (int stop = TILE_UPDATE_INTERVAL; stop < 2 * TILE_UPDATE_INTERVAL; stop++) {
        assert_ok(world_reset(saved, &error), error);
        drag_cork(saved);
        run_steps(saved, stop);
        pass_checkpoint(saved, origin, false);
        pass_checkpoint(resumed, origin, true);
        assert_same_poses(saved, resumed);
        for (int run = 0; run < 2; run++) {
            World *world = run ? resumed : saved;
            run_steps(world, STEPS - stop);
            assert_same_poses(plain, world);
            assert_true(same_bits(read_field(plain, FIELD_VELOCITY), read_field(world, FIELD_VELOCITY)));
        }
    }
    world_destroy(plain);
    world_destroy(saved);
    world_destroy(resumed);
    free(origin);
}

/* The first painting makes the shapes' store grow, and the device's poses lie in it. */
static void painting_a_wall_leaves_the_bodies_where_they_are(void **state)
{
    Error error;
    World *world = open_world(busy_pool, NULL, 0);
    drag_cork(world);
    run_steps(world, 21);
    const Shape before = pose_of(world, 0);
    const size_t floats = world->shapes->store_floats;
    assert_ok(shapes_paint(world->shapes, (float[2]){0.1F, 0.1F}, (float[2]){0.2F, 0.1F}, 0.03, false, &error) &&
                  shapes_refresh(world->shapes, &error),
              error);
    assert_true(world->shapes->store_floats > floats);
    const Shape after = pose_of(world, 0);
    assert_memory_equal(&before, &after, sizeof before);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_slab_floats_as_deep_as_its_density_says),
                                       cmocka_unit_test(a_dense_ball_sinks_and_rests_on_the_floor),
                                       cmocka_unit_test(a_cork_rises_from_the_floor),
                                       cmocka_unit_test(bodies_pass_through_neither_walls_nor_each_other),
                                       cmocka_unit_test(a_boat_gives_the_same_bits_twice),
                                       cmocka_unit_test(thousands_of_contacts_all_hold),
                                       cmocka_unit_test(crates_obey_coulombs_law),
                                       cmocka_unit_test(a_slow_body_far_from_the_origin_keeps_moving),
                                       cmocka_unit_test(the_host_follows_a_dragged_body),
                                       cmocka_unit_test(a_checkpoint_at_any_step_keeps_the_bits),
                                       cmocka_unit_test(painting_a_wall_leaves_the_bodies_where_they_are)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

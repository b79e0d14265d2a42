/* Buoyancy of rigid bodies, whatever their place among the cells: rest, draught, sinking, and seepage. */
#include <stdlib.h>

#include "floating.h"

static void a_floating_body_comes_to_rest_at_archimedes_depth(void **state)
{
    uint32_t seed = 18;
    for (int trial = 0; trial < 4; trial++) {
        const int cells = 24 + 4 * trial;
        const Floating body = open_floating(trial % 2 ? BALL : SLAB, 2, cells, &seed);
        double speed = 0, error = 0;
        for (int look = 0; look < 20; look++) {
            run_until(body.world, 10 + 0.1 * look);
            const Field fill = read_field(body.world, FIELD_FILL);
            const double level = (column_depth(&fill, 1, 0) + column_depth(&fill, cells - 2, 0)) / 2;
            error += (level - cells * (pose_of(body.world, 0).centre[1] + body.depth)) / 20;
            speed += greatest_speed(body.world) / 20;
            free(fill.values);
        }
        print_message("%d cells: %.1f mm/s, and %.3f cells too deep\n", cells, 1000 * speed, error);
        assert_between(speed, 0, 0.01);
        assert_near(error, 0, 0.05);
        world_destroy(body.world);
    }
}

/* Cells open and close in the crevice between the two, and the corner under it holds a mode of the lattice. */
static void a_slab_rests_against_a_wall(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 24\n[water]\n[fill]\nbox = 0 0 1 0.507\n[obstacle]\n"
                              "box = 0 0.42 0.27 0.56\ndensity = 630\n",
                              NULL, 0);
    for (int look = 0; look < 20; look++) {
        run_until(world, 20 + 0.5 * look);
        assert_between(greatest_speed(world), 0, 0.01);
    }
    world_destroy(world);
}

/* The lattice's water is 2% denser at this depth, and these bodies' cells miss their volume by up to a tenth. With an
 * inertia of up to four times its mass, a body goes 0.03 g t² / 8, which is 0.036 m. */
static void three_percent_decide_between_sinking_and_rising(void **state)
{
    uint32_t seed = 5;
    for (int trial = 0; trial < 12; trial++) {
        const bool is_flat = trial < 8, sinks = trial % 2, is_box = trial / 2 % 2;
        const double x = random_between(&seed, 0.4F, 0.6F), y = random_between(&seed, 0.35F, 0.45F);
        const double size = random_between(&seed, 0.11F, 0.15F);
        char shape[256], scene[512];
        if (is_box)
            snprintf(shape, sizeof shape, "box = %f %f %s %f %f %s\nangle = %f", x - size, y - size,
                     is_flat ? "" : "0.4", x + size, y + size, is_flat ? "" : "0.65", random_between(&seed, 0, 90));
        else
            snprintf(shape, sizeof shape, "sphere = %f %f %s %f", x, y, is_flat ? "" : "0.51", size);
        snprintf(scene, sizeof scene,
                 "[domain]\nsize = %s\ncells = %d\n[water]\n[fill]\nbox = %s\n[obstacle]\n%s\ndensity = %d\n",
                 is_flat ? "1 1" : "1 1 1", is_flat ? 24 + 5 * trial : 24, is_flat ? "0 0 1 0.9" : "0 0 0 1 0.9 1",
                 shape, sinks ? 1030 : 970);
        World *world = open_world(scene, NULL, 0);
        run_until(world, 1);
        const double rise = pose_of(world, 0).centre[1] - y;
        print_message("%+.3f m\n", rise);
        assert_between(sinks ? -rise : rise, 0.018, 0.03 * 9.81 / 2);
        world_destroy(world);
    }
}

/* The tank is turned so that each wall in turn is the floor, and the cork lies flat on it. */
static void seepage_lifts_a_cork_from_any_floor(void **state)
{
    static const char *const turns[] = {"domain.gravity=0 -9.81;fill.box=0 0 1 0.75;obstacle.box=0.25 0 0.75 0.125",
                                        "domain.gravity=0 9.81;fill.box=0 0.25 1 1;obstacle.box=0.25 0.875 0.75 1",
                                        "domain.gravity=-9.81 0;fill.box=0 0 0.75 1;obstacle.box=0 0.25 0.125 0.75",
                                        "domain.gravity=9.81 0;fill.box=0.25 0 1 1;obstacle.box=0.875 0.25 1 0.75"};
    double upright = 0;
    for (int turn = 0; turn < 4; turn++) {
        World *world = open_world("[domain]\nsize = 1 1\ncells = 32\n[water]\n[fill]\n[obstacle]\ndensity = 300\n",
                                  turns[turn], 0);
        double heights[2];
        for (int look = 0; look < 2; look++) {
            run_until(world, 1.5 * (look + 1));
            const double place = pose_of(world, 0).centre[turn < 2];
            heights[look] = turn % 2 ? 1 - place : place;
        }
        print_message("%.4f and %.4f m over the floor\n", heights[0], heights[1]);
        if (turn == 0) upright = heights[0];
        assert_near(heights[0], upright, 0.25 / 32);
        assert_between(heights[1], 0.55, 0.9); /* at the surface */
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_floating_body_comes_to_rest_at_archimedes_depth),
                                       cmocka_unit_test(a_slab_rests_against_a_wall),
                                       cmocka_unit_test(three_percent_decide_between_sinking_and_rising),
                                       cmocka_unit_test(seepage_lifts_a_cork_from_any_floor)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

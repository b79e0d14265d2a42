/* The water of `water-mirror` takes a visitor's shape quickly, is round, sheds drops, and balances its mass. */
#include <stdio.h>
#include <stdlib.h>

#include "support/spray.h"
#include "support/visitor.h"

static const Pose at_laptop = {1.7, 0.15}, in_room = {0.6, 0.15};

/* The silhouette of the water above the pool, seen from the front. Areas are in cells. */
typedef struct {
    double both, either, arm, wet_arm;
    double trunk_depth, arm_depth; /* the figure's greatest depth and the arm's mean depth, in m */
} FrontView;

static FrontView front_view(World *world, Pose pose)
{
    const Field fill = read_field(world, FIELD_FILL);
    const Shape *shape = &world->controls[0].target.shape;
    const double cell = lbm_of(world)->cell_size;
    FrontView view = {0};
    for (int y = (int)ceil(world->scene->controls[0].level / cell) + 1; y < fill.cells[1]; y++)
        for (int x = 0; x < fill.cells[0]; x++) {
            double depth = 0;
            for (int z = 0; z < fill.cells[2]; z++) depth += cell * field_in(&fill, x, y, z, 0);
            /* The mirror flips the picture. */
            const double across = 0.5 - ((x + 0.5) * cell - shape->centre[0]) / (2 * shape->half_sides[0]);
            const double down = 0.5 - ((y + 0.5) * cell - shape->centre[1]) / (2 * shape->half_sides[1]);
            const bool is_wet = depth > cell / 2, is_wanted = visitor_covers(pose, across, down);
            const bool is_arm = is_wanted && !visitor_covers((Pose){pose.size, 0}, across, down);
            view.both += is_wet && is_wanted;
            view.either += is_wet || is_wanted;
            view.arm += is_arm;
            view.wet_arm += is_arm && is_wet;
            view.trunk_depth = fmax(view.trunk_depth, depth);
            view.arm_depth += is_arm ? depth : 0;
        }
    view.arm_depth /= fmax(view.arm, 1);
    free(fill.values);
    return view;
}

static void check_follows(Pose pose, const char *name, bool lags)
{
    World *world = open_world("water-mirror", NULL, 0);
    world_let_camera_lag(world, lags);
    const double start = lbm_totals(lbm_of(world)).mass;
    show_visitor(world, pose, 2);
    const FrontView risen = front_view(world, pose);
    pose.arm = 2;
    show_visitor(world, pose, 0.5);
    const FrontView raised = front_view(world, pose);
    print_message("%s: overlap %.2f after 2 s; %.0f%% of a raised arm is water after 0.5 s, and the overlap %.2f\n",
                  name, risen.both / risen.either, 100 * raised.wet_arm / raised.arm, raised.both / raised.either);
    assert_between(risen.both / risen.either, 0.8, 1);
    assert_between(raised.wet_arm / raised.arm, 0.9, 1);
    /* The arm is a third as wide as the trunk. A slab would make them equally deep. */
    assert_between(raised.arm_depth / raised.trunk_depth, 0.1, 0.6);
    const LbmTotals totals = lbm_totals(lbm_of(world));
    assert_near(totals.mass, start + totals.mass_entered - totals.mass_left, 5e-5 * start);
    /* Condensation hides no mass in overfull cells: the mean density is within `water.compression` of water's. */
    assert_between(totals.mass / (1000 * totals.volume), 0.99, 1.02);
    world_destroy(world);
}

static void water_follows_a_half_figure(void **state)
{
    check_follows(at_laptop, "at a laptop", false);
}

static void water_follows_a_whole_figure(void **state)
{
    check_follows(in_room, "in a room", true);
}

static void a_waving_figure_sheds_more_drops_than_a_still_one(void **state)
{
    World *world = open_world("water-mirror", NULL, 0);
    show_visitor(world, at_laptop, 5);
    const int still = count_spray(world, ANY_DROP);
    for (int frame = 0; frame < 45; frame++)
        show_visitor(world, (Pose){at_laptop.size, 1.2 - cos(2 * M_PI * frame / 20)}, 1.0 / 30);
    print_message("%d drops while still, and %d while waving\n", still, count_spray(world, ANY_DROP));
    assert_true(count_spray(world, ANY_DROP) > 2 * still + 20);
    world_destroy(world);
}

/* The tower's sharp edges lie between cells, where mass is most likely to pile up. */
static void a_condensed_tower_hides_no_mass(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[water]\n[fill]\nbox = 0 0 1 0.2\n[control]\n"
                              "box = 0.375 0.1 0.625 0.75\ncondensation = 5\nevaporation = 2\nlevel = 0.22\n",
                              NULL, 0);
    run_until(world, 20);
    const LbmTotals totals = lbm_totals(lbm_of(world));
    /* The surface is 1 + 2 × 0.55 m long, and is placed to half a cell. */
    assert_near(totals.volume, 0.2 + 0.25 * 0.55, 2.1 * 0.5 / 64);
    assert_between(totals.mass / (1000 * totals.volume), 0.99, 1.02);
    world_destroy(world);
}

/* The target is far above the pool, so the control forces alone could not lift water into it. */
static void water_condenses_in_a_target_that_is_clear_of_the_pool(void **state)
{
    uint32_t seed = 15;
    for (int trial = 0; trial < 6; trial++) {
        const bool is_3d = trial % 2;
        const double radius = random_between(&seed, 0.1F, 0.16F), x = random_between(&seed, 0.25F, 0.75F),
                     y = random_between(&seed, 0.6F, 0.8F);
        char scene[400];
        snprintf(scene, sizeof scene,
                 "[domain]\nsize = 1 1 %s\ncells = 48\n[water]\n[fill]\nbox = %s\n[control]\nsphere = %g %g %s %g\n"
                 "condensation = 5\nevaporation = 2\nlevel = 0.12\n",
                 is_3d ? "0.5" : "", is_3d ? "0 0 0 1 0.1 0.5" : "0 0 1 0.1", x, y, is_3d ? "0.25" : "", radius);
        World *world = open_world(scene, NULL, 0);
        const double start = lbm_totals(lbm_of(world)).mass, cell = lbm_of(world)->cell_size;
        run_until(world, 0.5);
        const Field above = fill_in_box(world, (const int[3]){0, 16, 0}, (const int[3]){48, 32, is_3d ? 24 : 1});
        const double cells = field_sum(&above, 0);
        /* The surface is placed to half a cell, and its errors mostly cancel in the centre. */
        assert_near(cell * (is_3d ? cbrt(0.75 * cells / M_PI) : sqrt(cells / M_PI)), radius, cell / 2);
        assert_near(cell * centre_of(&above, 0), x, cell / 4);
        assert_near(cell * (16 + centre_of(&above, 1)), y, cell / 4);
        const LbmTotals totals = lbm_totals(lbm_of(world));
        assert_near(totals.mass, start + totals.mass_entered - totals.mass_left, 1e-3 * start);
        free(above.values);
        world_destroy(world);
    }
}

/* The measures come at a fixed step, however fast the device is, and are those that a wait would have given. */
static void a_lagging_camera_is_measured_four_steps_later(void **state)
{
    World *worlds[2];
    const Picture nobody = visitor_picture((Pose){0, 0}, 64, 36), somebody = visitor_picture(in_room, 64, 36);
    for (int lags = 0; lags < 2; lags++) {
        World *world = worlds[lags] = open_world("water-mirror", "domain.cells=32", 0);
        Error error;
        world_let_camera_lag(world, lags);
        assert_ok(world_feed_masked_camera(world, &nobody, 0, &error), error);
        const int64_t waits = world->compute->waits;
        assert_ok(world_feed_masked_camera(world, &somebody, 0.1, &error), error);
        if (lags) assert_int_equal(world->compute->waits, waits);
    }
    const Signals *at_once = world_signals(worlds[0]), *later = world_signals(worlds[1]);
    assert_true(worlds[0]->shapes->sees_visitor && at_once->presence > 0);
    run_steps(worlds[1], 4);
    assert_true(!worlds[1]->shapes->sees_visitor && later->presence == 0);
    run_steps(worlds[1], 1);
    assert_true(worlds[1]->shapes->sees_visitor && later->presence == at_once->presence &&
                later->nearness == at_once->nearness);
    for (int i = 0; i < 2; i++) world_destroy(worlds[i]);
    free(nobody.rgba);
    free(somebody.rgba);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(water_follows_a_half_figure),
                                       cmocka_unit_test(water_follows_a_whole_figure),
                                       cmocka_unit_test(a_waving_figure_sheds_more_drops_than_a_still_one),
                                       cmocka_unit_test(a_condensed_tower_hides_no_mass),
                                       cmocka_unit_test(water_condenses_in_a_target_that_is_clear_of_the_pool),
                                       cmocka_unit_test(a_lagging_camera_is_measured_four_steps_later)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

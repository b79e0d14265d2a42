/* What lets a scene play for ever: a level that is kept, dye that fades, and obstacles that return. */
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "support/commands.h"
#include "support/fluid.h"

#define TANK_2D "[domain]\nsize = 4 3\ncells = 32\nwalls = free-slip\n[water]\n[fill]\nbox = 0 0 4 1\n"
#define TANK_3D "[domain]\nsize = 4 3 2\ncells = 16\nwalls = free-slip\n[water]\n[fill]\nbox = 0 0 0 4 1 2\n"

static double measure(World *world, const char *name)
{
    Error error;
    double value;
    assert_ok(world_measure(world, name, &value, &error), error);
    return value;
}

static void run_to(World *world, double time)
{
    while (world_time(world) < time) run_steps(world, 1);
}

/* A surplus or a lack decays as exp(-t / keep_level), and faster while the surface is rough. A fiftieth of a cell is
 * left alone, which is half a percent of the shallower pool. The first case fills the tank to its lid. */
static void the_level_comes_back(void **state)
{
    static const char *const cases[][2] = {
        {TANK_2D, "emitter.box=0 0 4 3;emitter.stop=0.3"},
        {TANK_2D, "sink.box=0 0.5 4 3;sink.stop=0.3"},
        {TANK_3D, "emitter.box=0 0 0 4 3 2;emitter.stop=0.3"},
        {TANK_3D, "sink.box=0 0.5 0 4 3 2;sink.stop=0.3"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char settings[256];
        snprintf(settings, sizeof settings, "%s;water.keep_level=1.5", cases[i][1]);
        World *world = open_world(cases[i][0], settings, 0);
        const double start = measure(world, "mass");
        run_to(world, 0.3);
        const double upset = fabs(measure(world, "mass") / start - 1);
        assert_between(upset, 0.4, 3);
        run_to(world, 0.3 + 5 * 1.5);
        const double mass = measure(world, "mass");
        assert_near(mass / start, 1, 0.005 + 1.5 * upset * exp(-5));
        assert_near(mass / (start + measure(world, "mass_entered") - measure(world, "mass_left")), 1, 1e-3);
        world_destroy(world);
    }
}

/* Coarser grids take a million steps to make a twentieth of the mass. Here that much is put on the books as having
 * left, which is the same to them. */
static void the_level_follows_the_true_mass_on_coarser_grids(void **state)
{
    World *world = open_world(TANK_2D, "domain.cells=64;fill.box=0 0 4 2.5;water.levels=2;water.keep_level=0.5", 0);
    const double start = measure(world, "mass");
    run_steps(world, 1);
    lbm_of(world)->mass_left += 0.05 * start;
    run_steps(world, 4096);
    assert_near(measure(world, "mass") / start, 1, 0.002);
    world_destroy(world);
}

static void untouched_water_is_left_alone(void **state)
{
    World *kept = open_world(TANK_2D, "fill.box=0 0 1 2;water.keep_level=0.1", 0),
          *plain = open_world(TANK_2D, "fill.box=0 0 1 2", 0);
    run_steps(kept, 300);
    run_steps(plain, 300);
    assert_true(same_bits(read_field(kept, FIELD_FILL), read_field(plain, FIELD_FILL)));
    world_destroy(kept);
    world_destroy(plain);
}

/* It fades once in 16 steps, each of at most 1/120 s, so it may be that far ahead or behind. */
static void dye_fades_at_its_rate(void **state)
{
    World *world = open_world(TANK_2D, "fill.dye=1 0.5 0;water.fade=0.5", 0);
    const double start = world_sum(world, FIELD_DYE, 0);
    run_to(world, 3);
    assert_near(log(world_sum(world, FIELD_DYE, 0) / start), -1.5, 0.5 * 16 / 120);
    world_destroy(world);
}

static void drag(World *world, float right, float down)
{
    world_stroke(world, (Stroke){{0.5F, 0.5F}, {0.5F + right, 0.5F + down}, 0.1F, .tool = TOOL_DRAG});
    run_steps(world, 1);
}

static double distance_from(const World *world, const double place[3])
{
    const float *centre = world->shapes->obstacles[0].centre;
    return vector_length((double[]){centre[0] - place[0], centre[1] - place[1], centre[2] - place[2]});
}

static void a_dragged_obstacle_waits_and_glides_back(void **state)
{
    World *world = open_world("[domain]\nsize = 2 1\ncells = 16\n[obstacle]\nbox = 0.8 0.4 1.2 0.6\ndraggable = on\n"
                              "return_after = 1\n",
                              NULL, 0);
    const double place[3] = {1, 0.5, 0};
    uint32_t seed = 5;
    for (int trial = 0; trial < 3; trial++) {
        drag(world, random_between(&seed, 0.1F, 0.2F), random_between(&seed, -0.3F, 0.3F));
        const double start = world_time(world), away = distance_from(world, place);
        assert_between(away, 0.19, 0.51);
        run_to(world, start + 0.9);
        assert_near(distance_from(world, place), away, 1e-6);
        /* It comes up to 0.2 m/s in a second. */
        run_to(world, start + 2);
        assert_near(distance_from(world, place), away - 0.1, 0.01);
        run_to(world, start + 5);
        assert_near(distance_from(world, place), 0, 1e-5);
    }
    drag(world, 0.3F, 0);
    Error error;
    assert_ok(world_reset(world, &error), error);
    assert_near(distance_from(world, place), 0, 1e-5);
    world_destroy(world);
}

#define LOST_BODY                                                                                                      \
    TANK_2D "[wall right]\ntype = open\n[obstacle]\nsphere = 3 2 0.3\ndensity = 500\nvelocity = 4 0\n"                 \
            "return_after = 1\n"

static void a_lost_body_is_put_back(void **state)
{
    World *world = open_world(LOST_BODY, NULL, 0);
    const double place[3] = {3, 2, 0};
    run_to(world, 1);
    assert_between(world->shapes->obstacles[0].centre[0], 4.5, 8);
    /* It is a length away after 0.15 s. */
    while (distance_from(world, place) > 0.1 && world_time(world) < 2) run_steps(world, 1);
    assert_between(world_time(world), 1.1, 1.3);
    run_to(world, 1.5);
    assert_near(world->shapes->obstacles[0].centre[0], 3, 0.05);
    assert_between(world->shapes->obstacles[0].centre[1], 2 - 9.81 / 2 * 0.4 * 0.4, 2 - 9.81 / 2 * 0.2 * 0.2);
    world_destroy(world);
}

static void a_checkpoint_holds_all_this(void **state)
{
    scratch_file("lost.ini", LOST_BODY);
    expect_run(0, "",
               "bake() { undine bake lost.ini --set water.keep_level=1 --set water.fade=1 --set 'fill.dye=1 0 0' "
               "--fps 10 --fields fill,dye,solid \"$@\"; }; bake -o a --seconds 2 && bake -o b --seconds 0.4 && "
               "bake -o b --seconds 0.9 --resume && bake -o b --seconds 2 --resume && "
               "diff -r -x 'checkpoint*' -x stats.csv a b");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_level_comes_back),
        cmocka_unit_test(untouched_water_is_left_alone),
        cmocka_unit_test(dye_fades_at_its_rate),
        cmocka_unit_test(a_dragged_obstacle_waits_and_glides_back),
        cmocka_unit_test(a_lost_body_is_put_back),
        cmocka_unit_test(a_checkpoint_holds_all_this),
        cmocka_unit_test(the_level_follows_the_true_mass_on_coarser_grids),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

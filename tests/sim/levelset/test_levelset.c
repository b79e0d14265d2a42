/* The level-set liquid, against theory. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/spray/host_copy.h"
#include "support/commands.h"
#include "support/fluid.h"

/* The liquid's volume in m³, summed from the exported fill field. */
static double volume_of(World *world)
{
    const double flying = spray_mass(world_outputs(world).spray, world->compute) / world->scene->smoke.density;
    return world_sum(world, FIELD_FILL, 0) * pow(scene_cell_size(world->scene), world->scene->dimensions) + flying;
}

static void a_pool_stays_still_under_its_own_weight(void **state)
{
    static const char *const pools[] = {
        "domain.size=1 1;fill.box=0 0 1 0.43",
        "domain.size=1 1;fill.box=0 0 1 0.5;obstacle.sphere=0.6 0.45 0.2;levelset.viscosity=0.001",
        "domain.size=1 1 0.5;fill.box=0 0 0 1 0.412 0.5;obstacle.sphere=0.6 0.3 0.2 0.2;wall.top.type=open"};
    for (int i = 0; i < COUNT_OF(pools); i++) {
        World *world = open_world("[domain]\ncells = 32\n[levelset]\n", pools[i], 0);
        const double volume = volume_of(world), depth = world->scene->fills.at[0].box.at[world->scene->dimensions + 1];
        run_seconds(world, 3);
        /* The pressure balances gravity exactly, but for the solver's residual. */
        assert_between(world_speed(world), 0, 2e-5);
        assert_near(volume_of(world), volume, 1e-5 * volume);
        const Field pressure = read_field(world, FIELD_PRESSURE);
        /* 1 Pa is a tenth of a millimetre of water. */
        for (int y = 0; y < 32; y++)
            assert_near(field_at(&pressure, 1, y, 0), 9810 * fmax(depth - (y + 0.5) / 32, 0), 1);
        free(pressure.values);
        world_destroy(world);
    }
}

/* The kinetic plus potential energy, in J/kg. */
static double energy_of(World *world)
{
    const Field fill = read_field(world, FIELD_FILL), velocity = read_field(world, FIELD_VELOCITY);
    double centre[3], kinetic = 0;
    field_centre(&fill, 0, centre);
    for (size_t at = 0; at < field_cell_count(&fill) * velocity.channels; at++)
        kinetic += 0.5 * fill.values[at / velocity.channels] * pow(velocity.values[at], 2);
    kinetic /= field_sum(&fill, 0);
    free(fill.values), free(velocity.values);
    return kinetic + 9.81 * centre[1] * scene_cell_size(world->scene);
}

static void a_dam_break_keeps_its_volume_and_gains_no_energy(void **state)
{
    static const char *const dams[] = {
        "domain.size=2 1;domain.cells=96;fill.box=0 0 0.6 0.6",
        "domain.size=2 1 0.6;domain.cells=48;fill.box=0 0 0 0.6 0.6 0.6;obstacle.box=1.2 0 0.2 1.4 0.2 0.4"};
    for (int i = 0; i < 2 * COUNT_OF(dams); i++) {
        World *world = open_world(i < 2 ? "[domain]\nwalls = free-slip\n[levelset]\n"
                                        : "[domain]\nwalls = free-slip\n[levelset]\nkeep_volume = off\n",
                                  dams[i % 2], 0);
        const double volume = volume_of(world), energy = energy_of(world);
        double worst = 0;
        for (int look = 0; look < 40; look++) {
            run_seconds(world, 0.1);
            worst = fmax(worst, fabs(volume_of(world) / volume - 1));
            assert_between(energy_of(world), 0, 1.02 * energy);
            if (look == 4) assert_between(world_speed(world), 2, 8);
        }
        print_message("%dD, keep_volume %s: the volume strays by %.4f\n", 2 + i % 2, i < 2 ? "on" : "off", worst);
        if (i < 2) assert_between(worst, 0, 0.003);
        world_destroy(world);
    }
}

/* Airy's theory: ω² = g k tanh(k × depth). */
static void a_slosh_has_its_period(void **state)
{
    World *world = open_world("[domain]\nsize = 1 0.75\ncells = 48\nwalls = free-slip\ngravity = 1 -9.81\n[levelset]\n"
                              "[fill]\nbox = 0 0 1 0.4\n",
                              NULL, 0);
    Error error;
    run_seconds(world, 0.1);
    assert_ok(world_set(world, "domain.gravity=0 -9.81", &error), error);
    double before = 1, crossings[7] = {0};
    for (int count = 0; count < COUNT_OF(crossings) && world_time(world) < 6;) {
        run_steps(world, 1);
        const Field fill = read_field(world, FIELD_FILL);
        double centre[3];
        field_centre(&fill, 0, centre);
        free(fill.values);
        const double now = centre[0] - 24;
        if (now * before < 0) crossings[count++] = world_time(world) - world_time_step(world) * now / (now - before);
        before = now;
    }
    assert_between(world_time(world), 0, 5.9);
    const double period = 2 * M_PI / sqrt(9.81 * M_PI * tanh(M_PI * 0.4));
    print_message("period %.4f, by theory %.4f\n", (crossings[6] - crossings[0]) / 3, period);
    /* On 48 cells the period is 1.1% too long. */
    assert_near((crossings[6] - crossings[0]) / 3, period, 0.015 * period);
    world_destroy(world);
}

static void a_drop_falls_freely_and_leaves_by_an_open_wall(void **state)
{
    World *world = open_world("[domain]\nsize = 1 2\ncells = 64\nwalls = open\n[levelset]\n"
                              "[fill]\nsphere = 0.5 1.7 0.2\ndye = 1 0 0\n",
                              NULL, 0);
    run_seconds(world, 0.4);
    const Field fill = read_field(world, FIELD_FILL), dye = read_field(world, FIELD_DYE);
    double centre[3];
    field_centre(&fill, 0, centre);
    assert_near(centre[1] / 32, 1.7 - 9.81 * 0.4 * 0.4 / 2, 0.025);
    assert_near(volume_of(world), M_PI * 0.04, 6e-4);
    for (size_t cell = 0; cell < field_cell_count(&fill); cell++)
        assert_near(dye.values[3 * cell], fill.values[cell] > 0, 0.001);
    free(fill.values), free(dye.values);
    run_seconds(world, 0.6);
    assert_near(volume_of(world), 0, 0);
    world_destroy(world);
}

static void what_is_poured_and_drained_is_counted_through_a_change_of_grid(void **state)
{
    World *world = open_world("[domain]\nsize = 2 1\ncells = 160\n[levelset]\ntime_step = 1/120\ndrop_radius = 0.1\n"
                              "[fill]\nbox = 0 0 2 0.2\n[emitter]\nbox = 0.3 0.5 0.4 0.6\nvelocity = 0 -1\nstop = 0.5\n"
                              "[sink]\nbox = 1 0 2 0.1\nstart = 1.5\n",
                              NULL, 0);
    run_seconds(world, 0.6);
    const double poured = volume_of(world);
    assert_near(poured, 0.4 + 0.01 + 0.1 * 0.5, 0.005);
    Error error;
    assert_ok(world_change_quality(world, quality_at(RUNG_LOW), &error), error);
    world_stroke(world, (Stroke){.to = {0.7F, 0.3F}, .tool = TOOL_DROP});
    run_seconds(world, 0.8);
    assert_near(volume_of(world), poured + M_PI * 0.01, 5e-4);
    run_seconds(world, 1);
    assert_between(volume_of(world), 0.02, 0.25);
    world_destroy(world);
}

static void a_solid_that_dives_raises_the_pool(void **state)
{
    World *world =
        open_world("[domain]\nsize = 1 1\ncells = 48\n[levelset]\ndrag = 3\n[fill]\nbox = 0 0 1 0.5\n[obstacle]\n"
                   "[keyframes]\nparameter = obstacle.sphere\nkeys = 0: 0.5 0.8 0.15 | 1: 0.5 0.25 0.15\n",
                   "levelset.keep_volume=off", 0);
    run_seconds(world, 3);
    const Field fill = read_field(world, FIELD_FILL);
    double height = 0;
    for (int y = 0; y < 48; y++) height += field_at(&fill, 5, y, 0) / 48.0;
    /* The bound is half a cell. */
    assert_near(height, 0.5 + M_PI * 0.15 * 0.15, 0.01);
    free(fill.values);
    world_destroy(world);
}

static void it_bakes_a_closed_mesh_of_its_volume(void **state)
{
    scratch_file("drop.ini",
                 "[domain]\nsize = 1 1 0.7\ncells = 35\n[levelset]\n[fill pool]\nbox = 0 0 0 1 0.2 0.7\n"
                 "[fill drop]\nsphere = 0.5 0.6 0.35 0.2\ndye = 1 0 0\n[obstacle]\nsphere = 0.2 0.2 0.3 0.12\n");
    expect_run(
        0, "True True True",
        "undine bake drop.ini -o baked --seconds 0.5 --fps 2 && /usr/bin/python3 -c \"\n"
        "import collections, csv, meshio, numpy\n"
        "mesh = meshio.read('baked/surface_0001.ply'); faces = mesh.cells[0].data\n"
        "edges = collections.Counter((f[i], f[i - 1]) for f in faces for i in range(3))\n"
        "volume = numpy.linalg.det(mesh.points[faces].astype(float)).sum() / 6\n"
        "row = list(csv.DictReader(open('baked/stats.csv')))[1]\n"
        "print(all(edges[b, a] == n for (a, b), n in edges.items()), abs(volume / float(row['volume']) - 1) < 0.03,\n"
        "      abs(float(row['mass']) - 170) < 3)\"");
}

static void what_it_lacks_is_refused(void **state)
{
    static const char *const cases[][2] = {{"[water]", "one solver"},
                                           {"[smoke]", "one solver"},
                                           {"[domain]\nwalls = none", "not for [levelset]"},
                                           {"[fill]\nbox = 0 0 1 1\nfuel = 1", "only smoke has fuel"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char text[128];
        snprintf(text, sizeof text, "[levelset]\n%s\n", cases[i][0]);
        scratch_file("wrong.ini", text);
        expect_run(2, cases[i][1], "undine check wrong.ini");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pool_stays_still_under_its_own_weight),
        cmocka_unit_test(a_dam_break_keeps_its_volume_and_gains_no_energy),
        cmocka_unit_test(a_slosh_has_its_period),
        cmocka_unit_test(a_drop_falls_freely_and_leaves_by_an_open_wall),
        cmocka_unit_test(what_is_poured_and_drained_is_counted_through_a_change_of_grid),
        cmocka_unit_test(a_solid_that_dives_raises_the_pool),
        cmocka_unit_test(it_bakes_a_closed_mesh_of_its_volume),
        cmocka_unit_test(what_it_lacks_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

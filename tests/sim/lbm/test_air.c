/* Enclosed air has a pressure: Boyle's law, rising bubbles, and a bottle that glugs. */
#include "core/base/numbers.h"
#include "kernels/sim/lbm/air.h"
#include "support/spray.h"

static const double gravity = 9.81, atmosphere = 101325;

typedef struct {
    double cells, height; /* its volume, and the height of its centroid in cells */
} AirVolume;

/* The air within a box of cells, where `high` is exclusive. */
static AirVolume air_in(World *world, const int low[3], const int high[3])
{
    Field fill = read_field(world, FIELD_FILL), solid = read_field(world, FIELD_SOLID);
    AirVolume air = {0};
    for (int z = low[2]; z < high[2]; z++)
        for (int y = low[1]; y < high[1]; y++)
            for (int x = low[0]; x < high[0]; x++) {
                const double empty = (1 - field_in(&fill, x, y, z, 0)) * (1 - field_in(&solid, x, y, z, 0));
                air.cells += empty;
                air.height += empty * (y + 0.5);
            }
    air.height /= air.cells;
    free(fill.values);
    free(solid.values);
    return air;
}

typedef struct {
    int count;            /* but for the smallest */
    double gas, smallest; /* of all; and of those so small that they may have no cell of gas */
} Pockets;

static Pockets pockets_of(World *world)
{
    const Pocket *pockets = compute_map(world->compute, lbm_of(world)->air.pockets);
    Pockets all = {0};
    for (int label = FIRST_POCKET; label < MAX_POCKETS; label++) {
        all.count += pockets[label].volume >= 8;
        all.smallest += pockets[label].volume < 8 ? pockets[label].gas : 0;
        all.gas += pockets[label].gas;
    }
    compute_unmap(world->compute, lbm_of(world)->air.pockets, pockets);
    return all;
}

/* Cells are 0.25 m. The bell is 3 m high inside, and goes down until its roof is at 4 m, under 7 m of water. */
static void a_bell_keeps_its_air_by_boyles_law(void **state)
{
    enum { LOOKS = 30 };
    static const char *const bells[] = {
        "domain.size=12 16;fill.box=0 0 12 11;keyframes.keys=0: 4 11.25 8 14.75 | 10: 4 1 8 4.5",
        "domain.size=8 16 8;fill.box=0 0 0 8 11 8;obstacle.axis=z;keyframes.keys=0: 2 11.25 2 6 14.75 6 | 10: 2 1 2 6 "
        "4.5 6"};
    for (int i = 0; i < COUNT_OF(bells); i++) {
        World *world =
            open_world("[domain]\ncells = 64\n[water]\nair = on\n[fill]\n[obstacle]\nhollow = 0.5\nangle = 180\n"
                       "[keyframes]\nparameter = obstacle.box\n",
                       bells[i], 0);
        const int first = i ? 10 : 18, across = i ? 12 * 12 : 12;
        double held = 0; /* a mean over time, since the water bounces on the air */
        for (int look = 0; look < LOOKS; look++) {
            run_until(world, 10.5 + 0.1 * look);
            held +=
                air_in(world, (const int[3]){first, 4, i ? 10 : 0}, (const int[3]){first + 12, 16, i ? 22 : 1}).cells /
                across / 4 / LOOKS;
        }
        Field fill = read_field(world, FIELD_FILL);
        const double depth = column_depth(&fill, 1, 0) / 4 - (4 - held);
        const double boyle = 3 * atmosphere / (atmosphere + 1000 * gravity * depth);
        print_message("%dD bell: %.3f m of air at a depth of %.2f m; Boyle's law gives %.3f m\n", 2 + i, held, depth,
                      boyle);
        assert_near(held / boyle, 1, 0.05);
        free(fill.values);
        world_destroy(world);
    }
}

/* The sink makes the bubble, and stops at once. A spherical cap rises at 0.71 sqrt(g d), for the diameter d of a ball
 * of its volume (Davies and Taylor 1950). In a tube of diameter D that is multiplied by 1.13 exp(-d / D) (Wallis 1969).
 */
static void a_bubble_rises_at_davies_and_taylors_speed(void **state)
{
    World *world = open_world("[domain]\nsize = 0.48 1.28 0.48\ncells = 128\nwalls = free-slip\n[water]\nair = on\n"
                              "[fill]\nbox = 0 0 0 1 1.2 1\n[sink]\nsphere = 0.24 0.14 0.24 0.08\nstop = 0.001\n",
                              NULL, 0);
    const int low[3] = {0}, high[3] = {48, 112, 48};
    run_until(world, 0.02);
    const AirVolume start = air_in(world, low, high);
    run_until(world, 0.35);
    const AirVolume early = air_in(world, low, high);
    run_until(world, 0.95);
    const AirVolume late = air_in(world, low, high);
    const double diameter = 0.01 * cbrt(6 * early.cells / M_PI), tube = 0.48 * 2 / sqrt(M_PI);
    const double theory = 0.71 * sqrt(gravity * diameter) * 1.13 * exp(-diameter / tube);
    const double speed = 0.01 * (late.height - early.height) / 0.6;
    print_message("a bubble of %.1f cells rises at %.3f m/s; theory gives %.3f. Its volume: %.0f, %.0f, %.0f cells\n",
                  100 * diameter, speed, theory, start.cells, early.cells, late.cells);
    assert_near(100 * diameter, 16, 1.5);
    assert_near(speed / theory, 1, 0.25);
    world_destroy(world);
}

typedef struct {
    double seconds; /* until nine tenths have run out */
    int gulps;      /* times that the outflow fell to under half of its mean, and came back */
} Emptying;

/* A box 0.2 m wide and 0.3 m high, with a neck of 0.07 m, stands on its head over an open floor. */
static Emptying empty_bottle(const char *settings)
{
    enum { MOST_LOOKS = 1500 };
    World *world = open_world("[domain]\nsize = 0.2 0.5 0.2\ncells = 50\n[wall bottom]\ntype = open\n[water]\n"
                              "[fill]\nbox = 0 0.2 0 0.2 0.48 0.2\n"
                              "[obstacle a]\nbox = -1 0.14 -1 0.06 0.2 1\n[obstacle b]\nbox = 0.13 0.14 -1 1 0.2 1\n"
                              "[obstacle c]\nbox = -1 0.14 -1 1 0.2 0.06\n[obstacle d]\nbox = -1 0.14 0.13 1 0.2 1\n",
                              settings, 0);
    static double water[MOST_LOOKS];
    const int low[3] = {0, 20, 0}, high[3] = {20, 50, 20};
    int looks = 0;
    do {
        run_until(world, 0.03 * looks);
        water[looks] = 20 * 30 * 20 - air_in(world, low, high).cells;
    } while (water[looks++] > 0.1 * water[0] && looks < MOST_LOOKS);
    Emptying emptying = {world_time(world), 0};
    const double mean = 0.9 * water[0] / looks;
    for (int look = 1, is_choked = false; look < looks; look++) {
        const double flow = water[look - 1] - water[look];
        emptying.gulps += is_choked && flow > mean;
        is_choked = flow < 0.5 * mean || (is_choked && flow <= mean);
    }
    world_destroy(world);
    return emptying;
}

static void an_upturned_bottle_empties_in_gulps(void **state)
{
    const Emptying without = empty_bottle(NULL), with = empty_bottle("water.air=on");
    print_message("the bottle empties in %.2f s and %d gulps; without air in %.2f s and %d\n", with.seconds, with.gulps,
                  without.seconds, without.gulps);
    assert_between(with.seconds / without.seconds, 2, 40);
    assert_between(without.gulps, 0, 1);
    assert_between(with.gulps, 4, INFINITY);
}

/* Two bubbles rise in a sealed, full tank, are cut by a wedge, and gather under the lid. */
static const char sealed_tank[] =
    "[domain]\nsize = 0.8 1.2\ncells = 120\n[wall bottom]\ntype = open\n[water]\nair = on\n"
    "[fill]\nbox = 0 0.04 1 2\n[obstacle floor]\nbox = -1 0.02 2 0.04\n"
    "[obstacle wedge]\nbox = 0.22 0.6 0.32 0.7\nangle = 45\n"
    "[sink a]\nsphere = 0.27 0.3 0.11\nstop = 0.001\n[sink b]\nsphere = 0.6 0.2 0.08\nstop = 0.001\n";

/* Gas is lost only with the smallest pockets, which become whitewater, and gained only with a void that has just
 * opened. */
static void gas_is_kept_through_splits_merges_and_a_new_grid(void **state)
{
    Error error;
    World *world = open_world(sealed_tank, NULL, 0);
    run_until(world, 0.05);
    const double gas = pockets_of(world).gas;
    assert_ok(world_change_quality(world, (Quality){1.25, 1, 1, 1}, &error), error);
    run_steps(world, 1);
    const Pockets start = pockets_of(world);
    assert_true(lbm_of(world)->cell_size < 0.009);
    assert_near(start.gas / gas, pow(0.01 / lbm_of(world)->cell_size, 2), 1e-4);
    assert_int_equal(start.count, 2);
    int splits = 0, merges = 0;
    Pockets end = start;
    while (world_time(world) < 3) {
        const Pockets before = end;
        run_steps(world, TILE_UPDATE_INTERVAL);
        end = pockets_of(world);
        assert_between(before.gas - end.gas, -end.smallest - 1e-3, before.smallest + 1e-3);
        splits += end.count > before.count;
        merges += end.count < before.count && end.gas > before.gas - 1;
    }
    assert_true(splits > 0 && merges > 0 && count_spray(world, 1 << SPRAY_BUBBLE) > 0);

    world_destroy(world);
}

static void open_air_changes_nothing(void **state)
{
    static const char wave[] =
        "[domain]\nsize = 1 1\ncells = 32\n[water]\n[fill a]\nbox = 0 0 1 0.3\n[fill b]\nbox = 0 0 0.5 0.35\n";
    World *without = open_world(wave, "water.compression=0.02", 0), *with = open_world(wave, "water.air=on", 0);
    run_steps(without, 8);
    run_steps(with, 8);
    assert_true(same_bits(read_field(without, FIELD_VELOCITY), read_field(with, FIELD_VELOCITY)));
    assert_int_equal(pockets_of(with).count, 0);
    world_destroy(without);
    world_destroy(with);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_bell_keeps_its_air_by_boyles_law),
                                       cmocka_unit_test(a_bubble_rises_at_davies_and_taylors_speed),
                                       cmocka_unit_test(an_upturned_bottle_empties_in_gulps),
                                       cmocka_unit_test(gas_is_kept_through_splits_merges_and_a_new_grid),
                                       cmocka_unit_test(open_air_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

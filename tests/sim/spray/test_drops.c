/* Liquid that is too thin for the grid flies on as drops, which keep its mass, momentum and dye. */
#include "core/base/numbers.h"
#include "support/spray.h"

typedef struct {
    double mass, momentum[3], dye, flying;
} Totals;

/* Of the cells and the drops together. A wet cell holds its fill times its density, 1 + 3 p in lattice units. */
static Totals totals_of(World *world)
{
    const LbmSolver *lbm = lbm_of(world);
    Field fill = read_field(world, FIELD_FILL), velocity = read_field(world, FIELD_VELOCITY),
          pressure = read_field(world, FIELD_PRESSURE), dye = read_field(world, FIELD_DYE);
    const double per_pressure = 3 / (world->scene->water.density * pow(lbm_speed_unit(lbm), 2));
    Totals totals = {.mass = lbm_totals(lbm_of(world)).mass};
    for (size_t cell = 0; cell < field_cell_count(&fill); cell++) {
        const double mass = lbm_cell_mass(lbm) * fill.values[cell] * (1 + per_pressure * pressure.values[cell]);
        for (int axis = 0; axis < velocity.channels; axis++)
            totals.momentum[axis] += mass * velocity.values[cell * velocity.channels + axis];
        totals.dye += mass * dye.values[3 * cell];
    }
    int count;
    SprayParticle *particles = read_spray(world, &count);
    for (const SprayParticle *drop = particles; drop < particles + count; drop++) {
        for (int axis = 0; axis < 3; axis++) totals.momentum[axis] += drop->mass * drop->velocity[axis];
        totals.dye += drop->mass * drop->dye[0];
        totals.flying += drop->mass;
    }
    free(particles);
    Field *const fields[] = {&fill, &velocity, &pressure, &dye};
    for (int i = 0; i < COUNT_OF(fields); i++) free(fields[i]->values);
    return totals;
}

static double draw_between(uint32_t *seed, double low, double high)
{
    return random_between(seed, (float)low, (float)high);
}

/* A ball strikes a larger one off its centre, and both shatter. Drops keep momentum exactly, but the free surface does
 * so only to the first order in the cell: the balls' radii are 5 to 7 cells, and half a cell is a tenth of that. */
static void a_splash_without_gravity_keeps_mass_and_momentum(void **state)
{
    uint32_t seed = 19;
    for (int round = 0; round < 3; round++) {
        char settings[200];
        const double speed = draw_between(&seed, 2, 4);
        snprintf(settings, sizeof settings, "fill.ball.sphere=0.3 %g %g %g;fill.ball.velocity=%g 0 0",
                 draw_between(&seed, 0.46, 0.54), draw_between(&seed, 0.46, 0.54), draw_between(&seed, 0.07, 0.1),
                 speed);
        World *world =
            open_world("[domain]\nsize = 1 1 1\ncells = 64\ngravity = 0 0 0\nwalls = periodic\n[water]\n[spray]\n"
                       "drag = 0\n[fill target]\nsphere = 0.55 0.5 0.5 0.11\n[fill ball]\nsphere = 0 0 0 1\n",
                       settings, 0);
        const Totals start = totals_of(world);
        double most_flying = 0, worst = 0;
        for (int frame = 1; frame <= 10; frame++) {
            run_until(world, 0.1 * frame / speed);
            const Totals now = totals_of(world);
            assert_near(now.mass / start.mass, 1, 1e-5);
            for (int axis = 0; axis < 3; axis++)
                worst = fmax(worst, fabs(now.momentum[axis] - start.momentum[axis]) / start.momentum[0]);
            most_flying = fmax(most_flying, now.flying);
        }
        print_message("%.0f%% became drops; the momentum is off by %.1f%% at most\n", 100 * most_flying / start.mass,
                      100 * worst);
        assert_between(most_flying / start.mass, 0.1, 1);
        assert_between(worst, 0, 0.1);
        world_destroy(world);
    }
}

/* The greatest height of any liquid, in cells or in drops, in m. */
static double top_of_liquid(World *world)
{
    Field fill = read_field(world, FIELD_FILL);
    double top = 0;
    for (size_t cell = 0; cell < field_cell_count(&fill); cell++)
        if (fill.values[cell] > 0.5F)
            top = fmax(top,
                       ((double)(cell / fill.cells[0] % fill.cells[1]) + fill.values[cell]) * lbm_of(world)->cell_size);
    free(fill.values);
    int count;
    SprayParticle *particles = read_spray(world, &count);
    for (int i = 0; i < count; i++) top = fmax(top, particles[i].position[1]);
    free(particles);
    return top;
}

/* Until the first water falls back onto the jet. The nozzle ends at 0.1 m, and v² / 2 g is 0.82 m. */
static void a_jet_three_cells_wide_rises_as_a_stone_would(void **state)
{
    static const char *const jets[] = {
        "domain.size=0.6 1.2;emitter.box=0.28 0.04 0.34 0.1;emitter.velocity=0 4",
        "domain.size=0.6 1.2 0.6;emitter.box=0.28 0.04 0.28 0.34 0.1 0.34;emitter.velocity=0 4 0"};
    for (int i = 0; i < COUNT_OF(jets); i++) {
        World *world = open_world("[domain]\ncells = 60\nwalls = open\n[water]\n[emitter]\n", jets[i], 0);
        double top = 0;
        while (world_time(world) < 0.6) {
            run_steps(world, 8);
            top = fmax(top, top_of_liquid(world));
        }
        print_message("the jet reaches %.2f of v² / 2 g\n", (top - 0.1) / (4 * 4 / (2 * 9.81)));
        assert_near((top - 0.1) / (4 * 4 / (2 * 9.81)), 1, 0.15);
        world_destroy(world);
    }
}

/* It is thrown at 45°, and so lands v² / g = 2.5 m further on, and 0.46 m more for the height that it starts at. */
static void a_lone_cell_flies_as_a_stone_and_lands_with_its_dye(void **state)
{
    static const char *const drops[] = {"domain.size=5 2;fill.sphere=0.53 0.53 0.04;fill.velocity=3.5 3.5",
                                        "domain.size=5 2 1;fill.sphere=0.53 0.53 0.53 0.045;fill.velocity=3.5 3.5 0"};
    for (int i = 0; i < COUNT_OF(drops); i++) {
        World *world =
            open_world("[domain]\ncells = 80\n[water]\n[spray]\ndrag = 0\n[fill]\ndye = 1 0 0\n", drops[i], 0);
        const Totals start = totals_of(world);
        run_until(world, 0.4);
        const Totals aloft = totals_of(world);
        assert_near(aloft.flying / start.mass, 1, 0.1);
        assert_near(aloft.momentum[0] / aloft.flying, 3.5, 0.07);
        assert_near(aloft.dye / aloft.flying, 1, 1e-3);
        run_until(world, 1.3);
        assert_int_equal(count_spray(world, ANY_SPRAY), 0);
        assert_near(totals_of(world).mass / start.mass, 1, 1e-5);
        Field fill = read_field(world, FIELD_FILL);
        assert_near(centre_of(&fill, 0) / 16, 3.49, 0.2);
        assert_near(totals_of(world).dye / (field_sum(&fill, 0) * lbm_cell_mass(lbm_of(world))), 1, 0.02);
        free(fill.values);
        world_destroy(world);
    }
}

/* Dyed drops lie just within the surface of a ball at rest, so all land in the first exchange. The lattice moves every
 * wet cell as if it were full, and that is the momentum which it has been given. */
static void drops_give_back_mass_momentum_and_dye(void **state)
{
    enum { COUNT = 400 };
    World *world = open_world("[domain]\nsize = 1 1 1\ncells = 40\ngravity = 0 0 0\n[water]\ncolour = on\n"
                              "[spray]\ndrag = 0\n[fill]\nbox = 0.26 0.2 0.2 0.8 0.8 0.8\n",
                              NULL, 0);
    run_steps(world, TILE_UPDATE_INTERVAL);
    const double cell_mass = lbm_cell_mass(lbm_of(world));
    SprayParticle drops[COUNT];
    uint32_t seed = 5;
    for (int i = 0; i < COUNT; i++)
        drops[i] = (SprayParticle){SPRAY_PARCEL,
                                   {0.262F, random_between(&seed, 0.3F, 0.7F), random_between(&seed, 0.3F, 0.7F)},
                                   {0.3F},
                                   .radius = 0.003F,
                                   .mass = 0.005F * (float)cell_mass,
                                   .dye = {1}};
    place_spray(world, drops, COUNT);
    const Totals start = totals_of(world);
    run_steps(world, 1);
    const Totals end = totals_of(world);
    assert_true(end.flying == 0);
    assert_near(end.mass / start.mass, 1, 1e-6);
    assert_near(world_sum(world, FIELD_VELOCITY, 0) * cell_mass / start.momentum[0], 1, 0.02);
    assert_near(end.dye / start.dye, 1, 0.03);
    world_destroy(world);
}

/* In an endless fall, a = g - k v² / r with k = 2.25e-4, so a drop reaches sqrt(g r / k). Sideways it takes up the
 * wind. */
static void a_drop_reaches_its_terminal_speed_in_the_wind(void **state)
{
    World *world =
        open_world("[domain]\nsize = 1 1\ncells = 16\nwalls = periodic\n[water]\n[spray]\nwind = 2 0\n", NULL, 0);
    place_spray(world, &(SprayParticle){SPRAY_PARCEL, {0.5F, 0.5F}, .radius = 0.001F, .mass = 0.003F}, 1);
    run_until(world, 6);
    int count;
    SprayParticle *drop = read_spray(world, &count);
    assert_int_equal(count, 1);
    assert_near(drop->velocity[0], 2, 0.01);
    assert_near(drop->velocity[1], -sqrt(9.81 * 0.001 / 2.25e-4), 0.01);
    free(drop);
    world_destroy(world);
}

static void large_drops_break_up_unless_the_liquid_holds_together(void **state)
{
    static const char *const liquids[] = {NULL, "water.viscosity=0.01", "water.surface_tension=5"};
    for (int i = 0; i < COUNT_OF(liquids); i++) {
        World *world = open_world(
            "[domain]\nsize = 1 1\ncells = 16\ngravity = 0 0\nwalls = periodic\n[water]\n[spray]\ndrag = 0.001\n",
            liquids[i], 0);
        const float radius = 0.025F;
        place_spray(
            world,
            &(SprayParticle){
                SPRAY_PARCEL, {0.5F, 0.5F}, {3, 1}, radius, .mass = 1000 * GLM_PIf * radius * radius, .dye = {0.5F}},
            1);
        const Totals start = totals_of(world);
        run_until(world, 3);
        const Totals end = totals_of(world);
        /* Its area is 7.1 times that of the largest drop that lasts. */
        assert_between(count_spray(world, ANY_DROP), i ? 1 : 7, i ? 1 : 40);
        assert_near(end.flying / start.flying, 1, 1e-6);
        assert_near(end.momentum[0] / start.momentum[0], 1, 1e-3);
        assert_near(end.dye / start.dye, 1, 1e-6);
        world_destroy(world);
    }
}

static void drops_that_meet_merge(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 16\ngravity = 0 0\n[water]\n[spray]\ndrag = 0\n", NULL, 0);
    const SprayParticle drops[] = {{SPRAY_PARCEL, {0.52F, 0.53F}, {0.03F, 0}, 0.005F, .mass = 0.06F, .dye = {1}},
                                   {SPRAY_PARCEL, {0.54F, 0.53F}, {-0.03F, 0}, 0.003F, .mass = 0.02F}};
    place_spray(world, drops, 2);
    run_until(world, 0.6);
    int count;
    SprayParticle *drop = read_spray(world, &count);
    assert_int_equal(count, 1);
    assert_near(drop->mass, 0.08, 1e-7);
    assert_near(drop->velocity[0], 0.015, 1e-7);
    assert_near(drop->dye[0], 0.75, 1e-6);
    free(drop);
    world_destroy(world);
}

/* A stream thinner than a cell is all drops. They end in a sink in mid air, or beyond an open floor. */
static void drops_that_leave_are_counted(void **state)
{
    static const char *const exits[] = {"wall.bottom.type=open", "sink.box=0 0.3 1 0.32"};
    for (int i = 0; i < COUNT_OF(exits); i++) {
        World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[water]\n[emitter]\nbox = 0.5 0.9 0.505 0.93\n"
                                  "velocity = 0 -1\nstop = 1\n",
                                  exits[i], 0);
        run_until(world, 0.8);
        assert_true(count_spray(world, ANY_DROP) > 10);
        run_until(world, 2);
        const LbmTotals totals = lbm_totals(lbm_of(world));
        assert_int_equal(count_spray(world, ANY_SPRAY), 0);
        assert_near((totals.mass + totals.mass_left) / totals.mass_entered, 1, 1e-4);
        assert_between(totals.mass_left / totals.mass_entered, 0.98, 1.02);
        world_destroy(world);
    }
}

#define LEVEL_SET "[domain]\ncells = 80\n[levelset]\n[spray]\ndrag = 0\n[fill]\ndye = 1 0 0\n"

static double measured(World *world, const char *name)
{
    double value;
    Error error;
    assert_ok(world_measure(world, name, &value, &error), error);
    return value;
}

/* A drop under a cell across is soon gone from φ. It lands in a pool that lies 0.2 m deep, at x = 3.3 m. */
static void a_level_sets_lone_drop_flies_on_too(void **state)
{
    static const char *const drops[] = {
        "domain.size=5 2;fill.sphere=0.53 0.53 0.03;fill.velocity=3.5 3.5;fill.pool.box=0 0 5 0.2",
        "domain.size=5 2 1;fill.sphere=0.53 0.53 0.53 0.03;fill.velocity=3.5 3.5 0;fill.pool.box=0 0 0 5 0.2 1"};
    for (int i = 0; i < COUNT_OF(drops); i++) {
        World *world = open_world(LEVEL_SET, drops[i], 0);
        const double mass = measured(world, "mass");
        run_seconds(world, 0.5);
        int count;
        SprayParticle *particles = read_spray(world, &count);
        assert_true(count > 0);
        assert_near(particles[0].velocity[0], 3.5, 0.35);
        assert_near(particles[0].dye[0], 1, 0.1);
        free(particles);
        assert_near(measured(world, "mass") / mass, 1, 1e-5);
        run_seconds(world, 0.45);
        assert_int_equal(count_spray(world, ANY_SPRAY), 0);
        assert_near(measured(world, "mass") / mass, 1, 1e-5);
        Field dye = read_field(world, FIELD_DYE), fill = read_field(world, FIELD_FILL);
        for (size_t cell = 0; cell < field_cell_count(&fill); cell++) fill.values[cell] *= dye.values[3 * cell];
        assert_near(centre_of(&fill, 0) / 16, 3.3, 0.35);
        free(dye.values);
        free(fill.values);
        world_destroy(world);
    }
}

static void a_level_sets_splash_keeps_its_mass(void **state)
{
    World *world =
        open_world("[domain]\nsize = 2 1 0.5\ncells = 48\nwalls = free-slip\n[levelset]\n[spray]\ndrops = 3\nfoam = 5\n"
                   "[fill]\nbox = 0 0 0 0.6 0.8 1\n[obstacle]\nsphere = 1.3 0 0.25 0.15\n",
                   NULL, 0);
    const double mass = measured(world, "mass");
    int kinds = 0;
    while (world_time(world) < 2) {
        run_seconds(world, 0.1);
        assert_near(measured(world, "mass") / mass, 1, 1e-4);
        for (int kind = SPRAY_PARCEL; kind <= SPRAY_BUBBLE; kind++)
            kinds |= (count_spray(world, 1 << kind) > 0) << kind;
    }
    assert_int_equal(kinds, ANY_SPRAY);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_splash_without_gravity_keeps_mass_and_momentum),
                                       cmocka_unit_test(a_jet_three_cells_wide_rises_as_a_stone_would),
                                       cmocka_unit_test(a_lone_cell_flies_as_a_stone_and_lands_with_its_dye),
                                       cmocka_unit_test(drops_give_back_mass_momentum_and_dye),
                                       cmocka_unit_test(a_drop_reaches_its_terminal_speed_in_the_wind),
                                       cmocka_unit_test(large_drops_break_up_unless_the_liquid_holds_together),
                                       cmocka_unit_test(drops_that_meet_merge),
                                       cmocka_unit_test(drops_that_leave_are_counted),
                                       cmocka_unit_test(a_level_sets_lone_drop_flies_on_too),
                                       cmocka_unit_test(a_level_sets_splash_keeps_its_mass)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Walls hold against smoke and the level set, however thin and however turned. An argument multiplies the scenes. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/grid/fields.h"
#include "support/thin_wall.h"

static int rounds = 1;

typedef void (*WallCheck)(const ThinWall *wall, uint32_t *seed);

static void for_each_wall(WallCheck check, uint32_t seed)
{
    for (int round = 0; round < rounds; round++)
        for (int dimensions = 2; dimensions <= 3; dimensions++)
            for (int number = 0; number < THIN_KINDS * (dimensions == 2 ? 4 : 1); number++) {
                const ThinWall wall = random_thin_wall((ThinKind)(number % THIN_KINDS), dimensions, &seed);
                check(&wall, &seed);
            }
}

/* Anything that seeped through a thick wall would take longer. */
static int patience(const ThinWall *wall)
{
    return wall->dimensions == 2 && wall->rate == 0 && wall->thickness * wall->cells > 3 ? 10 : 1;
}

/* Nothing is beyond the wall, though it has reached the wall. Frees the field. */
static void check_held(const ThinWall *wall, World *world, const char *scene, const char *name, Field field,
                       double least)
{
    const double time = world_time(world), face = wall->thickness / 2;
    const double beyond = greatest_between(wall, &field, 0, time, face, INFINITY);
    const double before = greatest_between(wall, &field, 0, time, -face - 2.0 / wall->cells, -face);
    free(field.values);
    if (beyond != 0 || before < least)
        fail_msg("%s: %g before the wall, and %g beyond, in\n%s", name, before, beyond, scene);
}

/* Coarse multigrid levels join the two sides, so the far one is only as still as the projection is converged. */
static void check_still_beyond(const ThinWall *wall, World *world, double speed)
{
    const Field velocity = read_field(world, FIELD_VELOCITY);
    double fastest = 0;
    for (int axis = 0; axis < wall->dimensions; axis++)
        fastest = fmax(fastest, greatest_between(wall, &velocity, axis, 0, wall->thickness / 2, INFINITY));
    assert_between(fastest / speed, 0, 1e-3);
    free(velocity.values);
}

/* The solver's own values, but for those inside the wall. */
static Field read_outside(World *world, Quantity quantity, cl_mem buffer)
{
    Error error;
    Field field;
    assert_ok(mac_grid_read_fluid(mac_of(world), quantity, buffer, &field, &error), error);
    return field;
}

/* Jets blow at the wall from both sides, at up to 6 cells in a step. The near one burns. */
static void check_smoke(const ThinWall *wall, uint32_t *seed)
{
    static const char *const schemes[] = {"semi-lagrangian", "corrected-map", "maccormack", "cubic"};
    const double speed = random_between(seed, 1, 6) * 60.0 / wall->cells;
    const double finer = random_between(seed, 0, 2) < 1 ? 1 : random_between(seed, 1, wall->dimensions == 2 ? 4 : 2);
    const bool diffuses = random_between(seed, 0, 2) < 1;
    Text text = {0};
    text_print(&text,
               "%s[smoke]\ntime_step = 1/60\nadvection = %s\ndye_cells = %d\npressure_cycles = 3\nvorticity = 2\n",
               wall->text, schemes[(int)random_between(seed, 0, 4)], (int)(finer * wall->cells));
    text_print(&text, "%s[fire]\nrate = 2\nsoot = 1 1 1\n", diffuses ? "diffusivity = 0.02\nviscosity = 0.002\n" : "");
    /* A moving wall would run over an emitter. */
    for (int side = -1; side <= 1; side += 2) {
        text_print(&text, "[%s side%d]\n", wall->rate != 0 ? "fill" : "emitter", side + 1);
        write_sphere(&text, wall, side * 0.25, 0.12);
        write_velocity(&text, wall, -side * speed, seed);
        if (side < 0) text_print(&text, "dye = 1 1 1\nfuel = 1\ntemperature = 1500\n");
    }
    World *world = open_world(text.chars, NULL, 0);
    run_steps(world, 24 * patience(wall));
    const Smoke *smoke = smoke_of(world);
    const double least = wall->rate != 0 ? 0 : 0.01;
    check_held(wall, world, text.chars, "dye", read_outside(world, QUANTITY_DYE, smoke->mac.dye), least);
    check_held(wall, world, text.chars, "heat", read_outside(world, QUANTITY_TEMPERATURE, smoke->temperature), least);
    check_held(wall, world, text.chars, "fuel", read_outside(world, QUANTITY_FUEL, smoke->fuel), least);
    world_destroy(world);
    free(text.chars);
}

static void walls_hold_dye_heat_fuel_and_soot(void **state)
{
    for_each_wall(check_smoke, 1);
}

/* A vent from a fifth of a cell to six cells across stands on the wall, and blows any way. */
static void check_vent(const ThinWall *wall, uint32_t *seed)
{
    if (wall->rate != 0) return;
    const double speed = random_between(seed, 0.5F, 6) * 60.0 / wall->cells;
    const double radius = 0.1 * pow(30, random_between(seed, 0, 1)) / wall->cells;
    Text text = {0};
    text_print(&text, "%s[smoke]\ntime_step = 1/60\npressure_cycles = 20\ndye_cells = %d\n[emitter]\ndye = 1 1 1\n",
               wall->text, wall->cells * (int)random_between(seed, 1, 3));
    write_sphere(&text, wall, -wall->thickness / 2 - radius, radius);
    write_velocity(&text, wall, random_between(seed, 0, 3) < 1 ? speed : -speed, seed);
    World *world = open_world(text.chars, NULL, 0);
    run_steps(world, 12);
    check_held(wall, world, text.chars, "dye", read_outside(world, QUANTITY_DYE, mac_of(world)->dye), 1e-5);
    check_still_beyond(wall, world, speed);
    world_destroy(world);
    free(text.chars);
}

static void a_vent_on_a_wall_acts_on_its_own_side(void **state)
{
    for_each_wall(check_vent, 5);
}

/* A blob is thrown at the wall, and gravity presses it there. */
static void check_liquid(const ThinWall *wall, uint32_t *seed)
{
    Text text = {0}, gravity = {0};
    text_print(&text, "%s[levelset]\ntime_step = 1/60\n[fill]\n", wall->text);
    write_sphere(&text, wall, -0.25, 0.19);
    write_velocity(&text, wall, random_between(seed, 0.5F, 3) * 60.0 / wall->cells, seed);
    text_print(&gravity, "domain.gravity=");
    for (int axis = 0; axis < wall->dimensions; axis++) text_print(&gravity, " %g", 5 * wall->normal[axis]);
    World *world = open_world(text.chars, gravity.chars, 0);
    double wettest = 0;
    for (int look = 0; look < 6; look++) {
        run_steps(world, 5 * patience(wall));
        const Field fill = read_field(world, FIELD_FILL);
        wettest = fmax(
            wettest, greatest_between(wall, &fill, 0, world_time(world), -wall->thickness / 2 - 2.0 / wall->cells, 0));
        check_held(wall, world, text.chars, "liquid", fill, 0);
    }
    assert_between(wettest, 0.5, 1);
    world_destroy(world);
    free(text.chars);
    free(gravity.chars);
}

static void walls_hold_a_level_set(void **state)
{
    for_each_wall(check_liquid, 2);
}

/* A small spout stands on the wall, or is sunk into what the wall has been widened by. Half of them have no speed. */
static void check_spout(const ThinWall *wall, uint32_t *seed)
{
    if (wall->rate != 0) return;
    const double radius = 0.1 * pow(20, random_between(seed, 0, 1)) / wall->cells;
    Text text = {0};
    text_print(&text, "%s[levelset]\ntime_step = 1/60\n[emitter]\n", wall->text);
    write_sphere(&text, wall, (double)random_between(seed, 0, 0.4F) / wall->cells - wall->thickness / 2 - radius,
                 radius);
    if (random_between(seed, 0, 2) < 1) write_velocity(&text, wall, -1, seed);
    World *world = open_world(text.chars, NULL, 0);
    run_steps(world, 20);
    check_held(wall, world, text.chars, "liquid", read_field(world, FIELD_FILL), 0);
    world_destroy(world);
    free(text.chars);
}

static void a_spout_on_a_wall_pours_on_its_own_side(void **state)
{
    for_each_wall(check_spout, 6);
}

/* Dye or liquid lies against the wall while the grid gets finer and coarser. */
static void check_regrid(const ThinWall *wall, uint32_t *seed)
{
    if (wall->rate != 0 || wall->dimensions == 3) return;
    const bool is_liquid = random_between(seed, 0, 2) < 1;
    Text text = {0};
    text_print(&text, "%s%s\ntime_step = 1/60\n", wall->text, is_liquid ? "[levelset]" : "[smoke]");
    if (!is_liquid) text_print(&text, "dye_cells = %d\n", wall->cells * (int)random_between(seed, 1, 4));
    text_print(&text, "[%s]\ndye = 1 1 1\n", is_liquid ? "fill" : "emitter");
    write_sphere(&text, wall, -0.25, 0.15);
    write_velocity(&text, wall, 2, seed);
    World *world = open_world(text.chars, NULL, 0);
    for (int change = 0; change < 3; change++) {
        run_steps(world, 8);
        Error error;
        Quality quality = world->quality;
        quality.cells = change % 2 ? 1 : 2.5;
        assert_ok(world_change_quality(world, quality, &error), error);
        assert_true(change % 2 || world->scene->domain.cells > wall->cells);
    }
    run_steps(world, 2);
    check_held(wall, world, text.chars, "regridded", read_field(world, is_liquid ? FIELD_FILL : FIELD_DYE), 0);
    world_destroy(world);
    free(text.chars);
}

static void walls_hold_through_a_change_of_quality(void **state)
{
    for_each_wall(check_regrid, 4);
}

static void check_still_air(const ThinWall *wall, uint32_t *seed)
{
    if (wall->rate != 0) return;
    const double speed = random_between(seed, 0.5F, 3) * 60.0 / wall->cells;
    Text text = {0};
    text_print(&text, "%s[smoke]\ntime_step = 1/60\npressure_cycles = 20\n[emitter]\n", wall->text);
    write_sphere(&text, wall, -0.25, 0.12);
    write_velocity(&text, wall, speed, seed);
    World *world = open_world(text.chars, NULL, 0);
    run_steps(world, 24);
    check_still_beyond(wall, world, speed);
    world_destroy(world);
    free(text.chars);
}

static void a_jet_does_not_stir_the_air_beyond_a_wall(void **state)
{
    for_each_wall(check_still_air, 3);
}

int main(int argc, char **argv)
{
    if (argc > 1) rounds = (int)strtol(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walls_hold_dye_heat_fuel_and_soot),
        cmocka_unit_test(a_vent_on_a_wall_acts_on_its_own_side),
        cmocka_unit_test(walls_hold_a_level_set),
        cmocka_unit_test(a_spout_on_a_wall_pours_on_its_own_side),
        cmocka_unit_test(walls_hold_through_a_change_of_quality),
        cmocka_unit_test(a_jet_does_not_stir_the_air_beyond_a_wall),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

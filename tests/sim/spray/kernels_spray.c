/* A small case of the kernels for spray, air and ripples, in both liquids. The vector widths must agree. */
#include "support/spray.h"
#include "support/widths.h"

static const char water[] =
    "domain.size=1 0.5;fill.box=0 0 1 0.22;obstacle.sphere=0.75 0.35 0.06;pump.sphere=0.2 0.1 0.05;"
    "sink.box=0.4 0.03 0.55 0.15;water.air=on";
static const char water_in_3d[] = "domain.size=1 0.4 0.17;fill.box=0 0 0 1 0.22 1;obstacle.sphere=0.75 0.3 0.1 0.06;"
                                  "pump.sphere=0.2 0.1 0.1 0.05;sink.box=0.4 0.03 0 0.55 0.15 1;water.air=on";
static const char level_set[] =
    "domain.size=1 0.5;fill.box=0 0 1 0.22;obstacle.sphere=0.75 0.35 0.06;pump.sphere=0.2 0.1 0.05;"
    "sink.box=0.9 0.4 1 0.5;levelset.pressure_cycles=1";

/* Drops that land, merge and split, and whitewater of each kind. */
static void place_particles(World *world)
{
    const bool is_water = world->scene->solver == SOLVER_WATER;
    Spray *spray = is_water ? &lbm_of(world)->spray : &((LevelSetFluid *)world->fluid)->liquid->spray;
    SprayParticle particles[40];
    for (int i = 0; i < COUNT_OF(particles); i++)
        particles[i] = (SprayParticle){
            SPRAY_PARCEL + i % 5,
            {0.6F + 0.004F * (float)i, 0.19F + 0.05F * (float)(i % 4), world->scene->dimensions == 3 ? 0.1F : 0},
            {3, -1},
            .radius = 0.012F,
            .mass = 0.005F};
    Error error;
    assert_ok(spray_write(spray, world->compute, particles, COUNT_OF(particles), &error), error);
}

static void play(const char *settings, int lanes, Field fields[3])
{
    World *world =
        open_world("[domain]\ncells = 18\n[spray]\ndrops = 5\nfoam = 5\n[fill]\ndye = 1 0 0\n[obstacle]\nspin = 100\n"
                   "[pump]\nbubbles = 900\n[sink]\nstop = 1e-4\n",
                   settings, lanes);
    world_prepare_for_drawing(world);
    place_particles(world);
    run_steps(world, settings == water ? TILE_UPDATE_INTERVAL + 1 : 2);
    if (lanes == 1) assert_true(count_spray(world, ANY_DROP) > 0 && count_spray(world, ANY_WHITEWATER) > 0);
    fields[0] = read_field(world, FIELD_FILL);
    fields[1] = read_field(world, FIELD_DYE);
    fields[2] = read_field(world, FIELD_SOLID);
    world_destroy(world);
}

static void widths_agree(void **state)
{
    check_widths_agree(play, water, 8);
    check_widths_agree(play, water_in_3d, 16);
    check_widths_agree(play, level_set, 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

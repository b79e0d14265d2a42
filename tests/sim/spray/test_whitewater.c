/* Whitewater: where it is born, and how mist, foam and bubbles move. */
#include "core/base/numbers.h"
#include "support/spray.h"

enum { COUNT = 4096 };

static const char pool[] = "[domain]\nsize = 2 1 2\ncells = 32\nwalls = free-slip\n[water]\n[spray]\nlifetime = 8\n"
                           "[fill]\nbox = 0 0 0 2 0.53 2\n";

static void scatter(World *world, int kind, float height)
{
    static SprayParticle particles[COUNT];
    uint32_t seed = 7;
    for (int i = 0; i < COUNT; i++)
        particles[i] = (SprayParticle){
            kind, {random_between(&seed, 0.5F, 1.5F), height, random_between(&seed, 0.5F, 1.5F)}, .radius = 0.004F};
    place_spray(world, particles, COUNT);
}

/* The mean position of the particles along an axis. All must be of this kind. */
static double mean_position(World *world, int kind, int axis)
{
    int count;
    SprayParticle *particles = read_spray(world, &count);
    double sum = 0;
    for (int i = 0; i < count; i++) {
        assert_int_equal(particles[i].flags & SPRAY_KIND, kind);
        sum += particles[i].position[axis];
    }
    free(particles);
    return sum / count;
}

/* They rise at 1.5 sqrt(g r), and two in five burst. On three levels they start in the coarsest. */
static void bubbles_rise_and_burst_or_become_foam(void **state)
{
    static const char *const grids[] = {NULL, "domain.cells=96;water.levels=2"};
    for (int i = 0; i < COUNT_OF(grids); i++) {
        World *world = open_world(pool, grids[i], 0);
        scatter(world, SPRAY_BUBBLE, 0.05F);
        run_until(world, 0.2);
        const double low = mean_position(world, SPRAY_BUBBLE, 1), start = lbm_of(world)->spray.time;
        run_until(world, 1);
        assert_near((mean_position(world, SPRAY_BUBBLE, 1) - low) / (lbm_of(world)->spray.time - start),
                    1.5 * sqrt(9.81 * 0.004), 0.01);
        run_until(world, 2);
        assert_near(mean_position(world, SPRAY_FOAM, 1), 0.53, 0.1 * lbm_of(world)->cell_size);
        assert_near((double)count_spray(world, ANY_SPRAY) / COUNT, 0.6, 0.03);
        world_destroy(world);
    }
}

static void mist_falls_into_foam_which_the_wind_drives(void **state)
{
    World *world = open_world(pool, "spray.wind=2 0 0", 0);
    scatter(world, SPRAY_MIST, 0.9F);
    run_until(world, 0.6);
    const double before = mean_position(world, SPRAY_FOAM, 0), start = lbm_of(world)->spray.time;
    assert_between(before, 1.02, 1.2);
    run_until(world, 4);
    assert_near((mean_position(world, SPRAY_FOAM, 0) - before) / (lbm_of(world)->spray.time - start), 0.03 * 2, 0.006);
    run_until(world, 9);
    assert_int_equal(count_spray(world, ANY_SPRAY), 0);
    world_destroy(world);
}

/* The share of a lattice of half cells that has no foam. */
static double bare_share(World *world)
{
    enum { SIDE = 24 };
    bool is_covered[SIDE][SIDE] = {0};
    int count, bare = 0;
    SprayParticle *particles = read_spray(world, &count);
    for (int i = 0; i < count; i++) {
        const int x = (int)floorf(32 * particles[i].position[0]) - 20,
                  z = (int)floorf(32 * particles[i].position[2]) - 20;
        if (x >= 0 && x < SIDE && z >= 0 && z < SIDE) is_covered[z][x] = true;
    }
    free(particles);
    for (int i = 0; i < SIDE * SIDE; i++) bare += !is_covered[i / SIDE][i % SIDE];
    return (double)bare / (SIDE * SIDE);
}

/* An even scatter of four to a square leaves e^-4 of them bare. Lace has holes, but is not a few clumps. */
static void foam_gathers_into_lace(void **state)
{
    World *world = open_world(pool, NULL, 0);
    scatter(world, SPRAY_FOAM, 0.53F);
    assert_between(bare_share(world), 0, 0.04);
    run_until(world, 3);
    assert_between(bare_share(world), 0.12, 0.7);
    world_destroy(world);
}

static void a_pump_blows_its_bubbles(void **state)
{
    World *world = open_world(pool, "pump.sphere=1 0.08 1 0.05;pump.bubbles=500", 0);
    run_until(world, 0.4);
    assert_near(count_spray(world, 1 << SPRAY_BUBBLE), 500 * 0.4, 25);
    assert_near(mean_position(world, SPRAY_BUBBLE, 2), 1, 0.01);
    world_destroy(world);
}

static void whitewater_needs_its_key_and_keeps_to_its_count(void **state)
{
    static const char dam[] =
        "[domain]\nsize = 2 1\ncells = 96\nwalls = free-slip\n[water]\n[fill]\nbox = 0 0 0.6 0.8\n";
    World *plain = open_world(dam, NULL, 0), *foaming = open_world(dam, "spray.foam=30;spray.count=4000", 0);
    int most = 0, drops = 0;
    for (int look = 1; look <= 30; look++) {
        run_until(plain, 0.1 * look);
        run_until(foaming, 0.1 * look);
        assert_int_equal(count_spray(plain, ANY_WHITEWATER | 1 << SPRAY_DROP), 0);
        drops += count_spray(plain, 1 << SPRAY_PARCEL);
        most = max_int(most, count_spray(foaming, ANY_WHITEWATER));
    }
    assert_true(drops > 0);
    assert_between(most, 2000, 4000);
    world_destroy(plain);
    world_destroy(foaming);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bubbles_rise_and_burst_or_become_foam),
        cmocka_unit_test(mist_falls_into_foam_which_the_wind_drives), cmocka_unit_test(foam_gathers_into_lace),
        cmocka_unit_test(a_pump_blows_its_bubbles), cmocka_unit_test(whitewater_needs_its_key_and_keeps_to_its_count)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

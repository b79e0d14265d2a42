/* Drops and foam. */
#include "support/spray.h"

static double mass_of_shed_drops(World *world)
{
    int count;
    SprayParticle *particles = read_spray(world, &count);
    double mass = 0;
    for (int i = 0; i < count; i++) mass += (particles[i].flags & SPRAY_KIND) == SPRAY_DROP ? particles[i].mass : 0;
    free(particles);
    return mass;
}

static void check_mass(const char *scene)
{
    World *world = open_world(scene, "spray.drops=5;spray.foam=3;spray.lifetime=0.5", 0);
    const double start = lbm_totals(lbm_of(world)).mass;
    double most_flying = 0, most_foam = 0;
    while (world_time(world) < 3) {
        run_steps(world, 20);
        const LbmTotals totals = lbm_totals(lbm_of(world));
        assert_near(totals.mass / start, 1, 2e-6);
        most_flying = fmax(most_flying, mass_of_shed_drops(world));
        most_foam = fmax(most_foam, count_spray(world, ANY_WHITEWATER));
    }
    /* No theory gives this share. Some must fly for the test to mean anything, and nearly all stay on the grid. */
    assert_between(most_flying / start, 1e-3, 0.1);
    assert_between(most_foam, 10, 20000);

    Error error;
    assert_ok(world_set(world, "spray.drops=0", &error) && world_set(world, "spray.foam=0", &error), error);
    run_until(world, 6);
    assert_int_equal(count_spray(world, ANY_SPRAY), 0);
    assert_near(lbm_totals(lbm_of(world)).mass / start, 1, 2e-6);
    world_destroy(world);
}

static void cells_and_drops_together_keep_their_mass(void **state)
{
    check_mass("[domain]\nsize = 2 1\ncells = 96\nwalls = free-slip\n[water]\n[fill]\nbox = 0 0 0.6 0.8\n");
    check_mass("[domain]\nsize = 2 1 0.5\ncells = 48\nwalls = free-slip\n[water]\n[fill]\nbox = 0 0 0 0.6 0.8 1\n");
}

static void a_still_pool_sheds_nothing(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 48\n[water]\n[spray]\ndrops = 50\nfoam = 50\n[fill]\n"
                              "box = 0 0 1 0.4\n",
                              NULL, 0);
    run_steps(world, 500);
    assert_int_equal(lbm_of(world)->spray.capacity, 0);
    world_destroy(world);
}

/* `spray.count` is checked before an emission, so one emission may exceed it many times over. */
static void spray_beyond_its_count_is_serialized(void **state)
{
    static const char settings[] = "domain.cells=32;spray.count=2;spray.foam=100;spray.calm=0";
    Error error;
    World *world = open_world("dam", settings, 0), *resumed = open_world("dam", settings, 0);
    for (int step = 0; step < 400 && count_spray(world, ANY_SPRAY) <= 4; step++) run_steps(world, 1);
    assert_true(count_spray(world, ANY_SPRAY) > 4);

    const char *path = scratch_path("spray");
    Archive *archive = archive_create(path, &error);
    assert_ok(archive, error);
    lbm_serialize(lbm_of(world), archive);
    assert_ok(archive_close(archive, &error), error);
    assert_ok(archive = archive_open(path, &error), error);
    lbm_serialize(lbm_of(resumed), archive);
    assert_ok(archive_close(archive, &error), error);
    assert_int_equal(count_spray(resumed, ANY_SPRAY), count_spray(world, ANY_SPRAY));
    world_destroy(world);
    world_destroy(resumed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(cells_and_drops_together_keep_their_mass),
                                       cmocka_unit_test(a_still_pool_sheds_nothing),
                                       cmocka_unit_test(spray_beyond_its_count_is_serialized)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The pressure projection: convergence of the multigrid Poisson solver. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "sim/smoke/projection.h"
#include "support/fluid.h"

#define OBSTACLES                                                                                                      \
    "[obstacle ball]\nsphere = 0.4 0.4 0.17\n[obstacle fin]\nbox = 0.9 0 0.9 0.8\n"                                    \
    "[obstacle shelf]\nbox = 1.1 0.43 1.5 0.52\n"

static float noise(const double position[3], int axis)
{
    return 2 * hash_unit(hash_mix((uint32_t)hash_bytes(HASH_START + axis, position, 3 * sizeof(double)))) - 1;
}

static float ripples(const double position[3], int axis)
{
    return (float)(sin(5 * position[0] + axis) * cos(4 * position[1] - axis) + 0.3 * sin(31 * position[axis]));
}

/* Projects with this many V-cycles, and gives the share of the RMS divergence that is left. */
static double project(const char *source, const char *settings, VelocityAt velocity, int cycles)
{
    Error error;
    Scene *scene = load_scene(source, settings);
    Shapes *shapes = shapes_create(shared_compute(0), scene, NULL, &error);
    Smoke *smoke = shapes ? smoke_create(shapes, &error) : NULL;
    assert_ok(smoke, error);
    set_velocity(&smoke->mac, velocity);
    const double before = rms_divergence(&smoke->mac);
    smoke_project(smoke, cycles, false);
    const double after = rms_divergence(&smoke->mac);
    assert_ok(compute_finish(smoke->mac.compute, &error), error);
    smoke_destroy(smoke);
    shapes_destroy(shapes);
    free(scene);
    return before > 0 ? after / before : after;
}

static void cuts_divergence_a_thousandfold(void **state)
{
    static const char *const scenes[] = {"[domain]\ncells = 256\n", "[domain]\ncells = 256\n" OBSTACLES};
    for (int obstacles = 0; obstacles < 2; obstacles++)
        for (int smooth = 0; smooth < 2; smooth++) {
            double left[3];
            static const int cycles[] = {2, 6, 20};
            for (int i = 0; i < 3; i++) left[i] = project(scenes[obstacles], NULL, smooth ? ripples : noise, cycles[i]);
            print_message("%s field, %s obstacles: 2 cycles leave %.1e, 6 leave %.1e, 20 leave %.1e\n",
                          smooth ? "smooth" : "random", obstacles ? "with" : "no", left[0], left[1], left[2]);
            /* A V-cycle cuts noise more than tenfold. Obstacles slow it, as coarse grids only approximate them. */
            assert_between(left[0], 0, smooth ? 0.4 : 0.01);
            assert_between(left[1], 0, smooth && obstacles ? 0.05 : 1e-3);
            /* Round-off sets the floor, which is higher for a smooth field, as its pressure is larger. */
            assert_between(left[2], 0, smooth ? 2e-4 : 5e-6);
        }
}

static void ink_stays_nearly_free_of_divergence(void **state)
{
    World *world = open_world("ink", "smoke.dye_cells=256", 0);
    double divergence = 0, shear = 0;
    for (int look = 0; look < 20; look++) {
        run_steps(world, 15);
        const Field velocity = read_field(world, FIELD_VELOCITY);
        for (int y = 1; y < 144; y++)
            for (int x = 0; x < 256; x++)
                shear +=
                    pow((field_at(&velocity, x, y, 0) - field_at(&velocity, x, y - 1, 0)) / mac_of(world)->cell_size,
                        2) /
                    (256 * 143);
        divergence += pow(rms_divergence(mac_of(world)), 2);
        free(velocity.values);
    }
    world_destroy(world);
    print_message("ink in play: RMS divergence %.1e of the RMS shear\n", sqrt(divergence / shear));
    assert_between(sqrt(divergence / shear), 0, 0.006);
}

static void converges_for_any_size_and_walls(void **state)
{
    static const char *const walls[] = {"no-slip", "free-slip", "periodic", "open"};
    uint32_t seed = 7;
    for (int trial = 0; trial < 40; trial++) {
        char settings[256];
        const char *across = walls[(int)random_between(&seed, 0, 4)];
        snprintf(settings, sizeof settings,
                 "domain.cells=%d;domain.size=1.6 %.3f;domain.walls=%s;wall.left.type=%s;wall.right.type=%s",
                 (int)expf(random_between(&seed, 0.7F, 5.3F)), expf(random_between(&seed, -3, 1.5F)),
                 walls[(int)random_between(&seed, 0, 4)], across, across);
        const double left = project(trial % 2 ? "[domain]\n" OBSTACLES : "[domain]\n", settings, noise, 20);
        if (!(left < 1e-3)) stop_test(__FILE__, __LINE__, "%s leaves %g", settings, left);
    }
}

static void many_cycles_do_no_harm(void **state)
{
    assert_between(project("[domain]\ncells = 100\n" OBSTACLES, NULL, noise, 100), 0, 1e-5);
}

static void works_in_three_dimensions(void **state)
{
    assert_between(
        project("[domain]\nsize = 1 0.8 0.6\ncells = 35\n[obstacle]\nsphere = 0.5 0.4 0.3 0.2\n", NULL, noise, 20), 0,
        1e-5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cuts_divergence_a_thousandfold),   cmocka_unit_test(ink_stays_nearly_free_of_divergence),
        cmocka_unit_test(converges_for_any_size_and_walls), cmocka_unit_test(many_cycles_do_no_harm),
        cmocka_unit_test(works_in_three_dimensions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The dispersive sea against the linear theory of water waves. Its cells are 0.1 m wide. */
#include <stdio.h>

#include "waves.h"

static const char basin[] = "[domain]\nsize = 9.6 3 9.6\ncells = 96\n[sea]\ndepth = 3.8\nedges = reflect\n";
static const double side = 9.6, cell = 0.1;

static double standing_wave(const int halves[2], int x, int z)
{
    return cos(halves[0] * M_PI * (x + 0.5) * cell / side) * cos(halves[1] * M_PI * (z + 0.5) * cell / side);
}

static double amplitude_of(World *world, const int halves[2])
{
    const Field field = read_elevation(world);
    double sum = 0, norm = 0;
    for (int x = 0; x < field.cells[0]; x++) {
        sum += field_at(&field, x, 0, 0) * standing_wave(halves, x, 0);
        norm += pow(standing_wave(halves, x, 0), 2);
    }
    free(field.values);
    return sum / norm;
}

/* Releases a low standing wave of so many half wavelengths along x and z. */
static World *release_wave(const char *settings, const int halves[2])
{
    World *world = open_world(basin, settings, 0);
    const Field field = read_elevation(world);
    for (int z = 0; z < field.cells[1]; z++)
        for (int x = 0; x < field.cells[0]; x++)
            field.values[x + z * field.cells[0]] = (float)(1e-3 * standing_wave(halves, x, z));
    set_elevation(world, field);
    return world;
}

/* Returns the angular frequency, from the time of the sixth zero of the amplitude. */
static double frequency_of(World *world, const int halves[2], double expected)
{
    const int stride = (int)ceil(0.2 / (expected * sea_of(world)->time_step));
    double before = amplitude_of(world, halves);
    for (int zeros = 0; world_time(world) * expected < 12 * M_PI;) {
        run_steps(world, stride);
        const double now = amplitude_of(world, halves);
        if ((now > 0) != (before > 0) && ++zeros == 6)
            return 5.5 * M_PI / (world_time(world) - stride * sea_of(world)->time_step * now / (now - before));
        before = now;
    }
    return 0;
}

/* The fit is good to 1.5%. The grid's anisotropy and the sound that a release makes may add 0.5%. */
static void waves_have_airys_phase_speed(void **state)
{
    static const double depths[] = {0.1, 0.3, 1, 3.8, 15};
    static const int waves[][2] = {{1, 0}, {2, 1}, {4, 0}, {6, 6}, {16, 0}, {16, 16}, {32, 0}, {23, 23}};
    for (int i = 0; i < COUNT_OF(depths); i++) {
        char settings[32];
        snprintf(settings, sizeof settings, "sea.depth=%g", depths[i]);
        for (int j = 0; j < COUNT_OF(waves); j++) {
            World *world = release_wave(settings, waves[j]);
            const double k = hypot(waves[j][0], waves[j][1]) * M_PI / side, theory = airy_frequency(k, depths[i]);
            const double ratio = frequency_of(world, waves[j], theory) / theory;
            print_message("%d modes, %5.1f cells a wave, kh %6.2f: %.4f of Airy's speed\n", sea_of(world)->modes.count,
                          2 * M_PI / (k * cell), k * depths[i], ratio);
            assert_near(ratio, 1, 0.02);
            world_destroy(world);
        }
    }
}

/* Deep waves decay as exp(-2 ν k² t) (Lamb), and drag takes half its rate from their amplitude. */
static void viscosity_and_drag_damp_deep_waves(void **state)
{
    const int halves[2] = {12, 0};
    const double k = halves[0] * M_PI / side, rates[] = {2 * 0.002 * k * k, 0.4 / 2};
    const char *const settings[] = {"sea.viscosity=0.002", "sea.drag=0.4"};
    for (int i = 0; i < COUNT_OF(rates); i++) {
        World *world = release_wave(settings[i], halves);
        const double period = 2 * M_PI / frequency_of(world, halves, airy_frequency(k, 3.8));
        run_until(world, 4 * period);
        const double before = amplitude_of(world, halves);
        run_until(world, 10 * period);
        const double rate = log(before / amplitude_of(world, halves)) / (6 * period);
        print_message("%s: %.3f of the rate of theory\n", settings[i], rate / rates[i]);
        assert_near(rate / rates[i], 1, 0.15);
        world_destroy(world);
    }
}

/* A pressure that runs over deep water. Its transverse waves are 16 cells long, with kh = 15. */
static void a_wake_has_kelvins_angle(void **state)
{
    World *world = open_world(basin, "domain.size=40 3 24;domain.cells=400;sea.edges=absorb", 0);
    const double wavelength = 1.6, speed = sqrt(gravity * wavelength / (2 * M_PI));
    double position[2] = {0, 12};
    while (position[0] < 36) {
        position[0] = speed * world_time(world);
        sea_dent(sea_of(world), position, 0.8, 2e-4);
        run_steps(world, 1);
    }
    const double angle = wake_half_angle(world, position, wavelength, 3, 10);
    print_message("wake: %.1f°\n", angle);
    assert_near(angle, 19.5, 3);
    world_destroy(world);
}

/* The solution of Cauchy and Poisson for a pressure impulse, up to a factor: ∫ I(k) ω sin(ω t) J0(k r) k dk. The dent's
 * Hankel transform I is J6(k R) / (k R)⁴. */
static double cauchy_poisson(double radius, double distance, double time)
{
    double sum = 0;
    for (int i = 1; i < 2000; i++) {
        const double k = 0.01 * i / radius, frequency = airy_frequency(k, 3.8);
        sum -= jn(6, k * radius) * pow(k, -3) * frequency * sin(frequency * time) * j0(k * distance);
    }
    return sum;
}

static void one_impulse_spreads_into_a_train_of_rings(void **state)
{
    enum { CENTRE = 128, REACH = 90 };
    World *world = open_world(basin, "domain.size=25.6 3 25.6;domain.cells=256;sea.edges=absorb", 0);
    sea_dent(sea_of(world), (const double[2]){(CENTRE + 0.5) * cell, (CENTRE + 0.5) * cell}, 1.2, 0.02);
    run_until(world, 5);
    const Field field = read_elevation(world);
    for (int diagonal = 0; diagonal < 2; diagonal++) {
        const double stride = diagonal ? M_SQRT2 : 1;
        double rises[REACH], product = 0, squares[2] = {0};
        int rings = 0;
        for (int i = 0; i * stride < REACH; i++) {
            const double theory = cauchy_poisson(1.2, i * stride * cell, world_time(world));
            rises[i] = field_at(&field, CENTRE + i, CENTRE + diagonal * i, 0);
            rings += i > 1 && rises[i - 1] > fmax(fmax(rises[i], rises[i - 2]), 2e-5);
            product += theory * rises[i];
            squares[0] += theory * theory;
            squares[1] += rises[i] * rises[i];
        }
        const double correlation = product / sqrt(squares[0] * squares[1]);
        print_message("%d rings, which correlate with theory by %.3f\n", rings, correlation);
        /* The highest rings have turned through 31 radians, so 1.5% of their speed is a phase of 0.47. */
        assert_between(correlation, cos(0.47), 1);
        assert_true(rings >= 4);
    }
    free(field.values);
    world_destroy(world);
}

/* The wall is a fiftieth of a cell thick, and the sea 38 cells deep. */
static void no_wave_passes_a_breakwater(void **state)
{
    for (int degrees = 0; degrees <= 45; degrees += 15) {
        char settings[128];
        snprintf(settings, sizeof settings, "obstacle.box=4.799 -1 -20 4.801 9 29.6;obstacle.axis=y;obstacle.angle=%d",
                 degrees);
        World *world = open_world(basin, settings, 0);
        const double normal[2] = {cos(degrees * M_PI / 180), -sin(degrees * M_PI / 180)};
        sea_dent(sea_of(world), (const double[2]){4.8 - 1.5 * normal[0], 4.8 - 1.5 * normal[1]}, 1, 0.2);
        run_until(world, 8);
        const Field field = read_elevation(world);
        double highest[2] = {0};
        for (int z = 0; z < field.cells[1]; z++)
            for (int x = 0; x < field.cells[0]; x++) {
                const bool is_beyond = (x - 47.5) * normal[0] + (z - 47.5) * normal[1] > 0;
                highest[is_beyond] = fmax(highest[is_beyond], fabsf(field_at(&field, x, z, 0)));
            }
        assert_between(highest[0], 1e-3, 1);
        assert_between(highest[1], 0, 0);
        free(field.values);
        world_destroy(world);
    }
}

/* By 40 s, waves of five cells have had time to cross the basin. A sponge keeps exp(-6) of a long wave. */
static void the_edges_absorb_every_wavelength(void **state)
{
    World *worlds[2] = {open_world(basin, "sea.edges=absorb", 0), open_world(basin, NULL, 0)};
    for (int i = 0; i < 2; i++) {
        sea_dent(sea_of(worlds[i]), (const double[2]){4.8, 4.8}, 1, 0.1);
        run_until(worlds[i], 40);
    }
    const double left = highest_rise(worlds[0]) / highest_rise(worlds[1]);
    print_message("edges: %.4f of what walls keep\n", left);
    assert_between(left, 0, 0.05);
    for (int i = 0; i < 2; i++) world_destroy(worlds[i]);
}

/* Dispersion turns the bore into a train of waves, about the same plateau as Stoker's: 1.454 m for 2 m and 1 m. */
static void a_dam_break_makes_an_undular_bore(void **state)
{
    World *world = open_world(basin, "domain.size=120 3 0.8;domain.cells=1200;sea.depth=1;fill.box=-1 0 -1 60 2 9", 0);
    const double level = sea_totals(sea_of(world)).level;
    run_until(world, 10);
    const Field height = read_field(world, FIELD_HEIGHT);
    double plateau = 0, crest = 0;
    for (int x = 450; x < 850; x++) plateau += field_at(&height, x, 4, 0) / 400;
    for (int x = 850; x < 1200; x++) crest = fmax(crest, field_at(&height, x, 4, 0));
    print_message("bore: a plateau of %.4f m, and a first crest of %.3f m\n", plateau, crest);
    assert_near(plateau / 1.454, 1, 0.01);
    /* The leading wave of an undular bore grows toward twice the jump. */
    assert_between((crest - 1) / 0.454, 1.1, 2.2);
    assert_false(sea_was_limited(sea_of(world)));
    assert_near(sea_totals(sea_of(world)).level / level, 1, 1e-6);
    free(height.values);
    world_destroy(world);
}

/* A wall that moves at U for longer than √(h / g) raises the water before it by U √(h / g). */
static void a_piston_raises_a_long_wave(void **state)
{
    World *world = open_world(basin,
                              "domain.size=60 3 0.8;domain.cells=600;sea.depth=1;obstacle.box=-9 -1 -1 1 3 2;"
                              "keyframes.parameter=obstacle.box;keyframes.easing=linear;"
                              "keyframes.keys=0: -9 -1 -1 1 3 2 | 20: -7 -1 -1 3 3 2",
                              0);
    run_until(world, 10);
    const Field field = read_elevation(world);
    double rise = 0;
    for (int x = 40; x < 200; x++) rise += field_at(&field, x, 4, 0) / 160;
    print_message("piston: %.3f of theory\n", rise / (0.1 / sqrt(gravity)));
    assert_near(rise / (0.1 / sqrt(gravity)), 1, 0.05);
    free(field.values);
    world_destroy(world);
}

/* An hour between walls with no drag, round an island, after a collapse and a storm of clicks along the shores. */
static void waves_only_fade_and_the_level_stays(void **state)
{
    static const char *const depths[] = {"sea.depth=0.2;fill.box=0 0 0 1 0.35 2", "sea.depth=1.5;fill.box=0 0 0 1 2 2"};
    for (int i = 0; i < COUNT_OF(depths); i++) {
        World *world = open_world("[domain]\nsize = 4.8 3 3.2\ncells = 48\n[sea]\nedges = reflect\n"
                                  "[obstacle]\nbox = 2 -1 1 3 4 1.6\naxis = y\nangle = 25\n",
                                  depths[i], 0);
        Sea *sea = sea_of(world);
        const double level = sea_totals(sea).level;
        for (int click = 0; click < 100; click++) {
            sea_dent(sea, (const double[2]){0.048 * click, 0.4 * (click % 9)}, 0.5, 0.02);
            run_steps(world, 10);
        }
        double before = sea_totals(sea).max_speed;
        for (int look = 1; look <= 4; look++) {
            run_until(world, 900 * look);
            const SeaTotals totals = sea_totals(sea);
            print_message("%.0f s: %.2g m/s, level off by %.1g\n", world_time(world), totals.max_speed,
                          totals.level / level - 1);
            /* Rounding leaves speeds of about 1e-6 m/s. */
            assert_between(totals.max_speed, 0, fmax(before, 1e-5));
            assert_near(totals.level / level, 1, 1e-5);
            before = totals.max_speed;
        }
        assert_false(sea_was_limited(sea));
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(waves_have_airys_phase_speed),
                                       cmocka_unit_test(viscosity_and_drag_damp_deep_waves),
                                       cmocka_unit_test(a_wake_has_kelvins_angle),
                                       cmocka_unit_test(one_impulse_spreads_into_a_train_of_rings),
                                       cmocka_unit_test(no_wave_passes_a_breakwater),
                                       cmocka_unit_test(the_edges_absorb_every_wavelength),
                                       cmocka_unit_test(a_dam_break_makes_an_undular_bore),
                                       cmocka_unit_test(a_piston_raises_a_long_wave),
                                       cmocka_unit_test(waves_only_fade_and_the_level_stays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

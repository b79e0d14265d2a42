/* Shallow water against theory, alone and round a 3D region, and what acts on a sea. A test whose state is a setting
 * of sea.dispersion runs with both. */
#include <stdio.h>
#include <stdlib.h>

#include "sim/surface/meshes.h"
#include "sim/world/mesh_export.h"
#include "support/commands.h"
#include "support/pool.h"
#include "support/stage.h"
#include "waves.h"

static const char channel[] =
    "[domain]\nsize = 40 3 8\ncells = 400\n[sea]\ndepth = 1\nedges = reflect\ndispersion = off\n";
static const char basin[] = "[domain]\nsize = 6 2 6\ncells = 48\nwalls = free-slip\n[water]\n[sea]\ndepth = 1\nsize = "
                            "30 30\ndispersion = off\n";

/* The x position in m of the wave's centroid, weighted by the squared elevation, along the middle row from cell
 * `first`. */
static double centre_of_wave(World *world, int first)
{
    Field height = read_field(world, FIELD_HEIGHT);
    double weight = 0, moment = 0;
    for (int x = first; x < height.cells[0]; x++) {
        const double square = pow(field_at(&height, x, height.cells[1] / 2, 0) - 1, 2);
        weight += square, moment += x * square;
    }
    free(height.values);
    return moment / weight * sea_of(world)->position.cell_size;
}

static void small_waves_have_the_speed_of_theory(void **state)
{
    World *world = open_world(channel, "fill.box=-1 0 -1 2 1.002 9", 0);
    run_until(world, 2);
    const double before = centre_of_wave(world, 0), start = world_time(world);
    run_until(world, 10);
    const double speed = (centre_of_wave(world, 0) - before) / (world_time(world) - start);
    print_message("waves: %.4f of √(gh)\n", speed / sqrt(gravity));
    /* The wave travels 250 cells, and may be off by two. */
    assert_near(speed / sqrt(gravity), 1, 0.008);
    world_destroy(world);
}

static void a_dam_breaks_as_stoker_says(void **state)
{
    World *world = open_world(channel, "fill.box=-1 0 -1 20 2 9", 0);
    const double level = sea_totals(sea_of(world)).level, upstream = sqrt(2 * gravity);
    run_until(world, 3);
    /* Between the rarefaction and the bore, both must give the water the same speed. */
    double middle = 1.5;
    for (double step = 0.25; step > 1e-9; step /= 2) // NOLINT(cert-flp30-c,clang-analyzer-security.FloatLoopCounter)
        middle += 2 * (upstream - sqrt(gravity * middle)) > (middle - 1) * sqrt(gravity * (middle + 1) / (2 * middle))
                      ? step
                      : -step;
    const double bore = 2 * (upstream - sqrt(gravity * middle)) * middle / (middle - 1);
    Field height = read_field(world, FIELD_HEIGHT);
    double off = 0;
    for (int x = 0; x < 400; x++) {
        const double pace = ((x + 0.5) / 10 - 20) / world_time(world);
        const double theory = pace > bore ? 1 : clamp(pow(fmax(2 * upstream - pace, 0) / 3, 2) / gravity, middle, 2);
        off += fabs(field_at(&height, x, 40, 0) / theory - 1) / 400;
    }
    print_message("Stoker: %.2f%% off in the mean; %.4f m for %.4f\n", 100 * off, field_at(&height, 230, 40, 0),
                  middle);
    /* The bore and the rarefaction's corners are smeared over a few of the 400 cells. The plateau between is sharp. */
    assert_between(off, 0, 0.008);
    assert_near(field_at(&height, 230, 40, 0) / middle, 1, 0.002);
    assert_false(sea_was_limited(sea_of(world)));
    run_steps(world, 10000);
    assert_near(sea_totals(sea_of(world)).level / level, 1, 1e-6);
    free(height.values);
    world_destroy(world);
}

static void drag_slows_a_current_exponentially(void **state)
{
    World *world = open_world(channel, "fill.box=-1 0 -1 41 1.01 9;fill.velocity=0.1 0 0;sea.drag=0.2", 0);
    /* The waves from the channel's ends reach its middle after 6 s. */
    run_until(world, 4);
    Field current = read_field(world, FIELD_CURRENT);
    assert_near(field_at(&current, 200, 40, 0), 0.1 * exp(-0.2 * world_time(world)), 1e-4);
    free(current.values);
    world_destroy(world);
}

static void the_edges_absorb(void **state)
{
    World *world = open_world(channel, "domain.size=20 3 20;domain.cells=200;sea.edges=absorb", 0);
    sea_dent(sea_of(world), (const double[2]){10, 10}, 1, 0.05);
    run_until(world, 2.3);
    const double arriving = highest_rise(world);
    run_until(world, 6.5);
    print_message("edges: %.3f comes back\n", highest_rise(world) / arriving);
    assert_between(highest_rise(world) / arriving, 0, 0.005);
    world_destroy(world);
}

/* The result lasts until the next call. */
static const char *with_setting(void **state, const char *settings)
{
    static char both[256];
    snprintf(both, sizeof both, "%s;%s", settings, (const char *)*state);
    return both;
}

static void a_ring_leaves_the_region_round_and_in_one_surface(void **state)
{
    Error error;
    const Rig rig = open_rig(basin, with_setting(state, "fill.sphere=3 -0.75 3 2"), 0);
    run_until(rig.world, 2.6);
    Field height = read_field(rig.world, FIELD_HEIGHT);
    double radii[2] = {INFINITY, 0}, crests[2] = {INFINITY, 0};
    for (int ray = 0; ray < 24; ray++) {
        double crest = 0, radius = 0;
        for (int step = 100; step < 220; step++) {
            const double rise = field_between(&height, 0.5 + step * cos(ray * M_PI / 12) / 600,
                                              0.5 + step * sin(ray * M_PI / 12) / 600, 0) -
                                1;
            if (rise > crest) crest = rise, radius = step / 20.0;
        }
        radii[0] = fmin(radii[0], radius), radii[1] = fmax(radii[1], radius);
        crests[0] = fmin(crests[0], crest), crests[1] = fmax(crests[1], crest);
    }
    print_message("ring: radius %.2f to %.2f m, crest %.4f to %.4f m\n", radii[0], radii[1], crests[0], crests[1]);
    /* The crest lies 7.5 m out, and may stray by two cells. */
    assert_between(radii[0] / radii[1], 0.965, 1);
    assert_between(crests[0] / crests[1], 0.95, 1);

    /* One sheet with one border has a vertex for every two triangles, and half its border more (Euler). */
    MeshCopy copy;
    assert_ok(world_copy_surface(rig.world, &copy, &error), error);
    assert_int_equal(2 * copy.mesh.vertex_count, copy.mesh.triangle_count + 4 * 119 + 2);
    double area[3], upward = 0;
    for (int i = 0; i < copy.mesh.triangle_count; i++) triangle_area(&copy.mesh, i, area), upward += area[1];
    assert_near(upward, 29.75 * 29.75, 1e-3);
    mesh_copy_free(&copy);
    free(height.values);
    close_rig(rig);
}

/* A wave 20 depths long comes from the sea and crosses the region. The difference from a sea with no region is the
 * reflection. */
static void a_long_wave_crosses_the_seams(void **state)
{
    World *worlds[2] = {
        open_world(basin, with_setting(state, "domain.size=12 2 12;domain.cells=72;sea.size=100 12;sea.edges=reflect"),
                   0),
        open_world(channel, with_setting(state, "domain.size=100 2 12;domain.cells=300"), 0)};
    Field heights[2];
    for (int i = 0; i < 2; i++) {
        const Sea *sea = sea_of(worlds[i]);
        const double pace = sea->wave_speed / sea->position.speed_unit;
        float row[300];
        for (int plane = 0; plane < 2; plane++) {
            for (int x = 0; x < 300; x++)
                row[x] = (float)(abs(x - 90) < 30 ? 0.02 * (plane ? pace : 1) * (1 + cos((x - 90) * M_PI / 30)) : 0);
            for (int z = 0; z < sea->grid.cells[1]; z++)
                compute_write(sea->compute, sea->newer,
                              sizeof(float) * (grid_index(&sea->grid, 0, z, 0) + plane * sea->grid.plane), sizeof row,
                              row);
        }
        run_until(worlds[i], 12);
        heights[i] = read_field(worlds[i], FIELD_HEIGHT);
    }
    double back = 0, through = 0;
    for (int x = 0; x < 130; x++)
        back = fmax(back, fabsf(field_at(heights, x, 18, 0) - field_at(heights + 1, x, 18, 0)) / 0.04);
    for (int x = 170; x < 300; x++) through = fmax(through, (field_at(heights, x, 18, 0) - 1) / 0.04);
    print_message("seam: %.3f reflected, %.3f through\n", back, through);
    assert_between(back, 0, 0.1);
    assert_near(through, 1, 0.15);
    for (int i = 0; i < 2; i++) free(heights[i].values), world_destroy(worlds[i]);
}

static void the_mean_level_does_not_drift(void **state)
{
    World *world = open_world(
        basin, with_setting(state, "domain.cells=32;sea.size=12 12;sea.depth=1.03;sea.edges=reflect;sea.rain=1"), 0);
    for (int look = 0; look < 5; look++) {
        run_steps(world, 2000);
        print_message("level: %.5f m after %.0f s\n", sea_totals(sea_of(world)).level, world_time(world));
    }
    assert_near(sea_totals(sea_of(world)).level, 1.03, 0.0012);
    world_destroy(world);
}

static void the_region_follows_a_boat(void **state)
{
    /* Well below the waves' speed, so that it heaps no water up. */
    World *world = open_world("open-sea",
                              "domain.cells=40;sea.depth=1.25;keyframes.heading.keys=0: 0 | 9: 0;"
                              "keyframes.course.keys=0: 3.2 0.8 3.2 6.8 2.6 6.8 | 9: 18.2 0.8 -0.8 21.8 2.6 2.8",
                              0);
    const double before = lbm_totals(lbm_of(world)).volume;
    run_until(world, 6);
    double box[2][2];
    sea_region_box(sea_of(world), box);
    const Shape *boat = world->shapes->obstacles;
    assert_true(boat->centre[0] > 12);
    for (int k = 0; k < 2; k++) assert_near((box[0][k] + box[1][k]) / 2, boat->centre[2 * k], 0.6);
    assert_near(lbm_totals(lbm_of(world)).volume / before, 1, 0.02);
    world_destroy(world);
}

static void pointers_and_cameras_make_waves(void **state)
{
    for (Tool tool = 0; tool <= TOOL_POUR + 1; tool++) {
        World *world = open_world("pond", "domain.cells=128;sea.depth=1;sea.rain=0;idle.brushes=0", 0);
        if (tool <= TOOL_POUR) world_stroke(world, (Stroke){{0.4F, 0.5F}, {0.5F, 0.5F}, 0.02F, 0, 1, tool});
        for (int frame = 0; frame < 3 && tool > TOOL_POUR; frame++)
            show_camera_picture(world, camera_picture(160, 120, frame, 1), 0.03);
        run_steps(world, 10);
        assert_between(highest_rise(world), 1e-4, 0.5);
        world_destroy(world);
    }
}

static void bad_seas_are_refused_and_wild_ones_limited(void **state)
{
    scratch_file("channel.ini", channel);
    scratch_file("basin.ini", basin);
    expect_run(2, "has no depth", "undine check channel.ini --set sea.depth=0");
    expect_run(2, "has no depth", "undine check tank --set sea.rain=1");
    expect_run(2, "outside the sea: along z", "undine check basin.ini --set sea.centre='3 0 40'");
    expect_run(2, "no [obstacle ship]", "undine check basin.ini --set sea.follow=ship");
    expect_run(2, "no field \"fill\"", "undine bake channel.ini -o none --seconds 1 --fields fill");
    expect_run(
        0, "is limited",
        "undine bake channel.ini -o wild --overwrite --seconds 3 --fps 1 --fields height,current --set fill.box='0 0 0 "
        "9 30 5' "
        "--set fill.velocity='900 0 400' --set %s && ! grep -i nan wild/stats.csv && /usr/bin/python3 -c 'import "
        "numpy; "
        "assert numpy.isfinite(numpy.load(\"wild/current_0003.npy\")).all()'",
        (const char *)*state);
}

static void serialize_sea(World *world, Archive *archive)
{
    Error error;
    assert_non_null(archive);
    sea_serialize(sea_of(world), archive);
    assert_ok(archive_close(archive, &error), error);
}

static World *splash_in_parts(int parts)
{
    World *world = open_world(channel, "sea.dispersion=on", 0);
    for (int i = 0; i < parts; i++) sea_dent(sea_of(world), (const double[2]){20, 4}, 1, 0.02 / parts);
    run_steps(world, 5);
    return world;
}

static void every_splash_acts_and_is_serialized(void **state)
{
    Error error;
    World *whole = splash_in_parts(1), *parts = splash_in_parts(200),
          *resumed = open_world(channel, "sea.dispersion=on", 0);
    assert_near(highest_rise(parts) / highest_rise(whole), 1, 1e-3);

    const char *path = scratch_path("splashes");
    serialize_sea(parts, archive_create(path, &error));
    serialize_sea(resumed, archive_open(path, &error));
    run_steps(parts, 10);
    run_steps(resumed, 10);
    assert_true(same_bits(read_field(parts, FIELD_HEIGHT), read_field(resumed, FIELD_HEIGHT)));
    world_destroy(whole);
    world_destroy(parts);
    world_destroy(resumed);
}

static void rain_may_fall_faster_than_the_steps(void **state)
{
    enum { STEPS = 20 };
    World *world = open_world(channel, "sea.rain=500", 0);
    int drops = 0;
    for (int step = 0; step < STEPS; step++) {
        drops += sea_rain(sea_of(world));
        run_steps(world, 1);
    }
    /* Each step's count is rounded at random by less than 1. */
    assert_true(drops > 5 * STEPS);
    assert_near(drops, 500 * world_time(world), 1.5 * sqrt(STEPS));
    world_destroy(world);
}

#define WITH_BOTH_SCHEMES(test)                                                                                        \
    cmocka_unit_test_prestate(test, "sea.dispersion=off"), cmocka_unit_test_prestate(test, "sea.dispersion=on")

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(small_waves_have_the_speed_of_theory),
                                       cmocka_unit_test(a_dam_breaks_as_stoker_says),
                                       cmocka_unit_test(drag_slows_a_current_exponentially),
                                       cmocka_unit_test(the_edges_absorb),
                                       WITH_BOTH_SCHEMES(a_ring_leaves_the_region_round_and_in_one_surface),
                                       WITH_BOTH_SCHEMES(a_long_wave_crosses_the_seams),
                                       WITH_BOTH_SCHEMES(the_mean_level_does_not_drift),
                                       cmocka_unit_test(the_region_follows_a_boat),
                                       cmocka_unit_test(pointers_and_cameras_make_waves),
                                       WITH_BOTH_SCHEMES(bad_seas_are_refused_and_wild_ones_limited),
                                       cmocka_unit_test(every_splash_acts_and_is_serialized),
                                       cmocka_unit_test(rain_may_fall_faster_than_the_steps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Tracers and particle clouds in every liquid. */
#include <string.h>

#include "core/base/numbers.h"
#include "support/cloud.h"
#include "support/pool.h"
#include "undine/undine.h"

/* A stream of 0.2 m/s along a periodic channel, 0.25 m deep, with a ball of particles in it. */
#define STREAM_2D                                                                                                      \
    "[domain]\nsize = 1 0.5\ncells = 32\nwalls = free-slip\n[wall left]\ntype = periodic\n[wall right]\n"              \
    "type = periodic\n[fill]\nbox = 0 0 1 0.25\nvelocity = 0.2 0\n[particles]\ncount = 256\nsphere = 0.3 0.12 0.04\n"  \
    "spring = 0\n[tracers]\ncount = 512\n"
#define STREAM_3D                                                                                                      \
    "[domain]\nsize = 1 0.5 0.5\ncells = 32\nwalls = free-slip\n[wall left]\ntype = periodic\n[wall right]\n"          \
    "type = periodic\n[fill]\nbox = 0 0 0 1 0.25 0.5\nvelocity = 0.2 0 0\n[particles]\ncount = 256\n"                  \
    "sphere = 0.3 0.12 0.25 0.04\nspring = 0\n[tracers]\ncount = 512\n"

static double mean_position(const World *world, int axis)
{
    float *state = read_cloud(world);
    const int count = world->particles.clouds[0].count;
    double sum = 0;
    for (int i = 0; i < count; i++) sum += particle_value(state, i, PLANE_POSITION + axis);
    free(state);
    return sum / count;
}

/* Nearly all tracers are visible, and the highest of those lies at the surface, to a cell. Heights are in m. */
static void check_tracers_lie_below(const World *world, double height, double domain_height)
{
    const Tracers *tracers = &world->particles.tracers;
    const float *state = compute_map(world->compute, tracers->state);
    double highest = 0;
    int visible = 0;
    for (int i = 0; i < tracers->count; i++) {
        if (state[world->scene->dimensions * tracers->plane + i] == 0) continue;
        visible++;
        highest = fmax(highest, state[tracers->plane + i] * domain_height);
    }
    compute_unmap(world->compute, tracers->state, state);
    assert_between(visible, 0.9 * tracers->count, tracers->count);
    assert_near(highest, height, domain_height / 16);
}

static void a_stream_advects_them_at_its_own_speed(void **state)
{
    static const char *const scenes[] = {STREAM_2D "[water]\n", STREAM_3D "[water]\n", STREAM_2D "[levelset]\n",
                                         STREAM_3D "[levelset]\n"};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *world = open_world(scenes[i], NULL, 0);
        const double start = mean_position(world, 0);
        run_until(world, 0.5);
        /* They may lag the fluid by one step of their own: 1/120 s of the 0.5. The rest is for the solver's loss. */
        assert_near((mean_position(world, 0) - start) / (0.2 * world_time(world)), 1, 0.04);
        assert_near(mean_position(world, 1), 0.12, 0.01);
        check_tracers_lie_below(world, 0.25, 0.5);
        world_destroy(world);
    }
}

static void a_sea_advects_them_with_its_current(void **state)
{
    /* Waves from the edges travel at √(g h) = 1.6 m/s, and so do not reach the middle in this time. */
    World *world =
        open_world("[domain]\nsize = 4 0.5 2\ncells = 64\n[sea]\ndepth = 0.25\n[fill]\nbox = 0 0 0 4 0.25 2\n"
                   "velocity = 0.2 0 0\n[particles]\ncount = 256\nsphere = 2 0.1 1 0.04\nspring = 0\n"
                   "[tracers]\ncount = 512\n",
                   "sea.edges=reflect", 0);
    const double start = mean_position(world, 0);
    run_until(world, 0.4);
    assert_near((mean_position(world, 0) - start) / (0.2 * world_time(world)), 1, 0.04);
    world_destroy(world);
}

static void particles_in_the_air_fall_into_the_liquid(void **state)
{
    World *world = open_world(STREAM_2D "[water]\n", "particles.sphere=0.3 0.42 0.04", 0);
    run_until(world, 0.5);
    assert_between(mean_position(world, 1), 0.25 - 1.0 / 32, 0.25 + 1.0 / 32);
    world_destroy(world);
}

/* At the start, such a pool has neither velocity nor pressure to tell it from the air. */
static void liquid_at_rest_is_not_taken_for_air(void **state)
{
    static const char *const scenes[] = {STREAM_2D "[levelset]\n", STREAM_2D "[water]\n"};
    static const char *const settings[] = {"fill.velocity=0 0;particles.mass=1",
                                           "fill.velocity=0 0;domain.gravity=0 0"};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *world = open_world(scenes[i], settings[i], 0);
        check_tracers_lie_below(world, 0.25, 0.5);
        const double start = mean_position(world, 1);
        run_until(world, 0.1);
        assert_near(mean_position(world, 1), start, 1e-3);
        world_destroy(world);
    }
}

static void a_sea_alone_has_no_dye_for_them(void **state)
{
    Error error;
    assert_null(scene_parse("[domain]\nsize = 4 1 4\n[sea]\ndepth = 0.5\n[particles]\ncolour = fluid\n", "test",
                            (Overrides){0}, &error));
    assert_non_null(strstr(error.message, "has no dye"));
}

/* The caller frees them. */
static float *particle_positions(undine_world *world, int *count)
{
    undine_mesh *mesh;
    assert_int_equal(undine_world_mesh(world, "particles", &mesh, NULL), UNDINE_OK);
    *count = 3 * undine_mesh_vertex_count(mesh);
    float *positions = calloc((size_t)*count, sizeof *positions);
    assert_int_equal(undine_mesh_read(mesh, "place", positions, (size_t)*count, NULL), UNDINE_OK);
    undine_mesh_destroy(&mesh);
    return positions;
}

static void they_resume_from_a_checkpoint_with_the_same_bits(void **state)
{
    const char *scene = scratch_file("stream.ini", STREAM_2D "[water]\n"), *saved = scratch_path("stream.undine");
    undine_world *worlds[2];
    float *positions[2];
    int count;
    for (int i = 0; i < 2; i++) {
        assert_int_equal(undine_world_create(&worlds[i], scene, NULL, -1, NULL), UNDINE_OK);
        for (int step = 0; i == 0 && step < 37; step++) assert_int_equal(undine_world_step(worlds[i], NULL), UNDINE_OK);
        assert_int_equal(
            i ? undine_world_load(worlds[i], saved, NULL) : undine_world_save(worlds[i], saved, NULL, NULL), UNDINE_OK);
        assert_int_equal(undine_world_run(worlds[i], 0.4, NULL, NULL, NULL), UNDINE_OK);
        positions[i] = particle_positions(worlds[i], &count);
        undine_world_destroy(&worlds[i]);
    }
    assert_int_equal(count, 3 * (256 + 512));
    assert_memory_equal(positions[0], positions[1], (size_t)count * sizeof(float));
    free(positions[0]);
    free(positions[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_stream_advects_them_at_its_own_speed),
                                       cmocka_unit_test(a_sea_advects_them_with_its_current),
                                       cmocka_unit_test(particles_in_the_air_fall_into_the_liquid),
                                       cmocka_unit_test(liquid_at_rest_is_not_taken_for_air),
                                       cmocka_unit_test(a_sea_alone_has_no_dye_for_them),
                                       cmocka_unit_test(they_resume_from_a_checkpoint_with_the_same_bits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

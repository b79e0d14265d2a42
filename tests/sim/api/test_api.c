/* The library as an outside program sees it. */
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "support/commands.h"
#include "undine/undine.h"

static undine_message message;
#define OK(call) ((call) == UNDINE_OK ? (void)0 : stop_test(__FILE__, __LINE__, "%s", message.text))
#define REFUSED(call, part) (assert_int_equal(call, UNDINE_BAD_INPUT), assert_contains(message.text, part))

static const uint32_t box_triangles[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                         2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};

static void box_corners(float positions[8][3], const float low[3], const float high[3])
{
    for (int i = 0; i < 24; i++) positions[i / 3][i % 3] = (i / 3 >> i % 3 & 1 ? high : low)[i % 3];
}

static undine_scene *tank(const char *fill)
{
    undine_scene *scene;
    OK(undine_scene_create(&scene, NULL, &message));
    OK(undine_scene_set_numbers(scene, "domain.size", (const double[]){1, 1, 0.5}, 3, &message));
    OK(undine_scene_set(scene, "domain.cells", "32", &message));
    OK(undine_scene_set(scene, "water.viscosity", "1e-6", &message));
    if (fill) OK(undine_scene_set(scene, "fill.box", fill, &message));
    return scene;
}

static undine_world *open_and_drop(undine_scene *scene)
{
    undine_world *world;
    OK(undine_world_open(&world, scene, NULL, &message));
    undine_scene_destroy(&scene);
    return world;
}

static double measure(undine_world *world, const char *name)
{
    double value;
    OK(undine_world_measure(world, name, &value, &message));
    return value;
}

static void a_given_mesh_falls_with_the_velocity_of_theory(void **state)
{
    float positions[8][3];
    box_corners(positions, (const float[]){0.25F, 0.625F, 0.125F}, (const float[]){0.75F, 0.875F, 0.375F});
    undine_scene *scene = tank(NULL);
    OK(undine_scene_add_mesh(scene, "мой \"ящик\"; 1", positions[0], 8, box_triangles, 12, 1, 0, &message));
    OK(undine_scene_set(scene, "fill.mesh", "мой \"ящик\"; 1", &message));
    OK(undine_scene_set(scene, "spray.thin_water", "off", &message)); /* so that the mesh is one piece */
    OK(undine_scene_check(scene, &message));
    undine_world *world = open_and_drop(scene);
    /* The box's faces lie between cells, so only its edges are rounded. */
    assert_near(measure(world, "volume"), 0.03125, 1e-4);
    OK(undine_world_run(world, 0.2, NULL, NULL, &message));
    undine_mesh *mesh;
    OK(undine_world_mesh(world, "surface", &mesh, &message));
    const int count = undine_mesh_vertex_count(mesh);
    assert_int_equal(undine_mesh_triangle_count(mesh), 2 * count - 4); /* Euler */
    float(*velocities)[3] = calloc(count, sizeof *velocities);
    REFUSED(undine_mesh_read(mesh, "velocity", velocities[0], 5, &message), "room for 5");
    OK(undine_mesh_read(mesh, "velocity", velocities[0], 3 * count, &message));
    for (int i = 0; i < count; i++) assert_near(velocities[i][1], -9.81 * undine_world_time(world), 0.05);
    assert_in_range(undine_mesh_triangles(mesh)[5], 0, count - 1);
    free(velocities);
    undine_mesh_destroy(&mesh);
    undine_world_destroy(&world);
}

static void a_mesh_that_swells_lifts_the_water_and_then_holds_still(void **state)
{
    float positions[2][8][3];
    for (int frame = 0; frame < 2; frame++)
        box_corners(positions[frame], (const float[]){-0.1F, -0.1F, -0.1F},
                    (const float[]){frame ? 0.5F : 0.1F, 0.9F, 0.6F});
    undine_scene *scene = tank("0 0 0  1 0.25 0.5");
    OK(undine_scene_add_mesh(scene, "piston", positions[0][0], 8, box_triangles, 12, 2, 0.5, &message));
    OK(undine_scene_set(scene, "obstacle.mesh", "piston", &message));
    undine_world *world = open_and_drop(scene);
    const double mass = measure(world, "mass");
    OK(undine_world_run(world, 3, NULL, NULL, &message));
    static float fill[16][32][32];
    int shape[4];
    OK(undine_world_read(world, "fill", shape, fill[0][0], 16 * 32 * 32, &message));
    double depth = 0;
    for (int i = 0; i < 32 * 14; i++) depth += fill[8][i % 32][18 + i / 32] / (32.0 * 14);
    /* The pool shrinks from 28 cells to 15. The bound is a third of a cell. */
    assert_near(depth, 0.25 * 28 / 15, 0.01);
    assert_near(measure(world, "mass"), mass, 1e-5 * mass);
    undine_world_destroy(&world);
}

typedef struct {
    undine_world *world;
    double share, cancel_at;
} Watch;

static void watch(void *user, double share)
{
    Watch *own = user;
    assert_between(share, own->share, 1);
    own->share = share;
    if (share > own->cancel_at) undine_world_cancel(own->world);
}

static void *run_alone(void *world)
{
    return undine_world_run(world, 0.3, NULL, NULL, NULL) == UNDINE_OK ? world : NULL;
}

static void worlds_live_side_by_side_and_a_cancel_changes_nothing(void **state)
{
    Watch watched = {open_and_drop(tank("0 0 0  0.4 0.6 0.5")), 0, 0.5};
    undine_world *other = open_and_drop(tank("0 0 0  0.4 0.6 0.5"));
    pthread_t thread;
    pthread_create(&thread, NULL, run_alone, other);
    assert_int_equal(undine_world_run(watched.world, 0.3, watch, &watched, &message), UNDINE_CANCELLED);
    assert_near(undine_world_time(watched.world), 0.15, 0.01);
    watched = (Watch){watched.world, 0, 2};
    OK(undine_world_run(watched.world, 0.3, watch, &watched, &message));
    void *done;
    pthread_join(thread, &done);
    assert_true(done && watched.share == 1);
    assert_true(measure(other, "max_speed") == measure(watched.world, "max_speed"));
    undine_world_destroy(&other);
    undine_world_destroy(&watched.world);
}

static void pictures_give_shapes_and_particles_are_read(void **state)
{
    expect_run(0, "", "ffmpeg -v error -f lavfi -i color=red:s=8x8 -frames:v 1 'a \"b\"; é.png'");
    undine_scene *scene;
    OK(undine_scene_create(&scene, NULL, &message));
    OK(undine_scene_set(scene, "domain.cells", "32", &message));
    OK(undine_scene_set(scene, "fill.image", scratch_path("a \"b\"; é.png"), &message));
    OK(undine_scene_set(scene, "particles.count", "300", &message));
    OK(undine_scene_set(scene, "particles.box", "0.2 0.3 0.4 0.5", &message));
    undine_world *world = open_and_drop(scene);
    static float dye[32 * 32][3], positions[300][3];
    int shape[4];
    OK(undine_world_read(world, "dye", shape, dye[0], 32 * 32 * 3, &message));
    assert_near(dye[shape[0] * (shape[1] / 2) + 16][0], 1, 0.05);
    undine_mesh *mesh;
    OK(undine_world_mesh(world, "particles", &mesh, &message));
    OK(undine_mesh_read(mesh, "place", positions[0], 900, &message));
    for (int i = 0; i < 300; i++) assert_near(positions[i][1], 0.4, 0.101);
    undine_mesh_destroy(&mesh);
    REFUSED(undine_world_mesh(world, "surface", &mesh, &message), "only a 3D liquid");
    undine_world_destroy(&world);
}

static void wrong_arguments_are_refused(void **state)
{
    undine_scene *scene = tank("0 0 0  1 0.2 0.5");
    undine_world *world;
    undine_device *device;
    undine_mesh *mesh;
    float positions[8][3] = {{NAN}};
    double value;
    REFUSED(undine_scene_create(NULL, NULL, &message), "`scene` is NULL");
    REFUSED(undine_scene_set(scene, "cells", "1", &message), "section.key");
    REFUSED(undine_scene_set(scene, "domain.cells", NULL, &message), "`value` is NULL");
    REFUSED(undine_scene_set_numbers(scene, "domain.cells", &value, -1, &message), "`count`");
    REFUSED(undine_scene_add_mesh(scene, "a", positions[0], 7, box_triangles, 12, 1, 0, &message), "has vertex 7");
    REFUSED(undine_scene_add_mesh(scene, "a", positions[0], 8, box_triangles, 1 << 30, 1, 0, &message), "triangles");
    REFUSED(undine_scene_add_mesh(scene, "a", positions[0], 8, box_triangles, 12, 2, NAN, &message), "in a second");
    REFUSED(undine_device_create(&device, 99, &message), "99");
    OK(undine_device_create(&device, -1, &message));
    OK(undine_world_open(&world, scene, device, &message));
    REFUSED(undine_world_run(world, NAN, NULL, NULL, &message), "`time`");
    REFUSED(undine_world_run(NULL, 1, NULL, NULL, &message), "`world` is NULL");
    REFUSED(undine_world_refine(world, 0, 1, 1, &message), "0.01");
    REFUSED(undine_world_use_tool(world, 9, positions[1], positions[1], 0, 0, 1, &message), "no tool 9");
    REFUSED(undine_world_show(world, UNDINE_CAMERA, (uint8_t *)positions, 0, 1, 0, &message), "0x1");
    REFUSED(undine_world_signal(world, 1 << 20, 0, &message), "signals");
    REFUSED(undine_world_measure(world, "weight", &value, &message), "weight");
    REFUSED(undine_world_mesh(world, "spray", &mesh, &message), "spray");
    REFUSED(undine_mesh_read(mesh, "place", positions[0], 1, &message), "`mesh` is NULL");
    REFUSED(undine_world_save(world, NULL, NULL, &message), "`path` is NULL");
    REFUSED(undine_world_load(world, "nowhere", &message), "nowhere");
    OK(undine_world_step(world, &message));
    undine_world_destroy(&world);
    undine_device_destroy(&device);
    OK(undine_scene_add_mesh(scene, "a", positions[0], 8, box_triangles, 12, 1, 0, &message));
    OK(undine_scene_set(scene, "obstacle.mesh", "a", &message));
    REFUSED(undine_scene_check(scene, &message), "NaN");
    OK(undine_scene_set(scene, "water.viscositty", "1", &message));
    REFUSED(undine_world_open(&world, scene, NULL, &message), "viscosity");
    undine_scene_destroy(&scene);
}

static void a_world_that_has_run_on_loads_a_version_1_checkpoint_and_saves(void **state)
{
    undine_world *world;
    OK(undine_world_create(&world, SOURCE_DIR "/tests/stored/version-1-smoke.ini", NULL, -1, &message));
    OK(undine_world_run(world, 0.5, NULL, NULL, &message));
    OK(undine_world_load(world, SOURCE_DIR "/tests/stored/version-1-smoke/checkpoint_0004.undine", &message));
    OK(undine_world_save(world, scratch_path("again.undine"), NULL, &message));
    OK(undine_world_load(world, scratch_path("again.undine"), &message));
    assert_near(undine_world_time(world), 0.3, 0.02);
    undine_world_destroy(&world);
}

static void a_checkpoint_of_a_superseded_preset_brings_its_scene(void **state)
{
    static const char path[] = SOURCE_DIR "/tests/stored/version-1-preset-water-mirror/checkpoint_0004.undine";
    undine_world *world;
    undine_mesh *mesh;
    double mass;
    OK(undine_world_create(&world, "water-mirror", (const char *[]){"camera.use=off", "domain.cells=20", NULL}, -1,
                           &message));
    REFUSED(undine_world_load(world, path, &message), "another scene");
    undine_world_destroy(&world);

    OK(undine_world_create(&world, "water-mirror", (const char *[]){"camera.use=off", "domain.cells=24", NULL}, -1,
                           &message));
    OK(undine_world_mesh(world, "surface", &mesh, &message));
    undine_mesh_destroy(&mesh);
    OK(undine_world_load(world, path, &message));
    assert_near(undine_world_time(world), 0.3, 1e-6);
    OK(undine_world_step(world, &message));
    OK(undine_world_measure(world, "mass", &mass, &message));
    assert_near(mass, 9728.77, 0.1); /* kg, as in the stats.csv beside it */
    OK(undine_world_mesh(world, "surface", &mesh, &message));
    undine_mesh_destroy(&mesh);
    undine_world_destroy(&world);
}

static void doubtful_text_is_handed_over(void **state)
{
    undine_scene *scene = tank("0 0 0 100 50 50 cm");
    assert_null(undine_scene_warnings(scene));
    OK(undine_scene_set(scene, "domain.gravity", "0 -9,81", &message));
    assert_contains(undine_scene_warnings(scene), "domain.gravity: \"0 -9,81\" is read as the 3 numbers 0 -9 81");
    undine_world *world = open_and_drop(scene);
    assert_contains(undine_world_text_warnings(world), "\"0 -9.81 0\"");
    assert_contains(undine_world_warning(world), "undine_world_text_warnings");
    OK(undine_world_set(world, "domain.gravity=0 -1 0 g", &message));
    assert_null(undine_world_text_warnings(world));
    OK(undine_world_set(world, "domain.gravity=0 -1,6", &message));
    assert_contains(undine_world_text_warnings(world), "\"0 -1.6 0\"");
    undine_world_destroy(&world);
    assert_true(!undine_scene_warnings(NULL) && !undine_world_text_warnings(NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_given_mesh_falls_with_the_velocity_of_theory),
                                       cmocka_unit_test(a_mesh_that_swells_lifts_the_water_and_then_holds_still),
                                       cmocka_unit_test(worlds_live_side_by_side_and_a_cancel_changes_nothing),
                                       cmocka_unit_test(pictures_give_shapes_and_particles_are_read),
                                       cmocka_unit_test(wrong_arguments_are_refused),
                                       cmocka_unit_test(doubtful_text_is_handed_over),
                                       cmocka_unit_test(a_world_that_has_run_on_loads_a_version_1_checkpoint_and_saves),
                                       cmocka_unit_test(a_checkpoint_of_a_superseded_preset_brings_its_scene)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* 3D water, read back from pictures. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/orbit.h"
#include "core/scene/view.h"
#include "render/gl/gl.h"
#include "render/renderer.h"
#include "support/stage.h"

enum { WIDTH = 256, HEIGHT = 144 };

/* Half full, under a sun that stands overhead. */
static const char tank[] = "[domain]\nsize = 1 1 1\ncells = 16\n[water]\ncolour = on\n[fill]\nbox = 0 0 0 1 0.5 1\n"
                           "[look]\nripples = 0\ntiles = 0\nglass = 0\nsun_pitch = 90\npath = fast\n"
                           "[view]\ndither = off\n[orbit]\nyaw = 0\npitch = 40\n";

typedef struct {
    Picture picture;
    ViewCamera eye;
} Shot;

static Shot shoot(const char *settings, bool transparent)
{
    World *world = open_world(tank, settings, 0);
    const Shot shot = {draw_world(world, WIDTH, HEIGHT, transparent), orbit_camera(world->scene, 0)};
    world_destroy(world);
    return shot;
}

/* The pixel in which a place in the domain is seen, if nothing bends the light. */
static const uint8_t *seen_at(const Shot *shot, double x, double y, double z)
{
    const ViewCamera *eye = &shot->eye;
    double away[3] = {x, y, z};
    vector_add(away, -1, eye->position);
    const double height = 2 * eye->spread * vector_dot(away, eye->forward);
    return pixel_at(&shot->picture, 0.5 + vector_dot(away, eye->right) / (height * ORBIT_ASPECT),
                    0.5 - vector_dot(away, eye->up) / height);
}

static double mean_difference(const Picture *a, const Picture *b)
{
    double sum = 0;
    for (size_t i = 0; i < picture_bytes(a); i++) sum += abs(a->rgba[i] - b->rgba[i]);
    return sum / (0.75 * (double)picture_bytes(a));
}

/* Under a black sky, which leaves no reflection. */
static void absorption_grows_with_depth(void **state)
{
    static const double depths[] = {0.125, 0.25, 0.5};
    double last_red = 256, last_hue = 0;
    for (int i = 0; i < COUNT_OF(depths); i++) {
        char settings[96];
        snprintf(settings, sizeof settings, "fill.box=0 0 0 1 %g 1;view.exposure=0.5;look.sky=0 0 0", depths[i]);
        const Shot shot = shoot(settings, false);
        const uint8_t *pixel = seen_at(&shot, 0.5, depths[i], 0.7);
        assert_between(pixel[0], 1, last_red - 10);
        assert_true((double)pixel[2] / pixel[0] > last_hue);
        last_red = pixel[0], last_hue = (double)pixel[2] / pixel[0];
        free(shot.picture.rgba);
    }
}

static void dye_tints_the_water(void **state)
{
    const Shot shot = shoot("fill.dye=1 0.4 0.1", false);
    const uint8_t *pixel = seen_at(&shot, 0.5, 0.25, 1);
    assert_true(pixel[0] > pixel[1] + 30 && pixel[1] > pixel[2] + 30);
    free(shot.picture.rgba);
}

/* The ball is a lens, with its focus about a radius beyond it. */
static void a_drop_casts_a_shadow_with_a_bright_focus(void **state)
{
    const Shot shot = shoot("fill.box=none;fill.sphere=0.5 0.5 0.5 0.25;orbit.pitch=15", false);
    const int open = seen_at(&shot, 0.9, 0, 0.5)[2];
    assert_true(seen_at(&shot, 0.68, 0, 0.5)[2] < open - 25);
    assert_true(seen_at(&shot, 0.5, 0, 0.5)[2] > open + 25);
    free(shot.picture.rgba);
}

/* Snell's law lifts a sunken thing: it is seen where the bent ray leaves the water, and not on the straight line. */
static void obstacles_hide_water_and_are_seen_bent_through_it(void **state)
{
    const Shot shot = shoot("obstacle.sunken.sphere=0.3 0.1 0.3 0.07;obstacle.post.box=0.7 0 0.4 0.9 0.9 0.6;"
                            "view.obstacles=1 0 0;look.water=0.9 0.9 0.9;look.haze=0",
                            false);
    const double *eye = shot.eye.position, run = hypot(eye[0] - 0.3, eye[2] - 0.3);
    double wet_run = 0;
    for (int round = 0; round < 20; round++) wet_run = 0.4 * tan(asin(sin(atan2(run - wet_run, eye[1] - 0.5)) / 1.333));
    const double share = wet_run / run;
    const uint8_t *bent = seen_at(&shot, 0.3 + share * (eye[0] - 0.3), 0.5, 0.3 + share * (eye[2] - 0.3));
    const uint8_t *straight = seen_at(&shot, 0.3, 0.1, 0.3), *post = seen_at(&shot, 0.8, 0.7, 0.6);
    assert_true(bent[0] > bent[1] + 50 && straight[0] < straight[1] + 30);
    assert_true(post[0] > 100 && post[1] < 40);
    free(shot.picture.rgba);
}

static void a_bowl_is_open_and_alpha_leaves_the_scenery_out(void **state)
{
    const Shot shot = shoot("fill.box=none;fill.sphere=0.5 0.4 0.5 0.15;fill.dye=0 1 0;obstacle.sphere=0.5 0.5 0.5 0.5;"
                            "obstacle.hollow=0.1;view.obstacles=1 0 0;orbit.pitch=60",
                            true);
    const uint8_t *water = seen_at(&shot, 0.5, 0.4, 0.5), *rim = seen_at(&shot, 0.05, 0.5, 0.5);
    assert_true(water[1] > water[0] + 50 && water[3] == 255);
    assert_true(rim[0] > rim[1] + 100 && rim[3] == 255);
    assert_memory_equal(seen_at(&shot, 1.3, 0, 0.5), "\0\0\0\0", 4);
    free(shot.picture.rgba);
}

/* Past a few, the shaders visit obstacles in a loop. These are specks, out of sight. */
static void many_obstacles_are_drawn_as_few_are(void **state)
{
    char settings[1024] = "obstacle.sunken.sphere=0.5 0.2 0.5 0.2";
    const Shot few = shoot(settings, false);
    for (int i = 0; i < 11; i++)
        snprintf(settings + strlen(settings), sizeof settings - strlen(settings), ";obstacle.o%d.sphere=9 %d 9 0.01", i,
                 i);
    const Shot many = shoot(settings, false);
    assert_between(mean_difference(&few.picture, &many.picture), 0, 0.01);
    free(few.picture.rgba);
    free(many.picture.rgba);
}

static void a_dry_tank_shows_its_floor_at_any_size(void **state)
{
    World *world = open_world(tank, "fill.box=none;fill.sphere=0.5 0.5 0.5 0.001", 0);
    for (int side = 1; side < 60; side = 3 * side + 2) {
        const Picture picture = draw_world(world, side, 2 * side + 1, false);
        assert_between(pixel_at(&picture, 0.5, 0.6)[0], 100, 255);
        free(picture.rgba);
    }
    world_destroy(world);
}

static void a_missing_bottom_has_no_floor(void **state)
{
    const Shot walled = shoot(NULL, false), open = shoot("domain.walls=none", false);
    assert_true(seen_at(&walled, 1.2, 0, 0.8)[0] > 100 && seen_at(&open, 1.2, 0, 0.8)[0] < 40);
    free(walled.picture.rgba);
    free(open.picture.rgba);
}

static void both_paths_agree(void **state)
{
    const Shot fast = shoot("fill.drop.sphere=0.5 0.7 0.5 0.2;fill.drop.dye=1 0 0", false),
               fine = shoot("fill.drop.sphere=0.5 0.7 0.5 0.2;fill.drop.dye=1 0 0;look.path=fine", false);
    assert_between(mean_difference(&fast.picture, &fine.picture), 0.01, 2);
    free(fast.picture.rgba);
    free(fine.picture.rgba);
    assert_true(is_software_renderer("llvmpipe (LLVM 15.0.6, 256 bits)"));
    assert_false(is_software_renderer("AMD Radeon RX 6600 (navi23, LLVM 15.0.6)"));
}

static void a_slice_shows_hydrostatic_pressure(void **state)
{
    const Shot shot = shoot("layer.pressure.gradient=grey;layer.pressure.range=0 5000;look.slice=x;orbit.yaw=70;"
                            "orbit.pitch=10",
                            false);
    for (int level = 1; level <= 3; level++) {
        const double y = 0.125 * level, shown = srgb_to_linear(seen_at(&shot, 8.5 / 16, y, 0.5)[1] / 255.0);
        assert_near(5000 * shown, 9810 * (0.5 - y), 200);
    }
    free(shot.picture.rgba);
}

/* A renderer that has drawn before keeps its scenery and its map of sunlight. */
static void kept_scenery_follows_the_eye_gravity_and_the_water(void **state)
{
    static const char *const changes[] = {"orbit.yaw=30", "domain.gravity=3 -9 0", "look.floor=0.2 0.5 0.2"};
    World *world = open_world(tank, "fill.box=none;fill.sphere=0.5 0.7 0.5 0.25", 0);
    Picture picture = draw_world(world, WIDTH, HEIGHT, false);
    Error error;
    Renderer *renderer = renderer_create(world, &error);
    for (int i = 0; i < COUNT_OF(changes); i++) {
        assert_ok(world_set(world, changes[i], &error), error);
        for (int frame = 0; frame < 3; frame++) {
            run_steps(world, 8);
            assert_ok(renderer_update(renderer, WIDTH, HEIGHT, &error) &&
                          renderer_capture(renderer, &picture, false, &error),
                      error);
        }
        const Picture afresh = draw_world(world, WIDTH, HEIGHT, false);
        assert_between(mean_difference(&picture, &afresh), 0, 0.05);
        free(afresh.rgba);
    }
    renderer_destroy(renderer);
    free(picture.rgba);
    world_destroy(world);
}

static void pointers_map_to_a_frame_as_high_as_the_picture(void **state)
{
    Scene *scene = load_scene(tank, NULL);
    const View square = view_of(scene, 500, 500);
    assert_near(square.scale[0], 9.0 / 16, 1e-12);
    assert_near(0.5 * square.scale[0] + square.shift[0], 0.5, 1e-12);
    assert_true(square.scale[1] == 1 && square.shift[1] == 0);
    free(scene);
}

static int64_t event_waits;

/* Counts the calls on their way to the driver. */
cl_int clWaitForEvents(cl_uint num_events, const cl_event *event_list)
{
    event_waits++;
    return ((__typeof__(&clWaitForEvents))dlsym(RTLD_NEXT, "clWaitForEvents"))(num_events, event_list);
}

/* A renderer sizes its buffers by the last frame. Here the water is suddenly many times as much, and then falls. */
static void a_frame_waits_once_and_owes_nothing_to_earlier_ones(void **state)
{
    World *world = open_world(
        tank, "fill.box=none;fill.sphere=0.5 0.6 0.5 0.35;obstacle.box=0.25 0 0 1 1 1;domain.cells=32;look.path=fine",
        0);
    Picture picture = draw_world(world, 64, 36, false);
    Error error;
    Renderer *renderer = renderer_create(world, &error);
    assert_ok(renderer_update(renderer, 64, 36, &error) && renderer_capture(renderer, &picture, false, &error), error);
    assert_ok(world_set(world, "obstacle.box=0.9 0 0 1 1 1", &error) && world_reset(world, &error), error);
    for (int frame = 0; frame < 3; frame++) {
        run_steps(world, 8);
        const int64_t waits = world->compute->waits + event_waits;
        assert_ok(renderer_update(renderer, 64, 36, &error) && renderer_capture(renderer, &picture, false, &error),
                  error);
        assert_in_range(world->compute->waits + event_waits - waits, frame == 0 ? 2 : 1, frame == 0 ? 3 : 1);
        if (frame == 1) continue;
        const Picture afresh = draw_world(world, 64, 36, false);
        assert_memory_equal(picture.rgba, afresh.rgba, picture_bytes(&picture));
        free(afresh.rgba);
    }
    renderer_destroy(renderer);
    free(picture.rgba);
    world_destroy(world);
}

static void an_opaque_material_hides_what_lies_in_it(void **state)
{
    static const char ball[] = ";obstacle.sphere=0.5 0.25 0.5 0.15;obstacle.colour=1 0 0";
    static const char *const materials[] = {"look.material=water", "look.material=milk"};
    for (int i = 0; i < 2; i++) {
        char settings[200];
        snprintf(settings, sizeof settings, "%s%s", materials[i], ball);
        const Shot bare = shoot(materials[i], false), with_ball = shoot(settings, false);
        const uint8_t *before = seen_at(&bare, 0.5, 0.42, 0.7), *after = seen_at(&with_ball, 0.5, 0.42, 0.7);
        assert_between(abs(before[1] - after[1]), i ? 0 : 10, i ? 3 : 255);
        free(bare.picture.rgba);
        free(with_ball.picture.rgba);
    }
}

static void a_mesh_is_drawn_where_it_stands_in_its_colour(void **state)
{
    const Shot shot =
        shoot("obstacle.mesh=boat;obstacle.fit=0.1 0.55 0.1 0.9 0.9 0.9;obstacle.colour=1 0 0;orbit.pitch=5", false);
    const uint8_t *hull = seen_at(&shot, 0.5, 0.64, 0.6), *beside = seen_at(&shot, 0.02, 0.64, 0.6);
    assert_true(hull[0] > 2 * hull[1] && hull[0] > 60);
    assert_true(beside[0] <= beside[1] + 10);
    free(shot.picture.rgba);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_opaque_material_hides_what_lies_in_it),
        cmocka_unit_test(a_mesh_is_drawn_where_it_stands_in_its_colour),
        cmocka_unit_test(absorption_grows_with_depth),
        cmocka_unit_test(dye_tints_the_water),
        cmocka_unit_test(a_drop_casts_a_shadow_with_a_bright_focus),
        cmocka_unit_test(obstacles_hide_water_and_are_seen_bent_through_it),
        cmocka_unit_test(a_bowl_is_open_and_alpha_leaves_the_scenery_out),
        cmocka_unit_test(many_obstacles_are_drawn_as_few_are),
        cmocka_unit_test(a_dry_tank_shows_its_floor_at_any_size),
        cmocka_unit_test(a_missing_bottom_has_no_floor),
        cmocka_unit_test(both_paths_agree),
        cmocka_unit_test(a_slice_shows_hydrostatic_pressure),
        cmocka_unit_test(kept_scenery_follows_the_eye_gravity_and_the_water),
        cmocka_unit_test(pointers_map_to_a_frame_as_high_as_the_picture),
        cmocka_unit_test(a_frame_waits_once_and_owes_nothing_to_earlier_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Images and outlines as parts of water, and parts that keyframes move. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/surface/lbm_surface.h"
#include "support/pool.h"
#include "support/stage.h"

enum { SIDE = 60 };

/* The letter U: the middle third is clear, but for the lowest third. It is red at the left, and blue at the right. */
static bool read_u(const char *path, Picture *picture, Error *error)
{
    (void)path;
    *picture = (Picture){SIDE, SIDE, calloc((size_t)SIDE * SIDE, 4)};
    if (!picture->rgba) return OUT_OF_MEMORY(error);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++) {
            uint8_t *pixel = picture->rgba + 4 * (y * SIDE + x);
            pixel[x < SIDE / 2 ? 0 : 2] = 255;
            pixel[3] = x / (SIDE / 3) == 1 && y < 2 * SIDE / 3 ? 0 : 255;
        }
    return true;
}

static const double u_area = 0.6 * 0.6 * 7 / 9;

/* The U is 0.6 m wide and high, and stands on the middle of the floor. In 3D it is extruded from back to front. `parts`
 * is appended to the U's section of the scene. */
static World *open_with_u(int dimensions, const char *section, const char *parts, const char *settings)
{
    const bool is_deep = dimensions == 3;
    char text[512];
    snprintf(text, sizeof text, "[domain]\nsize = 1 1 %s\ncells = 30\n[water]\n[%s u]\nimage = %s\nfit = %s\n%s",
             is_deep ? "0.2" : "", section, scratch_file("u.png", ""),
             is_deep ? "0.2 0 0 0.8 0.6 0.2" : "0.2 0 0.8 0.6", parts);
    Error error;
    Scene *scene = load_scene(text, settings);
    World *world = world_create_with(shared_compute(0), scene, read_u, quality_at(RUNG_MEDIUM), &error);
    free(scene);
    assert_ok(world, error);
    return world;
}

static const char *flood(int dimensions)
{
    return dimensions == 3 ? "[fill]\nbox = 0 0 0 1 0.8 1\n" : "[fill]\nbox = 0 0 1 0.8\n";
}

static double area_of(World *world)
{
    return lbm_totals(lbm_of(world)).volume / (world->scene->dimensions == 3 ? 0.2 : 1);
}

static double value_at(World *world, FieldName name, double x, double y, int channel)
{
    Field field = read_field(world, name);
    const double value = field_between(&field, x, y, channel);
    free(field.values);
    return value;
}

static void check_is_a_coloured_u(World *world)
{
    /* The U's edges lie between cells, so its area is nearly exact. */
    assert_near(area_of(world) / u_area, 1, 0.002);
    assert_near(value_at(world, FIELD_FILL, 0.5, 0.4, 0), 0, 0);
    assert_near(value_at(world, FIELD_DYE, 0.3, 0.4, 0), 1, 1e-4);
    assert_near(value_at(world, FIELD_DYE, 0.7, 0.4, 0), 0, 1e-4);
}

static void an_image_fills_and_pours_in_its_own_shape_and_colours(void **state)
{
    for (int dimensions = 2; dimensions <= 3; dimensions++) {
        World *filled = open_with_u(dimensions, "fill", "", NULL);
        check_is_a_coloured_u(filled);
        assert_near(value_at(filled, FIELD_PRESSURE, 0.3, 0.1, 0) / 9810, 0.5, 0.006);
        assert_near(value_at(filled, FIELD_PRESSURE, 0.5, 0.1, 0) / 9810, 0.1, 0.006);
        world_destroy(filled);

        World *poured = open_with_u(dimensions, "emitter", "", NULL);
        run_steps(poured, 1);
        check_is_a_coloured_u(poured);
        world_destroy(poured);
    }
}

static void an_image_drains_and_pumps_in_its_own_shape(void **state)
{
    for (int dimensions = 2; dimensions <= 3; dimensions++) {
        World *drained = open_with_u(dimensions, "sink", flood(dimensions), NULL);
        run_steps(drained, 1);
        assert_near((0.8 - area_of(drained)) / u_area, 1, 0.002);
        assert_near(value_at(drained, FIELD_FILL, 0.5, 0.4, 0), 1, 1e-3);
        world_destroy(drained);

        World *pumped = open_with_u(dimensions, "pump", flood(dimensions),
                                    dimensions == 3 ? "pump.u.velocity=1 0 0" : "pump.u.velocity=1 0");
        run_steps(pumped, 1);
        assert_near(value_at(pumped, FIELD_VELOCITY, 0.3, 0.4, 0), 1, 1e-4);
        assert_near(value_at(pumped, FIELD_VELOCITY, 0.5, 0.4, 0), 0, 1e-4);
        world_destroy(pumped);
    }
}

static void an_image_holds_water_and_the_mesh_follows_it(void **state)
{
    World *world = open_with_u(3, "obstacle", "[fill]\nbox = 0.3 0.1 0 0.7 0.5 1\n", NULL);
    run_until(world, 0.2);
    assert_near(area_of(world), 0.2 * 0.3, 0.001);
    Error error;
    Surface *surface = lbm_surface_create(lbm_of(world), &error);
    const Mesh *mesh = surface ? surface_extract(surface, &error) : NULL;
    assert_ok(mesh, error);
    assert_true(mesh->vertex_count > 100);
    for (int i = 0; i < (int)mesh->vertex_count; i++) {
        assert_near(mesh->vertices[i].position[0], 0.5, 0.103);
        assert_between(mesh->vertices[i].position[1], 0.197, 0.52);
    }
    surface_destroy(surface);
    world_destroy(world);
}

/* A green U is seen from the front against a dark background, so the middle row crosses two arms. */
static void an_image_is_drawn_in_its_own_shape(void **state)
{
    for (int dimensions = 2; dimensions <= 3; dimensions++) {
        World *world = open_with_u(dimensions, "obstacle", "[view]\nobstacles = 0 1 0\n",
                                   dimensions == 3 ? "orbit.yaw=0;orbit.pitch=0;orbit.target=0.5 0.4 0.1" : NULL);
        Picture picture = draw_world(world, 128, 128, false);
        int arms = 0;
        for (int x = 0, was_green = 0; x < picture.width; x++) {
            const uint8_t *pixel = pixel_at(&picture, (x + 0.5) / picture.width, 0.5);
            const int is_green = pixel[1] > pixel[2] + 40;
            arms += is_green > was_green;
            was_green = is_green;
        }
        assert_int_equal(arms, 2);
        free(picture.rgba);
        world_destroy(world);
    }
}

static void the_outline_fills_once_when_a_visitor_comes(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 30\ngravity = 0 0\n[water]\n[fill]\noutline = on\n"
                              "[sink]\noutline = on\nstart = 0.1\nstop = 0.15\n",
                              NULL, 0);
    run_steps(world, 3);
    assert_near(area_of(world), 0, 0);
    Error error;
    Picture visitor;
    assert_ok(read_u("", &visitor, &error) && shapes_set_outline(world->shapes, &visitor, &error), error);
    free(visitor.rgba);
    run_steps(world, 1);
    assert_near(area_of(world), 7.0 / 9, 0.002);
    run_until(world, 0.2);
    assert_near(area_of(world), 0, 0.002);
    world_destroy(world);
}

static World *open_keyframed(const char *parts)
{
    char text[512];
    snprintf(text, sizeof text, "[domain]\nsize = 4 1\ncells = 80\ngravity = 0 0\n[water]\n%s", parts);
    World *world = open_world(text, NULL, 0);
    run_until(world, 0.5);
    return world;
}

static void keyframes_move_parts_and_gravity(void **state)
{
    World *world = open_keyframed("[emitter]\nsphere = 1 0.5 0.2\n[keyframes a]\nparameter = emitter.sphere\n"
                                  "keys = 0: 0.5 0.5 0.2 | 0.4: 3.5 0.5 0.2\n");
    assert_near(area_of(world), 3 * 0.4 + M_PI * 0.04, 0.02);
    world_destroy(world);

    world = open_keyframed("[fill]\nbox = 0 0 4 0.5\n[sink]\nbox = 0 0 1 1\n[keyframes a]\nparameter = sink.box\n"
                           "keys = 0: 0 0 0.5 1 | 0.4: 2.5 0 3 1\n");
    assert_near(area_of(world), 0.5, 0.005);
    world_destroy(world);

    world = open_keyframed("[fill]\nsphere = 2 0.5 0.3\n[pump]\nbox = 0 0 4 1\n[keyframes a]\n"
                           "parameter = pump.velocity\nkeys = 0: 0 0 | 0.4: -0.7 0\n");
    assert_near(lbm_totals(lbm_of(world)).max_speed, 0.7, 0.001);
    world_destroy(world);

    world = open_keyframed("[fill]\nsphere = 2 0.5 0.3\n[keyframes a]\nparameter = domain.gravity\n"
                           "easing = linear\nkeys = 0: 0 0 | 0.5: 4 0\n");
    assert_near(value_at(world, FIELD_VELOCITY, 0.54, 0.5, 0), 1, 0.01);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_image_fills_and_pours_in_its_own_shape_and_colours),
        cmocka_unit_test(an_image_drains_and_pumps_in_its_own_shape),
        cmocka_unit_test(an_image_holds_water_and_the_mesh_follows_it),
        cmocka_unit_test(an_image_is_drawn_in_its_own_shape),
        cmocka_unit_test(the_outline_fills_once_when_a_visitor_comes),
        cmocka_unit_test(keyframes_move_parts_and_gravity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

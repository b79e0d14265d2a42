/* The visitors' portrait: its colours, what it does to smoke and particles, and how it is drawn. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/scene/camera_keys.h"
#include "core/scene/presets.h"
#include "support/visitor.h"

static const char still_air[] = "[domain]\nsize = 1.6 0.9\ncells = 96\ngravity = 0 0\nwalls = periodic\n"
                                "[smoke]\ntime_step = 1/60\n[view]\ndither = off\n[camera]\nforce = 0\n";
static const Pose visitor = {1.7, 0.15}, nobody = {0, 0};
/* Positions in the picture, from 0 to 1 and from the top left. */
static const double chest[2] = {0.5, 0.65}, face[2] = {0.5, 0.19}, wall[2] = {0.1, 0.5};

static double value_at(World *world, FieldName name, const double position[2], int channel)
{
    const Field field = read_field(world, name);
    const double value = field_between(&field, position[0], 1 - position[1], channel);
    free(field.values);
    return value;
}

static World *visited(const char *settings, double seconds)
{
    World *world = open_world(still_air, settings, 0);
    show_visitor(world, visitor, seconds);
    return world;
}

static void a_still_body_takes_its_colour_at_the_given_rate(void **state)
{
    World *world = visited("camera.body=2;camera.tint=0.5 1 1", 0.5);
    assert_near(value_at(world, FIELD_DYE, chest, 0), 0.5 * srgb_to_linear(SHIRT_RED / 255.0) * (1 - exp(-1)), 1e-5);
    assert_near(value_at(world, FIELD_DYE, chest, 1), 0, 0);
    assert_near(value_at(world, FIELD_DYE, wall, 0), 0, 0);
    world_destroy(world);
}

static void the_room_is_dimmed_and_the_visitor_is_not(void **state)
{
    World *world = visited("camera.blend=1000;camera.room=0.25", 0.1);
    assert_near(value_at(world, FIELD_DYE, wall, 1), 0.25 * srgb_to_linear(ROOM_GREY / 255.0), 1e-4);
    assert_near(value_at(world, FIELD_DYE, face, 1), 1, 1e-4);
    world_destroy(world);
}

static void tones_run_from_dark_cloth_to_a_light_face(void **state)
{
    World *world = visited("camera.body=1000;camera.tones=0 0 1 | 0 1 0", 0.1);
    assert_between(value_at(world, FIELD_DYE, face, 1), 0.8, 1.001);
    assert_between(value_at(world, FIELD_DYE, chest, 2), 0.5, 1.001);
    assert_near(value_at(world, FIELD_DYE, chest, 0), 0, 0);
    world_destroy(world);
}

static void a_body_holds_its_heat(void **state)
{
    World *world = visited("camera.heat=100", 0.3);
    assert_between(value_at(world, FIELD_TEMPERATURE, chest, 0), 293 + 70, value_at(world, FIELD_TEMPERATURE, face, 0));
    assert_between(value_at(world, FIELD_TEMPERATURE, face, 0), 293 + 90, 293 + 100);
    assert_near(value_at(world, FIELD_TEMPERATURE, wall, 0), 293, 1e-3);
    world_destroy(world);
}

/* In a periodic box the pressure changes no momentum, so the mean flow is wind × time × the share that is covered. */
static void wind_drives_the_air_within_a_body(void **state)
{
    World *world = visited("camera.wind=0.1 0", 0.5);
    const Field velocity = read_field(world, FIELD_VELOCITY);
    const double wanted = 0.1 * 0.5 * world->cameras[LOCAL_CAMERA].framing.cover;
    assert_near(field_sum(&velocity, 0) / (96 * 54), wanted, 0.02 * wanted);
    free(velocity.values);
    world_destroy(world);
}

static void only_what_moves_leaves_a_trail(void **state)
{
    World *world = visited("camera.trail=50;idle.watch=on", 0.3);
    assert_near(world_sum(world, FIELD_DYE, 0), 0, 0);
    for (int frame = 0; frame < 10; frame++) show_visitor(world, (Pose){visitor.size, 0.15 + 0.05 * frame}, 1.0 / 30);
    assert_true(world_sum(world, FIELD_DYE, 0) > 1);
    assert_near(value_at(world, FIELD_DYE, face, 0), 0, 0);
    world_destroy(world);
}

static void check_drawn(const char *settings, int chest_red, int chest_green, int wall_green)
{
    World *world = visited(settings, 0.1);
    const Picture picture = draw_world(world, 160, 90, false);
    assert_near(pixel_at(&picture, chest[0], chest[1])[0], chest_red, 2);
    assert_near(pixel_at(&picture, chest[0], chest[1])[1], chest_green, 2);
    assert_near(pixel_at(&picture, wall[0], wall[1])[1], wall_green, 2);
    assert_near(pixel_at(&picture, face[0], face[1])[1], 255, 2);
    free(picture.rgba);
    world_destroy(world);
}

static void layers_show_the_mask_the_portrait_and_the_whole_picture(void **state)
{
    check_drawn("layer.mask.show=outline", 255, 255, 0);
    check_drawn("layer.camera.strength=1", SHIRT_RED, 0, ROOM_GREY);
    check_drawn("layer.visitors.show=portrait", SHIRT_RED, 0, 0);
    check_drawn("camera.reflection=1", SHIRT_RED, 0, 0);
}

static void only_the_particles_on_a_visitor_are_seen(void **state)
{
    check_drawn("particles.colour=visitors;particles.count=20000;particles.size=0.03;particles.strength=9;"
                "layer.particles.blend=cover",
                SHIRT_RED, 0, 0);
}

static void grains_keep_their_colour_when_they_are_blown_off(void **state)
{
    World *world = visited("particles.colour=visitors;particles.count=20000;particles.size=0.03;particles.strength=9;"
                           "layer.particles.blend=cover;fill.box=0 0 1.6 0.9;fill.velocity=0.4 0",
                           1);
    const Picture picture = draw_world(world, 160, 90, false);
    const uint8_t *carried = pixel_at(&picture, chest[0] + 0.4 / 1.6, chest[1]);
    assert_near(carried[0], SHIRT_RED, 2);
    assert_near(pixel_at(&picture, 0.45, chest[1])[0], 0, 0);
    free(picture.rgba);
    world_destroy(world);
}

static void every_preset_asks_for_the_visitors(void **state)
{
    Preset preset;
    for (int index = 0; preset_at(index, &preset); index++) {
        Scene *scene = load_scene(preset.name, NULL);
        const CameraSettings *camera = &scene->camera;
        const bool shows_them = camera->body + camera->reflection + camera->heat + camera->blend > 0 ||
                                (scene->obstacles.count > 0 && scene->obstacles.at[0].outline) ||
                                (scene->cloud_count > 1 && scene->clouds[1].colour == COLOUR_VISITORS);
        /* A logo's paper keeps its colour, so there they only stir. tests/docs/test_brief.c has one do that. */
        const bool only_stir = strcmp(preset.name, "logo") == 0 && camera->force > 0;
        if (!(only_stir || (shows_them && scene_wants_mask(scene))) || (scene->idle.brushes && !scene->idle.watch))
            fail_msg("%s does not answer a camera", preset.name);
        free(scene);
    }
}

/* The mean difference of the bytes, where the visitor is or is not. */
static double difference(const Picture *a, const Picture *b, bool on_visitor)
{
    double sum = 0, count = 0;
    for (int y = 0; y < a->height; y++)
        for (int x = 0; x < a->width; x++) {
            const double across = (x + 0.5) / a->width, down = (y + 0.5) / a->height;
            if (visitor_covers(visitor, across, down) != on_visitor) continue;
            for (int k = 0; k < 3; k++) sum += abs(pixel_at(a, across, down)[k] - pixel_at(b, across, down)[k]);
            count += 3;
        }
    return sum / count;
}

/* A tenth of the range is plain to see. One preset stands for each way of drawing. */
static void a_still_visitor_shows_in_each_kind_of_scene(void **state)
{
    static const char *const presets[] = {"ink", "flame", "sand", "pool2d", "campfire", "tank", "pond", "water-mirror"};
    for (int i = 0; i < COUNT_OF(presets); i++) {
        Picture pictures[2];
        for (int is_there = 0; is_there < 2; is_there++) {
            World *world = open_world(presets[i], "idle.brushes=0", 0);
            /* A figure of water takes a second to rise. */
            show_visitor(world, is_there ? visitor : nobody, world->scene->control_count ? 1 : 0.2);
            pictures[is_there] = draw_world(world, 160, 90, false);
            world_destroy(world);
        }
        const double within = difference(&pictures[0], &pictures[1], true);
        print_message("%s: the visitor changes their place by %.0f levels\n", presets[i], within);
        assert_between(within, 25, 255);
        assert_between(difference(&pictures[0], &pictures[1], false), 0, within / 3);
        for (int k = 0; k < 2; k++) free(pictures[k].rgba);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_still_body_takes_its_colour_at_the_given_rate),
                                       cmocka_unit_test(the_room_is_dimmed_and_the_visitor_is_not),
                                       cmocka_unit_test(tones_run_from_dark_cloth_to_a_light_face),
                                       cmocka_unit_test(a_body_holds_its_heat),
                                       cmocka_unit_test(wind_drives_the_air_within_a_body),
                                       cmocka_unit_test(only_what_moves_leaves_a_trail),
                                       cmocka_unit_test(layers_show_the_mask_the_portrait_and_the_whole_picture),
                                       cmocka_unit_test(only_the_particles_on_a_visitor_are_seen),
                                       cmocka_unit_test(grains_keep_their_colour_when_they_are_blown_off),
                                       cmocka_unit_test(every_preset_asks_for_the_visitors),
                                       cmocka_unit_test(a_still_visitor_shows_in_each_kind_of_scene)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

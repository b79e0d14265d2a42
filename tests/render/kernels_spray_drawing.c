/* Drops and whitewater in pictures. */
#include <string.h>

#include "core/base/numbers.h"
#include "support/spray.h"
#include "support/stage.h"

enum { WIDTH = 96, HEIGHT = 48 };

/* A metre is 48 pixels. */
static const char dark[] =
    "[domain]\nsize = 2 1\ncells = 8\n[water]\n[view]\nbackground = 0 0 0\ndither = off\nbloom = 0\n";

static Picture draw(const SprayParticle *particles, int count, int lanes)
{
    World *world = open_world(dark, NULL, lanes);
    place_spray(world, particles, count);
    const Picture picture = draw_world(world, WIDTH, HEIGHT, false);
    world_destroy(world);
    return picture;
}

/* The pixels that are lit in the middle row or column through a point in m. */
static int lit_across(const Picture *picture, double x, double y, int axis)
{
    int count = 0;
    for (int i = 0; i < (axis ? HEIGHT : WIDTH); i++)
        count += pixel_at(picture, axis ? x / 2 : (i + 0.5) / WIDTH, axis ? (i + 0.5) / HEIGHT : 1 - y)[2] > 60;
    return count;
}

static SprayParticle drop_at(float x, float y, float speed)
{
    return (SprayParticle){SPRAY_PARCEL, {x, y}, {speed}, .radius = 0.1F, .age = 1, .mass = 1};
}

/* The drop lies across the corner of four tiles. */
static void a_drop_is_round_until_its_speed_stretches_it(void **state)
{
    const SprayParticle still = drop_at(0.66F, 0.34F, 0), fast = drop_at(0.66F, 0.34F, 20);
    const Picture round = draw(&still, 1, 1), stretched = draw(&fast, 1, 1);
    for (int axis = 0; axis < 2; axis++) assert_near(lit_across(&round, 0.66, 0.34, axis), 9.6, 1.5);
    assert_near((double)lit_across(&stretched, 0.66, 0.34, 0) / lit_across(&stretched, 0.66, 0.34, 1), 2, 0.4);
    free(round.rgba);
    free(stretched.rgba);
}

static void drops_join_before_they_touch(void **state)
{
    const SprayParticle drops[] = {drop_at(0.5F, 0.7F, 0), drop_at(0.74F, 0.7F, 0), drop_at(1.2F, 0.7F, 0),
                                   drop_at(1.56F, 0.7F, 0)};
    const Picture picture = draw(drops, COUNT_OF(drops), 1);
    assert_true(lit_across(&picture, 0.62, 0.7, 1) > 2);
    assert_int_equal(lit_across(&picture, 1.38, 0.7, 1), 0);
    free(picture.rgba);
}

static void the_order_of_particles_and_the_width_change_nothing(void **state)
{
    SprayParticle particles[70], reversed[COUNT_OF(particles)];
    uint32_t seed = 2;
    for (int i = 0; i < COUNT_OF(particles); i++) {
        particles[i] = drop_at(random_between(&seed, -0.1F, 2.1F), random_between(&seed, -0.1F, 1.1F),
                               random_between(&seed, -9, 9));
        particles[i].flags = SPRAY_PARCEL + i % 5;
        particles[i].age = 0.5F;
        particles[i].radius = random_between(&seed, 0.005F, 0.08F);
        reversed[COUNT_OF(particles) - 1 - i] = particles[i];
    }
    const Picture narrow = draw(particles, COUNT_OF(particles), 1), other = draw(reversed, COUNT_OF(particles), 1),
                  wide = draw(particles, COUNT_OF(particles), 8);
    assert_memory_equal(narrow.rgba, other.rgba, picture_bytes(&narrow));
    /* Oclgrind misreads vector masks. */
    for (size_t byte = 0; byte < picture_bytes(&wide) && !strstr(shared_compute(1)->device.name, "Oclgrind"); byte++)
        assert_near(wide.rgba[byte], narrow.rgba[byte], 4);
    free(narrow.rgba);
    free(other.rgba);
    free(wide.rgba);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_drop_is_round_until_its_speed_stretches_it),
                                       cmocka_unit_test(drops_join_before_they_touch),
                                       cmocka_unit_test(the_order_of_particles_and_the_width_change_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Spray and pockets of air in pictures of 3D water. */
#include "core/base/numbers.h"
#include "support/spray.h"
#include "support/stage.h"

enum { WIDTH = 640, HEIGHT = 360 };

static const char tank[] =
    "[domain]\nsize = 1 1 1\ncells = 24\n[water]\n[fill]\nbox = 0 0 0 1 0.8 1\n[view]\ndither = off\n"
    "[orbit]\nyaw = 0\npitch = 0\ntarget = 0.5 0.5 0.5\n";

/* The share of the pixels that differ clearly. Frees both. */
static double share_changed(Picture one, Picture other)
{
    int changed = 0;
    for (size_t byte = 1; byte < picture_bytes(&one); byte += 4) changed += abs(one.rgba[byte] - other.rgba[byte]) > 8;
    free(one.rgba);
    free(other.rgba);
    return (double)changed / (WIDTH * HEIGHT);
}

static double share_of_spray(const char *settings, const SprayParticle *particles, int count)
{
    World *world = open_world(tank, settings, 0);
    const Picture bare = draw_world(world, WIDTH, HEIGHT, false);
    place_spray(world, particles, count);
    const double share = share_changed(bare, draw_world(world, WIDTH, HEIGHT, false));
    world_destroy(world);
    return share;
}

static void obstacles_hide_drops_and_bubbles(void **state)
{
    const SprayParticle particles[] = {{SPRAY_PARCEL, {0.5F, 0.9F, 0.2F}, .radius = 0.03F, .age = 1, .mass = 1},
                                       {SPRAY_BUBBLE, {0.5F, 0.5F, 0.2F}, .radius = 0.03F, .mass = 0.3F}};
    for (int i = 0; i < COUNT_OF(particles); i++) {
        assert_true(share_of_spray(NULL, &particles[i], 1) > 1e-4);
        assert_true(share_of_spray("obstacle.box=0.2 0 0.6 0.8 1.2 0.7", &particles[i], 1) == 0);
    }
}

/* Far more tiles than the first frame has room for. */
static void a_sudden_cloud_of_drops_is_drawn_whole(void **state)
{
    enum { SIDE = 60 };
    static SprayParticle drops[SIDE * SIDE];
    for (int i = 0; i < SIDE * SIDE; i++) {
        const int column = i % SIDE, row = i / SIDE;
        drops[i] =
            (SprayParticle){SPRAY_PARCEL,    {4.0F * (float)column / SIDE - 1.5F, 3.0F * (float)row / SIDE - 1, 1.1F},
                            .radius = 0.06F, .age = 1,
                            .mass = 1,       .dye = {0, 1, 0}};
    }
    assert_between(share_of_spray("water.colour=on;wall.bottom.type=open", drops, SIDE * SIDE), 0.9, 1);
}

/* Its rim is bright. Without `water.air`, only the light through it changes. */
static void a_pocket_of_air_shows_within_the_water(void **state)
{
    Picture pictures[2];
    for (int has_air = 0; has_air < 2; has_air++) {
        World *world =
            open_world(tank, has_air ? "sink.sphere=0.5 0.4 0.7 0.15;water.air=on" : "sink.sphere=0.5 0.4 0.7 0.15", 0);
        run_steps(world, 3);
        pictures[has_air] = draw_world(world, WIDTH, HEIGHT, false);
        world_destroy(world);
    }
    assert_between(share_changed(pictures[0], pictures[1]), 0.003, 0.03);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(obstacles_hide_drops_and_bubbles),
                                       cmocka_unit_test(a_sudden_cloud_of_drops_is_drawn_whole),
                                       cmocka_unit_test(a_pocket_of_air_shows_within_the_water)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

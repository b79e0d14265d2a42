/* The finder's thread in a window: across changes of scene and of camera. */
#include "support/commands.h"
#include "support/gear.h"

static const CameraInput *mirror(void)
{
    return &player.show.world->cameras[LOCAL_CAMERA];
}

static void change_scene(const char *settings)
{
    Error error;
    Scene *scene =
        load_scene("[domain]\ncells = 32\n[smoke]\n[obstacle]\noutline = on\n[camera]\nfinder = room\n", settings);
    assert_ok(show_change_scene(&player.show, scene, 0, &error), error);
    free(scene);
}

/* A model of the room that began with the new scene would take the box for a part of it. */
static void what_is_known_of_the_room_survives_a_change_of_scene(void **state)
{
    (void)state;
    expect_run(0, "",
               "ffmpeg -v error -y -f lavfi -i 'smptebars=s=160x120:r=2:d=900' "
               "-vf \"drawbox=40:30:40:60:0x302010:fill:enable='gte(t,2)'\" -g 10 entrance.mp4");
    open_player("shadow --camera entrance.mp4 --set camera.finder=room --set camera.memory=1000");
    /* The clip waits while the kernels compile. */
    for (const double deadline = clock_seconds() + 300; !mirror()->has_mask; player.played_seconds = 0) {
        assert_true(clock_seconds() < deadline);
        player.last_frame = clock_seconds();
        frame();
    }
    play_until(mirror()->framing.cover > 0);
    change_scene("camera.memory=1000");
    play_until(mirror()->has_mask);
    assert_near(mirror()->framing.cover, 0.125, 0.015);
    assert_true(player.show.world->shapes->sees_visitor);

    Error error;
    assert_ok(show_choose_camera(&player.show, "none", &error), error);
    frame();
    assert_false(player.show.world->shapes->sees_visitor);
    close_player();
}

static void a_still_picture_reaches_each_new_scene_and_follows_its_keys(void **state)
{
    (void)state;
    expect_run(0, "",
               "ffmpeg -v error -y -f lavfi -i \"color=red:s=160x120,format=rgba,geq=r=200:g=Y:b=X:a='255*lt(X,40)'\" "
               "-frames:v 1 keyed.png");
    open_player("shadow --camera keyed.png");
    play_until(mirror()->has_mask);
    change_scene("camera.finder=auto");
    play_until(mirror()->has_mask);
    assert_near(mirror()->framing.cover, 0.25, 0.01);
    Error error;
    assert_ok(show_apply(&player.show, (Event){.kind = EVENT_SET, .assignment = "camera.crop=0 0 0.5 1"}, &error),
              error);
    play_until(mirror()->framing.cover > 0.26);
    assert_near(mirror()->framing.cover, 0.5, 0.01);
    close_player();
}

static void a_file_that_is_chosen_late_plays_from_its_start(void **state)
{
    (void)state;
    expect_run(0, "", "ffmpeg -v error -y -f lavfi -i testsrc2=160x120:r=30:d=1 late.mp4");
    open_player("shadow --camera late.mp4 --set camera.finder=room");
    player.played_seconds = 1e5;
    play_until(mirror()->has_mask);
    Error error;
    assert_ok(show_choose_camera(&player.show, "late.mp4", &error), error);
    usleep(50000); /* the thread now looks at it before the window does */
    const int64_t seen = mirror()->pictures_seen;
    play_until(mirror()->pictures_seen > seen + 10);
    close_player();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_known_of_the_room_survives_a_change_of_scene),
        cmocka_unit_test(a_still_picture_reaches_each_new_scene_and_follows_its_keys),
        cmocka_unit_test(a_file_that_is_chosen_late_plays_from_its_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Streams in and out, with ffmpeg at the other end; and recordings in segments. */
#include "core/base/numbers.h"
#include "io/video/image.h"
#include "support/commands.h"
#include "support/gear.h"
#include "support/stage.h"

static void a_stream_reaches_each_receiver_in_turn(void **state)
{
    static const char *const addresses[][3] = {
        {"tcp", "", "?listen"}, {"udp", "", ""}, {"rtmp", "/live/key", " -listen 1"}};
    for (int i = 0; i < COUNT_OF(addresses); i++) {
        const int port = free_port();
        const char *const *address = addresses[i];
        open_player_with("ink --record %s://127.0.0.1:%d%s --set view.background=0,0,1 --set view.tone_map=off",
                         address[0], port, address[1]);
        for (int visit = 0; visit < 2; visit++) {
            const pid_t receiver =
                peer_start("ffmpeg -v quiet -nostdin -y -analyzeduration 1500000 %s -i '%s://127.0.0.1:%d%s%s' "
                           "-frames:v 1 got.png",
                           i == 2 ? address[2] : "", address[0], port, address[1], i == 2 ? "" : address[2]);
            play_until(peer_has_ended(receiver));
            peer_stop(receiver);
            Picture got;
            Error error;
            assert_ok(image_read(scratch_path("got.png"), &got, &error), error);
            assert_true(got.width == 320 && pixel_at(&got, 0.5, 0.2)[2] > 240 && pixel_at(&got, 0.5, 0.2)[0] < 15);
            free(got.rgba);
            remove(scratch_path("got.png"));
        }
        close_player();
    }
    expect_run(2, "no protocol \"htp\"", "undine --record htp://127.0.0.1/");
    expect_run(2, "without \"file://\"", "undine --record file:///kept.mp4");
    expect_run(1, "cannot stream to tcp://127.0.0.1:", "undine render ink" SMALL "--seconds 0.1 -o tcp://127.0.0.1:%d",
               free_port());
}

static void a_network_camera_is_taken_up_whenever_it_is_there(void **state)
{
    static const char *const kinds[][2] = {{"red", "-f mpjpeg"}, {"blue", "-g 10 -f mpegts"}};
    const int port = free_port();
    open_player_with("mirror --camera http://name:secret@127.0.0.1:%d/secret", port);
    const CameraInput *mirror = &player.show.world->cameras[LOCAL_CAMERA];
    for (int i = 0; i < 2; i++) {
        Error why;
        play_until(camera_error(player.show.camera, &why) && strstr(why.message, "http://127.0.0.1:"));
        assert_null(strstr(why.message, "secret"));
        const pid_t camera =
            peer_start("ffmpeg -v quiet -nostdin -re -f lavfi -i color=%s:160x90 %s -listen 1 http://127.0.0.1:%d",
                       kinds[i][0], kinds[i][1], port);
        play_until(mirror->picture.rgba && world_fetch_camera(player.show.world)->picture.rgba[2L * i] > 200);
        peer_stop(camera);
    }
    close_player();
}

static void segments_keep_the_newest_under_the_cap(void **state)
{
    enum { SIDE = 64 };
    static uint8_t noise[SIDE * SIDE * 4];
    assert_int_equal(
        shell("mkdir cut && head -c 200000 /dev/zero | tee cut/show-20200101-000000.mp4 cut/show-notes.mp4 "
              "cut/show-20200101-000000.mkv > cut/other-20200101-000000.mp4")
            .status,
        0);
    Error error;
    uint32_t seed = 1;
    Recorder *recorder = recorder_open(
        &(RecorderSettings){scratch_path("cut/show.mp4"), SIDE, SIDE, 10, .segment_seconds = 1, .most_bytes = 3e5},
        &error);
    assert_ok(recorder, error);
    for (int index = 0; index < 200; index++) {
        for (int i = 0; i < COUNT_OF(noise); i++) noise[i] = (uint8_t)random_between(&seed, 0, 256);
        assert_ok(recorder_add(recorder, &(Picture){SIDE, SIDE, noise}, index, &error), error);
    }
    assert_ok(recorder_close(recorder, &error), error);
    assert_string_equal(shell("cd cut; ls *notes* *-2020*").output,
                        "other-20200101-000000.mp4\nshow-20200101-000000.mkv\nshow-notes.mp4\n");
    assert_between(strtod(shell("cat cut/show-2*.mp4 | wc -c").output, NULL), 2.2e5, 3e5);
    assert_string_equal(shell("for file in cut/show-2*.mp4; do " PROBE "nb_read_frames $file; done | uniq").output,
                        "10\n");
    expect_run(2, "--keep needs --segment", "undine --record a.mp4 --keep 5");
    expect_run(2, "only a video file", "undine --record a_%%04d.png --segment 5");
}

static void a_recording_that_fails_is_begun_again(void **state)
{
    assert_int_equal(shell("mkdir disk").status, 0);
    open_player("ink --record disk/show.mp4 --segment 1");
    play_until(shell("ls disk/*.mp4").status == 0);
    assert_int_equal(shell("mv disk gone").status, 0);
    play_until(!player.presenter.recorder);
    assert_int_equal(shell("mkdir disk").status, 0);
    player.recording.retry_time = 1;
    play_until(shell("ls disk/*.mp4").status == 0);
    Error error;
    assert_false(player_close(&player, true, &error));
    assert_contains(error.message, "disk/./show-");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_stream_reaches_each_receiver_in_turn),
                                       cmocka_unit_test(a_network_camera_is_taken_up_whenever_it_is_there),
                                       cmocka_unit_test(segments_keep_the_newest_under_the_cap),
                                       cmocka_unit_test(a_recording_that_fails_is_begun_again)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

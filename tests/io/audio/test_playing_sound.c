/* A window's sound: aloud, in recordings and streams, and in step with the show through drift and pauses. */
#include "core/base/numbers.h"
#include "io/video/listening.h"
#include "support/commands.h"
#include "support/gear.h"

static const double tone_step = 2 * M_PI * 200 / SOUND_RATE;

/* A sound card whose clock is off, a pause and an underrun. The tape's right channel tells its own time. */
static void a_playhead_keeps_step_without_a_click(void **state)
{
    (void)state;
    Error error;
    for (int sign = -1; sign <= 1; sign += 2) {
        SoundTape *tape = sound_tape_create(&error);
        assert_ok(tape, error);
        Playhead head = {0};
        ShowClock clock = {0, 0, true};
        uint32_t seed = 5;
        float before = 0;
        for (int block = 0; block < 125 * SOUND_RATE / PLAYHEAD_BLOCK; block++) {
            const double now = block * (1 + sign * 1e-3) * PLAYHEAD_BLOCK / SOUND_RATE + (block >= 2000 ? 0.3 : 0);
            StereoSample samples[PLAYHEAD_BLOCK];
            for (int64_t end; (end = sound_tape_end(tape)) < samples_in(now + 1);) {
                for (int i = 0; i < PLAYHEAD_BLOCK; i++)
                    samples[i] =
                        (StereoSample){(float)sin(tone_step * (double)(end + i)), (float)(end + i) / SOUND_RATE};
                sound_tape_append(tape, samples, PLAYHEAD_BLOCK);
            }
            if (block == 1000) clock = (ShowClock){now, now, false};
            if (block == 1200) clock = (ShowClock){clock.seconds, now, true};
            playhead_read(&head, tape, clock, now + random_between(&seed, 0, 0.01F), samples, PLAYHEAD_BLOCK);
            for (int i = 0; i < PLAYHEAD_BLOCK; before = samples[i++].left)
                if (fabsf(samples[i].left - before) > 1.2 * tone_step) fail_msg("a click in block %d", block);
            const StereoSample last = samples[PLAYHEAD_BLOCK - 1];
            if (!clock.is_running) assert_near(last.right, 0, 0);
            if (clock.is_running && block != 2000)
                assert_near(last.right, clock.seconds + now - clock.at + (double)PLAYHEAD_BLOCK / SOUND_RATE, 0.04);
        }
        sound_tape_destroy(tape);
    }
}

static void use_disk_driver(void)
{
    setenv("SDL_AUDIODRIVER", "disk", 1);
    setenv("SDL_DISKAUDIOFILE", scratch_path("aloud.raw"), 1);
    setenv("SDL_DISKAUDIOFILEIN", scratch_path("input.raw"), 1);
}

static void toggle_pause(void)
{
    send_event((SDL_Event){.key = {.type = SDL_KEYDOWN, .keysym.sym = SDLK_SPACE}});
    frame();
}

/* The last of what SDL's disk driver has played. */
static float latest_aloud(void)
{
    float level = 0;
    FILE *file = fopen(scratch_path("aloud.raw"), "rb");
    if (file && (fseek(file, -(long)sizeof level, SEEK_END) != 0 || fread(&level, sizeof level, 1, file) != 1))
        level = 0;
    if (file) fclose(file);
    return level;
}

/* The file's level is a thousandth of its time, plus 0.1. */
static void a_file_is_played_and_recorded_through_a_pause(void **state)
{
    (void)state;
    use_disk_driver();
    expect_run(0, "", "ffmpeg -v error -f lavfi -i 'aevalsrc=0.1+t/1000:s=8000:d=400' -c:a pcm_f32le ramp.wav");
    open_player("ink --size 64x36 --sound ramp.wav --record live.mov");
    play_until(latest_aloud() > 0.1005);
    toggle_pause();
    play_until(latest_aloud() == 0);
    const double paused_at = clock_seconds();
    play_until(clock_seconds() > paused_at + 0.3);
    toggle_pause();
    const double resumed_at = clock_seconds();
    play_until(latest_aloud() > 0.1 && clock_seconds() > resumed_at + 0.5);
    const double moment = player.last_frame - player.recording.start, played = player.played_seconds;
    play_until(player.last_frame - player.recording.start > moment + 0.1);
    close_player();

    const Heard heard = listen_to("live.mov");
    assert_near(heard.samples[samples_in(paused_at + 0.1 - player.recording.start)], 0, 0);
    assert_near(1000 * (heard.samples[samples_in(moment)] - 0.1), played, 0.04);
    free(heard.samples);
    expect_run(0, "mdat", "ffprobe -v trace live.mov 2>&1 | grep -c moof | grep -qx 0 && echo mdat");
}

static void an_input_is_recorded_and_streamed(void **state)
{
    (void)state;
    use_disk_driver();
    expect_run(0, "", "ffmpeg -v error -f lavfi -i 'aevalsrc=0.5*sin(2000*t)|0:s=48000:d=120' -f f32le input.raw");
    const int port = free_port();
    const pid_t receiver = peer_start(
        "ffmpeg -v quiet -nostdin -analyzeduration 500000 -i 'tcp://127.0.0.1:%d?listen' -t 1 -c copy got.mkv", port);
    open_player_with("ink --size 64x36 --sound auto --record tcp://127.0.0.1:%d", port);
    play_until(peer_has_ended(receiver));
    peer_stop(receiver);
    close_player();
    const Heard heard = listen_to("got.mkv");
    assert_between(click_after(&heard, 0), -0.1, 1);
    free(heard.samples);
}

static void a_missing_output_is_a_note_and_pictures_have_their_folder(void **state)
{
    (void)state;
    expect_run(0, "", MAKE_CLICKS, 1.0, "clicks.wav");
    expect_run(0, "no sound output",
               "SDL_VIDEODRIVER=offscreen SDL_AUDIODRIVER=absent undine ink" SMALL
               "--size 64x36 --seconds 0.3 --sound clicks.wav --record live.gif");
    expect_run(0, "0.300000", "ffprobe -v error -show_entries format=duration live.gif");

    open_player("ink --size 64x36 --pictures visitors/today");
    frame();
    assert_true(live_recording_screenshot(&player.recording));
    close_player();
    expect_run(0, "1\n", "ls -A visitors/today/undine-*.png | wc -l");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_playhead_keeps_step_without_a_click),
                                       cmocka_unit_test(a_file_is_played_and_recorded_through_a_pause),
                                       cmocka_unit_test(an_input_is_recorded_and_streamed),
                                       cmocka_unit_test(a_missing_output_is_a_note_and_pictures_have_their_folder)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

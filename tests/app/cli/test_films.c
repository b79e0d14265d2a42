/* `undine render` with a run-up, a loop, a sound and a playlist. */
#include <string.h>

#include "io/video/listening.h"
#include "support/commands.h"

#define RENDER "undine render --overwrite --size 64x36 "
#define INK RENDER "ink" SMALL

enum { PIXELS = 64 * 36, FRAME_BYTES = 3 * PIXELS };

typedef struct {
    uint8_t *rgb;
    int count;
} Frames;

static Frames frames_of(const char *name)
{
    expect_run(0, "", "ffmpeg -v error -y -i %s -fps_mode passthrough -pix_fmt rgb24 -f rawvideo frames.raw", name);
    Error error;
    size_t size;
    uint8_t *rgb = (uint8_t *)file_read(scratch_path("frames.raw"), 1 << 28, &size, &error);
    assert_ok(rgb, error);
    return (Frames){rgb, (int)(size / FRAME_BYTES)};
}

/* Counts round, as a loop plays. */
static const uint8_t *frame_at(Frames frames, int index)
{
    return frames.rgb + (size_t)FRAME_BYTES * (index % frames.count);
}

static double change_after(Frames frames, int index)
{
    double sum = 0;
    for (int i = 0; i < FRAME_BYTES; i++) sum += abs(frame_at(frames, index + 1)[i] - frame_at(frames, index)[i]);
    return sum / FRAME_BYTES;
}

static void a_run_up_and_a_loop_show_the_plain_films_frames(void **state)
{
    (void)state;
    expect_run(0, "",
               INK "--seconds 8 -o plain_%%d.png && " INK "--skip 4 --seconds 0.1 -o late_%%d.png && " INK
                   "--skip 4 --seconds 4 --loop -o loop_%%d.png");
    expect_run(0, "", "cmp late_1.png plain_121.png && cmp late_3.png plain_123.png && test ! -e late_4.png");
    expect_run(0, "",
               "cmp loop_1.png plain_121.png && cmp loop_60.png plain_180.png && cmp loop_120.png plain_120.png");

    const Frames loop = frames_of("loop_%d.png");
    assert_int_equal(loop.count, 120);
    double greatest = 0;
    for (int i = 0; i < 59; i++) greatest = fmax(greatest, change_after(loop, i));
    for (int i = 59; i < 120; i++) assert_between(change_after(loop, i), 0.01, 1.5 * greatest);
    free(loop.rgb);
}

static void a_loop_takes_samples_alpha_and_sound(void **state)
{
    (void)state;
    expect_run(0, "", "ffmpeg -v error -y -f lavfi -i 'aevalsrc=0.7*cos(900*t):d=0.21' tone.wav");
    expect_run(0, "tone.wav ends after 0.21 s", INK "--seconds 0.4 --loop --samples 2 --sound tone.wav -o loop.mov");
    expect_run(0, "yuva444p12le,12", PROBE "pix_fmt,nb_read_frames loop.mov");
    const Heard heard = listen_to("loop.mov");
    assert_int_equal(heard.count, samples_in(0.4));
    /* No step across the seam is greater than the tone's own, with its ramp. */
    for (int i = heard.count - 1000; i < heard.count + 1000; i++)
        assert_near(heard.samples[(i + 1) % heard.count], heard.samples[i % heard.count], 1.5 * 0.7 * 900 / SOUND_RATE);
    assert_near(heard.samples[samples_in(0.21 + 2 * M_PI / 900)], 0.7, 0.02);
    free(heard.samples);
    expect_run(0, "can hold no sound", INK "--seconds 0.2 --loop --sound tone.wav -o loop.webp");
}

static void the_picture_flashes_with_each_click(void **state)
{
    (void)state;
    scratch_file("flash.ini", "[domain]\ncells = 16\n[drive view.background]\nfrom = level\nrange = 0.5 0.6\n"
                              "low = 0 0 0\nhigh = 1 1 1\n");
    expect_run(0, "", MAKE_CLICKS, 3.0, "clicks.mp3");
    static const char *const calls[] = {"flash.ini --skip 0.7 --save-input take.txt", "flash.ini --loop",
                                        "--replay take.txt --skip 0.7 --sound late.wav",
                                        "--replay take.txt --sound clicks.mp3"};
    expect_run(0, "", "ffmpeg -v error -i clicks.mp3 -af adelay=700 late.wav");
    for (int i = 0; i < 4; i++) {
        expect_run(0, "", RENDER "%s %s --seconds 2 -o flash.mp4", calls[i], i < 2 ? "--sound clicks.mp3" : "");
        const Frames frames = frames_of("flash.mp4");
        const Heard heard = listen_to("flash.mp4");
        for (int second = 0; second < 2; second++) {
            int flash = 30 * second;
            while (flash < frames.count && frame_at(frames, flash)[0] < 128) flash++;
            assert_near(click_after(&heard, second), second + 0.5, 0.002);
            assert_near(flash / 30.0, second + 0.5, 0.04);
        }
        free(frames.rgb);
        free(heard.samples);
    }
}

static void a_playlist_is_filmed_with_its_fades(void **state)
{
    (void)state;
    scratch_file("red.ini", "[domain]\ncells = 16\n[view]\nbackground = 1 0 0\ntone_map = off\n");
    scratch_file("blue.ini", "[domain]\ncells = 16\n[view]\nbackground = 0 0 1\ntone_map = off\n");
    scratch_file("show.txt", "red.ini 1\nblue.ini 2\nred.ini 1 cut\n");
    expect_run(0, "", RENDER "--playlist show.txt --fade 1 --fps 10 -o show_%%d.png");
    Frames frames = frames_of("show_%d.png");
    assert_int_equal(frames.count, 40);
    const int reds[][2] = {{9, 255}, {14, 128}, {19, 0}, {29, 0}, {30, 255}};
    const int centre = 3 * (18 * 64 + 32);
    for (int i = 0; i < 5; i++) assert_near(frame_at(frames, reds[i][0])[centre], reds[i][1], 3);
    free(frames.rgb);

    expect_run(0, "", RENDER "--playlist show.txt --fade 1 --fps 10 --skip 1.3 -o rest_%%d.png");
    expect_run(0, "", "cmp rest_2.png show_15.png && cmp rest_27.png show_40.png && test ! -e rest_28.png");
    expect_run(2, "the playlist lasts 4 s", RENDER "--playlist show.txt --skip 4 -o no.mp4");
}

static void bad_films_name_their_cause(void **state)
{
    (void)state;
    expect_run(2, "a loop of 1 s is shorter than its blend of 2 s", INK "--seconds 1 --loop --loop-blend 2 -o no.mp4");
    expect_run(2, "--loop-blend needs --loop", INK "--seconds 1 --loop-blend 1 -o no.mp4");
    expect_run(2, "too many for a GIF", "undine render ink --seconds 600 -o no.gif");
    expect_run(2, "cannot read absent.wav", INK "--seconds 1 --sound absent.wav -o no.mp4");
    expect_run(0, "", "test ! -e no.mp4 && test ! -e no.gif");
    expect_run(0, "longer --loop-blend", INK "--seconds 2 --loop --loop-blend 0 -o cut.gif");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_up_and_a_loop_show_the_plain_films_frames),
        cmocka_unit_test(a_loop_takes_samples_alpha_and_sound), cmocka_unit_test(the_picture_flashes_with_each_click),
        cmocka_unit_test(a_playlist_is_filmed_with_its_fades), cmocka_unit_test(bad_films_name_their_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

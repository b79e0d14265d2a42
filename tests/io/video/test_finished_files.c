/* What a recorder leaves: sound in step, the index in front, and animations with exact colours and times. */
#include <libavutil/intreadwrite.h>
#include <sys/wait.h>
#include <webp/decode.h>

#include "io/video/listening.h"
#include "io/video/pictures.h"
#include "io/video/recorder.h"

static const uint8_t paper[] = {255, 255, 255, 255}, inks[][4] = {{0xE4, 0x00, 0x2B, 255}, {0x0B, 0x3D, 0x91, 255}};

static int empty_scratch(void **state)
{
    (void)state;
    return shell("find . -mindepth 1 -delete").status;
}

static void read_clicks(void *context, int64_t first, StereoSample *samples, int count)
{
    (void)context;
    for (int i = 0; i < count; i++) {
        const int64_t since = (first + i) % SOUND_RATE - SOUND_RATE / 2;
        samples[i] = (StereoSample){since >= 0 && since < 480 ? 0.8F * sinf(0.26F * (float)since) : 0, 0};
    }
}

static RecorderSettings with_clicks(const char *name, double fps)
{
    return (RecorderSettings){scratch_path(name), 16, 16, fps, .sound = {NULL, read_clicks}};
}

/* Returns the recorder, still open. */
static Recorder *record_greys(const RecorderSettings *settings, int frames)
{
    Error error;
    Recorder *recorder = recorder_open(settings, &error);
    assert_ok(recorder, error);
    for (int i = 0; i < frames; i++) {
        const Picture picture = grey_picture(settings->width, settings->height, i % 256);
        assert_ok(recorder_add(recorder, &picture, i, &error), error);
        free(picture.rgba);
    }
    return recorder;
}

static void finish(Recorder *recorder)
{
    Error error;
    assert_ok(recorder_close(recorder, &error), error);
}

static ShellResult boxes_of(const char *name)
{
    return shell("ffprobe -v trace %s 2>&1 | sed -n \"s/.*type:'\\(m...\\)' parent:'root'.*/\\1/p\" | xargs", name);
}

static void assert_clicks(const char *name, int seconds, double within)
{
    const Heard heard = listen_to(name);
    for (int second = 0; second < seconds; second++) assert_near(click_after(&heard, second), second + 0.5, within);
    free(heard.samples);
}

static void sound_is_in_step_to_the_end(void **state)
{
    (void)state;
    const char *names[] = {"a.mp4", "a.mov", "a.mkv", "a.webm"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        const int seconds = i == 0 ? 121 : 3;
        const RecorderSettings settings = with_clicks(names[i], 30000.0 / 1001);
        finish(record_greys(&settings, 30 * seconds));
        assert_clicks(names[i], seconds, 0.002); /* the priming of AAC alone is 21 ms, and of Opus 6.5 */
        if (i >= 2) continue;
        assert_string_equal(boxes_of(names[i]).output, "moov mdat\n");
        char *rest;
        const ShellResult lengths = shell("ffprobe -v error -show_entries stream=duration -of csv=p=0 %s", names[i]);
        assert_near(strtod(lengths.output, &rest), 1.001 * seconds, 1e-4);
        assert_near(strtod(rest, NULL), 1.001 * seconds, 1e-3);
    }
}

static void the_shortest_film_has_its_sound(void **state)
{
    (void)state;
    const RecorderSettings settings = with_clicks("a.mp4", 1000);
    finish(record_greys(&settings, 1));
    assert_string_equal(shell("ffprobe -v error -show_entries stream=codec_name -of csv=p=0 a.mp4").output,
                        "h264\naac\n");
    assert_string_equal(boxes_of("a.mp4").output, "moov mdat\n");
}

static void each_segment_takes_up_the_sound(void **state)
{
    (void)state;
    FaststartThread faststart = {0};
    RecorderSettings settings = with_clicks("a.mp4", 10);
    settings.segment_seconds = 1.3;
    settings.faststart = &faststart;
    Recorder *recorder = record_greys(&settings, 13);
    /* The frames just after the cut are dropped. */
    const Picture picture = grey_picture(settings.width, settings.height, 99);
    Error error;
    for (int i = 15; i < 26; i++) assert_ok(recorder_add(recorder, &picture, i, &error), error);
    free(picture.rgba);
    finish(recorder);
    faststart_wait(&faststart);
    run_quietly("set -- a-*; test $# = 2 && mv $1 first.mp4 && mv $2 second.mp4");
    assert_string_equal(boxes_of("first.mp4").output, "moov mdat\n");
    const Heard heard = listen_to("second.mp4");
    assert_near(click_after(&heard, 0), 1.5 - 1.3, 0.002);
    free(heard.samples);
}

static void a_killed_film_plays_in_step(void **state)
{
    (void)state;
    const RecorderSettings settings = with_clicks("a.mp4", 30), gif = with_clicks("a.gif", 30);
    const pid_t child = fork();
    if (child == 0) {
        record_greys(&settings, 120);
        record_greys(&(RecorderSettings){.path = gif.path, 16, 16, 30}, 30);
        raise(SIGKILL);
    }
    assert_int_equal(waitpid(child, NULL, 0), child);
    assert_contains(boxes_of("a.mp4").output, "moov moof mdat moof");
    assert_clicks("a.mp4", 3, 0.04);
    const ShellResult count =
        shell("ffprobe -v quiet -count_frames -show_entries stream=nb_read_frames -of csv=p=0 a.gif");
    assert_between(strtod(count.output, NULL), 15, 30);
}

static void a_disk_too_full_for_the_index_loses_nothing(void **state)
{
    (void)state;
    const RecorderSettings settings = with_clicks("a.mp4", 30);
    Error error = {STATUS_FAILED, "stopped"};
    recorder_abandon(record_greys(&settings, 60), &error);
    run_quietly("cp a.mp4 kept");
    FaststartJob job = {.container = "mp4", .sound_samples = 2L * SOUND_RATE, .priming = 1024};
    snprintf(job.path, sizeof job.path, "%s", settings.path);
    signal(SIGXFSZ, SIG_IGN);
    limit_file_size(2000);
    const bool finished = faststart_rewrite(&job, &error);
    limit_file_size(RLIM_INFINITY);
    assert_fails(finished, error, STATUS_FAILED, "whole and plays");
    assert_string_equal(shell("cmp a.mp4 kept; ls -A").output, "a.mp4\nkept\n");
    assert_ok(faststart_rewrite(&job, &error), error);
    assert_clicks("a.mp4", 2, 0.002);
}

enum { WIDTH = 96, HEIGHT = 64, FRAMES = 9 };

/* Two flat inks on paper, with dither on one, and a band of more colours than a palette holds that moves over them. */
static Picture brand_picture(int frame, bool alpha, bool dithered)
{
    const Picture picture = grey_picture(WIDTH, HEIGHT, 0);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            uint8_t *pixel = pixel_at(&picture, x, y);
            memcpy(pixel, y < 16 ? inks[0] : y < 32 ? inks[1] : paper, 4);
            if (dithered && y < 16 && (x + 3 * y + frame) % 5 == 0) pixel[0]--;
            if (alpha && y >= 48) pixel[3] = 0;
            const int across = x - 8 * frame;
            if (across >= 0 && across < 20)
                memcpy(pixel, (uint8_t[]){(uint8_t)(40 + 6 * across), (uint8_t)(90 + 2 * y), 120, 255}, 4);
        }
    return picture;
}

static void record_brand(const char *name, bool alpha)
{
    Error error;
    Recorder *recorder =
        recorder_open(&(RecorderSettings){scratch_path(name), WIDTH, HEIGHT, 30, alpha, .overwrite = true}, &error);
    assert_ok(recorder, error);
    for (int frame = 0; frame < FRAMES; frame++) {
        const Picture picture = brand_picture(frame, alpha, true);
        assert_ok(recorder_add(recorder, &picture, frame, &error), error);
        free(picture.rgba);
    }
    finish(recorder);
}

static void assert_brand(const uint8_t *got, int frame, bool alpha)
{
    const Picture wanted = brand_picture(frame, alpha, false);
    double band_error = 0;
    for (size_t at = 0; at < picture_bytes(&wanted); at += 4) {
        const uint8_t *pixel = wanted.rgba + at;
        assert_int_equal(got[at + 3], pixel[3]);
        if (pixel[2] == 120)
            band_error += abs(got[at] - pixel[0]) + abs(got[at + 1] - pixel[1]);
        else if (pixel[3])
            assert_memory_equal(got + at, pixel, 3);
    }
    /* 250 colours spread evenly over the band's 120 x 128 levels are 8 apart, so each channel errs by about 2. */
    assert_between(band_error / (2 * 20 * HEIGHT), 0, 4);
    free(wanted.rgba);
}

static void a_gif_has_exact_flat_colours_and_times(void **state)
{
    (void)state;
    for (int alpha = 0; alpha < 2; alpha++) {
        record_brand("a.GIF", alpha);
        run_quietly(FFMPEG "-i a.GIF -fps_mode passthrough -pix_fmt rgba -f rawvideo back.raw");
        size_t size;
        uint8_t *frames = scratch_bytes("back.raw", &size);
        assert_int_equal(size, FRAMES * WIDTH * HEIGHT * 4);
        for (int frame = 0; frame < FRAMES; frame++) assert_brand(frames + size / FRAMES * frame, frame, alpha);
        free(frames);
    }
    assert_string_equal(shell("ffprobe -v error -show_entries packet=duration -of csv=p=0 a.GIF | xargs").output,
                        "3 4 3 3 4 3 3 4 3\n");
    run_quietly("grep -qaP 'NETSCAPE2.0\\x03\\x01\\x00\\x00' a.GIF");
}

static void a_webp_has_exact_flat_colours_and_times(void **state)
{
    (void)state;
    for (int alpha = 0; alpha < 2; alpha++) {
        record_brand("a.webp", alpha);
        size_t size;
        uint8_t *file = scratch_bytes("a.webp", &size);
        WebPBitstreamFeatures features;
        assert_int_equal(WebPGetFeatures(file, size, &features), VP8_STATUS_OK);
        assert_true(features.has_animation && features.has_alpha == alpha && features.width == WIDTH);
        assert_int_equal(AV_RL32(file + 4), size - 8);
        int frames = 0, milliseconds = 0;
        for (const uint8_t *chunk = file + 12; chunk < file + size; chunk += 8 + AV_RL32(chunk + 4)) {
            if (memcmp(chunk, "ANIM", 4) == 0) assert_int_equal(AV_RL16(chunk + 12), 0); /* loops for ever */
            if (memcmp(chunk, "ANMF", 4) != 0) continue;
            uint8_t *got = WebPDecodeRGBA(chunk + 24, AV_RL32(chunk + 4) - 16, NULL, NULL);
            assert_non_null(got);
            assert_brand(got, frames++, alpha);
            WebPFree(got);
            milliseconds += AV_RL24(chunk + 20);
        }
        assert_int_equal(frames, FRAMES);
        assert_int_equal(milliseconds, 300);
        free(file);
    }
}

static void animations_of_any_size_keep_time_through_gaps(void **state)
{
    (void)state;
    for (uint32_t seed = 3, trial = 0; trial < 6; trial++) {
        const int most = trial < 2 ? 1 : 40;
        const RecorderSettings settings = {scratch_path(trial % 2 ? "a.webp" : "a.gif"),
                                           random_int(&seed, 1, most),
                                           random_int(&seed, 1, most),
                                           25,
                                           trial >= 4,
                                           .overwrite = true};
        Error error;
        Recorder *recorder = recorder_open(&settings, &error);
        assert_ok(recorder, error);
        int index = 0;
        for (int i = 0; i < 4; i++) {
            const Picture picture = noise_picture(settings.width, settings.height, &seed);
            assert_ok(recorder_add(recorder, &picture, index += random_int(&seed, 1, 9), &error), error);
            free(picture.rgba);
        }
        finish(recorder);
        if (trial % 2) continue;
        const ShellResult length = shell("ffprobe -v error -show_entries format=duration -of csv=p=0 a.gif");
        assert_near(strtod(length.output, NULL), (index + 1) / 25.0, 1e-6);
    }
}

static void animations_past_their_limits_are_refused(void **state)
{
    (void)state;
    const struct {
        RecorderSettings settings;
        const char *cure;
    } cases[] = {
        {{.path = scratch_path("a.gif"), 3840, 2160, 30}, "smaller --size"},
        {{.path = scratch_path("a.gif"), 640, 360, 60}, "--fps 50"},
        {{.path = scratch_path("a.gif"), 1920, 1080, 30, .frames = 724}, "24.1 s at this size"},
        {{.path = scratch_path("a.webp"), 16384, 16, 30}, "16383 on a side"},
        {{.path = scratch_path("a.webp"), 1920, 1080, 30, .frames = 2000}, "fewer --seconds"},
        {{.path = scratch_path("a.gif"), 16, 16, 30, .segment_seconds = 5}, "only a video file"},
    };
    Error error;
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_fails(recorder_open(&cases[i].settings, &error), error, STATUS_BAD_INPUT, cases[i].cure);
    assert_string_equal(shell("ls").output, "");

    /* A live recording, whose length is not known, is complete at the limit: 1.5e9 / 500² frames. */
    Recorder *recorder = record_greys(&(RecorderSettings){.path = scratch_path("a.gif"), 500, 500, 30}, 1);
    const Picture late = grey_picture(500, 500, 9);
    assert_ok(recorder_add(recorder, &late, 100000, &error), error);
    free(late.rgba);
    finish(recorder);
    assert_string_equal(shell("ffprobe -v error -show_entries format=duration -of csv=p=0 a.gif").output,
                        "200.000000\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(sound_is_in_step_to_the_end, empty_scratch),
        cmocka_unit_test_setup(the_shortest_film_has_its_sound, empty_scratch),
        cmocka_unit_test_setup(each_segment_takes_up_the_sound, empty_scratch),
        cmocka_unit_test_setup(a_killed_film_plays_in_step, empty_scratch),
        cmocka_unit_test_setup(a_disk_too_full_for_the_index_loses_nothing, empty_scratch),
        cmocka_unit_test_setup(a_gif_has_exact_flat_colours_and_times, empty_scratch),
        cmocka_unit_test_setup(a_webp_has_exact_flat_colours_and_times, empty_scratch),
        cmocka_unit_test_setup(animations_of_any_size_keep_time_through_gaps, empty_scratch),
        cmocka_unit_test_setup(animations_past_their_limits_are_refused, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

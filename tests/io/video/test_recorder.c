#include <dlfcn.h>
#include <stdio.h>
#include <sys/wait.h>

#include "io/video/ffmpeg.h"
#include "io/video/pictures.h"
#include "io/video/recorder.h"

static const char *const videos[] = {"a.mp4", "a.mkv", "a.webm", "a.MOV"};
static const char *const outputs[] = {"a.mp4", "a.mkv", "a.webm", "a.MOV", "a_%04d.png"};

static bool encoders_missing;

/* Takes the place of FFmpeg's own, to stand for a build without encoders. */
const AVCodec *avcodec_find_encoder_by_name(const char *name)
{
    const AVCodec *(*find)(const char *) = dlsym(RTLD_NEXT, "avcodec_find_encoder_by_name");
    return encoders_missing ? NULL : find(name);
}

static int empty_scratch(void **state)
{
    (void)state;
    return shell("find . -mindepth 1 -delete").status;
}

static RecorderSettings settings_for(const char *name, int width, int height)
{
    return (RecorderSettings){.path = scratch_path(name), .width = width, .height = height, .fps = 30};
}

static Recorder *open_recorder(const RecorderSettings *settings)
{
    Error error;
    Recorder *recorder = recorder_open(settings, &error);
    assert_ok(recorder, error);
    return recorder;
}

static void add_and_free(Recorder *recorder, Picture picture, int64_t index)
{
    Error error;
    const bool added = recorder_add(recorder, &picture, index, &error);
    free(picture.rgba);
    assert_ok(added, error);
}

static void close_recorder(Recorder *recorder)
{
    Error error;
    assert_ok(recorder_close(recorder, &error), error);
}

static void record_quarters(const RecorderSettings *settings, int frames)
{
    Recorder *recorder = open_recorder(settings);
    for (int i = 0; i < frames; i++) add_and_free(recorder, quartered_picture(settings->width, settings->height), i);
    close_recorder(recorder);
}

/* All frames, one after another. ffmpeg converts by the file's tags, and must find nothing to complain of. */
static Picture read_back(const char *name, int width, int height, int *frames)
{
    run_quietly(FFMPEG "%s -i '%s' -fps_mode passthrough -sws_flags accurate_rnd+full_chroma_int -pix_fmt rgba "
                       "-f rawvideo back.raw",
                strstr(name, ".webm") ? "-c:v libvpx-vp9" : "", name);
    size_t size;
    const Picture first = {width, height, scratch_bytes("back.raw", &size)};
    assert_int_equal(size % picture_bytes(&first), 0);
    *frames = (int)(size / picture_bytes(&first));
    return first;
}

static int count_frames(const char *name, int width, int height)
{
    int frames;
    free(read_back(name, width, height, &frames).rgba);
    return frames;
}

static ShellResult probe(const char *name)
{
    return shell("ffprobe -v error -count_frames -show_streams -show_format '%s'", name);
}

static void colours_and_tags_agree(void **state)
{
    (void)state;
    const char *codecs[] = {"codec_name=h264", "codec_name=h264", "codec_name=vp9", "profile=4444"};
    const char *facts[] = {"color_space=bt709", "color_primaries=bt709", "color_transfer=iec61966-2-1",
                           "color_range=tv",    "nb_read_frames=45\n",   "r_frame_rate=30/1",
                           "start_time=0.000",  "duration=1.500"};
    for (int i = 0; i < COUNT_OF(videos); i++) {
        const RecorderSettings settings = settings_for(videos[i], 96, 64);
        record_quarters(&settings, 45);
        const ShellResult probed = probe(videos[i]);
        assert_contains(probed.output, codecs[i]);
        assert_contains(probed.output, i < 3 ? "pix_fmt=yuv420p\n" : "pix_fmt=yuv444p");
        for (int fact = 0; fact < COUNT_OF(facts); fact++)
            if (!(NEWER_FFMPEG && i == 3 && fact == 3)) /* which reports no range for any ProRes */
                assert_contains(probed.output, facts[fact]);
        int frames;
        const Picture first = read_back(videos[i], 96, 64, &frames);
        assert_quarters(&first, "0123", 3, 3);
        free(first.rgba);
    }
}

static void alpha_is_kept_where_asked_and_possible(void **state)
{
    (void)state;
    for (int i = 0; i < 2 * COUNT_OF(outputs); i++) {
        const char *name = outputs[i / 2];
        RecorderSettings settings = settings_for(name, 65, 47);
        settings.alpha = i % 2;
        if (!settings.alpha && !recorder_keeps_alpha(name)) continue;
        settings.overwrite = settings.live = true;
        record_quarters(&settings, 1);
        assert_int_equal(recorder_keeps_alpha(name), i / 2 >= 2);
        int frames;
        const Picture first = read_back(name, 65, 47, &frames);
        const bool kept = settings.alpha && recorder_keeps_alpha(name);
        assert_quarters(&first, "0123", kept ? 4 : 3, 4);
        assert_int_equal(quarter_centre(&first, 0)[3], 255);
        assert_int_equal(quarter_centre(&first, 3)[3], kept ? 0 : 255);
        free(first.rgba);
    }
}

static void any_size_is_kept_exactly(void **state)
{
    (void)state;
    for (uint32_t seed = 11, trial = 0; trial < 2 * COUNT_OF(videos); trial++) {
        const int most = trial < COUNT_OF(videos) ? 1 : 150;
        const int width = random_int(&seed, 1, most), height = random_int(&seed, 1, most);
        const char *name = videos[trial % COUNT_OF(videos)];
        RecorderSettings settings = settings_for(name, width, height);
        settings.overwrite = settings.alpha = true;
        Recorder *recorder = open_recorder(&settings);
        for (int i = 0; i < 3; i++) add_and_free(recorder, noise_picture(width, height, &seed), i);
        close_recorder(recorder);
        char size[64];
        snprintf(size, sizeof size, "\nwidth=%d\nheight=%d\n", width, height);
        const ShellResult probed = probe(name);
        assert_contains(probed.output, size);
        assert_contains(probed.output, "nb_read_frames=3\n");
    }
}

static void the_frame_before_fills_each_gap(void **state)
{
    (void)state;
    enum { SIDE = 32, PICTURES = 12, STEP = 20 };
    for (uint32_t seed = 5, i = 0; i < COUNT_OF(outputs); i++) {
        const RecorderSettings settings = settings_for(outputs[i], SIDE, SIDE);
        Recorder *recorder = open_recorder(&settings);
        int indices[PICTURES], frames;
        for (int k = 0; k < PICTURES; k++) {
            indices[k] = (k ? indices[k - 1] : 0) + random_int(&seed, 1, 7);
            add_and_free(recorder, grey_picture(SIDE, SIDE, k * STEP), indices[k]);
        }
        close_recorder(recorder);
        const Picture all = read_back(outputs[i], SIDE, SIDE, &frames);
        assert_int_equal(frames, indices[PICTURES - 1] + 1);
        for (int frame = 0, k = 0; frame < frames; frame++) {
            if (k + 1 < PICTURES && indices[k + 1] == frame) k++;
            const uint8_t *centre = pixel_at(&all, SIDE / 2, frame * SIDE + SIDE / 2);
            assert_near(centre[1], k * STEP, 4);
        }
        free(all.rgba);
    }
    run_quietly("test -e a_0001.png && test ! -e a_0000.png");
}

static void a_flooded_live_recording_keeps_its_length(void **state)
{
    (void)state;
    for (int i = 0; i < COUNT_OF(outputs); i++) {
        RecorderSettings settings = settings_for(outputs[i], 64, 36);
        settings.live = true;
        settings.fps = 30000.0 / 1001;
        record_quarters(&settings, 60);
        assert_contains(probe(outputs[i]).output, "nb_read_frames=60\n");
    }
    assert_contains(probe("a.mp4").output, "r_frame_rate=30000/1001");
}

static void a_live_gap_too_long_to_fill_still_keeps_time(void **state)
{
    (void)state;
    RecorderSettings settings = settings_for("a.mp4", 640, 360);
    settings.live = true;
    Recorder *recorder = open_recorder(&settings);
    add_and_free(recorder, quartered_picture(640, 360), 0);
    add_and_free(recorder, quartered_picture(640, 360), 30 * 36000 - 1);
    close_recorder(recorder);
    assert_contains(shell("ffprobe -v error -show_format a.mp4").output, "duration=36000.0");
}

static void the_same_frames_give_the_same_file(void **state)
{
    (void)state;
    for (int i = 0; i < COUNT_OF(videos); i++) {
        const RecorderSettings settings = settings_for(videos[i], 64, 48);
        record_quarters(&settings, 20);
        run_quietly("mv %s first", videos[i]);
        record_quarters(&settings, 20);
        run_quietly("cmp %s first", videos[i]);
    }
}

static void a_killed_recording_plays(void **state)
{
    (void)state;
    for (int i = 0; i < COUNT_OF(videos); i++) {
        const RecorderSettings settings = settings_for(videos[i], 64, 48);
        const pid_t child = fork();
        if (child == 0) {
            Error error;
            Recorder *recorder = recorder_open(&settings, &error);
            const Picture picture = quartered_picture(64, 48);
            for (int frame = 0; recorder && frame < 150; frame++) recorder_add(recorder, &picture, frame, &error);
            raise(SIGKILL);
        }
        int status;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
        /* At most a fragment is lost, and what was in the queue and the encoder. */
        assert_between(count_frames(videos[i], 64, 48), 120, 150);
    }
}

static void output_that_exists_is_refused(void **state)
{
    (void)state;
    const char *older[][2] = {{"100%d.mp4", "100%d.mp4"}, {"5%_0731.png", "5%_%04d.png"}, {"b12345.png", "b%02d.png"}};
    for (int i = 0; i < COUNT_OF(older); i++) {
        RecorderSettings settings = settings_for(older[i][1], 16, 16);
        Error error;
        assert_ok(recorder_check(&settings, &error), error);
        scratch_file(older[i][0], "dear");
        assert_fails(recorder_open(&settings, &error), error, STATUS_BAD_INPUT, "--overwrite");
        assert_contains(error.message, older[i][0]);
        settings.overwrite = true;
        close_recorder(open_recorder(&settings));
        assert_string_equal(shell("cat ./*").output, "dear");
        record_quarters(&settings, 1);
        assert_string_equal(shell("ls | wc -l; rm ./*").output, i ? "2\n" : "1\n");
    }
    run_quietly("touch c_1.png c_0000.png c_0001.png.bak c_00001.png c_final.png");
    const RecorderSettings settings = settings_for("c_%04d.png", 16, 16);
    record_quarters(&settings, 1);
}

static void a_link_stays_a_link(void **state)
{
    (void)state;
    run_quietly("echo older > real.mp4 && ln -s real.mp4 link.mp4");
    RecorderSettings settings = settings_for("link.mp4", 16, 16);
    settings.overwrite = true;
    record_quarters(&settings, 2);
    run_quietly("test -L link.mp4");
    assert_int_equal(count_frames("real.mp4", 16, 16), 2);
}

static void bad_settings_name_their_cure(void **state)
{
    (void)state;
    const struct {
        RecorderSettings settings;
        const char *cure;
    } cases[] = {
        {settings_for("a.avi", 16, 16), ".webm"},
        {settings_for("plain", 16, 16), ".mp4"},
        {settings_for("a.png", 16, 16), "%04d"},
        {settings_for("a_%s.png", 16, 16), "%04d"},
        {settings_for("none/a.mp4", 16, 16), "make it first"},
        {settings_for("none/%d.png", 16, 16), "make it first"},
        {settings_for("a.mp4", 0, 16), "1 to 16384"},
        {settings_for("a.mp4", 16000, 16000), "8192x8192"},
        {{.path = scratch_path("a.mp4"), .width = 16, .height = 16, .fps = NAN}, "frames/s"},
    };
    Error error;
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_fails(recorder_open(&cases[i].settings, &error), error, STATUS_BAD_INPUT, cases[i].cure);
    assert_string_equal(shell("ls").output, "");

    const RecorderSettings settings = settings_for("a.mp4", 16, 16);
    Recorder *recorder = open_recorder(&settings);
    add_and_free(recorder, grey_picture(16, 16, 0), 3);
    Picture picture = grey_picture(16, 16, 0);
    assert_fails(recorder_add(recorder, &picture, 3, &error), error, STATUS_FAILED, "out of order");
    picture.height = 8;
    assert_fails(recorder_add(recorder, &picture, 4, &error), error, STATUS_FAILED, "16x8");
    free(picture.rgba);
    close_recorder(recorder);
}

static void a_missing_encoder_names_the_package(void **state)
{
    (void)state;
    scratch_file("a.mp4", "dear");
    RecorderSettings settings = settings_for("a.mp4", 16, 16);
    settings.overwrite = encoders_missing = true;
    Error error;
    const Recorder *recorder = recorder_open(&settings, &error);
    encoders_missing = false;
    assert_fails(recorder, error, STATUS_FAILED, "no libx264 encoder");
    assert_contains(error.message, "package ffmpeg");
    assert_string_equal(shell("cat ./*").output, "dear");
}

static void record_noise_until_full(const char *name, rlim_t room, Error *error)
{
    RecorderSettings settings = settings_for(name, 64, 64);
    settings.overwrite = true;
    Recorder *recorder = open_recorder(&settings);
    limit_file_size(room);
    bool added = true;
    for (uint32_t seed = 9, i = 0; added && i < 1000; i++) {
        const Picture picture = noise_picture(64, 64, &seed);
        added = recorder_add(recorder, &picture, i, error);
        free(picture.rgba);
    }
    const bool closed = recorder_close(recorder, error);
    limit_file_size(RLIM_INFINITY);
    assert_fails(added || closed, *error, STATUS_FAILED, "write elsewhere");
}

static void a_full_disk_loses_nothing(void **state)
{
    (void)state;
    Error error;
    for (int i = 0; i < COUNT_OF(videos); i++) {
        scratch_file(videos[i], "dear");
        record_noise_until_full(videos[i], 100000, &error);
        assert_string_equal(shell("cat %s", videos[i]).output, "dear");
        assert_contains(error.message, "a.unfinished-");
        assert_between(count_frames(strrchr(error.message, ' ') + 1, 64, 64), 1, 200);
    }
    scratch_file("a_1.png", "dear");
    record_noise_until_full("a_%d.png", 4096, &error);
    assert_string_equal(shell("cat a_*").output, "dear");

    run_quietly("ln -s /dev/full full.mp4");
    RecorderSettings settings = settings_for("full.mp4", 16, 16);
    settings.overwrite = true;
    assert_fails(recorder_open(&settings, &error), error, STATUS_FAILED, "the disk is full; free some space");
}

static void ffmpeg_prints_nothing(void **state)
{
    (void)state;
    FILE *log = fopen(scratch_path("log"), "w");
    assert_non_null(log);
    const int terminal = dup(STDERR_FILENO);
    dup2(fileno(log), STDERR_FILENO);
    for (int i = 0; i < COUNT_OF(outputs); i++) {
        const RecorderSettings settings = settings_for(outputs[i], 32, 32);
        record_quarters(&settings, 3);
    }
    dup2(terminal, STDERR_FILENO);
    close(terminal);
    fclose(log);
    run_quietly("cat log");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(colours_and_tags_agree, empty_scratch),
        cmocka_unit_test_setup(alpha_is_kept_where_asked_and_possible, empty_scratch),
        cmocka_unit_test_setup(any_size_is_kept_exactly, empty_scratch),
        cmocka_unit_test_setup(the_frame_before_fills_each_gap, empty_scratch),
        cmocka_unit_test_setup(a_flooded_live_recording_keeps_its_length, empty_scratch),
        cmocka_unit_test_setup(a_live_gap_too_long_to_fill_still_keeps_time, empty_scratch),
        cmocka_unit_test_setup(the_same_frames_give_the_same_file, empty_scratch),
        cmocka_unit_test_setup(a_missing_encoder_names_the_package, empty_scratch),
        cmocka_unit_test_setup(a_killed_recording_plays, empty_scratch),
        cmocka_unit_test_setup(output_that_exists_is_refused, empty_scratch),
        cmocka_unit_test_setup(a_link_stays_a_link, empty_scratch),
        cmocka_unit_test_setup(bad_settings_name_their_cure, empty_scratch),
        cmocka_unit_test_setup(a_full_disk_loses_nothing, empty_scratch),
        cmocka_unit_test_setup(ffmpeg_prints_nothing, empty_scratch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

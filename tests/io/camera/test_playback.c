#include <stdio.h>

#include "core/base/hash.h"
#include "io/camera/camera.h"
#include "io/video/pictures.h"

/* Frame N of such a clip is a grey of 8 N. */
#define COUNTING_CLIP FFMPEG "-f lavfi -i 'color=s=32x32:r=%d:d=1,format=gbrp,geq=r=8*N:g=8*N:b=8*N' "

static Camera *open_file(const char *path, int longest_side)
{
    Error error;
    Camera *camera = camera_open(path, longest_side, &error);
    assert_ok(camera, error);
    assert_true(camera_is_file(camera));
    return camera;
}

static int number_of(const CameraFrame *frame)
{
    return (frame->picture.rgba[1] + 4) / 8;
}

static int number_at(Camera *camera, double seconds, CameraFrame *frame)
{
    camera_take(camera, seconds, true, frame);
    return number_of(frame);
}

static void a_file_loops_in_its_own_time(void **state)
{
    (void)state;
    const char *names[] = {"count.mp4", "count.mkv", "count.ts", "count.h264"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        run_quietly(COUNTING_CLIP "-c:v libx264 -crf 5 -pix_fmt yuv420p %s", 30, names[i]);
        Camera *camera = open_file(scratch_path(names[i]), 640);
        run_quietly("rm %s", names[i]);
        CameraFrame frame;
        for (int tick = 0; tick < 200; tick++) {
            assert_int_equal(camera_take(camera, tick / 60.0, true, &frame), tick % 2 == 0);
            assert_int_equal(number_of(&frame), tick / 2 % 30);
            assert_near(frame.interval, tick / 2 % 30 ? 1 / 30.0 : 0, 0.001);
        }
        assert_int_equal(number_at(camera, 3600.51, &frame), 15);
        camera_close(camera);
    }
}

static void uneven_frames_show_when_they_are_due(void **state)
{
    (void)state;
    /* Frame N begins at N squared tenths of a second; the last lasts a tenth. */
    run_quietly(FFMPEG "-f lavfi -i color=s=32x32:r=10:d=8.2 -fps_mode passthrough -c:v ffv1 -vf "
                       "\"select='not(mod(sqrt(n),1))',format=gbrp,geq=r=8*N:g=8*N:b=8*N\" uneven.mkv");
    for (uint32_t seed = 2, trial = 0; trial < 5; trial++) {
        Camera *camera = open_file(scratch_path("uneven.mkv"), 640);
        CameraFrame frame;
        for (int tenths = 0, before = -1; tenths < 400; tenths += random_int(&seed, 0, 12 * (int)trial + 3)) {
            const int number = (int)sqrt(tenths % 82), start = tenths / 82 * 82 + number * number;
            assert_int_equal(camera_take(camera, tenths / 10.0 + 0.05, true, &frame), start != before);
            assert_int_equal(number_of(&frame), number);
            const bool same_lap = before >= 0 && before / 82 == start / 82;
            if (start != before) assert_near(frame.interval, same_lap ? (start - before) / 10.0 : 0, 1e-6);
            before = start;
        }
        camera_close(camera);
    }
}

static void without_waiting_it_catches_up_and_never_runs_ahead(void **state)
{
    (void)state;
    run_quietly(COUNTING_CLIP "-c:v ffv1 quick.mkv", 30);
    Camera *camera = open_file(scratch_path("quick.mkv"), 640);
    CameraFrame frame;
    for (int due = 0; due < 30; due += 9) {
        await(camera_take(camera, due / 30.0, false, &frame) && number_of(&frame) >= due);
        assert_int_equal(number_of(&frame), due);
        assert_false(camera_take(camera, due / 30.0, false, &frame));
    }
    camera_close(camera);
}

static void assert_first_frame(const char *name, int longest_side, int width, int height, const char *order)
{
    Camera *camera = open_file(scratch_path(name), longest_side);
    CameraFrame frame;
    assert_true(camera_take(camera, 0, true, &frame));
    assert_size(&frame.picture, width, height);
    assert_quarters(&frame.picture, order, 3, 4);
    camera_close(camera);
}

static void frames_come_upright_square_and_scaled(void **state)
{
    (void)state;
    make_quartered_file(96, 48, "-crf 1 -pix_fmt yuv420p wide.mp4");
    /* The tag counts degrees anticlockwise. FFmpeg 6 changed how it is set. */
    const char *orders[] = {"1302", "3210", "2031"};
    for (int turns = 1; turns <= 3; turns++) {
        run_quietly(FFMPEG "-display_rotation %d -i wide.mp4 -c copy turned.mp4 2>/dev/null || " FFMPEG
                           "-i wide.mp4 -c copy -metadata:s:v rotate=%d turned.mp4",
                    90 * turns, 90 * turns);
        assert_first_frame("turned.mp4", 64, turns % 2 ? 32 : 64, turns % 2 ? 64 : 32, orders[turns - 1]);
    }
    make_quartered_file(67, 45, "-c:v ffv1 -pix_fmt yuv420p odd.mkv");
    assert_first_frame("odd.mkv", 640, 67, 45, "0123");
    run_quietly(FFMPEG "-i wide.mp4 -c copy -aspect 3 stretched.mkv");
    assert_first_frame("stretched.mkv", 640, 144, 48, "0123");
    assert_first_frame("stretched.mkv", 72, 72, 24, "0123");
}

static void the_matrix_and_range_are_the_files(void **state)
{
    (void)state;
    static const struct {
        int width, height;
        const char *conversion, *tags;
    } clips[] = {
        {64, 36, "bt709:out_range=tv", "-colorspace bt709 -pix_fmt yuv420p"},
        {64, 36, "bt709:out_range=pc", "-colorspace bt709 -color_range pc -pix_fmt yuv420p"},
        {64, 36, "bt2020:out_range=tv", "-colorspace bt2020nc -pix_fmt yuv420p10le"},
        {64, 36, "bt601:out_range=tv", "-pix_fmt yuv420p"},
        {1280, 720, "bt601:out_range=tv", "-colorspace smpte170m -pix_fmt yuv420p"},
        {1280, 720, "bt709:out_range=tv", "-pix_fmt yuv420p"},
    };
    for (int i = 0; i < COUNT_OF(clips); i++) {
        char output[256];
        snprintf(output, sizeof output, "-vf scale=out_color_matrix=%s %s -preset ultrafast -crf 1 colours.mp4",
                 clips[i].conversion, clips[i].tags);
        make_quartered_file(clips[i].width, clips[i].height, output);
        assert_first_frame("colours.mp4", 64, 64, 36, "0123");
    }
}

static void a_still_picture_comes_once(void **state)
{
    (void)state;
    make_quartered_file(40, 30, "still.png");
    Camera *camera = open_file(scratch_path("still.png"), 640);
    CameraFrame frame;
    assert_true(camera_take(camera, 5, true, &frame));
    assert_false(camera_take(camera, 1e6, true, &frame));
    assert_quarters(&frame.picture, "0123", 4, 0);
    Error why;
    assert_false(camera_error(camera, &why));
    camera_close(camera);
}

static void a_file_cut_short_loops_what_it_has(void **state)
{
    (void)state;
    run_quietly(COUNTING_CLIP "-c:v libx264 -g 1 -movflags faststart whole.mp4 -c:v libx264 late-index.mp4", 30);
    run_quietly("head -c -100 whole.mp4 > cut.mp4 && head -c 900 late-index.mp4 > no-index.mp4");
    Camera *camera = open_file(scratch_path("cut.mp4"), 640);
    CameraFrame frame;
    int length = 1;
    while (length < 40 && number_at(camera, length / 30.0, &frame) == length) length++;
    assert_between(length, 20, 29);
    for (int i = length; i < 100; i++) assert_int_equal(number_at(camera, i / 30.0, &frame), i % length);
    camera_close(camera);

    Error error;
    assert_fails(camera_open(scratch_path("no-index.mp4"), 640, &error), error, STATUS_BAD_INPUT, "damaged");
    assert_fails(camera_open(scratch_path("absent.mp4"), 640, &error), error, STATUS_BAD_INPUT, "absent.mp4");
}

static void damage_gives_a_refusal_or_frames(void **state)
{
    (void)state;
    const char *names[] = {"sound.mp4", "sound.mkv", "sound.ts", "sound.avi"};
    run_quietly(FFMPEG "-f lavfi -i testsrc=s=64x48:d=1 %s %s %s %s", names[0], names[1], names[2], names[3]);
    int opened = 0;
    for (uint32_t seed = 8, trial = 0; trial < 40; trial++) {
        size_t size;
        uint8_t *bytes = scratch_bytes(names[trial % COUNT_OF(names)], &size);
        for (int i = 0; i < 20; i++) bytes[random_int(&seed, 0, (int)size - 1)] ^= (uint8_t)random_int(&seed, 1, 255);
        Error error;
        assert_ok(file_write(scratch_path("damaged"), NULL, 0, bytes, size, &error), error);
        free(bytes);
        Camera *camera = camera_open(scratch_path("damaged"), 32, &error);
        if (!camera) {
            assert_int_equal(error.status, STATUS_BAD_INPUT);
            continue;
        }
        CameraFrame frame;
        assert_true(camera_take(camera, 2.5, true, &frame));
        assert_between(max_int(frame.picture.width, frame.picture.height), 1, 32);
        camera_close(camera);
        opened++;
    }
    assert_between(opened, 20, 40);
}

static uint64_t hash_at(Camera *camera, double seconds, CameraFrame *frame)
{
    camera_take(camera, seconds, true, frame);
    return hash_bytes(HASH_START, frame->picture.rgba, picture_bytes(&frame->picture));
}

static void real_clips_show_the_same_at_any_pace(void **state)
{
    (void)state;
    const char *names[] = {"video/tree.avi", "video/people.mp4"};
    const int seconds[] = {32, 7}; /* the first loops */
    for (int i = 0; i < COUNT_OF(names); i++) {
        Camera *steady = open_file(data_path(names[i]), 64), *leaping = open_file(data_path(names[i]), 64);
        CameraFrame frame, leapt;
        int changes = 0;
        uint64_t before = 0;
        for (int tick = 0; tick < seconds[i] * 15; tick++) {
            const uint64_t hash = hash_at(steady, tick / 15.0, &frame);
            if (tick % 47 == 0) assert_int_equal(hash_at(leaping, tick / 15.0, &leapt), hash);
            changes += hash != before;
            before = hash;
        }
        assert_between(changes, 60, 320);
        camera_close(steady);
        camera_close(leaping);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_loops_in_its_own_time),
        cmocka_unit_test(uneven_frames_show_when_they_are_due),
        cmocka_unit_test(without_waiting_it_catches_up_and_never_runs_ahead),
        cmocka_unit_test(frames_come_upright_square_and_scaled),
        cmocka_unit_test(the_matrix_and_range_are_the_files),
        cmocka_unit_test(a_still_picture_comes_once),
        cmocka_unit_test(a_file_cut_short_loops_what_it_has),
        cmocka_unit_test(damage_gives_a_refusal_or_frames),
        cmocka_unit_test(real_clips_show_the_same_at_any_pace),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "io/camera/camera_log.h"
#include "io/video/pictures.h"

enum { FRAMES = 40 };

/* Noise, flat areas and a single colour each take another path through the entropy coder. */
static Picture numbered_picture(int number, bool sizes_vary)
{
    uint32_t size_seed = 1000 * (number / 3), seed = 77777 * number;
    const int most = number % 4 ? 300 : 3;
    const int width = sizes_vary ? random_int(&size_seed, 1, most) : 48;
    const int height = sizes_vary ? random_int(&size_seed, 1, most) : 27;
    if (number % 5 == 3) return quartered_picture(width, height);
    return number % 5 == 4 ? grey_picture(width, height, number) : noise_picture(width, height, &seed);
}

static bool write_log(const char *name, int frames, bool sizes_vary, Error *error)
{
    CameraLogWriter *writer = camera_log_writer_open(scratch_path(name), error);
    bool ok = writer != NULL;
    for (int i = 0; ok && i < frames; i++) {
        const Picture picture = numbered_picture(i, sizes_vary);
        ok = camera_log_writer_add(writer, &picture, error);
        free(picture.rgba);
    }
    return camera_log_writer_close(writer, error) && ok;
}

static int count_true_frames(const char *name, bool sizes_vary)
{
    Error error = {.status = STATUS_FAILED};
    CameraLogReader *reader = camera_log_reader_open(scratch_path(name), &error);
    assert_ok(reader, error);
    int count = 0;
    for (Picture picture; camera_log_reader_next(reader, &picture, &error); count++) {
        const Picture wanted = numbered_picture(count, sizes_vary);
        assert_same_picture(&picture, &wanted);
        free(wanted.rgba);
    }
    camera_log_reader_close(reader);
    assert_ok(error.status == STATUS_OK, error);
    return count;
}

static void frames_of_any_size_come_back_exactly(void **state)
{
    (void)state;
    Error error;
    assert_ok(write_log("a: 100%d.camera", FRAMES, true, &error), error);
    assert_int_equal(count_true_frames("a: 100%d.camera", true), FRAMES);
}

static void a_log_is_an_ordinary_video(void **state)
{
    (void)state;
    Error error;
    assert_ok(write_log("plain.mkv", FRAMES, false, &error), error);
    run_quietly(FFMPEG "-i plain.mkv -pix_fmt rgba -f rawvideo plain.raw");
    size_t size;
    const Picture wanted = numbered_picture(0, false), first = {48, 27, scratch_bytes("plain.raw", &size)};
    assert_int_equal(size, FRAMES * picture_bytes(&first));
    assert_same_picture(&first, &wanted);
    free(first.rgba);
    free(wanted.rgba);
}

static void a_log_cut_anywhere_gives_the_frames_it_has(void **state)
{
    (void)state;
    Error error;
    assert_ok(write_log("whole.mkv", FRAMES, false, &error), error);
    size_t size;
    uint8_t *bytes = scratch_bytes("whole.mkv", &size);
    for (uint32_t seed = 4, trial = 0; trial < 30; trial++) {
        const size_t kept = random_int(&seed, 1000, (int)size);
        assert_ok(file_write(scratch_path("cut.mkv"), NULL, 0, bytes, kept, &error), error);
        assert_near(count_true_frames("cut.mkv", false), FRAMES * (double)kept / (double)size, 3);
    }
    free(bytes);
}

static void the_file_is_replaced_only_by_a_frame(void **state)
{
    (void)state;
    Error error;
    scratch_file("older.mkv", "dear");
    assert_ok(write_log("older.mkv", 0, false, &error), error);
    assert_string_equal(shell("cat older*").output, "dear");
    assert_ok(write_log("older.mkv", 1, false, &error), error);
    assert_int_equal(count_true_frames("older.mkv", false), 1);
    assert_string_equal(shell("ls older*").output, "older.mkv\n");
}

static void failures_are_reported(void **state)
{
    (void)state;
    Error error;
    assert_fails(write_log("none/a.mkv", 1, false, &error), error, STATUS_BAD_INPUT, "folder");
    run_quietly("ln -s /dev/full full.mkv");
    assert_fails(write_log("full.mkv", FRAMES, false, &error), error, STATUS_FAILED, "disk is full");
    assert_fails(camera_log_reader_open(scratch_path("absent.mkv"), &error), error, STATUS_BAD_INPUT, "absent.mkv");
    make_quartered_file(16, 16, "foreign.mkv");
    assert_fails(camera_log_reader_open(scratch_path("foreign.mkv"), &error), error, STATUS_BAD_INPUT,
                 "saved performance");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_of_any_size_come_back_exactly),
        cmocka_unit_test(a_log_is_an_ordinary_video),
        cmocka_unit_test(a_log_cut_anywhere_gives_the_frames_it_has),
        cmocka_unit_test(the_file_is_replaced_only_by_a_frame),
        cmocka_unit_test(failures_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

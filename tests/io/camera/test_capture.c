#include <stdio.h>

#include "io/camera/camera.h"
#include "io/camera/mock_v4l2.h"
#include "io/camera/v4l2.h"

static const char *devices;

/* video0 is no camera, as a metadata device is not. The camera is made, but not plugged in. */
static int set_up(void **state)
{
    (void)state;
    memset(&mock, 0, sizeof mock);
    mock.raw_fps = mock.mjpeg_fps = 25;
    devices = scratch_path("dev");
    run_quietly("rm -rf dev && mkdir dev && touch dev/video0 && truncate -s 1M device0 device1 device2 device3");
    for (MockKind kind = 0; kind < MOCK_KINDS; kind++) {
        char name[16];
        struct stat status;
        snprintf(name, sizeof name, "device%d", kind);
        assert_int_equal(stat(scratch_path(name), &status), 0);
        mock.files[kind] = status.st_ino;
    }
    return 0;
}

static void plug_in_as(MockKind kind, int first, int last)
{
    mock.unplugged = false;
    run_quietly("for number in $(seq %d %d); do ln -f device%d dev/video$number; done", first, last, kind);
}

static void plug_in(int number)
{
    plug_in_as(MOCK_COLOUR, number, number);
}

static Camera *open_camera(const char *source)
{
    Error error;
    Camera *camera = camera_open_in(devices, source, (CameraRequest){640, false}, &error);
    assert_ok(camera, error);
    assert_false(camera_is_file(camera));
    return camera;
}

static bool has_trouble(Camera *camera, const char *part)
{
    Error why;
    return camera_error(camera, &why) && strstr(why.message, part);
}

/* Exposes frames up to this number at once, and takes the first that comes out. */
static CameraFrame expose_and_take(Camera *camera, int number)
{
    mock.exposed = number;
    CameraFrame frame;
    await(camera_take(camera, 0, false, &frame));
    assert_size(&frame.picture, MOCK_WIDTH, MOCK_HEIGHT);
    assert_near(frame.picture.rgba[0], 10 * number * 255 / 219.0, 1);
    assert_false(has_trouble(camera, ""));
    return frame;
}

static void a_depth_camera_keeps_its_16_bits_and_is_no_picture_camera(void **state)
{
    (void)state;
    mock.is_depth = true;
    plug_in(1);
    Camera *camera = open_camera("auto");
    assert_true(has_trouble(camera, "camera.finder = depth"));
    camera_close(camera);
    Error error;
    assert_ok(camera = camera_open_in(devices, "auto", (CameraRequest){640, true}, &error), error);
    mock.exposed = 1;
    CameraFrame frame;
    assert_true(camera_take(camera, 0, true, &frame));
    assert_int_equal(256 * frame.picture.rgba[0] + frame.picture.rgba[1], 256 * 128 + 26);
    camera_close(camera);
}

static void fast_mjpeg_is_set_and_decoded(void **state)
{
    (void)state;
    make_quartered_file(MOCK_WIDTH, MOCK_HEIGHT, "-q 1 -pix_fmt yuvj422p frame.jpg");
    uint8_t *jpeg = scratch_bytes("frame.jpg", &mock.jpeg_bytes);
    mock.jpeg = jpeg;
    mock.raw_fps = 5;
    mock.mjpeg_fps = 30;
    plug_in(1);
    Camera *camera = open_camera("auto");
    assert_int_equal(mock.fourcc, V4L2_PIX_FMT_MJPEG);
    assert_int_equal(mock.fps, 30);
    mock.exposed = 1;
    CameraFrame frame;
    assert_true(camera_take(camera, 0, true, &frame));
    assert_quarters(&frame.picture, "0123", 3, 4);
    camera_close(camera);
    free(jpeg);
}

static void the_newest_whole_frame_comes_first(void **state)
{
    (void)state;
    plug_in(3);
    Camera *camera = open_camera("3");
    assert_near(expose_and_take(camera, 2).interval, 0, 0);
    assert_near(expose_and_take(camera, 9).interval, 7e-6 * MOCK_TICK_US, 1e-9);
    mock.damaging = true;
    mock.exposed = 10;
    await(mock.delivered == 10);
    mock.damaging = false;
    assert_near(expose_and_take(camera, 11).interval, 2e-6 * MOCK_TICK_US, 1e-9);
    CameraFrame frame;
    assert_false(camera_take(camera, 0, true, &frame));
    camera_close(camera);
}

static void a_camera_may_come_go_and_come_back_elsewhere(void **state)
{
    (void)state;
    Camera *camera = open_camera("auto");
    CameraFrame frame;
    assert_true(has_trouble(camera, "plug one in"));
    assert_false(camera_take(camera, 0, true, &frame));
    plug_in(1);
    expose_and_take(camera, 1);

    mock.unplugged = true;
    run_quietly("rm dev/video1");
    await(has_trouble(camera, "no camera"));
    assert_false(camera_take(camera, 0, true, &frame));
    plug_in(2);
    assert_near(expose_and_take(camera, 2).interval, 0, 0);
    camera_close(camera);
}

static void a_busy_camera_is_taken_up_when_it_is_free(void **state)
{
    (void)state;
    mock.busy = true;
    plug_in(1);
    Camera *camera = open_camera(scratch_path("dev/video1"));
    assert_true(has_trouble(camera, "close the other program"));
    mock.busy = false;
    expose_and_take(camera, 1);
    camera_close(camera);
}

static void a_silent_camera_is_started_again(void **state)
{
    (void)state;
    plug_in(1);
    Camera *camera = open_camera("1");
    CameraFrame frame;
    assert_false(camera_take(camera, 0, true, &frame));
    assert_true(has_trouble(camera, "sends no pictures"));
    /* A thread that did not rest would have asked millions of times. */
    assert_between(mock.polls, 1, 3000);
    expose_and_take(camera, 1);
    camera_close(camera);
}

static void devices_that_are_no_cameras_say_so(void **state)
{
    (void)state;
    const char *cases[][2] = {
        {"0", "is not a camera"}, {"7", "plug it in"}, {scratch_path("dev/video9"), "plug it in"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Camera *camera = open_camera(cases[i][0]);
        assert_true(has_trouble(camera, cases[i][1]));
        camera_close(camera);
    }
    Error why;
    assert_fails(v4l2_failed("video0", EACCES, &why), why, STATUS_FAILED, "usermod -aG video");
}

static void the_list_gives_name_mode_and_trouble(void **state)
{
    (void)state;
    CameraInfo cameras[3];
    assert_int_equal(camera_list_in(devices, cameras, 3), 0);
    plug_in(10);
    plug_in(2);
    assert_int_equal(camera_list_in(devices, cameras, 3), 2);
    assert_string_equal(cameras[0].path, scratch_path("dev/video2"));
    assert_string_equal(cameras[0].name, "Mock Cam");
    assert_string_equal(cameras[0].mode, "YUYV 64x48 at 25 frames/s");
    assert_string_equal(cameras[0].trouble, "");
    mock.busy = true;
    assert_int_equal(camera_list_in(devices, cameras, 1), 1);
    assert_contains(cameras[0].trouble, "busy");
    assert_int_equal(mock.fourcc, 0);
}

static void assert_starts(const char *source, MockKind kind)
{
    mock.streaming = 0;
    Camera *camera = open_camera(source);
    assert_false(has_trouble(camera, ""));
    assert_int_equal(mock.streaming, kind + 1);
    camera_close(camera);
}

static void assert_refuses(const char *source, const char *trouble)
{
    Camera *camera = open_camera(source);
    assert_true(has_trouble(camera, trouble));
    camera_close(camera);
}

static void an_infrared_camera_comes_last(void **state)
{
    static const char *const infrared[] = {"HP HD Camera: HP IR Camera", "Integrated Camera: Integrated IR Camera",
                                           "USB2.0 HD UVC WebCam: USB2.0 IR Camera", "Infrared Camera"};
    plug_in_as(MOCK_GREY, 0, 0);
    assert_starts("auto", MOCK_GREY);
    plug_in_as(MOCK_NAMED_IR, 2, 2);
    plug_in(4);
    for (int i = 0; i < COUNT_OF(infrared); i++) {
        mock.infrared_name = infrared[i];
        assert_starts("auto", MOCK_COLOUR);
    }
    assert_starts("0", MOCK_GREY);
    mock.busy = true;
    assert_refuses("auto", "video4 is busy");
    mock.infrared_name = "MIRROR CAM AIR";
    assert_starts("auto", MOCK_NAMED_IR);
}

static void ipu6_nodes_are_passed_over_and_explained(void **state)
{
    CameraInfo cameras[16];
    plug_in_as(MOCK_IPU6, 0, 47);
    assert_refuses("auto", "needs libcamera");
    assert_refuses("5", "needs libcamera");
    plug_in(48);
    mock.is_linked = true;
    assert_starts("auto", MOCK_COLOUR);
    assert_starts("5", MOCK_IPU6);
    assert_int_equal(camera_list_in(devices, cameras, COUNT_OF(cameras)), 2);
    assert_string_equal(cameras[0].path, scratch_path("dev/video48"));
    assert_string_equal(cameras[0].trouble, "");
    assert_string_equal(cameras[1].mode, "");
    assert_contains(cameras[1].trouble, "needs libcamera");
    mock.busy = true;
    assert_refuses("auto", "video48 is busy");
}

/* The best mode is YUYV at the full size. Then come MJPEG, whose frames are empty unless a test gives one, and both at
 * half the size. */
static void assert_settles_on(uint32_t fourcc, int width)
{
    mock.runs_free = true;
    plug_in(1);
    Camera *camera = open_camera("auto");
    CameraFrame frame;
    assert_true(camera_take(camera, 0, true, &frame));
    assert_size(&frame.picture, width, width * 3 / 4);
    assert_int_equal(mock.fourcc, fourcc);
    assert_false(has_trouble(camera, ""));
    camera_close(camera);
}

static void padded_frames_lead_to_the_next_mode(void **state)
{
    make_quartered_file(MOCK_WIDTH, MOCK_HEIGHT, "-q 1 -pix_fmt yuvj422p padded.jpg");
    uint8_t *jpeg = scratch_bytes("padded.jpg", &mock.jpeg_bytes);
    mock.jpeg = jpeg;
    mock.padded_width = MOCK_WIDTH;
    assert_settles_on(V4L2_PIX_FMT_MJPEG, MOCK_WIDTH);
    memset(jpeg, 0, mock.jpeg_bytes); /* and so do frames that cannot be decoded */
    assert_settles_on(V4L2_PIX_FMT_YUYV, MOCK_WIDTH / 2);
    free(jpeg);
}

static void a_full_bus_leads_to_a_smaller_mode(void **state)
{
    mock.widest = MOCK_WIDTH / 2;
    assert_settles_on(V4L2_PIX_FMT_YUYV, MOCK_WIDTH / 2);
    mock.widest = 1;
    assert_refuses("auto", "no room");
}

static void a_camera_whose_modes_all_fail_is_tried_again_from_its_best(void **state)
{
    mock.runs_free = mock.damaging = true;
    plug_in(1);
    Camera *camera = open_camera("auto");
    CameraFrame frame;
    assert_false(camera_take(camera, 0, true, &frame));
    mock.damaging = false;
    assert_true(has_trouble(camera, "in any of its modes"));
    await(camera_take(camera, 0, false, &frame));
    assert_size(&frame.picture, MOCK_WIDTH, MOCK_HEIGHT);
    camera_close(camera);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(fast_mjpeg_is_set_and_decoded, set_up),
        cmocka_unit_test_setup(a_depth_camera_keeps_its_16_bits_and_is_no_picture_camera, set_up),
        cmocka_unit_test_setup(the_newest_whole_frame_comes_first, set_up),
        cmocka_unit_test_setup(a_camera_may_come_go_and_come_back_elsewhere, set_up),
        cmocka_unit_test_setup(a_busy_camera_is_taken_up_when_it_is_free, set_up),
        cmocka_unit_test_setup(a_silent_camera_is_started_again, set_up),
        cmocka_unit_test_setup(devices_that_are_no_cameras_say_so, set_up),
        cmocka_unit_test_setup(the_list_gives_name_mode_and_trouble, set_up),
        cmocka_unit_test_setup(an_infrared_camera_comes_last, set_up),
        cmocka_unit_test_setup(ipu6_nodes_are_passed_over_and_explained, set_up),
        cmocka_unit_test_setup(padded_frames_lead_to_the_next_mode, set_up),
        cmocka_unit_test_setup(a_full_bus_leads_to_a_smaller_mode, set_up),
        cmocka_unit_test_setup(a_camera_whose_modes_all_fail_is_tried_again_from_its_best, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

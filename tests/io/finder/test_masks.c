/* The visitors' mask on real clips, against labels that another model made: see labels/README.md. */
#include "io/finder/clips.h"
#include "sim/vision/walkers.h"

static void expect_signers(Compute *compute, bool is_dim)
{
    static const char *const clips[] = {"again", "book", "no", "please", "walk", "yes"};
    uint32_t seed = 1;
    for (int clip = 0; clip < COUNT_OF(clips); clip++) {
        char name[64];
        snprintf(name, sizeof name, "webcam/%s.mkv", clips[clip]);
        Camera *camera = open_clip(name, 640);
        Watch watch = begin_watch(compute, FINDER_AUTO);
        double least = 1;
        int labels = 0;
        /* The first frame is all that a still photograph gives. */
        for (int number = 0; number <= 50; number++) {
            Picture picture = clip_frame(camera, number, 30);
            if (is_dim) dim(&picture, &seed);
            const double overlap =
                overlap_with_label(look_at(&watch, picture, number ? 1 / 30.0 : 0), clips[clip], number);
            labels += !isnan(overlap);
            least = fmin(least, overlap);
        }
        print_message("%s: overlap at least %.3f\n", clips[clip], least);
        assert_int_equal(labels, 4);
        assert_between(least, is_dim ? 0.93 : 0.95, 1);
        finder_destroy(watch.finder);
        camera_close(camera);
    }
}

static void signers_are_found_from_the_first_frame(void **state)
{
    expect_signers(*state, false);
}

static void signers_are_found_in_dim_noisy_light(void **state)
{
    expect_signers(*state, true);
}

/* The man stands before a skirting board that is as black as his clothes. */
static void the_room_model_alone_keeps_the_man_in_black_whole(void **state)
{
    Camera *camera = open_clip("webcam/room.mp4", 640);
    Watch watch = begin_watch(*state, FINDER_ROOM);
    int labels = 0;
    for (int number = 210; number <= 420; number++) {
        const Picture *mask = look_at(&watch, clip_frame(camera, number, 10), number > 210 ? 0.1 : 0);
        const double overlap = overlap_with_label(mask, "room", number);
        if (isnan(overlap)) continue;
        labels++;
        print_message("frame %d: overlap %.3f\n", number, overlap);
        assert_between(overlap, 0.8, 1); /* a rim of one cell costs a figure that is 30 wide a tenth; his shadow too */
    }
    assert_int_equal(labels, 5);
    finder_destroy(watch.finder);
    camera_close(camera);
}

static void far_walkers_are_found_as_by_the_room_model(void **state)
{
    Walkers walkers = walkers_load();
    Watch watch = begin_watch(*state, FINDER_AUTO);
    for (int i = 0; i < WALKER_FRAMES; i++) walkers_judge(&walkers, i, look_at(&watch, walkers.frames[i], i ? 0.1 : 0));
    finder_destroy(watch.finder);
    walkers_expect(&walkers);
}

/* With a memory of one second, the background model alone would absorb the man, and show a ghost when he leaves. */
static void a_person_who_holds_still_is_never_learnt(void **state)
{
    Camera *camera = open_clip("webcam/room.mp4", 640);
    Watch watch = begin_watch(*state, FINDER_AUTO);
    watch.settings.camera.memory = 1;
    const Picture man = clip_frame(camera, 330, 10);
    for (int i = 0; i < 70; i++)
        assert_between(overlap_with_label(look_at(&watch, man, i ? 0.1 : 0), "room", 330), 0.9, 1);
    for (int number = 470; number < 480; number++)
        assert_between(masked_share(look_at(&watch, clip_frame(camera, number, 10), 0.1)), 0, 0.005);
    finder_destroy(watch.finder);
    camera_close(camera);
}

/* The first frame holds a shadow and a foot, as when the person who starts the show walks off. */
static void a_shadow_that_was_there_at_the_start_leaves_no_ghost(void **state)
{
    Camera *camera = open_clip("webcam/room.mp4", 640);
    Watch watch = begin_watch(*state, FINDER_AUTO);
    Picture picture = {0};
    /* The shadow has gone after 1.2 s, and what it leaves is learnt 3 s later. The last empty frame stays till then. */
    for (int number = 195; number <= 245; number++) {
        if (number <= 222) picture = clip_frame(camera, number, 10);
        const double share = masked_share(look_at(&watch, picture, number > 195 ? 0.1 : 0));
        if (number >= 240) assert_between(share, 0, 0.005);
    }
    finder_destroy(watch.finder);
    camera_close(camera);
}

/* Copies the picture, moved right and down, with its border drawn out. */
static void shift_picture(Picture *to, const Picture *from, int right, int down)
{
    for (int y = 0; y < to->height; y++)
        for (int x = 0; x < to->width; x++) {
            const int source =
                (int)clamp(y - down, 0, to->height - 1) * to->width + (int)clamp(x - right, 0, to->width - 1);
            memcpy(to->rgba + 4 * (y * to->width + x), from->rgba + 4 * source, 4);
        }
}

static void a_bumped_camera_and_a_covered_lens_show_nobody(void **state)
{
    for (FinderMode mode = FINDER_AUTO; mode <= FINDER_ROOM; mode++) {
        Camera *camera = open_clip("webcam/room.mp4", 640);
        Watch watch = begin_watch(*state, mode);
        Picture shown = {640, 360, need(malloc((size_t)4 * 640 * 360))};
        uint32_t seed = 3;
        for (int number = 0; number < 55; number++) {
            const Picture room = clip_frame(camera, number, 10);
            shift_picture(&shown, &room, number < 8 ? 0 : number < 12 ? 3 : number < 16 ? 14 : 50, number < 12 ? 0 : 9);
            const int cover = number < 20 || number >= 45 ? -1 : number < 30 ? 0 : 60;
            for (size_t at = 0; at < picture_bytes(&shown) && cover >= 0; at++)
                shown.rgba[at] =
                    at % 4 == 3 ? 255
                                : (uint8_t)((float)cover * random_between(&seed, 0.8F, 1.2F) / (float)(1 + at % 4));
            const double share = masked_share(look_at(&watch, shown, number ? 0.1 : 0));
            if (number < 20) assert_int_equal(watch.seen.interval == 0, number % 4 == 0 && number != 4);
            if (share > 0.005) fail_msg("frame %d marks %.4f with finder %d", number, share, mode);
        }
        free(shown.rgba);
        finder_destroy(watch.finder);
        camera_close(camera);
    }
}

static void a_camera_on_its_side_finds_the_same_person(void **state)
{
    Camera *camera = open_clip("webcam/no.mkv", 640);
    const Picture upright = clip_frame(camera, 30, 30);
    Picture turned = {480, 640, need(malloc(picture_bytes(&upright)))};
    for (int y = 0; y < 640; y++) /* anticlockwise, which `rotate = 90` undoes */
        for (int x = 0; x < 480; x++)
            memcpy(turned.rgba + 4 * (y * 480 + x), upright.rgba + 4 * (x * 640 + 639 - y), 4);
    Watch watch = begin_watch(*state, FINDER_PERSON);
    watch.settings.camera.rotate = 90;
    const Picture *mask = look_at(&watch, turned, 0);
    for (int y = 0; y < 640; y++)
        for (int x = 0; x < 480; x++) memcpy(upright.rgba + 4 * (x * 640 + 639 - y), mask->rgba + 4 * (y * 480 + x), 4);
    assert_between(overlap_with_label(&upright, "no", 30), 0.95, 1);
    free(turned.rgba);
    finder_destroy(watch.finder);
    camera_close(camera);
}

static void footage_without_flicker_keeps_its_colours(void **state)
{
    static const char *const clips[] = {"webcam/walk.mkv", "webcam/squats.mp4", "webcam/hand.mp4", "webcam/room.mp4",
                                        "video/people.mp4"};
    static const double rates[] = {30, 5, 25, 10, 10};
    for (int clip = 0; clip < COUNT_OF(clips); clip++) {
        Camera *camera = open_clip(clips[clip], 320);
        Watch watch = begin_watch(*state, FINDER_ROOM);
        watch.settings.wants_mask = false;
        /* The camera tilts too, ever faster. */
        for (int number = 0, tilt = 0; number < 80; number++) {
            const Picture picture = clip_frame(camera, number, rates[clip]);
            Picture tilted = {picture.width, picture.height, need(malloc(picture_bytes(&picture)))};
            tilt += number < 40 ? 0 : (number % 8 < 4 ? 1 : -1) * (number / 8 - 4);
            shift_picture(&tilted, &picture, 0, tilt);
            if (memcmp(look_at(&watch, tilted, number ? 0.1 : 0)->rgba, tilted.rgba, picture_bytes(&tilted)) != 0)
                fail_msg("frame %d of %s is changed", number, clips[clip]);
            free(tilted.rgba);
        }
        finder_destroy(watch.finder);
        camera_close(camera);
    }
}

/* Six signers side by side, in two rows. */
static void a_crowd_is_found_and_holds_steady(void **state)
{
    Camera *camera = open_clip("webcam/walk.mkv", 640);
    Watch alone = begin_watch(*state, FINDER_PERSON), crowd = begin_watch(*state, FINDER_AUTO);
    Picture tiled = {480, 480, need(malloc(4UL * 480 * 480))};
    for (int number = 0; number < 30; number++) {
        const Picture *one = look_at(&alone, clip_frame(camera, number, 30), number ? 1 / 30.0 : 0);
        for (int pixel = 0; pixel < 480 * 480; pixel++)
            memcpy(tiled.rgba + 4 * pixel, one->rgba + 4 * (pixel / 480 % 240 * 2 * 640 + 170 + pixel % 160 * 2), 4);
        const double truth = masked_share(&tiled);
        for (int pixel = 0; pixel < 480 * 480; pixel++) tiled.rgba[4 * pixel + 3] = 255;
        assert_near(masked_share(look_at(&crowd, tiled, number ? 1 / 30.0 : 0)), truth, 0.25 * truth);
    }
    free(tiled.rgba);
    finder_destroy(alone.finder);
    finder_destroy(crowd.finder);
    camera_close(camera);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(signers_are_found_from_the_first_frame),
        cmocka_unit_test(signers_are_found_in_dim_noisy_light),
        cmocka_unit_test(the_room_model_alone_keeps_the_man_in_black_whole),
        cmocka_unit_test(far_walkers_are_found_as_by_the_room_model),
        cmocka_unit_test(a_person_who_holds_still_is_never_learnt),
        cmocka_unit_test(a_shadow_that_was_there_at_the_start_leaves_no_ghost),
        cmocka_unit_test(a_bumped_camera_and_a_covered_lens_show_nobody),
        cmocka_unit_test(a_camera_on_its_side_finds_the_same_person),
        cmocka_unit_test(footage_without_flicker_keeps_its_colours),
        cmocka_unit_test(a_crowd_is_found_and_holds_steady),
    };
    return cmocka_run_group_tests(tests, open_shared_device, close_shared_device);
}

/* A loop's blend, on pictures whose right answer is known. */
#include "io/video/loop.h"
#include "io/video/pictures.h"

enum { WIDTH = 160, HEIGHT = 48, BLEND = 30, FRAMES = 50 };

/* Stripes that drift. They stand upright in the run-up and lie flat at the film's end, and are cut out of the lowest
 * rows, where a red is hidden. */
static Picture stripes(int frame)
{
    const Picture picture = grey_picture(WIDTH, HEIGHT, 0);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            const uint8_t level = ((frame < 10 ? x : y) + frame + BLEND) / 4 % 2 ? 255 : 0;
            memcpy(pixel_at(&picture, x, y), y < 40 ? (uint8_t[]){level, level, level, 255} : (uint8_t[]){255, 0, 0, 0},
                   4);
        }
    return picture;
}

static FilmLoop *open_loop(int width, int height, int frames, int blend)
{
    Error error;
    FilmLoop *loop =
        loop_open(&(RecorderSettings){scratch_path("a.mp4"), width, height, .frames = frames}, blend, &error);
    assert_ok(loop, error);
    return loop;
}

/* The share of pixels that are grey, as in a double image. A warp's interpolation softens an edge
 * by one pixel, which is not counted. */
static double ghost_share(const Picture *picture)
{
    int ghosts = 0;
    for (int y = 1; y < 38; y++)
        for (int x = 1; x < WIDTH; x++) {
            const int level = pixel_at(picture, x, y)[1];
            ghosts += level > 64 && level < 192 && abs(pixel_at(picture, x - 1, y - 1)[1] - level) < 32 &&
                      abs(pixel_at(picture, x - 1, y)[1] - level) < 32 &&
                      abs(pixel_at(picture, x, y - 1)[1] - level) < 32;
        }
    return ghosts / (37.0 * WIDTH);
}

static void the_end_becomes_the_run_up_without_a_ghost(void **state)
{
    (void)state;
    Error error;
    FilmLoop *loop = open_loop(WIDTH, HEIGHT, FRAMES, BLEND);
    assert_string_equal(shell("ls -A").output, "");
    for (int frame = -BLEND; frame < FRAMES; frame++) {
        Picture picture = stripes(frame);
        const Picture plain = stripes(frame == FRAMES - 1 ? -1 : frame);
        assert_ok(loop_take(loop, &picture, frame, &error), error);
        if (frame < FRAMES - BLEND || frame == FRAMES - 1) assert_same_picture(&picture, &plain);
        /* A dissolve would have (3/4)² of half the pixels, or 0.28. The band is a tenth of the picture. */
        assert_between(ghost_share(&picture), 0, 0.04);
        for (int i = 0; i < WIDTH * HEIGHT; i++)
            if (picture.rgba[4 * i + 3]) assert_int_equal(picture.rgba[4L * i], picture.rgba[4 * i + 1]);
        assert_int_equal(pixel_at(&picture, WIDTH / 2, HEIGHT - 1)[3], 0);
        free(picture.rgba);
        free(plain.rgba);
    }
    loop_close(loop);
}

static void what_holds_still_is_not_touched(void **state)
{
    (void)state;
    Error error;
    for (uint32_t seed = 7, trial = 0; trial < 12; trial++) {
        const int width = random_int(&seed, 1, trial < 3 ? 2 : 60), height = random_int(&seed, 1, trial < 3 ? 2 : 60);
        const int frames = random_int(&seed, 1, 6), blend = random_int(&seed, 0, frames);
        Picture still = noise_picture(width, height, &seed), picture = grey_picture(width, height, 0);
        for (size_t at = 3; at < picture_bytes(&still); at += 4) still.rgba[at] |= 1;
        FilmLoop *loop = open_loop(width, height, frames, blend);
        for (int frame = -blend; frame < frames; frame++) {
            memcpy(picture.rgba, still.rgba, picture_bytes(&still));
            assert_ok(loop_take(loop, &picture, frame, &error), error);
            assert_same_picture(&picture, &still);
        }
        assert_near(loop_seam_ratio(loop), 0, 0);
        loop_close(loop);
        free(still.rgba);
        free(picture.rgba);
    }
}

/* A grey that rises by 2 a frame must fall by 2 × frames in the blend, evenly. */
static void a_blend_that_is_too_quick_is_measured(void **state)
{
    (void)state;
    Error error;
    FilmLoop *loop = open_loop(64, 16, 60, 10);
    for (int frame = -10; frame < 60; frame++) {
        Picture picture = grey_picture(64, 16, 40 + 2 * frame);
        for (size_t at = 3; at < picture_bytes(&picture); at += 4) picture.rgba[at] = 255;
        assert_ok(loop_take(loop, &picture, frame, &error), error);
        free(picture.rgba);
    }
    assert_near(loop_seam_ratio(loop), 60 / 10.0, 1.1);
    loop_close(loop);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_end_becomes_the_run_up_without_a_ghost),
                                       cmocka_unit_test(what_holds_still_is_not_touched),
                                       cmocka_unit_test(a_blend_that_is_too_quick_is_measured)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

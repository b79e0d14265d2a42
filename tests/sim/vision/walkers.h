/* OpenCV's clip of far walkers. It has no labels, so a walker is any pixel far darker than the background, which is
 * estimated from the whole clip. */
#pragma once

#include "io/camera/camera.h"
#include "sim/vision/footage.h"

enum { WALKER_FRAMES = 200, LEARNING_FRAMES = 30, WALKER_WIDTH = 320, WALKER_HEIGHT = 240 };
enum { WALKER_PIXELS = WALKER_WIDTH * WALKER_HEIGHT };
enum { ON_WALKER, ON_GROUND, ON_LAWN, PLACES };

typedef struct {
    Picture frames[WALKER_FRAMES];
    uint8_t *empty; /* the green of each pixel */
    double pixels[PLACES], found[PLACES];
} Walkers;

/* The background's level is the upper quartile over time, since the walkers are darker than the road and some stand
 * still for long. */
static inline int empty_level(const Picture *frames, int pixel)
{
    int counts[256] = {0}, level = 255;
    for (int frame = 0; frame < WALKER_FRAMES; frame++) counts[frames[frame].rgba[4 * pixel + 1]]++;
    for (int seen = counts[level]; seen < WALKER_FRAMES / 4; seen += counts[level]) level--;
    return level;
}

static inline Walkers walkers_load(void)
{
    Error error;
    Camera *camera = camera_open(data_path("video/people.mp4"), WALKER_WIDTH, &error);
    assert_ok(camera, error);
    Walkers walkers = {.empty = need(malloc(WALKER_PIXELS))};
    for (int i = 0; i < WALKER_FRAMES; i++) {
        CameraFrame frame;
        assert_true(camera_take(camera, 0.1 * i + 0.05, true, &frame) && frame.picture.height == WALKER_HEIGHT);
        walkers.frames[i] = frame.picture;
        walkers.frames[i].rgba = memcpy(need(malloc(4UL * WALKER_PIXELS)), frame.picture.rgba, 4UL * WALKER_PIXELS);
    }
    camera_close(camera);
    for (int pixel = 0; pixel < WALKER_PIXELS; pixel++)
        walkers.empty[pixel] = (uint8_t)empty_level(walkers.frames, pixel);
    return walkers;
}

static inline void walkers_judge(Walkers *walkers, int frame, const Picture *mask)
{
    for (int pixel = 0; frame >= LEARNING_FRAMES && pixel < WALKER_PIXELS; pixel++) {
        const int darkening = walkers->empty[pixel] - walkers->frames[frame].rgba[4 * pixel + 1];
        const bool is_on[PLACES] = {darkening > 80, abs(darkening) < 12,
                                    pixel / WALKER_WIDTH > 150 && pixel % WALKER_WIDTH < 160};
        for (int position = 0; position < PLACES; position++) {
            walkers->pixels[position] += is_on[position];
            walkers->found[position] += is_on[position] && mask->rgba[4 * pixel + 3] > 127;
        }
    }
}

/* Frees the clip. */
static inline void walkers_expect(Walkers *walkers)
{
    for (int i = 0; i < WALKER_FRAMES; i++) free(walkers->frames[i].rgba);
    free(walkers->empty);
    double shares[PLACES];
    for (int position = 0; position < PLACES; position++)
        shares[position] = walkers->found[position] / walkers->pixels[position];
    print_message("found: %.4f of the walkers, %.5f of the ground, %.5f of the lawn\n", shares[ON_WALKER],
                  shares[ON_GROUND], shares[ON_LAWN]);
    assert_between(walkers->pixels[ON_WALKER] / (WALKER_FRAMES * WALKER_PIXELS), 0.005, 0.05);
    assert_between(shares[ON_WALKER], 0.98, 1);
    assert_between(shares[ON_GROUND], 0, 0.003);
    assert_between(shares[ON_LAWN], 0, 0.0001);
}

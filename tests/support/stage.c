#include "support/stage.h"

#include <math.h>
#include <stdlib.h>

#include "render/renderer.h"
#include "render/screen/display.h"

static float weave(int x, int y)
{
    return 0.5F + 0.2F * sinf(0.45F * (float)x + 2 * sinf(0.23F * (float)y)) +
           0.2F * sinf(0.37F * (float)y + 0.11F * (float)x);
}

Picture camera_picture(int width, int height, int shift, float gain)
{
    const Picture picture = {width, height, malloc((size_t)width * height * 4)};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            const bool in_square = abs(x - shift - width / 2) < height / 5 && abs(y - height / 2) < height / 5;
            const float level = gain * 255 * (in_square ? weave(y, x - shift) : weave(x, y));
            uint8_t *pixel = picture.rgba + 4 * ((size_t)y * width + x);
            pixel[0] = (uint8_t)(x < width * 3 / 4 ? level : 0);
            pixel[1] = (uint8_t)level;
            pixel[2] = (uint8_t)(x > width / 4 ? level : 0);
            pixel[3] = 255;
        }
    return picture;
}

void show_camera_picture(World *world, Picture picture, double interval)
{
    Error error;
    assert_ok(world_feed_camera(world, &picture, interval, &error), error);
    free(picture.rgba);
}

static Display display;

static void close_display(void)
{
    display_close(&display);
}

void open_unseen_display(void)
{
    if (display.context) return;
    Error error;
    assert_ok(display_open_unseen(&display, &error), error);
    atexit(close_display);
}

Picture draw_world(World *world, int width, int height, bool transparent)
{
    Error error;
    open_unseen_display();
    Picture picture = {width, height, malloc((size_t)width * height * 4)};
    Renderer *renderer = renderer_create(world, &error);
    assert_ok(renderer && renderer_update(renderer, width, height, &error) &&
                  renderer_capture(renderer, &picture, transparent, &error),
              error);
    renderer_destroy(renderer);
    return picture;
}

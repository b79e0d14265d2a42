#include "app/runtime/logo_thumbnail.h"

#include <stdlib.h>

#include "app/runtime/own_scenes.h"
#include "app/runtime/scene_file.h"
#include "core/base/numbers.h"
#include "core/base/srgb.h"
#include "io/video/image.h"
#include "sim/shapes/artwork.h"

enum { SAMPLES = 4 }; /* along each side of a pixel */

static const double filled_share = 0.8;

/* `x` and `y` are in the thumbnail's pixels from its middle. Adds the colour there, blended in sRGB. */
static void add_sample(const Picture *logo, double scale, double x, double y, const double paper[3], double sum[3])
{
    const double column = floor(x / scale + 0.5 * logo->width), row = floor(y / scale + 0.5 * logo->height);
    const bool is_inside = column >= 0 && column < logo->width && row >= 0 && row < logo->height;
    const uint8_t *ink = is_inside ? logo->rgba + 4 * (size_t)(row * logo->width + column) : (const uint8_t[4]){0};
    for (int k = 0; k < 3; k++) sum[k] += paper[k] + ink[3] / 255.0 * (ink[k] - paper[k]);
}

static void print_on_paper(const Picture *logo, const double background[3], Picture *thumbnail)
{
    const int width = thumbnail->width, height = thumbnail->height;
    const double scale = filled_share * fmin((double)width / logo->width, (double)height / logo->height);
    double paper[3];
    for (int k = 0; k < 3; k++) paper[k] = 255 * linear_to_srgb(clamp(background[k], 0, 1));
    uint8_t *pixel = thumbnail->rgba;
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++, pixel += 4) {
            double sum[3] = {0};
            for (int down = 0; down < SAMPLES; down++)
                for (int across = 0; across < SAMPLES; across++)
                    add_sample(logo, scale, x + (across + 0.5) / SAMPLES - 0.5 * width,
                               y + (down + 0.5) / SAMPLES - 0.5 * height, paper, sum);
            for (int k = 0; k < 3; k++) pixel[k] = (uint8_t)lround(sum[k] / (SAMPLES * SAMPLES));
            pixel[3] = 255;
        }
}

bool logo_thumbnail_draw(const char *source, Picture *thumbnail)
{
    Error none;
    Scene *scene = scene_file_load(source, (Overrides){0}, &none);
    Picture logo = {0};
    bool has_logo = false;
    for (int i = 0; scene && i < scene->emitters.count && !has_logo; i++) {
        const Part *emitter = &scene->emitters.at[i];
        has_logo = emitter->heals && emitter->image[0] && artwork_make(emitter, image_read_shape, &logo, &none);
    }
    *thumbnail = (Picture){THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT, NULL};
    if (has_logo && (thumbnail->rgba = malloc(picture_bytes(thumbnail))))
        print_on_paper(&logo, scene->view.background.at, thumbnail);
    if (has_logo) free(logo.rgba);
    free(scene);
    return thumbnail->rgba != NULL;
}

#include "app/cli/film.h"

#include <stdlib.h>
#include <string.h>

#include "app/runtime/show_check.h"
#include "core/base/gradient.h"
#include "core/base/srgb.h"
#include "io/system/interrupt.h"

/* The van der Corput sequence, which fills [0, 1) evenly however many are taken. */
static double radical_inverse(int index, int base)
{
    double sum = 0;
    for (double digit = 1.0 / base; index > 0; index /= base, digit /= base) sum += digit * (index % base);
    return sum;
}

/* The same in each frame, so that nothing flickers. Time runs with the sample's number, so the other four numbers come
 * from sequences that do not. */
static Rendition rendition_of(int sample, int count, int height)
{
    const double golden_angle = 2.399963, radius = sqrt(fmod(radical_inverse(sample, 5) + 0.5 / count, 1));
    return (Rendition){.lens = {radius * cos(golden_angle * sample), radius * sin(golden_angle * sample)},
                       .shift = {(fmod(radical_inverse(sample, 2) + 0.5 / count, 1) - 0.5) / height,
                                 (fmod(radical_inverse(sample, 3) + 0.5 / count, 1) - 0.5) / height}};
}

static void add_picture(Film *film, const Picture *picture)
{
    float linear[256];
    for (int level = 0; level < 256; level++) linear[level] = (float)srgb_to_linear(level / 255.0);
    for (size_t i = 0; i < picture_bytes(picture) / 4; i++) {
        const uint8_t *pixel = picture->rgba + 4 * i;
        for (int k = 0; k < 4; k++) film->sums[i][k] += (float)pixel[3] * (k < 3 ? linear[pixel[k]] : 1);
    }
}

static void develop(const Film *film, int count, Picture *picture)
{
    for (size_t i = 0; i < picture_bytes(picture) / 4; i++) {
        const float *sum = film->sums[i];
        for (int k = 0; k < 3; k++)
            picture->rgba[4 * i + k] = (uint8_t)lround(255 * linear_to_srgb(sum[3] > 0 ? sum[k] / sum[3] : 0));
        picture->rgba[4 * i + 3] = (uint8_t)lroundf(sum[3] / (float)count);
    }
}

static bool draw_moment(Presenter *presenter, double seconds, Error *error)
{
    Picture *picture = &presenter->picture;
    return show_run_to(presenter->show, seconds, NULL, error) &&
           presenter_update(presenter, picture->width, picture->height, error) && presenter_wait(presenter, error) &&
           show_end_check(presenter->show, error) &&
           presenter_capture(presenter, picture, presenter->transparent, error);
}

bool film_draw_frame(Film *film, Presenter *presenter, double end, Error *error)
{
    const Show *show = presenter->show;
    Picture *picture = &presenter->picture;
    const int count = options_samples(show->options);
    if (count == 1) return draw_moment(presenter, end, error);
    const size_t bytes = picture_bytes(picture) * sizeof(float);
    if (!film->sums && !(film->sums = malloc(bytes))) return OUT_OF_MEMORY(error);
    memset(film->sums, 0, bytes);
    for (int sample = 0; sample < count && !interrupted(); sample++) {
        /* The shutter closes as the frame ends. */
        const double early = show->options->shutter * (count - 1 - sample) / count;
        presenter->sample = rendition_of(sample, count, picture->height);
        if (!draw_moment(presenter, end - early / show->options->fps, error)) return false;
        add_picture(film, picture);
    }
    if (!interrupted()) develop(film, count, picture);
    return true;
}

void film_release(Film *film)
{
    free(film->sums);
    film->sums = NULL;
}

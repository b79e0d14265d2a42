#include "io/video/loop.h"

#include "io/video/picture_spool.h"
#include "io/video/pixels.h"
#include "io/video/transition.h"

/* In levels of 255. Less change than this is a still picture's. */
static const double least_change = 0.05;

struct FilmLoop {
    int64_t frames, blend_frames;
    PictureSpool run_up;
    Transition *transition;
    Picture target;        /* the run-up's frame that the present one turns into */
    Picture first, before; /* the film's frame 0, and the latest frame */
    double usual_change, blend_change;
};

FilmLoop *loop_open(const RecorderSettings *settings, int64_t blend_frames, Error *error)
{
    FilmLoop *loop = calloc(1, sizeof *loop);
    if (!loop) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    *loop = (FilmLoop){.frames = settings->frames, .blend_frames = blend_frames, .usual_change = least_change};
    const int width = settings->width, height = settings->height;
    if (pixels_resize(&loop->target, width, height, error) && pixels_resize(&loop->first, width, height, error) &&
        pixels_resize(&loop->before, width, height, error) &&
        picture_spool_open(&loop->run_up, settings->path, picture_bytes(&loop->target), error) &&
        (loop->transition = transition_create(width, height, blend_frames, error)))
        return loop;
    loop_close(loop);
    return NULL;
}

void loop_close(FilmLoop *loop)
{
    if (!loop) return;
    picture_spool_close(&loop->run_up);
    transition_destroy(loop->transition);
    free(loop->target.rgba);
    free(loop->first.rgba);
    free(loop->before.rgba);
    free(loop);
}

static double change_between(const Picture *first, const Picture *second)
{
    int64_t sum = 0; /* of colours times alpha */
    for (size_t at = 0; at < picture_bytes(first); at += 4)
        for (size_t k = at; k < at + 3; k++)
            sum += abs(first->rgba[k] * first->rgba[at + 3] - second->rgba[k] * second->rgba[at + 3]);
    return (double)sum / (3 * 255.0 * first->width * first->height);
}

bool loop_take(FilmLoop *loop, Picture *picture, int64_t index, Error *error)
{
    const bool is_blended = index >= loop->frames - loop->blend_frames;
    if (index < 0 && !picture_spool_write(&loop->run_up, picture, error)) return false;
    if (is_blended) {
        if (!picture_spool_read(&loop->run_up, &loop->target, error)) return false;
        transition_draw(loop->transition, picture, &loop->target);
    }
    double *greatest = is_blended ? &loop->blend_change : &loop->usual_change;
    if (index > -loop->blend_frames) *greatest = fmax(*greatest, change_between(&loop->before, picture));
    if (index == 0) memcpy(loop->first.rgba, picture->rgba, picture_bytes(picture));
    if (index == loop->frames - 1) loop->blend_change = fmax(loop->blend_change, change_between(picture, &loop->first));
    memcpy(loop->before.rgba, picture->rgba, picture_bytes(picture));
    return true;
}

double loop_seam_ratio(const FilmLoop *loop)
{
    return loop->blend_change / loop->usual_change;
}

#include "io/camera/camera_mode.h"

#include "core/base/numbers.h"

/* Faster modes only shorten the exposure, and are often tiny. */
static const double USEFUL_FPS = 60;

/* The distance from the wanted size, in octaves. Too small counts three times, since lost detail cannot be
 * recovered. */
static double size_misfit(const CameraMode *mode, int longest_side)
{
    const double octaves = log2((double)max_int(mode->width, mode->height) / longest_side);
    return octaves >= 0 ? octaves : -3 * octaves;
}

static bool is_better(const CameraMode *mode, const CameraMode *rival, int longest_side)
{
    /* Rounded, so that 29.97 and 30 tie. */
    const double rate = round(fmin(mode->fps, USEFUL_FPS)), rival_rate = round(fmin(rival->fps, USEFUL_FPS));
    if (rate != rival_rate) return rate > rival_rate;
    const double misfit = size_misfit(mode, longest_side), rival_misfit = size_misfit(rival, longest_side);
    if (misfit != rival_misfit) return misfit < rival_misfit;
    if (mode->compressed != rival->compressed) return rival->compressed;
    if (mode->fps != rival->fps) return fabs(mode->fps - USEFUL_FPS) < fabs(rival->fps - USEFUL_FPS);
    /* The presets are 16:9, so less of such a picture is cropped away. */
    return fabs(9.0 * mode->width / mode->height - 16) < fabs(9.0 * rival->width / rival->height - 16);
}

int camera_mode_choose(const CameraMode *modes, int count, int longest_side)
{
    int best = -1;
    for (int i = 0; i < count; i++)
        if (best < 0 || is_better(&modes[i], &modes[best], longest_side)) best = i;
    return best;
}

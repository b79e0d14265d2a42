/* Passing clips and made-up frames through a finder, and comparing its masks with labels. */
#pragma once

#include "core/base/file.h"
#include "core/scene/scene.h"
#include "io/finder/finder.h"
#include "io/neural/model_files.h"
#include "io/video/image.h"
#include "sim/vision/footage.h"

typedef struct {
    Finder *finder;
    FinderSettings settings;
    FinderResult seen;
} Watch;

static inline void skip_without_models(void)
{
    char path[PATH_SIZE];
    Error error;
    if (!model_file_find(NULL, SELFIE_MODEL, path, &error)) skip();
}

static inline Watch begin_watch(Compute *compute, FinderMode mode)
{
    if (mode == FINDER_AUTO || mode == FINDER_PERSON) skip_without_models();
    Error error;
    Scene *scene = scene_parse("[smoke]\n", "test", (Overrides){0}, &error);
    assert_ok(scene, error);
    Watch watch = {finder_create(compute, NULL, &error), {scene->camera, true, mode == FINDER_DEPTH}};
    free(scene);
    assert_ok(watch.finder, error);
    watch.settings.camera.finder = mode;
    return watch;
}

static inline const Picture *look_at(Watch *watch, Picture picture, double interval)
{
    Error error;
    const FinderSettings settings = watch->settings;
    assert_ok(finder_run(watch->finder, &settings, &(CameraFrame){picture, interval}, &watch->seen, &error), error);
    return &watch->seen.picture;
}

static inline Camera *open_clip(const char *name, int longest_side)
{
    Error error;
    Camera *camera = camera_open(data_path(name), longest_side, &error);
    assert_ok(camera, error);
    return camera;
}

/* Gives a frame of the clip. The caller may change its pixels. */
static inline Picture clip_frame(Camera *camera, int number, double fps)
{
    CameraFrame frame;
    assert_true(camera_take(camera, (number + 0.5) / fps, true, &frame));
    return frame.picture;
}

static inline bool is_masked(const Picture *mask, int pixel)
{
    return mask->rgba[4 * pixel + 3] > 127;
}

static inline double masked_share(const Picture *mask)
{
    int count = 0;
    for (int pixel = 0; pixel < mask->width * mask->height; pixel++) count += is_masked(mask, pixel);
    return (double)count / (mask->width * mask->height);
}

/* Intersection over union with that frame's label, or NaN if it has none. */
static inline double overlap_with_label(const Picture *mask, const char *clip, int number)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, SOURCE_DIR "/tests/io/finder/labels/%s_%d.png", clip, number);
    if (!file_exists(path)) return NAN;
    Error error;
    Picture label;
    assert_ok(image_read(path, &label, &error), error);
    assert_true(label.width == mask->width && label.height == mask->height);
    int both = 0, either = 0;
    for (int pixel = 0; pixel < mask->width * mask->height; pixel++) {
        both += label.rgba[4 * pixel] > 127 && is_masked(mask, pixel);
        either += label.rgba[4 * pixel] > 127 || is_masked(mask, pixel);
    }
    free(label.rgba);
    return (double)both / either;
}

/* A tenth of the light, which is 0.35 of the level, and noise of 6 levels' standard deviation in each channel. */
static inline void dim(Picture *picture, uint32_t *seed)
{
    for (size_t at = 0; at < picture_bytes(picture); at++) {
        *seed = *seed * 1664525U + 1013904223U;
        const int noise = (int)(*seed >> 28) + (int)(*seed >> 24 & 15) - 15;
        if (at % 4 < 3) picture->rgba[at] = (uint8_t)max_int(picture->rgba[at] * 35 / 100 + noise, 0);
    }
}

/* Panoramas that a test paints, and the linear light in pictures of a 3D scene. */
#pragma once

#include <stb/stb_image_write.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/gradient.h"
#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/orbit.h"
#include "render/renderer.h"
#include "support/stage.h"

#define DEGREE (M_PI / 180)

enum { SHOT_WIDTH = 192, SHOT_HEIGHT = 108 };

static const char *const drawing_paths[] = {"look.path=fast", "look.path=fine"};

/* An even sky with a round sun toward -z. */
typedef struct {
    double sky;
    double sun[3];    /* irradiance / π on a surface that faces it */
    double elevation; /* radians */
} Daylight;

/* Writes a Radiance file to the scratch folder, and gives its path. */
static inline const char *write_daylight(const char *name, Daylight daylight)
{
    enum { WIDTH = 256, HEIGHT = 128 };
    float(*rgb)[3] = calloc((size_t)WIDTH * HEIGHT, sizeof *rgb);
    double solid_angle = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const int row = i / WIDTH;
        const double latitude = M_PI * (0.5 - (row + 0.5) / HEIGHT);
        const double longitude = 2 * M_PI * ((i % WIDTH + 0.5) / WIDTH - 0.5);
        const double cosine =
            sin(latitude) * sin(daylight.elevation) + cos(latitude) * cos(daylight.elevation) * cos(longitude);
        rgb[i][0] = cosine > cos(2.5 * DEGREE) ? 1.0F : 0.0F; /* marks the sun's disc */
        solid_angle += rgb[i][0] * cos(latitude) * 2 * M_PI * M_PI / (WIDTH * HEIGHT);
    }
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        for (int k = 2; k >= 0; k--)
            rgb[i][k] = (float)(daylight.sky + rgb[i][0] * daylight.sun[k] * M_PI / solid_angle);
    const char *path = scratch_path(name);
    assert_true(stbi_write_hdr(path, WIDTH, HEIGHT, 3, rgb[0]));
    free(rgb);
    return path;
}

/* A world, and the last picture of it. The renderer is kept, since an environment takes long to paint. */
typedef struct {
    World *world;
    Renderer *renderer;
    Picture picture;
} LitScene;

/* `environment` is a name or a path, and `settings` are parted by ';'. It draws nothing yet. */
static inline LitScene lit_open(const char *scene, const char *environment, const char *settings)
{
    char all[1024];
    snprintf(all, sizeof all, "look.environment=%s;%s", environment, settings);
    open_unseen_display();
    Error error;
    LitScene lit = {.world = open_world(scene, all, 0),
                    .picture = {SHOT_WIDTH, SHOT_HEIGHT, malloc((size_t)SHOT_WIDTH * SHOT_HEIGHT * 4)}};
    assert_ok(lit.renderer = renderer_create(lit.world, &error), error);
    return lit;
}

static inline void lit_capture(LitScene *lit, bool transparent)
{
    Error error;
    assert_ok(renderer_update(lit->renderer, SHOT_WIDTH, SHOT_HEIGHT, &error) &&
                  renderer_capture(lit->renderer, &lit->picture, transparent, &error),
              error);
}

/* Draws it after changes to live keys, which are parted by ';'. */
static inline void lit_draw(LitScene *lit, const char *changes)
{
    char copy[1024];
    snprintf(copy, sizeof copy, "%s", changes);
    Error error;
    for (char *rest = copy; rest && *rest;) assert_ok(world_set(lit->world, strsep(&rest, ";"), &error), error);
    lit_capture(lit, false);
}

static inline void lit_close(LitScene *lit)
{
    renderer_destroy(lit->renderer);
    world_destroy(lit->world);
    free(lit->picture.rgba);
}

/* The pixel in which a point of the domain is seen, if nothing bends the light. */
static inline const uint8_t *lit_pixel(const LitScene *lit, double x, double y, double z)
{
    const ViewCamera eye = orbit_camera(lit->world->scene, 0);
    double away[3] = {x, y, z};
    vector_add(away, -1, eye.position);
    const double height = 2 * eye.spread * vector_dot(away, eye.forward);
    const double across = 0.5 + vector_dot(away, eye.right) / (height * ORBIT_ASPECT);
    const double down = 0.5 - vector_dot(away, eye.up) / height;
    assert_true(across >= 0 && across < 1 && down >= 0 && down < 1);
    return pixel_at(&lit->picture, across, down);
}

static inline double light_of(const uint8_t *pixel, int channel)
{
    return srgb_to_linear(pixel[channel] / 255.0);
}

/* The caller frees the pixels. */
static inline Picture copy_of_picture(const Picture *picture)
{
    return (Picture){picture->width, picture->height,
                     memcpy(malloc(picture_bytes(picture)), picture->rgba, picture_bytes(picture))};
}

/* The mean difference of a colour channel, in levels of 255. */
static inline double levels_apart(const Picture *a, const Picture *b)
{
    double sum = 0;
    for (size_t i = 0; i < picture_bytes(a); i++) sum += i % 4 < 3 ? abs(a->rgba[i] - b->rgba[i]) : 0;
    return sum / (0.75 * (double)picture_bytes(a));
}

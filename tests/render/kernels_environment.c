/* Small cases of the kernels that draw obstacles and smoke in an environment, at each vector width. OpenGL only
 * receives their results. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "render/pbr/occlusion_map.h"
#include "render/volume/shear_warp.h"
#include "support/stage.h"

static const int widths[] = {1, 8, 16};

/* Oclgrind misreads vector masks, so there a wide run is only watched for bad addresses and races. */
static bool is_trusted(int lanes)
{
    return lanes == 1 || !strstr(shared_compute(1)->device.name, "Oclgrind");
}

typedef struct {
    World *world;
    RenderFrame frame;
} Rig;

static Rig *open_rig(const char *source, const char *settings, int lanes)
{
    Error error;
    open_unseen_display();
    Rig *rig = calloc(1, sizeof *rig);
    rig->world = open_world(source, settings, lanes);
    RenderFrame *frame = &rig->frame;
    frame->view = world_view(rig->world);
    frame->width = frame->height = 32;
    assert_ok(frame->interop = interop_create(frame->view.compute, &error), error);
    const Scene *scene = frame->scene3d.scene = frame->view.scene;
    frame->scene3d.environment = environment_of(scene, lights_of_look(&scene->look), 900);
    frame->scene3d.camera = orbit_camera(scene, 0);
    return rig;
}

static void close_rig(Rig *rig)
{
    interop_destroy(rig->frame.interop);
    world_destroy(rig->world);
    free(rig);
}

/* Four floats for each texel. The caller frees them. */
static float *read_texture(const Texture *texture)
{
    float *texels = calloc((size_t)texture->width * texture->height, sizeof(float[4]));
    glBindTexture(GL_TEXTURE_2D, texture->name);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, texels);
    return texels;
}

#define CUBE "[domain]\nsize = 1 1 1\ncells = 10\n[look]\nenvironment = studio\nsun_pitch = 90\n"

static void a_ball_hides_the_sun_and_some_sky_from_the_floor_under_it(void **state)
{
    enum { SUN, SKY };
    for (int i = 0; i < COUNT_OF(widths); i++) {
        Error error;
        Rig *rig = open_rig(CUBE "[obstacle]\nsphere = 0.3 0.25 0.3 0.2\n", NULL, widths[i]);
        const RenderFrame *frame = &rig->frame;
        OcclusionMap occlusion = {0};
        assert_ok(
            occlusion_map_update(&occlusion, frame->view.shapes, &frame->scene3d.environment, frame->interop, &error) &&
                interop_finish(frame->interop, &error),
            error);
        const SunMap *map = &occlusion.map;
        float *texels = read_texture(&occlusion.texture);
        const float *under[2];
        for (int k = 0; k < 2; k++) {
            const double at = k ? 0.9 : 0.3;
            const int x = (int)((at - map->low[0]) / map->texel), z = (int)((at - map->low[1]) / map->texel);
            under[k] = texels + 4 * (z * map->size[0] + x);
        }
        if (is_trusted(widths[i])) {
            assert_near(under[0][SUN], 0, 1e-3);
            assert_between(under[0][SKY], 0.01, 0.6);
            assert_near(under[1][SUN], 1, 1e-3);
            assert_near(under[1][SKY], 1, 1e-3);
        }
        free(texels);
        occlusion_map_release(&occlusion, frame->view.compute);
        close_rig(rig);
    }
}

/* The renderer's volume has too many texels for Oclgrind, so this launches the kernel on a small one. */
static void the_merged_field_holds_the_nearest_ball_and_its_distance(void **state)
{
    enum { WIDTH = 16, SIDE = 4 };
    static const double balls[2][4] = {{0.3, 0.2, 0.1, 0.2}, {0.8, 0.1, 0.2, 0.15}};
    const float texel = 1.0F / WIDTH;
    for (int i = 0; i < COUNT_OF(widths); i++) {
        Rig *rig = open_rig(CUBE "[obstacle a]\nsphere = 0.3 0.2 0.1 0.2\n[obstacle b]\nsphere = 0.8 0.1 0.2 0.15\n",
                            NULL, widths[i]);
        Compute *compute = rig->frame.view.compute;
        float field[SIDE][SIDE][WIDTH][2];
        cl_mem texels = compute_buffer(compute, sizeof field), casters = compute_buffer(compute, sizeof(int[2]));
        compute_write(compute, casters, 0, sizeof(int[2]), (const int[2]){0, 1});
        LAUNCH(program_get(compute, "kernels/render/pbr/obstacle_volume.cl", 3), "merge_obstacles",
               ((Extent){WIDTH, SIDE, SIDE}), texels, (int)WIDTH, (int)SIDE, texel, 0.0F,
               environment_sun_map(&rig->frame.scene3d.environment), rig->frame.view.shapes->store, casters, 2);
        compute_read(compute, texels, 0, sizeof field, field);
        for (int index = 0; index < WIDTH * SIDE * SIDE && is_trusted(widths[i]); index++) {
            const int x = index % WIDTH, y = index / WIDTH % SIDE, z = index / (WIDTH * SIDE);
            double distances[2];
            for (int k = 0; k < 2; k++) {
                const double *ball = balls[k];
                const double across = hypot((x + 0.5) * texel - ball[0], (y + 0.5) * texel - ball[1]);
                distances[k] = hypot(across, (z + 0.5) * texel - ball[2]) - ball[3];
            }
            assert_near(field[z][y][x][0], fmin(distances[0], distances[1]), 1e-3);
            assert_near(field[z][y][x][1], distances[1] < distances[0], 0);
        }
        compute_release(compute, &texels);
        compute_release(compute, &casters);
        close_rig(rig);
    }
}

/* The rays' picture of a ball of smoke beside an obstacle. The caller frees it. */
static float *composite_smoke(const char *settings, int lanes, int *texel_count)
{
    static const char scene[] = CUBE "[smoke]\ndye_cells = 13\n[fill]\nsphere = 0.4 0.6 0.5 0.3\ndye = 1 0.5 0.2\n"
                                     "[obstacle]\nbox = 0.6 0.4 0.6 0.9 0.7 0.9\n[layer dye]\n";
    Error error;
    Rig *rig = open_rig(scene, settings, lanes);
    ShearWarp warp = {0};
    VolumeLighting lighting = {0};
    assert_ok(shear_warp_update(&warp, &lighting, &rig->frame, &error) && interop_finish(rig->frame.interop, &error),
              error);
    float *texels = read_texture(&warp.picture);
    *texel_count = warp.picture.width * warp.picture.height;
    shear_warp_release(&warp, rig->frame.view.compute);
    volume_lighting_release(&lighting, rig->frame.view.compute);
    close_rig(rig);
    return texels;
}

static void check_widths_agree(const char *settings, double tolerance)
{
    int count, wide_count;
    float *narrow = composite_smoke(settings, 1, &count);
    double opacity = 0, red = 0;
    for (int texel = 0; texel < count; texel++) {
        red += narrow[4 * texel] / (double)count;
        opacity += narrow[4 * texel + 3] / (double)count;
    }
    assert_between(opacity, 0.02, 0.6);
    assert_between(red, 0.002, 0.6);
    assert_near(narrow[3], 0, 0); /* the rim is empty */
    for (int i = 1; i < COUNT_OF(widths); i++) {
        float *wide = composite_smoke(settings, widths[i], &wide_count);
        assert_int_equal(wide_count, count);
        double worst = 0;
        for (int at = 0; at < 4 * count; at++) worst = fmax(worst, fabsf(wide[at] - narrow[at]));
        if (is_trusted(widths[i])) assert_between(worst, 0, tolerance);
        free(wide);
    }
    free(narrow);
}

/* Each view stacks the slices across another axis. A span goes on until its last ray has ended, which adds at most the
 * 0.004 that an ended ray lets through. */
static void widths_agree_on_smoke_from_each_side(void **state)
{
    check_widths_agree("orbit.yaw=20;orbit.pitch=15", 0.005);
    check_widths_agree("orbit.yaw=-95;orbit.pitch=5", 0.005);
    check_widths_agree("orbit.pitch=80", 0.005);
}

/* A ray has sampled the heat before a flame's front only if its span had met a flame there, so its first step into the
 * flame depends a little on the width. */
static void widths_nearly_agree_on_a_flame(void **state)
{
    check_widths_agree("fill.fire.sphere=0.6 0.25 0.5 0.2;fill.fire.temperature=1800;layer.temperature.range=600 2150",
                       0.035);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ball_hides_the_sun_and_some_sky_from_the_floor_under_it),
        cmocka_unit_test(the_merged_field_holds_the_nearest_ball_and_its_distance),
        cmocka_unit_test(widths_agree_on_smoke_from_each_side),
        cmocka_unit_test(widths_nearly_agree_on_a_flame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

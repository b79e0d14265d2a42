/* The HDR target has two textures here. The volume is marched at a resolution that suits the device, and the obstacles
 * and the slice, whose edges are sharp, are drawn at full size with the smoke in front of them.
 *
 * In an environment, kernels draw the smoke into a third texture. The floor and the sky have a fourth, and the
 * first says what the smoke does to their light. */
#include "render/volume/volume_pass.h"

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "render/framebuffer.h"
#include "render/scene3d/pass3d.h"
#include "render/scene3d/scenery_key.h"
#include "render/texture_units.h"
#include "render/volume/shear_warp.h"
#include "render/volume/volume_lighting.h"

enum { UNIT_RADIANCE = UNIT_FIRST_OF_PASS, UNIT_SHADOW, UNIT_INTERVALS };

/* The fast path casts `rays_per_cell` rays across a cell, and at least `fewest_rows` rows of rays. */
static const double rays_per_cell = 3.2, fewest_rows = 216;

typedef struct {
    Pass3d pass3d;
    VolumeLighting lighting;
    ShearWarp smoke;
    ShaderVariant interval_shader, volume_shader, scenery_shader;
    Texture scenery;
    SceneryKey key;    /* that it was drawn for */
    Texture intervals; /* see shaders/volume/ray_intervals.glsl */
    Texture volume;
    Framebuffer surfaces;
    bool has_surfaces;
} VolumePass;

static void define(const Pass3d *base, ShaderVariant *shader)
{
    const VolumePass *pass = (const VolumePass *)base;
    const Scene3d *scene3d = &base->frame->scene3d;
    const Layer *flames = flame_layer(&base->frame->view);
    const double texel = scene3d->environment.sides[1] / (double)pass->lighting.size[1];
    text_print(&shader->defines, "\n#define FLAMES %d\n#define TEXEL %.7e\n#define STEP %.7e\n#define FLAME_TINT ",
               flames != NULL, texel, texel * (scene3d->path == PATH_FAST ? 1 : 0.5));
    const double *tint = flames ? flames->tint.at : (const double[3]){0}, strength = flames ? flames->strength : 0;
    shader_variant_vec4(shader, strength * tint[0], strength * tint[1], strength * tint[2],
                        scene3d->scene->look.flames);
    shader_variant_number(shader, "EMBERS", scene3d->scene->look.embers);
    shader_variant_number(shader, "HEAT_HAZE", scene3d->scene->look.heat_haze);
}

static void bind(const Pass3d *base)
{
    const VolumePass *pass = (const VolumePass *)base;
    const VolumeLighting *lighting = &pass->lighting;
    const float *fire = lighting->summary.fire_position;
    uniform_sampler("radiance_volume", UNIT_RADIANCE, GL_TEXTURE_3D, lighting->radiance);
    uniform_sampler("shadow_volume", UNIT_SHADOW, GL_TEXTURE_3D, lighting->shadows);
    uniform_texture("ray_intervals", UNIT_INTERVALS, &pass->intervals);
    glUniform2f(uniform("pixel"), 1 / (float)base->width, 1 / (float)base->height);
    glUniform1f(uniform("densest"), lighting->summary.densest);
    glUniform3fv(uniform("fire_light"), 1, lighting->fire_light);
    glUniform4f(uniform("fire_position"), fire[0], fire[1], fire[2], lighting->summary.fire_softness);
}

static const Shading shading = {"shaders/volume/shading.glsl", .has_soft_edges = true, define, bind};
static const Shading pbr_shading = {"shaders/pbr/smoke_shading.glsl", .has_soft_edges = true, define, bind};

/* Empty-space skipping: the boxes' back faces are drawn, and each ray keeps its nearest entry and its farthest exit. */
static bool find_ray_intervals(VolumePass *pass, int width, int height, Error *error)
{
    const VolumeLighting *lighting = &pass->lighting;
    if (!texture_shape_exact(&pass->intervals, width, height, GL_RGBA32F, error)) return false;
    text_print(&pass->interval_shader.defines, "#define MAX_BOXES %d", MAX_BOXES);
    if (!pass3d_use(&pass->pass3d, &pass->interval_shader, "shaders/volume/ray_intervals.glsl", LAYERS_NONE, error))
        return false;
    texture_draw_into(&pass->intervals);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){-1e4F, 0, -1e4F, 0});
    glEnable(GL_BLEND);
    glBlendEquation(GL_MAX);
    for (int kind = 0; kind < 2; kind++) {
        if (!lighting->box_counts[kind]) continue;
        glUniform3fv(uniform("corners"), 2 * lighting->box_counts[kind], (const float *)lighting->boxes[kind]);
        glUniform1i(uniform("of_flames"), kind);
        glDrawArraysInstanced(GL_TRIANGLES, 0, 36, lighting->box_counts[kind]);
    }
    glBlendEquation(GL_FUNC_ADD);
    glDisable(GL_BLEND);
    return true;
}

static bool march_volume(VolumePass *pass, const RenderFrame *frame, bool with_floor, Error *error)
{
    const Scene3d *scene3d = &frame->scene3d;
    const int *size = pass->lighting.size, height = frame->height;
    const double cells_in_view = 2 * scene3d->camera.spread * scene3d->camera.distance /
                                 scene_longest_side(scene3d->scene) * max_int(max_int(size[0], size[1]), size[2]);
    const int rows =
        scene3d->path == PATH_FAST ? (int)fmin(fmax(rays_per_cell * cells_in_view, fewest_rows), height) : height;
    const int columns = divide_up(frame->width * rows, height);
    drawing_stage(frame->view.compute, "stretches");
    if (!find_ray_intervals(pass, columns, rows, error)) return false;
    drawing_stage(frame->view.compute, "march");
    if (!texture_shape(&pass->volume, columns, rows, GL_RGBA16, error)) return false;
    text_print(&pass->volume_shader.defines, "#define DRAWS_FLOOR %d", with_floor);
    if (!pass3d_use(&pass->pass3d, &pass->volume_shader, "shaders/volume/volume.glsl", LAYERS_NONE, error))
        return false;
    texture_draw_into(&pass->volume);
    draw_fullscreen();
    return true;
}

static bool draw_scenery(VolumePass *pass, const RenderFrame *frame, bool transparent, Error *error)
{
    const Scene *scene = frame->view.scene;
    const double *background = scene->view.background.at;
    const bool is_same =
        scenery_key_update(&pass->key, frame, (RenderTarget){NULL, frame->width, frame->height, transparent});
    if (is_same && pass->scenery_shader.is_exact && !any_obstacle_has_moved(frame->view.shapes)) return true;
    if (!texture_shape_exact(&pass->scenery, frame->width, frame->height, GL_RGBA16, error)) return false;
    text_print(&pass->scenery_shader.defines, "#define SHOWS_ENVIRONMENT %d",
               background[0] + background[1] + background[2] == 0 && !scene_shows_picture(scene));
    if (!pass3d_use(&pass->pass3d, &pass->scenery_shader, "shaders/pbr/smoke_scenery.glsl", LAYERS_NONE, error))
        return false;
    texture_draw_into(&pass->scenery);
    if (transparent)
        glClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    else
        draw_fullscreen();
    return true;
}

static bool relight_scenery(VolumePass *pass, const RenderFrame *frame, Error *error)
{
    const int divisor = frame->scene3d.path == PATH_FAST ? 4 : 2;
    if (!texture_shape(&pass->volume, divide_up(frame->width, divisor), divide_up(frame->height, divisor), GL_RGBA16,
                       error) ||
        !pass3d_use(&pass->pass3d, &pass->volume_shader, "shaders/pbr/smoke_relight.glsl", LAYERS_NONE, error))
        return false;
    texture_draw_into(&pass->volume);
    draw_fullscreen();
    return true;
}

static bool draw_surfaces(VolumePass *pass, const RenderFrame *frame, Error *error)
{
    const bool has_slice = pass3d_has_slice(&pass->pass3d);
    pass->has_surfaces = has_slice || frame->view.shapes->obstacle_count > 0;
    if (!pass->has_surfaces) return true;
    drawing_stage(frame->view.compute, "obstacles");
    if (!framebuffer_begin(&pass->surfaces, frame->width, frame->height, GL_RGBA16, error) ||
        !texture_shape_exact(&pass->surfaces.colour, frame->width, frame->height, GL_RGBA16, error))
        return false;
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    float plane[4];
    const bool good = (!has_slice || pass3d_draw_slice(&pass->pass3d, plane, error)) &&
                      pass3d_draw_opaque_obstacles(&pass->pass3d, error);
    glDisable(GL_DEPTH_TEST);
    return good;
}

static bool accepts(const FluidOutputs *outputs, int dimensions)
{
    return dimensions == 3 && outputs->gas.dye.buffer;
}

static bool update(ScenePass *base, RenderFrame *frame, Error *error)
{
    drawing_stage(frame->view.compute, "light");
    VolumePass *pass = (VolumePass *)base;
    const Environment *environment = &frame->scene3d.environment;
    return environment->is_pbr
               ? shear_warp_update(&pass->smoke, &pass->lighting, frame, error)
               : volume_lighting_update(&pass->lighting, &frame->view, environment, frame->interop, error);
}

static bool complete(ScenePass *base, RenderFrame *frame, Error *error)
{
    (void)error;
    volume_lighting_complete(&((VolumePass *)base)->lighting, &frame->scene3d.environment);
    return true;
}

static bool draw_hdr(ScenePass *base, const RenderFrame *frame, bool transparent, Error *error)
{
    VolumePass *pass = (VolumePass *)base;
    Pass3d *pass3d = &pass->pass3d;
    const bool is_pbr = frame->scene3d.environment.is_pbr;
    pass3d->shading = is_pbr ? &pbr_shading : &shading;
    pass3d->frame = frame;
    pass3d->width = frame->width;
    pass3d->height = frame->height;
    pass3d->is_hdr = true;
    if (is_pbr) drawing_stage(frame->view.compute, "scenery");
    return (is_pbr ? draw_scenery(pass, frame, transparent, error) && relight_scenery(pass, frame, error)
                   : march_volume(pass, frame, !transparent, error)) &&
           draw_surfaces(pass, frame, error) && gl_check(error);
}

static void clear_margins_of_box(const RenderFrame *frame, const double centre[3], const double half_sides[3],
                                 double margins[2])
{
    const ViewCamera *camera = &frame->scene3d.camera;
    for (int corner = 0; corner < 8; corner++) {
        double away[3];
        for (int axis = 0; axis < 3; axis++)
            away[axis] = centre[axis] + (corner >> axis & 1 ? 1 : -1) * half_sides[axis] - camera->position[axis];
        const double depth = vector_dot(away, camera->forward), spread = camera->spread * frame->layers.aspect;
        const double across = depth > 0 ? 0.5 + 0.5 * vector_dot(away, camera->right) / (depth * spread) : NAN;
        for (int side = 0; side < 2; side++)
            margins[side] = fmin(margins[side], fmax(side ? 0.99 - across : across - 0.01, 0));
    }
}

/* Beside the domain and its obstacles there is only scenery, which spares software OpenGL three look-ups. Particles
 * that are wide may reach into that. */
static void find_margins(const RenderFrame *frame, double margins[2])
{
    const Scene *scene = frame->view.scene;
    const Shapes *shapes = frame->view.shapes;
    double half_sides[3];
    scene_sides(scene, half_sides);
    for (int axis = 0; axis < 3; axis++) half_sides[axis] /= 2;
    margins[0] = margins[1] = 0.5;
    for (int i = 0; i < scene->cloud_count; i++)
        if (scene->clouds[i].size > 0.01) margins[0] = margins[1] = 0;
    clear_margins_of_box(frame, half_sides, half_sides, margins);
    for (const Shape *shape = shapes->obstacles; shape < shapes->obstacles + shapes->obstacle_count; shape++) {
        const double reach = shape->radius + glm_vec3_norm((float *)shape->half_sides);
        clear_margins_of_box(frame, (const double[3]){shape->centre[0], shape->centre[1], shape->centre[2]},
                             (const double[3]){reach, reach, reach}, margins);
    }
}

static SceneImage describe(const ScenePass *base, const RenderFrame *frame, ShaderVariant *shader)
{
    const VolumePass *pass = (const VolumePass *)base;
    const HdrTarget target = {.volume = &pass->volume,
                              .surfaces = pass->has_surfaces ? &pass->surfaces.colour : NULL,
                              .smoke = frame->scene3d.environment.is_pbr ? &pass->smoke.picture : NULL,
                              .scenery = &pass->scenery};
    if (target.smoke) shear_warp_define(&pass->smoke, shader);
    SceneImage image = hdr_target_describe(target, frame, shader);
    if (target.smoke) find_margins(frame, image.margins);
    return image;
}

static void release(ScenePass *base, Compute *compute)
{
    VolumePass *pass = (VolumePass *)base;
    pass3d_release(&pass->pass3d);
    volume_lighting_release(&pass->lighting, compute);
    shear_warp_release(&pass->smoke, compute);
    shader_variant_release(&pass->interval_shader);
    shader_variant_release(&pass->volume_shader);
    shader_variant_release(&pass->scenery_shader);
    texture_release(&pass->scenery);
    texture_release(&pass->intervals);
    texture_release(&pass->volume);
    framebuffer_release(&pass->surfaces);
}

const ScenePassType volume_pass = {
    .accepts = accepts,
    .size = sizeof(VolumePass),
    .release = release,
    .update = update,
    .describe = describe,
    .complete = complete,
    .draw_hdr = draw_hdr,
};

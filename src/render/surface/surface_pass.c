/* Near things are drawn first and the floor and sky last, so that the depth test spares most pixels a second shading.
 */
#include "render/surface/surface_pass.h"

#include "core/base/numbers.h"
#include "render/scene3d/scenery_key.h"
#include "render/surface/liquid_scene.h"
#include "render/surface/liquid_volume.h"

/* What shaders/surface/floor_and_sky.glsl draws: all, all as if there were no liquid, or only the floor that it shades.
 */
typedef enum { FLOOR_ALL, FLOOR_DRY, FLOOR_SHADED } FloorPart;

static const int volume_texels[] = {[PATH_FAST] = 120000, [PATH_FINE] = 2200000};

typedef struct {
    LiquidScene liquid;
    LiquidVolume volume;
    ShaderVariant water_shader, figure_shader, opaque_shader, floor_shader, glass_shader, rim_shader, pocket_shader;
    SceneryKey key;     /* of the last picture */
    bool has_dry_floor; /* the framebuffer has saved the dry floor and sky for that key */
    int wearer; /* the control that shapes the liquid to the visitors' outline, or -1; that figure wears their portrait
                 */
} SurfacePass;

static bool accepts(const FluidOutputs *outputs, int dimensions)
{
    return dimensions == 3 && outputs->has_liquid;
}

static int find_wearer(const Scene *scene)
{
    for (int i = 0; i < scene->control_count; i++)
        if (scene->controls[i].target.outline) return i;
    return -1;
}

/* Above this height a figure shows the portrait in full, as projected_portrait.glsl has it, and a cheaper shader
 * serves. */
static float aloft_height(const SurfacePass *pass, const Scene *scene)
{
    return pass->wearer < 0 ? INFINITY : (float)(scene->controls[pass->wearer].level + 0.1 * scene_longest_side(scene));
}

static bool update(ScenePass *base, RenderFrame *frame, Error *error)
{
    SurfacePass *pass = (SurfacePass *)base;
    LiquidScene *liquid = &pass->liquid;
    Compute *compute = frame->view.compute;
    const DeviceMesh *mesh = &liquid->mesh.liquid;
    pass->wearer = find_wearer(frame->view.scene);
    drawing_stage(compute, "surface");
    if (!mesh_buffers_queue_liquid(&liquid->mesh, frame, 0, error)) return false;
    drawing_stage(compute, "surface");
    Program *program = program_get(compute, "kernels/render/surface/unity.cl", 3);
    const FaceKernel faces = {program, "list_front_faces", .triangle_count = mesh->room.triangles};
    if (!mesh_buffers_queue_faces(&liquid->mesh, frame, &faces, aloft_height(pass, frame->view.scene), error) ||
        !(pass->wearer >= 0 ? ripples_show_pattern : ripples_show_field)(&liquid->ripples, frame, program, error))
        return false;
    drawing_stage(compute, "volume");
    if (!liquid_volume_update(&pass->volume, frame, mesh, volume_texels[frame->scene3d.path], error)) return false;
    if (!spray_tiles_update(&liquid->spray, frame, error)) return false;
    drawing_stage(compute, "sunlight");
    return caustics_update(&liquid->caustics, frame, mesh, &liquid->ripples, error);
}

static bool is_whole(const LiquidScene *liquid)
{
    return mesh_buffers_are_whole(&liquid->mesh) && liquid_volume_is_whole(&((const SurfacePass *)liquid)->volume);
}

static bool complete(ScenePass *base, RenderFrame *frame, Error *error)
{
    SurfacePass *pass = (SurfacePass *)base;
    return liquid_scene_make_whole(&pass->liquid, frame, is_whole, error) &&
           liquid_volume_complete(&pass->volume, error);
}

static bool draw_floor_and_sky(SurfacePass *pass, const RenderFrame *frame, FloorPart part, Error *error)
{
    if (!pass3d_use(&pass->liquid.pass3d, &pass->floor_shader, "shaders/surface/floor_and_sky.glsl", LAYERS_PICTURES,
                    error))
        return false;
    /* An obstacle that moves changes the floor only within the caustics map, so all of that is then drawn in each
     * frame. */
    const Environment *environment = &frame->scene3d.environment;
    const float *low = environment->map_low, texel = environment->map_texel;
    const float map[4] = {low[0], low[1], low[0] + texel * (float)environment->map_size[0],
                          low[1] + texel * (float)environment->map_size[1]};
    float shaded[4];
    caustics_shaded_floor(&pass->liquid.caustics, shaded);
    glUniform1i(uniform("part"), part);
    glUniform4fv(uniform("shaded"), 1, any_obstacle_has_moved(frame->view.shapes) ? map : shaded);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    return true;
}

/* Starts the picture from the saved floor and sky if it can; `has_dry_floor` then says so. */
static bool start_from_dry_floor(SurfacePass *pass, const RenderFrame *frame, Error *error)
{
    LiquidScene *liquid = &pass->liquid;
    const bool is_saved = pass->has_dry_floor;
    const bool can_save = scenery_key_update(&pass->key, frame, liquid->target) && frame->scene3d.path == PATH_FAST &&
                          !liquid->target.transparent && !liquid->pass3d.is_hdr &&
                          !scene_shows_picture(frame->view.scene);
    pass->has_dry_floor = false;
    if (!can_save) return true;
    if (is_saved)
        framebuffer_restore(&liquid->framebuffer);
    else if (!draw_floor_and_sky(pass, frame, FLOOR_DRY, error) || !framebuffer_save(&liquid->framebuffer, error))
        return false;
    /* A floor whose shader is still being built is not worth keeping. */
    pass->has_dry_floor = is_saved || pass->floor_shader.is_exact;
    return true;
}

static void bind_wearer(const SurfacePass *pass, const RenderFrame *frame)
{
    const Shape *shape = frame->view.control_targets[pass->wearer];
    const float scale = frame->scene3d.environment.scale;
    glUniform1f(uniform("pool_level"), scale * (float)frame->view.scene->controls[pass->wearer].level);
    glUniform4f(uniform("wearer"), scale * shape->centre[0], scale * shape->centre[1],
                0.5F / fmaxf(scale * shape->half_sides[0], 1e-6F), 0.5F / fmaxf(scale * shape->half_sides[1], 1e-6F));
}

/* With the liquid's shader in use. `clip_plane` is NULL without a slice. Returns true. */
static bool draw_mesh(SurfacePass *pass, const RenderFrame *frame, const float *clip_plane, FaceSet faces)
{
    liquid_volume_bind(&pass->volume, UNIT_OF_LIQUID);
    const RippleLayout *ripples = &pass->liquid.ripples.layout;
    glUniform3f(uniform("ripple_map"), ripples->texels / (float)ripples->size[0],
                ripples->texels / (float)ripples->size[1], ripples->shear);
    if (pass->wearer >= 0) bind_wearer(pass, frame);
    if (clip_plane) glUniform4fv(uniform("cut"), 1, clip_plane);
    if (clip_plane) glEnable(GL_CLIP_DISTANCE0);
    mesh_buffers_draw(&pass->liquid.mesh, faces);
    glDisable(GL_CLIP_DISTANCE0);
    return true;
}

static bool draw_liquid(SurfacePass *pass, const RenderFrame *frame, Error *error)
{
    const char *water = frame->scene3d.environment.is_pbr ? "shaders/pbr/water.glsl" : "shaders/surface/water.glsl";
    LiquidScene *liquid = &pass->liquid;
    const Scene *scene = frame->view.scene;
    drawing_stage(frame->view.compute, "water");
    float plane[4];
    const float *clip_plane = pass3d_has_slice(&liquid->pass3d) ? plane : NULL;
    if (clip_plane && !pass3d_draw_slice(&liquid->pass3d, plane, error)) return false;
    if (scene->look.material != MATERIAL_WATER)
        return pass3d_use(&liquid->pass3d, &pass->opaque_shader, "shaders/surface/opaque.glsl", LAYERS_NONE, error) &&
               draw_mesh(pass, frame, clip_plane, FACES_ALL);
    if (pass->wearer < 0 || !liquid_scene_has_visitors(liquid))
        return liquid_scene_use(liquid, &pass->water_shader, water, error) &&
               draw_mesh(pass, frame, clip_plane, FACES_ALL);

    text_print(&pass->water_shader.defines, "#define IS_WORN");
    if (!liquid_scene_use(liquid, &pass->water_shader, water, error) ||
        !draw_mesh(pass, frame, clip_plane, FACES_BELOW))
        return false;
    text_print(&pass->figure_shader.defines, "#define IS_WORN\n#define IS_ALOFT");
    return liquid_scene_use(liquid, &pass->figure_shader, water, error) &&
           draw_mesh(pass, frame, clip_plane, FACES_ABOVE);
}

static bool draw_air_pockets(SurfacePass *pass, const RenderFrame *frame, Error *error)
{
    Pass3d *pass3d = &pass->liquid.pass3d;
    const bool is_path_traced = frame->scene3d.environment.is_pbr && frame->scene3d.path == PATH_FINE;
    if (!frame->view.fluid.has_air_pockets || frame->view.scene->look.material != MATERIAL_WATER ||
        pass3d_has_slice(pass3d) || is_path_traced)
        return true;
    drawing_stage(frame->view.compute, "pockets");
    if (!pass3d_use(pass3d, &pass->pocket_shader, "shaders/surface/air_pockets.glsl", LAYERS_NONE, error)) return false;
    liquid_volume_bind(&pass->volume, UNIT_OF_LIQUID);
    glDepthFunc(GL_GREATER);
    mesh_buffers_draw(&pass->liquid.mesh, FACES_ALL);
    glDepthFunc(GL_LESS);
    return true;
}

static bool draw_glass_panes(SurfacePass *pass, Error *error)
{
    Pass3d *pass3d = &pass->liquid.pass3d;
    for (int rims = 0; rims < 2 && pass3d->frame->view.scene->look.glass > 0; rims++) {
        ShaderVariant *shader = rims ? &pass->rim_shader : &pass->glass_shader;
        text_print(&shader->defines, "#define RIMS %d", rims);
        if (!pass3d_use(pass3d, shader, "shaders/pbr/glass_panes.glsl", LAYERS_NONE, error)) return false;
        glDrawArraysInstanced(GL_TRIANGLES, 0, 36, 4);
    }
    return true;
}

static bool draw_glass_edges(SurfacePass *pass, Error *error)
{
    Pass3d *pass3d = &pass->liquid.pass3d;
    if (pass3d->frame->scene3d.environment.is_pbr) return draw_glass_panes(pass, error);
    if (!pass3d_use(pass3d, &pass->glass_shader, "shaders/surface/glass_edges.glsl", LAYERS_NONE, error)) return false;
    glUniform1f(uniform("pixel"), 1 / (float)pass3d->height);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 12);
    return true;
}

static bool draw_surroundings(SurfacePass *pass, const RenderFrame *frame, Error *error)
{
    LiquidScene *liquid = &pass->liquid;
    drawing_stage(frame->view.compute, "scenery");
    const FloorPart part = pass->has_dry_floor ? FLOOR_SHADED : FLOOR_ALL;
    if (!liquid->target.transparent && !draw_floor_and_sky(pass, frame, part, error)) return false;
    liquid_scene_blend(true);
    /* A figure that wears the portrait has nobody behind it. */
    const bool good = (pass->wearer >= 0 || liquid_scene_draw_visitors(liquid, error)) &&
                      draw_air_pockets(pass, frame, error) && draw_glass_edges(pass, error) &&
                      liquid_scene_draw_spray(liquid, error) && pass3d_draw_clear_obstacles(&liquid->pass3d, error);
    liquid_scene_blend(false);
    return good;
}

static bool draw(SurfacePass *pass, const RenderFrame *frame, RenderTarget target, bool is_hdr, Error *error)
{
    LiquidScene *liquid = &pass->liquid;
    if (!liquid_scene_begin(liquid, frame, target, is_hdr, true, error) || !start_from_dry_floor(pass, frame, error))
        return false;
    glEnable(GL_DEPTH_TEST);
    const bool good = pass3d_draw_opaque_obstacles(&liquid->pass3d, error) && draw_liquid(pass, frame, error) &&
                      draw_surroundings(pass, frame, error);
    glDisable(GL_DEPTH_TEST);
    return good && liquid_scene_end(liquid, error);
}

static bool draw_hdr(ScenePass *base, const RenderFrame *frame, bool transparent, Error *error)
{
    return draw((SurfacePass *)base, frame, (RenderTarget){NULL, frame->width, frame->height, transparent}, true,
                error);
}

static bool draw_fused(ScenePass *base, const RenderFrame *frame, RenderTarget target, Error *error)
{
    return draw((SurfacePass *)base, frame, target, false, error);
}

static void release(ScenePass *base, Compute *compute)
{
    SurfacePass *pass = (SurfacePass *)base;
    ShaderVariant *const shaders[] = {&pass->water_shader, &pass->figure_shader, &pass->opaque_shader,
                                      &pass->floor_shader, &pass->glass_shader,  &pass->rim_shader,
                                      &pass->pocket_shader};
    for (int i = 0; i < COUNT_OF(shaders); i++) shader_variant_release(shaders[i]);
    liquid_volume_release(&pass->volume, compute);
    liquid_scene_release(&pass->liquid, compute);
}

const ScenePassType surface_pass = {
    .accepts = accepts,
    .size = sizeof(SurfacePass),
    .release = release,
    .update = update,
    .describe = liquid_scene_describe,
    .complete = complete,
    .draw_hdr = draw_hdr,
    .draw_fused = draw_fused,
};

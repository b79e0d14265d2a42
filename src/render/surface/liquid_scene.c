/* Near things are drawn first and the scenery last, so that few pixels are shaded twice. Each pass writes finished
 * colour, and a last one smooths the edges. */
#include "render/surface/liquid_scene.h"

#include <stdlib.h>
#include <string.h>

#include "core/scene/orbit.h"
#include "render/height_map/height_map_pass.h"
#include "render/layers/layer_defines.h"
#include "render/points/spray.h"
#include "render/surface/caustics.h"
#include "render/surface/liquid_volume.h"
#include "render/surface/mesh_buffers.h"

typedef enum {
    PASS_GROUND,
    PASS_SOLID,
    PASS_MESH,
    PASS_CLEAR,
    PASS_SLICE,
    PASS_OPAQUE,
    PASS_SPRAY,
    PASS_WATER,
    PASS_FIGURE,
    PASS_SCENERY,
    PASS_GLASS,
    PASS_SEA,
    PASS_SKY,
    PASS_VISITORS,
    PASS_RESOLVE,
    PASSES
} Pass;

/* As in shaders/surface/floor_and_sky.glsl: all of it, all as if there were no water, or only the floor that the water
 * shades. */
typedef enum { SCENERY_ALL, SCENERY_DRY, SCENERY_SHADED } SceneryPart;

enum { UNIT_OF_PORTRAIT = 4 }; /* after those of the sunlight, the ripples, the volume and the stencils */

typedef struct {
    int steps, map_texels, volume_texels;
    int most_doubled; /* pictures of up to this many pixels are drawn at twice their size */
} Effort;

static const Effort efforts[] = {
    [PATH_FAST] = {7, 45000, 120000, 0},
    [PATH_FINE] = {28, 200000, 2200000, 1920 * 1200},
};

/* All that the scenery depends on, but for the water. */
typedef struct {
    ViewCamera eye;
    LookSettings look;
    ViewSettings view;
    Canvas canvas;
    int64_t obstacle_changes;
} Outlook;

struct Diorama {
    World *world;
    const Mesh *mesh;
    DrawingPath path;
    Setting setting;
    SdfMaps sdfs;
    Ripples ripples;
    Sunlight sunlight;
    Volume volume;
    WaterMesh buffers;
    Specks specks;
    SeaView sea;
    ShaderVariant shaders[PASSES];
    Frame frame;
    Outlook outlook;   /* of the last picture */
    bool dry_is_fresh; /* the frame keeps the scenery of that outlook, with no water */

    /* Of the picture being drawn. */
    Canvas canvas;
    const Reflection *reflection;
    ViewCamera eye;
    bool doubled;
};

Diorama *diorama_create(World *world, Error *error)
{
    Diorama *diorama = calloc(1, sizeof *diorama);
    if (!diorama) {
        OUT_OF_MEMORY(error);
        return NULL;
    }
    diorama->world = world;
    return diorama;
}

void diorama_destroy(Diorama *diorama)
{
    if (!diorama) return;
    texture_release(&diorama->ripples.texture);
    sdf_maps_release(&diorama->sdfs);
    sunlight_release(&diorama->sunlight);
    volume_release(&diorama->volume);
    water_mesh_release(&diorama->buffers);
    specks_release(&diorama->specks);
    sea_view_release(&diorama->sea, diorama->world->compute);
    for (Pass pass = 0; pass < PASSES; pass++) shader_variant_release(&diorama->shaders[pass]);
    frame_release(&diorama->frame);
    free(diorama);
}

bool diorama_update(Diorama *diorama, Error *error)
{
    World *world = diorama->world;
    const Scene *scene = world->scene;
    diorama->path = drawing_path(scene);
    const Effort *effort = &efforts[diorama->path];
    diorama->setting = setting_of(scene, effort->map_texels);

    drawing_stage(world->compute, "surface");
    if (!(diorama->mesh = world_extract_surface(world, error))) return false;
    if (world->sea)
        return sea_view_update(&diorama->sea, world->sea, diorama->mesh, &diorama->sunlight.texture, error) &&
               sdf_maps_update(&diorama->sdfs, world->shapes, error) &&
               ((scene->look.ripples == 0 && diorama->ripples.texture.name) ||
                ripples_update(&diorama->ripples, scene, world_time(world), error));
    drawing_stage(world->compute, "volume");
    if (!volume_update(&diorama->volume, world, diorama->mesh, effort->volume_texels, error)) return false;
    drawing_stage(world->compute, "sunlight");
    return sdf_maps_update(&diorama->sdfs, world->shapes, error) &&
           ripples_update(&diorama->ripples, scene, world_time(world), error) &&
           sunlight_update(&diorama->sunlight, &diorama->shaders[PASS_GROUND], &diorama->sdfs, &diorama->setting,
                           diorama->mesh, &diorama->ripples, error);
}

static void give_eye(const Diorama *diorama)
{
    const Canvas *canvas = &diorama->canvas;
    setting_give_eye(&diorama->setting, &diorama->eye, canvas->width, canvas->height, canvas->texture != NULL);
}

static ShaderVariant *begin_defines(Diorama *diorama, Pass pass)
{
    ShaderVariant *shader = &diorama->shaders[pass];
    define_view(shader, diorama->world->scene, pass == PASS_RESOLVE && diorama->canvas.transparent);
    /* Dither is added once, and after any averaging. */
    if (diorama->doubled != (pass == PASS_RESOLVE)) text_print(&shader->defines, "\n#undef DITHER\n#define DITHER 0");
    text_print(&shader->defines, "\n#define FAST %d\n#define STEPS %d\n#define TEXEL_FOR_PIXEL 0",
               diorama->path == PATH_FAST, efforts[diorama->path].steps);
    text_print(&shader->defines, "\n#define MESH %d", pass == PASS_MESH || pass == PASS_CLEAR);
    return shader;
}

static bool use_in_setting(Diorama *diorama, Pass pass, const char *path, Error *error)
{
    ShaderVariant *shader = begin_defines(diorama, pass);
    define_setting(shader, diorama->world->shapes, &diorama->setting);
    const bool mirrors = pass == PASS_WATER || pass == PASS_FIGURE || pass == PASS_SEA || pass == PASS_VISITORS;
    if (mirrors) define_reflection(shader, diorama->reflection, diorama->world->scene, ORBIT_ASPECT);
    if (!shader_variant_use(shader, path, error)) return false;
    if (mirrors) reflection_bind(diorama->reflection, diorama->world, diorama->setting.scale, UNIT_OF_PORTRAIT);
    give_eye(diorama);
    uniform_texture("sunlight", 0, &diorama->sunlight.texture);
    sdf_maps_bind(&diorama->sdfs);
    return true;
}

/* What has moved changes the floor only within the map of sunlight, so all of that is then drawn in each frame. */
static bool any_has_moved(const Shapes *shapes)
{
    bool any = false;
    for (int i = 0; i < shapes->obstacle_count; i++) any |= shapes->obstacles[i].has_moved;
    return any;
}

static bool draw_scenery(Diorama *diorama, SceneryPart part, Error *error)
{
    if (!use_in_setting(diorama, PASS_SCENERY, "shaders/surface/floor_and_sky.glsl", error)) return false;
    glUniform1i(uniform("part"), part);
    const Setting *setting = &diorama->setting;
    const float *low = setting->map_low,
                map[4] = {low[0], low[1], low[0] + setting->map_texel * (float)setting->map_size[0],
                          low[1] + setting->map_texel * (float)setting->map_size[1]};
    glUniform4fv(uniform("shaded"), 1, any_has_moved(diorama->world->shapes) ? map : diorama->sunlight.shaded);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    return true;
}

static bool holds_still(Diorama *diorama)
{
    Outlook now;
    memset(&now, 0, sizeof now);
    now.eye = diorama->eye;
    now.obstacle_changes = any_has_moved(diorama->world->shapes) ? -1 : diorama->world->shapes->obstacle_changes;
    memcpy(&now.look, &diorama->world->scene->look, sizeof now.look);
    memcpy(&now.view, &diorama->world->scene->view, sizeof now.view);
    now.canvas.width = diorama->canvas.width, now.canvas.height = diorama->canvas.height;
    now.canvas.texture = diorama->canvas.texture;
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one slower picture
    const bool same = memcmp(&now, &diorama->outlook, sizeof now) == 0;
    memcpy(&diorama->outlook, &now, sizeof now);
    return same;
}

/* Starts from the kept scenery if it can; `dry_is_fresh` then says so. */
static bool begin_frame(Diorama *diorama, Error *error)
{
    const int times = diorama->doubled ? 2 : 1;
    const int width = times * diorama->canvas.width, height = times * diorama->canvas.height;
    const bool keeps =
        holds_still(diorama) && diorama->path == PATH_FAST && !diorama->canvas.transparent && !diorama->world->sea;
    drawing_stage(diorama->world->compute, "scenery");
    if (!frame_begin(&diorama->frame, width, height, diorama->doubled ? GL_RGBA16 : GL_RGBA8, error)) return false;
    if (keeps && diorama->dry_is_fresh)
        frame_restore(&diorama->frame);
    else if (keeps && !(draw_scenery(diorama, SCENERY_DRY, error) && frame_keep(&diorama->frame, error)))
        return false;
    diorama->dry_is_fresh = keeps;
    glClearColor(0, 0, 0, 0);
    if (diorama->canvas.transparent) glClear(GL_COLOR_BUFFER_BIT);
    return true;
}

static Pass pass_of(const Shapes *shapes, int obstacle)
{
    return obstacle_is_clear(shapes->scene, obstacle)    ? PASS_CLEAR
           : shape_is_mesh(&shapes->obstacles[obstacle]) ? PASS_MESH
                                                         : PASS_SOLID;
}

static bool draw_solids(Diorama *diorama, Pass pass, Error *error)
{
    const Shapes *shapes = diorama->world->shapes;
    for (int index = 0, drawn = 0; index < shapes->scene->obstacles.count; index++) {
        if (pass_of(shapes, index) != pass) continue;
        if (!drawn) drawing_stage(diorama->world->compute, "obstacles");
        if (!drawn++ && !use_in_setting(diorama, pass,
                                        pass == PASS_CLEAR ? "shaders/surface/clear_obstacle.glsl"
                                                           : "shaders/scene3d/obstacle.glsl",
                                        error))
            return false;
        solid_draw(&diorama->sdfs, &diorama->setting, index);
    }
    return true;
}

/* `cut` becomes its plane, positive on the side away from the eye. */
static bool draw_slice(Diorama *diorama, const Layers *layers, float cut[4], Error *error)
{
    const Scene *scene = diorama->world->scene;
    if (!use_with_layers(begin_defines(diorama, PASS_SLICE), "shaders/scene3d/slice.glsl", scene, layers, false, error))
        return false;
    give_eye(diorama);
    const int *axes = layers->slab.axes;
    const float position = slab_draw(&layers->slab, scene, diorama->setting.sides);
    cut[axes[2]] = diorama->eye.position[axes[2]] * diorama->setting.scale > position ? -1 : 1;
    cut[3] = -cut[axes[2]] * position;
    return true;
}

static bool draw_surface(Diorama *diorama, Pass pass, const float cut[4], Heights heights, Error *error)
{
    const Scene *scene = diorama->world->scene;
    if (pass == PASS_FIGURE) text_print(&diorama->shaders[pass].defines, "#define IS_ALOFT\n");
    if (!use_in_setting(diorama, pass,
                        pass == PASS_OPAQUE ? "shaders/surface/opaque.glsl" : "shaders/surface/water.glsl", error))
        return false;
    uniform_texture("ripples", 1, &diorama->ripples.texture);
    volume_bind(&diorama->volume, scene, 2);
    glUniform4fv(uniform("cut"), 1, cut);
    if (shows_field(scene)) glEnable(GL_CLIP_DISTANCE0);
    const bool drawn = water_mesh_draw(&diorama->buffers, diorama->mesh, diorama->eye.position, heights, error);
    glDisable(GL_CLIP_DISTANCE0);
    return drawn;
}

static bool draw_water(Diorama *diorama, const Layers *layers, Error *error)
{
    const Scene *scene = diorama->world->scene;
    drawing_stage(diorama->world->compute, "water");
    float cut[4] = {0};
    if (shows_field(scene) && !draw_slice(diorama, layers, cut, error)) return false;
    if (scene->look.material != MATERIAL_WATER) return draw_surface(diorama, PASS_OPAQUE, cut, ALL_HEIGHTS, error);
    const float aloft = reflection_worn_above(diorama->reflection, scene);
    return draw_surface(diorama, PASS_WATER, cut, (Heights){-INFINITY, aloft}, error) &&
           (isinf(aloft) || draw_surface(diorama, PASS_FIGURE, cut, (Heights){aloft, INFINITY}, error));
}

static bool draw_spray(Diorama *diorama, Error *error)
{
    const Water *water = diorama->world->water;
    if (!water || !specks_are_shown(water)) return true;
    drawing_stage(diorama->world->compute, "specks");
    const int rows = diorama->canvas.height * (diorama->doubled ? 2 : 1);
    return use_in_setting(diorama, PASS_SPRAY, "shaders/points/spray.glsl", error) &&
           specks_draw(&diorama->specks, water, rows, error);
}

static bool draw_sea(Diorama *diorama, Error *error)
{
    const Sea *sea = diorama->world->sea;
    drawing_stage(sea->compute, "water");
    text_print(&diorama->shaders[PASS_SEA].defines,
               "#define COUPLED bool(%d)\n#define DEPTH %.7e\n#define STEEPEST_SEA %.7e\n", sea->settings->coupled,
               sea->settings->depth * diorama->setting.scale, (double)STEEPEST_SEA);
    if (!use_in_setting(diorama, PASS_SEA, "shaders/height_map/sea.glsl", error)) return false;
    uniform_texture("ripples", 1, &diorama->ripples.texture);
    sea_view_bind(&diorama->sea, sea, 2);
    if (!water_mesh_draw(&diorama->buffers, &diorama->sea.surface.mesh, diorama->eye.position, ALL_HEIGHTS, error))
        return false;
    drawing_stage(sea->compute, "scenery");
    if (!use_in_setting(diorama, PASS_SKY, "shaders/height_map/sky.glsl", error)) return false;
    if (!diorama->canvas.transparent) glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    return true;
}

/* Blending is on. A figure that wears the portrait has nobody behind it. */
static bool draw_visitors(Diorama *diorama, Error *error)
{
    const Scene *scene = diorama->world->scene;
    if (!diorama->reflection->texture.name || scene->camera.reflection == 0 || reflection_wearer(scene) >= 0)
        return true;
    if (!use_in_setting(diorama, PASS_VISITORS, "shaders/surface/visitors.glsl", error)) return false;
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    return true;
}

static bool draw_glass(Diorama *diorama, Error *error)
{
    if (!use_in_setting(diorama, PASS_GLASS, "shaders/surface/glass_edges.glsl", error)) return false;
    glUniform1f(uniform("pixel"), 1 / (float)diorama->canvas.height);
    if (!diorama->world->sea) glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, 12);
    return true;
}

static bool draw_surroundings(Diorama *diorama, Error *error)
{
    drawing_stage(diorama->world->compute, "scenery");
    const SceneryPart part = diorama->dry_is_fresh ? SCENERY_SHADED : SCENERY_ALL;
    const bool has_room = !diorama->world->sea;
    if (has_room && !diorama->canvas.transparent && !draw_scenery(diorama, part, error)) return false;
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDepthMask(GL_FALSE);
    const bool good = draw_visitors(diorama, error) && draw_glass(diorama, error) && draw_spray(diorama, error) &&
                      draw_solids(diorama, PASS_CLEAR, error);
    glDepthMask(GL_TRUE);
    glDisable(GL_BLEND);
    return good;
}

static bool resolve(Diorama *diorama, Error *error)
{
    const Canvas *canvas = &diorama->canvas;
    drawing_stage(diorama->world->compute, "edges");
    const bool is_plain = !diorama->doubled && !canvas->transparent,
               smooths = diorama->path == PATH_FAST && (!diorama->world->sea || diorama->world->shapes->obstacle_count);
    const Texture *smoothed = is_plain && smooths && canvas->texture ? canvas->texture : &diorama->frame.colour;
    if (smooths && !frame_smooth(&diorama->frame, smoothed, error)) return false;

    const GLuint target = canvas->texture ? canvas->texture->framebuffer : 0;
    const int width = canvas->width, height = canvas->height;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
    if (is_plain && smoothed != canvas->texture)
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    glViewport(0, 0, width, height);
    if (is_plain) return true;
    if (!shader_variant_use(begin_defines(diorama, PASS_RESOLVE), "shaders/resolve.glsl", error)) return false;
    uniform_texture("frame", 0, &diorama->frame.colour);
    draw_viewport();
    return true;
}

bool diorama_draw(Diorama *diorama, const Layers *layers, Canvas canvas, Error *error)
{
    World *world = diorama->world;
    if (!diorama->mesh && !diorama_update(diorama, error)) return false;
    diorama->canvas = canvas;
    diorama->reflection = &layers->reflection;
    diorama->eye = orbit_camera(world->scene, world_time(world));
    diorama->doubled = (double)canvas.width * canvas.height <= efforts[diorama->path].most_doubled;
    if (!begin_frame(diorama, error)) return false;
    glEnable(GL_DEPTH_TEST);
    bool good = draw_solids(diorama, PASS_SOLID, error) && draw_solids(diorama, PASS_MESH, error) &&
                (world->sea ? draw_sea(diorama, error) : draw_water(diorama, layers, error)) &&
                draw_surroundings(diorama, error);
    glDisable(GL_DEPTH_TEST);
    good = good && resolve(diorama, error);
    drawing_stage(world->compute, NULL);
    return good && gl_check(error);
}

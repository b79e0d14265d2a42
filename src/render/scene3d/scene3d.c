#include "render/scene3d/scene3d.h"

static const int caustics_texels[] = {[PATH_FAST] = 45000, [PATH_FINE] = 200000};
/* Caustics are then drawn twice as fine as this. */
static const int pbr_texels[] = {[PATH_FAST] = 45000, [PATH_FINE] = 160000};

static DrawingPath path_for(const LookSettings *look, const Rendition *rendition)
{
    if (look->path >= 0) return (DrawingPath)look->path;
    if (look->environment[0] && rendition->effort != EFFORT_USUAL)
        return rendition->effort == EFFORT_HIGH ? PATH_FINE : PATH_FAST;
    return context_is_software() ? PATH_FAST : PATH_FINE;
}

bool scene3d_update(Scene3d *scene3d, const WorldView *view, Interop *interop, const Rendition *rendition,
                    double aspect, Error *error)
{
    const Scene *scene = scene3d->scene = view->scene;
    const bool is_pbr = scene->look.environment[0];
    scene3d->shapes = view->shapes;
    scene3d->path = path_for(&scene->look, rendition);
    scene3d->camera = orbit_camera(scene, view->time);
    scene3d->frame_heights = orbit_frame_heights(&scene->orbit, aspect);
    scene3d->camera.spread *= scene3d->frame_heights;
    view_camera_offset(&scene3d->camera, &scene->orbit, rendition->lens, rendition->shift);
    Lights lights = lights_of_look(&scene->look);
    if (is_pbr && !pbr_update_lights(&scene3d->pbr, view, interop, scene3d->path, &lights, error)) return false;
    scene3d->environment = environment_of(scene, lights, (is_pbr ? pbr_texels : caustics_texels)[scene3d->path]);
    scene3d->environment.has_glass = !view->fluid.gas.dye.buffer;
    return sdf_textures_update(&scene3d->sdfs, view->shapes, error) &&
           (!is_pbr || pbr_update_obstacles(&scene3d->pbr, view, &scene3d->environment, interop, error));
}

bool scene3d_complete(Scene3d *scene3d, const WorldView *view, Error *error)
{
    return !scene3d->environment.is_pbr || pbr_complete(&scene3d->pbr, view, &scene3d->environment, error);
}

void scene3d_define(const Scene3d *scene3d, ShaderVariant *shader)
{
    text_print(&shader->defines, "\n#define FAST %d", scene3d->path == PATH_FAST);
    environment_define(&scene3d->environment, &scene3d->scene->look, shader);
    if (scene3d->environment.is_pbr) pbr_define(&scene3d->pbr, &scene3d->scene->look, shader);
    obstacles_define(scene3d->shapes, &scene3d->environment, shader);
}

static void uniform_vector(const char *name, const double vector[3], double scale)
{
    glUniform3f(uniform("%s", name), (float)(scale * vector[0]), (float)(scale * vector[1]),
                (float)(scale * vector[2]));
}

void scene3d_bind(const Scene3d *scene3d, int width, int height, bool upside_down)
{
    const ViewCamera *camera = &scene3d->camera;
    uniform_vector("eye", camera->position, scene3d->environment.scale);
    uniform_vector("right", camera->right, 1);
    uniform_vector("up", camera->up, 1);
    uniform_vector("forward", camera->forward, 1);
    uniform_vector("zenith", camera->zenith, 1);
    glUniform2f(uniform("spread"), (float)(camera->spread * width / height),
                (float)(upside_down ? -camera->spread : camera->spread));
    sdf_textures_bind(&scene3d->sdfs);
    if (scene3d->environment.is_pbr) pbr_bind(&scene3d->pbr);
}

void scene3d_release(Scene3d *scene3d, Compute *compute)
{
    pbr_release(&scene3d->pbr, compute);
    sdf_textures_release(&scene3d->sdfs);
}

#include "render/scene3d/scene3d.h"

static const int caustics_texels[] = {[PATH_FAST] = 45000, [PATH_FINE] = 200000};

bool scene3d_update(Scene3d *scene3d, const WorldView *view, Error *error)
{
    const Scene *scene = scene3d->scene = view->scene;
    scene3d->shapes = view->shapes;
    if (scene->look.path >= 0)
        scene3d->path = (DrawingPath)scene->look.path;
    else
        scene3d->path = context_is_software() ? PATH_FAST : PATH_FINE;
    scene3d->camera = orbit_camera(scene, view->time);
    scene3d->environment = environment_of(scene, caustics_texels[scene3d->path]);
    scene3d->environment.has_glass = !view->fluid.gas.dye.buffer;
    return sdf_textures_update(&scene3d->sdfs, view->shapes, error);
}

void scene3d_define(const Scene3d *scene3d, ShaderVariant *shader)
{
    environment_define(&scene3d->environment, &scene3d->scene->look, shader);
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
}

void scene3d_release(Scene3d *scene3d)
{
    sdf_textures_release(&scene3d->sdfs);
}

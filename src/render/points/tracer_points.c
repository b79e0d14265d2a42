#include "render/points/tracer_points.h"

bool tracer_points_draw(TracerPoints *points, const WorldView *view, const Scene3d *scene3d, double size,
                        Texture *texture, Error *error)
{
    if (scene3d) scene3d_define(scene3d, &points->shader);
    text_print(&points->shader.defines, "\n#define DIMENSIONS %d", view->scene->dimensions);
    if (!shader_variant_use(&points->shader, "shaders/points/tracers.glsl", NULL, error)) return false;
    if (scene3d) scene3d_bind(scene3d, texture->width, texture->height, false);
    texture_draw_into(texture);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (view->tracers.count == 0) return true;

    const int planes = view->scene->dimensions + 1;
    const size_t plane_bytes = (size_t)view->tracers.plane * sizeof(float);
    const void *state = compute_map(view->compute, view->tracers.state);
    buffer_stream(GL_ARRAY_BUFFER, &points->buffer, planes * plane_bytes, state);
    compute_unmap(view->compute, view->tracers.state, state);
    for (int plane = 0; plane < planes; plane++) vertex_attribute(plane, 1, GL_FLOAT, 0, plane * plane_bytes);
    glUniform1f(uniform("width"), (float)(size * texture->height));
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glDrawArrays(GL_POINTS, 0, view->tracers.count);
    glDisable(GL_BLEND);
    vertex_attributes_off(planes);
    return compute_check(view->compute, error);
}

void tracer_points_release(TracerPoints *points)
{
    shader_variant_release(&points->shader);
    glDeleteBuffers(1, &points->buffer);
    points->buffer = 0;
}

#include "render/points/tracer_points.h"

bool tracer_points_draw(ShaderVariant *shader, TracerVertices vertices, const Scene3d *scene3d, double size,
                        Texture *texture, Error *error)
{
    const int dimensions = scene3d ? 3 : 2;
    if (scene3d) scene3d_define(scene3d, shader);
    text_print(&shader->defines, "\n#define DIMENSIONS %d", dimensions);
    if (!shader_variant_use(shader, "shaders/points/tracers.glsl", NULL, error)) return false;
    if (scene3d) scene3d_bind(scene3d, texture->width, texture->height, false);
    texture_draw_into(texture);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (vertices.count == 0) return true;

    const int planes = dimensions + 1;
    const size_t plane_bytes = (size_t)vertices.plane * sizeof(float);
    glBindBuffer(GL_ARRAY_BUFFER, vertices.buffer);
    for (int plane = 0; plane < planes; plane++) vertex_attribute(plane, 1, GL_FLOAT, 0, plane * plane_bytes);
    glUniform1f(uniform("width"), (float)(size * texture->height));
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glDrawArrays(GL_POINTS, 0, vertices.count);
    glDisable(GL_BLEND);
    vertex_attributes_off(planes);
    return true;
}

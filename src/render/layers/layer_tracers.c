/* Tracers, as points. */
#include "render/layers/layer_kind.h"

bool layers_draw_tracers(Layers *layers, World *world, int index, int width, int height, Error *error)
{
    const Tracers *tracers = &world->particles.tracers;
    const int planes = world->scene->dimensions + 1;
    if (!texture_shape(&layers->own[index], width, height, GL_R16F, error)) return false;
    texture_draw_into(&layers->own[index]);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    if (tracers->count == 0) return true;

    if (!layers->tracer_buffer) glGenBuffers(1, &layers->tracer_buffer);
    glBindBuffer(GL_ARRAY_BUFFER, layers->tracer_buffer);
    const size_t plane_bytes = (size_t)tracers->plane * sizeof(float);
    const void *state = compute_map(world->compute, tracers->state);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(planes * plane_bytes), state, GL_STREAM_DRAW);
    compute_unmap(world->compute, tracers->state, state);
    for (int plane = 0; plane < planes; plane++) vertex_attribute(plane, 1, GL_FLOAT, 0, plane * plane_bytes);
    glUniform1f(uniform("width"), (float)(world->scene->layers[index].size * height));
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    glDrawArrays(GL_POINTS, 0, tracers->count);
    glDisable(GL_BLEND);
    vertex_attributes_off(planes);
    return compute_check(world->compute, error);
}

static bool update(Layers *layers, World *world, int index, const int pixels[2], Error *error)
{
    if (world->scene->dimensions == 3) return true;
    if (!layers->tracer_shader && !(layers->tracer_shader = shader_build("shaders/points/tracers.glsl", "", error)))
        return false;
    glUseProgram(layers->tracer_shader);
    return layers_draw_tracers(layers, world, index, pixels[0], pixels[1], error);
}

const LayerKind layer_tracers = {"TRACERS", update};

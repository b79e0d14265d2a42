#include "render/points/spray.h"

#include <stddef.h>
#include <stdlib.h>

#include "render/optics.h"

static const float white[3] = {0.85F, 0.93F, 1};

typedef struct {
    float position[4]; /* then the radius; in m */
    float colour[4];   /* then the opacity, which is negative for foam */
} SprayVertex;

static SprayVertex vertex_of(const SprayParticle *particle, const float colour[3], float seconds)
{
    const float dyed = lesser(brightest(particle->dye), 1) * (particle->mass > 0 ? 0.8F : 0.3F);
    SprayVertex vertex = {.position[3] = particle->radius,
                          .colour[3] = particle->mass > 0 ? 1 : -lesser(2 * particle->life, 1)};
    for (int k = 0; k < 3; k++) {
        vertex.position[k] = particle->position[k] + seconds * particle->velocity[k];
        vertex.colour[k] = glm_lerp(colour[k], lesser(particle->dye[k], 1), dyed);
    }
    return vertex;
}

bool spray_draw(GLuint *buffer, const WorldView *view, int rows, Error *error)
{
    const SprayPoints *spray = &view->fluid.spray;
    const bool is_opaque = view->scene->look.material != MATERIAL_WATER;
    const OpaqueMaterial opaque = opaque_material_of(&view->scene->look);
    float colour[3];
    for (int k = 0; k < 3; k++) colour[k] = is_opaque ? (float)opaque.colour[k] : white[k];
    /* One invisible vertex more keeps the buffer from being empty. */
    SprayVertex *vertices = calloc((size_t)spray->count + 1, sizeof *vertices);
    if (!vertices) return OUT_OF_MEMORY(error);
    for (int i = 0; i < spray->count; i++) vertices[i] = vertex_of(&spray->particles[i], colour, (float)spray->age);
    buffer_stream(GL_ARRAY_BUFFER, buffer, ((size_t)spray->count + 1) * sizeof *vertices, vertices);
    free(vertices);

    glUniform3f(uniform("scale"), (float)rows, (float)scene_cell_size(view->scene), is_opaque);
    vertex_attribute(0, 4, GL_FLOAT, sizeof(SprayVertex), offsetof(SprayVertex, position));
    vertex_attribute(1, 4, GL_FLOAT, sizeof(SprayVertex), offsetof(SprayVertex, colour));
    glEnable(GL_PROGRAM_POINT_SIZE);
    glDrawArrays(GL_POINTS, 0, spray->count + 1);
    glDisable(GL_PROGRAM_POINT_SIZE);
    vertex_attributes_off(2);
    return true;
}

#include "render/points/spray.h"

#include <stddef.h>
#include <stdlib.h>

#include "render/optics.h"

static const float white[3] = {0.85F, 0.93F, 1};

typedef struct {
    float position[4]; /* then the radius; in m */
    float colour[4];   /* then the opacity, which is negative for foam */
} Dot;

bool specks_are_shown(const Water *water)
{
    return water->spray.count || water->scene->spray.drops > 0 || water->scene->spray.foam > 0;
}

static Dot dot_of(const SprayParticle *speck, const float colour[3], float seconds)
{
    const float dyed = lesser(brightest(speck->dye), 1) * (speck->mass > 0 ? 0.8F : 0.3F);
    Dot dot = {.position[3] = speck->radius, .colour[3] = speck->mass > 0 ? 1 : -lesser(2 * speck->life, 1)};
    for (int k = 0; k < 3; k++) {
        dot.position[k] = speck->position[k] + seconds * speck->velocity[k];
        dot.colour[k] = glm_lerp(colour[k], lesser(speck->dye[k], 1), dyed);
    }
    return dot;
}

bool specks_draw(Specks *specks, const Water *water, int rows, Error *error)
{
    const Spray *spray = &water->spray;
    const bool is_opaque = water->scene->look.material != MATERIAL_WATER;
    const Opaque opaque = opaque_of(&water->scene->look);
    float colour[3];
    for (int k = 0; k < 3; k++) colour[k] = is_opaque ? (float)opaque.colour[k] : white[k];
    /* One dot that is not seen keeps the buffer from being empty. */
    Dot *dots = calloc((size_t)spray->count + 1, sizeof *dots);
    if (!dots) return OUT_OF_MEMORY(error);
    for (int i = 0; i < spray->count; i++)
        dots[i] = dot_of(&spray->specks[i], colour, (float)(water->time - spray->time));
    if (!specks->buffer) glGenBuffers(1, &specks->buffer);
    glBindBuffer(GL_ARRAY_BUFFER, specks->buffer);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(((size_t)spray->count + 1) * sizeof *dots), dots, GL_STREAM_DRAW);
    free(dots);

    glUniform3f(uniform("scale"), (float)rows, (float)water->cell_size, is_opaque);
    vertex_attribute(0, 4, GL_FLOAT, sizeof(Dot), offsetof(Dot, position));
    vertex_attribute(1, 4, GL_FLOAT, sizeof(Dot), offsetof(Dot, colour));
    glEnable(GL_PROGRAM_POINT_SIZE);
    glDrawArrays(GL_POINTS, 0, spray->count + 1);
    glDisable(GL_PROGRAM_POINT_SIZE);
    vertex_attributes_off(2);
    return true;
}

void specks_release(Specks *specks)
{
    glDeleteBuffers(1, &specks->buffer);
    specks->buffer = 0;
}

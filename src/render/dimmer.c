#include "render/dimmer.h"

#include <math.h>

bool dimmer_draw(GLuint *program, int width, int height, double level, Error *error)
{
    /* Built with the first picture, so that a blackout never waits for the compiler. */
    if (!*program && !(*program = shader_build("shaders/black.glsl", NULL, "", error))) return false;
    if (level >= 1) return true;
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, width, height);
    glUseProgram(*program);
    draw_fullscreen_over(1 - level);
    return gl_check(error);
}

void dimmer_apply(Picture *picture, double level, bool transparent)
{
    if (level >= 1) return;
    uint8_t dimmed[256];
    for (int value = 0; value < 256; value++) dimmed[value] = (uint8_t)lround(value * level);
    const int first = transparent ? 3 : 0, last = transparent ? 3 : 2;
    for (uint8_t *pixel = picture->rgba; pixel < picture->rgba + picture_bytes(picture); pixel += 4)
        for (int k = first; k <= last; k++) pixel[k] = dimmed[pixel[k]];
}

#include "render/screen/projector.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/homography.h"

static bool read_corners(const char *text, float corners[4][2], Error *error)
{
    char *end = (char *)text;
    bool good = true;
    for (int i = 0; i < 8 && good; i++) {
        const char *start = end + strspn(end, " ,;|\t");
        corners[i / 2][i % 2] = strtof(start, &end);
        good = end > start && fabsf(corners[i / 2][i % 2]) <= 4;
    }
    if (!good || end[strspn(end, " ")])
        return REFUSE(
            error,
            "--corners: expected x and y of four corners, as shares of the screen, such as \"0.1,0 0.9,0 1,1 0,1\"");
    return corners_winding(corners) > 0 ||
           REFUSE(error, "--corners: they must run clockwise from the top left, round a shape without a dent");
}

bool projector_aim(Projector *projector, int quarter_turns, int flip, const char *corners, Error *error)
{
    static const float square[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    float in_window[4][2], in_picture[4][2];
    memcpy(in_window, square, sizeof square);
    if (corners && !read_corners(corners, in_window, error)) return false;
    for (int i = 0; i < 4; i++) {
        memcpy(in_picture[i], square[(i + 4 - quarter_turns) % 4], sizeof in_picture[i]);
        for (int axis = 0; axis < 2; axis++)
            if (flip >> axis & 1) in_picture[i][axis] = 1 - in_picture[i][axis];
    }
    *projector = (Projector){.is_active = quarter_turns || flip || corners, .is_sideways = quarter_turns % 2};
    mat3 to_square, from_square, unused;
    homography_from_square(in_window, unused, to_square);
    homography_from_square(in_picture, from_square, unused);
    /* The homographies are stored by rows and cglm expects columns, so it multiplies their transposes. */
    glm_mat3_mul(to_square, from_square, projector->to_picture);
    glm_mat3_transpose(projector->to_picture);
    return true;
}

void projector_release(Projector *projector)
{
    glDeleteProgram(projector->program);
    projector->program = 0;
}

void projector_map(const Projector *projector, double position[2])
{
    if (!projector->is_active) return;
    vec3 mapped;
    glm_mat3_mulv((vec3 *)projector->to_picture, (vec3){(float)position[0], (float)position[1], 1}, mapped);
    for (int axis = 0; axis < 2; axis++) position[axis] = glm_clamp_zo(mapped[axis] / fmaxf(mapped[2], 1e-6F));
}

bool projector_show(Projector *projector, const Texture *picture, int width, int height, double opacity, Error *error)
{
    if (!projector->program && !(projector->program = shader_build("shaders/screen/projector.glsl", NULL, "", error)))
        return false;
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, width, height);
    glUseProgram(projector->program);
    uniform_texture("picture", 0, picture);
    glUniform4f(uniform("view"), 1, -1, 0, 1);
    glUniformMatrix3fv(uniform("to_picture"), 1, GL_FALSE, projector->to_picture[0]);
    draw_fullscreen_over(opacity);
    return gl_check(error);
}

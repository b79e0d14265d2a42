#include "render/screen/projector.h"

#include <string.h>

void projector_release(Projector *projector)
{
    glDeleteProgram(projector->program);
    glDeleteProgram(projector->pattern_program);
    projector->program = projector->pattern_program = 0;
}

bool projector_is_needed(const Projector *projector)
{
    const ProjectorSettings *settings = &projector->settings, plain = projector_settings(1, 1);
    bool is_pinned = false;
    for (int i = 0; i < 8; i++) is_pinned |= settings->corners[0][i / 2][i % 2] != plain.corners[0][i / 2][i % 2];
    return is_pinned || projector_count(settings) > 1 || settings->quarter_turns || settings->flip;
}

ProjectorLayout projector_layout(const Projector *projector, int width, int height)
{
    return projector_lay_out(&projector->settings, projector->has_monitors ? projector->monitors : NULL, width, height);
}

void projector_map(const Projector *projector, double position[2])
{
    if (!projector_is_needed(projector)) return;
    const ProjectorLayout layout = projector_layout(projector, projector->window[0], projector->window[1]);
    layout_to_picture(&layout, position);
}

/* Sets the uniforms of shaders/screen/edge_blend.glsl that all outputs share. */
static bool begin_outputs(const Projector *projector, const ProjectorLayout *layout, GLuint *program, const char *path,
                          Error *error)
{
    if (!*program && !(*program = shader_build(path, NULL, "", error))) return false;
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glUseProgram(*program);
    glUniform4f(uniform("view"), 1, -1, 0, 1);
    glUniform2f(uniform("grid"), (float)projector->settings.grid[0], (float)projector->settings.grid[1]);
    glUniform2f(uniform("part_size"), (float)layout->part[0], (float)layout->part[1]);
    glUniform2f(uniform("overlap"), (float)layout->overlap[0], (float)layout->overlap[1]);
    glUniform1f(uniform("gamma"), (float)projector->settings.gamma);
    return true;
}

static bool draw_outputs(const Projector *projector, const ProjectorLayout *layout, double opacity, Error *error)
{
    /* Monitors of different sizes leave gaps. */
    if (projector->has_monitors && opacity >= 1) glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){0, 0, 0, 1});
    for (const ProjectorOutput *output = layout->outputs; output < layout->outputs + layout->count; output++) {
        const SDL_Rect area = output->area;
        glViewport(area.x, layout->window[1] - area.y - area.h, area.w, area.h);
        glUniformMatrix3fv(uniform("to_part"), 1, GL_TRUE, output->to_part[0]);
        glUniform2f(uniform("cell"), (float)output->cell[0], (float)output->cell[1]);
        draw_fullscreen_over(opacity);
    }
    glViewport(0, 0, layout->window[0], layout->window[1]);
    return gl_check(error);
}

bool projector_show(Projector *projector, const ProjectorLayout *layout, const Texture *picture, double opacity,
                    Error *error)
{
    if (!begin_outputs(projector, layout, &projector->program, "shaders/screen/projector.glsl", error)) return false;
    uniform_texture("picture", 0, picture);
    return draw_outputs(projector, layout, opacity, error);
}

bool projector_show_pattern(Projector *projector, const ProjectorLayout *layout, Error *error)
{
    if (!begin_outputs(projector, layout, &projector->pattern_program, "shaders/screen/test_pattern.glsl", error))
        return false;
    const int marked = projector->marked_corner;
    float corner[2];
    memcpy(corner, projector_settings(1, 1).corners[0][marked % 4], sizeof corner);
    projector_orient(&projector->settings, corner);
    glUniform1i(uniform("marked_projector"), marked / 4);
    glUniform2fv(uniform("marked_corner"), 1, corner);
    return draw_outputs(projector, layout, 1, error);
}

#include "render/gl/shader_variant.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { USES_TO_SETTLE = 60 };

void shader_variant_setting(ShaderVariant *shader, double x, double y, double z, double w)
{
    const double values[4] = {x, y, z, w};
    const int index = min_int(shader->count, MAX_SETTINGS - 1);
    for (int i = 0; i < 4; i++) shader->settings[index][i] = (float)clamp(values[i], -1e30, 1e30);
    text_print(&shader->defines, "SETTING_%d", index);
    shader->count = index + 1;
}

void shader_variant_variable(ShaderVariant *shader, const float value[4])
{
    const int index = min_int(shader->variable_count, MAX_VARIABLES - 1);
    memcpy(shader->variables[index], value, sizeof shader->variables[index]);
    text_print(&shader->defines, "variables[%d]", index);
    shader->variable_count = index + 1;
}

void shader_variant_colour(ShaderVariant *shader, const char *name, const double values[3])
{
    text_print(&shader->defines, "\n#define %s ", name);
    shader_variant_setting(shader, values[0], values[1], values[2], 0);
}

void shader_variant_number(ShaderVariant *shader, const char *name, double value)
{
    shader_variant_colour(shader, name, (double[]){value, 0, 0});
    text_print(&shader->defines, ".x");
}

static void define_settings(ShaderVariant *shader, bool as_constants)
{
    Text *text = &shader->defines;
    if (shader->variable_count) text_print(text, "\nuniform vec4 variables[%d];", shader->variable_count);
    if (!as_constants) text_print(text, "\nuniform vec4 settings[%d];", shader->count);
    for (int i = 0; i < shader->count; i++) {
        const float *at = shader->settings[i];
        if (as_constants)
            text_print(text, "\n#define SETTING_%d vec4(%.8e, %.8e, %.8e, %.8e)", i, at[0], at[1], at[2], at[3]);
        else
            text_print(text, "\n#define SETTING_%d settings[%d]", i, i);
    }
}

bool shader_variant_use(ShaderVariant *shader, const char *path, Error *error)
{
    const size_t bytes = (size_t)shader->count * sizeof shader->settings[0];
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits are what is asked
    const bool changed = shader->with_constants.name && memcmp(shader->settings, shader->last_settings, bytes) != 0;
    memcpy(shader->last_settings, shader->settings, bytes);
    shader->unsettled_uses = changed ? USES_TO_SETTLE : max_int(shader->unsettled_uses - 1, 0);
    ShaderBuild *build = shader->unsettled_uses ? &shader->with_uniforms : &shader->with_constants;

    define_settings(shader, !shader->unsettled_uses);
    const int count = shader->count, variable_count = shader->variable_count;
    char *defines = text_finish(&shader->defines, error);
    shader->defines = (Text){0};
    shader->count = shader->variable_count = 0;
    if (!defines) return false;
    if (!build->name || strcmp(defines, build->defines) != 0) {
        glDeleteProgram(build->name);
        build->name = shader_build(path, defines, error);
    }
    free(build->defines);
    build->defines = defines;
    if (!build->name) return false;
    glUseProgram(build->name);
    if (shader->unsettled_uses) glUniform4fv(uniform("settings"), count, shader->settings[0]);
    if (variable_count) glUniform4fv(uniform("variables"), variable_count, shader->variables[0]);
    return true;
}

void shader_variant_release(ShaderVariant *shader)
{
    glDeleteProgram(shader->with_constants.name);
    glDeleteProgram(shader->with_uniforms.name);
    free(shader->with_constants.defines);
    free(shader->with_uniforms.defines);
    free(shader->defines.chars);
    memset(shader, 0, sizeof *shader);
}

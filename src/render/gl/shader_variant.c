#include "render/gl/shader_variant.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { USES_TO_SETTLE = 60 };

void shader_variant_vec4(ShaderVariant *shader, double x, double y, double z, double w)
{
    const double values[4] = {x, y, z, w};
    for (int i = 0; i < 4 && shader->count < MAX_SHADER_VALUES; i++)
        shader->values[shader->count][i] = (float)clamp(values[i], -1e30, 1e30);
    text_print(&shader->defines, "VALUE_%d", shader->count++);
}

void shader_variant_uniform(ShaderVariant *shader, const float value[4])
{
    if (shader->uniform_count < MAX_SHADER_UNIFORMS)
        memcpy(shader->uniforms[shader->uniform_count], value, sizeof shader->uniforms[0]);
    text_print(&shader->defines, "uniforms[%d]", shader->uniform_count++);
}

void shader_variant_colour(ShaderVariant *shader, const char *name, const double values[3])
{
    text_print(&shader->defines, "\n#define %s ", name);
    shader_variant_vec4(shader, values[0], values[1], values[2], 0);
}

void shader_variant_number(ShaderVariant *shader, const char *name, double value)
{
    shader_variant_colour(shader, name, (double[]){value, 0, 0});
    text_print(&shader->defines, ".x");
}

static void define_values(ShaderVariant *shader, bool as_constants)
{
    Text *text = &shader->defines;
    if (shader->uniform_count) text_print(text, "\nuniform vec4 uniforms[%d];", shader->uniform_count);
    if (!as_constants) text_print(text, "\nuniform vec4 values[%d];", shader->count);
    for (int i = 0; i < shader->count; i++) {
        const float *at = shader->values[i];
        if (as_constants)
            text_print(text, "\n#define VALUE_%d vec4(%.8e, %.8e, %.8e, %.8e)", i, at[0], at[1], at[2], at[3]);
        else
            text_print(text, "\n#define VALUE_%d values[%d]", i, i);
    }
}

static bool refuse_excess(ShaderVariant *shader, const char *path, Error *error)
{
    free(shader->defines.chars);
    shader->defines = (Text){0};
    shader->count = shader->uniform_count = 0;
    return REFUSE(error, "%s would need more than %d values or %d uniforms; use fewer layers or shorter gradients",
                  path, MAX_SHADER_VALUES, MAX_SHADER_UNIFORMS);
}

bool shader_variant_use(ShaderVariant *shader, const char *path, const char *library, Error *error)
{
    if (shader->count > MAX_SHADER_VALUES || shader->uniform_count > MAX_SHADER_UNIFORMS)
        return refuse_excess(shader, path, error);
    const size_t bytes = (size_t)shader->count * sizeof shader->values[0];
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits are what is asked
    const bool changed = shader->with_constants.name && memcmp(shader->values, shader->last_values, bytes) != 0;
    memcpy(shader->last_values, shader->values, bytes);
    shader->unsettled_uses = changed ? USES_TO_SETTLE : max_int(shader->unsettled_uses - 1, 0);
    ShaderBuild *build = shader->unsettled_uses ? &shader->with_uniforms : &shader->with_constants;

    define_values(shader, !shader->unsettled_uses);
    const int count = shader->count, uniform_count = shader->uniform_count;
    char *defines = text_finish(&shader->defines, error);
    shader->defines = (Text){0};
    shader->count = shader->uniform_count = 0;
    if (!defines) return false;
    if (!build->name || strcmp(defines, build->defines) != 0) {
        glDeleteProgram(build->name);
        build->name = shader_build(path, library, defines, error);
    }
    free(build->defines);
    build->defines = defines;
    if (!build->name) return false;
    glUseProgram(build->name);
    if (shader->unsettled_uses) glUniform4fv(uniform("values"), count, shader->values[0]);
    if (uniform_count) glUniform4fv(uniform("uniforms"), uniform_count, shader->uniforms[0]);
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

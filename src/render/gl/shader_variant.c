#include "render/gl/shader_variant.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"

enum { USES_TO_SETTLE = 60, MOST_MISSES = 12 };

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

void shader_variant_option(ShaderVariant *shader, const char *name, int value)
{
    text_print(&shader->options, "\n#define %s %d", name, value);
}

static char *write_defines(const ShaderVariant *shader, bool as_constants, Error *error)
{
    Text text = {.failed = shader->defines.failed || shader->options.failed};
    text_print(&text, "%s%s", shader->defines.length ? shader->defines.chars : "",
               shader->options.length ? shader->options.chars : "");
    if (shader->uniform_count) text_print(&text, "\nuniform vec4 uniforms[%d];", shader->uniform_count);
    if (!as_constants && shader->count) text_print(&text, "\nuniform vec4 values[%d];", shader->count);
    for (int i = 0; i < shader->count; i++) {
        const float *at = shader->values[i];
        if (as_constants)
            text_print(&text, "\n#define VALUE_%d vec4(%.8e, %.8e, %.8e, %.8e)", i, at[0], at[1], at[2], at[3]);
        else
            text_print(&text, "\n#define VALUE_%d values[%d]", i, i);
    }
    return text_finish(&text, error);
}

static void release_build(ShaderBuild *build)
{
    if (build->job) shader_job_cancel(build->job);
    glDeleteProgram(build->name);
    free(build->defines);
    *build = (ShaderBuild){0};
}

static ShaderBuild *find_build(ShaderVariant *shader, const char *defines)
{
    for (ShaderBuild *build = shader->builds; build < shader->builds + MAX_SHADER_BUILDS; build++)
        if (build->defines && strcmp(build->defines, defines) == 0) return build;
    return NULL;
}

static bool has_same_layout(const ShaderVariant *shader, const ShaderBuild *build)
{
    const size_t length = shader->defines.length;
    return build->defines && build->layout_length == length &&
           (length == 0 || memcmp(build->defines, shader->defines.chars, length) == 0);
}

/* The build of the same layout that was drawn with last, or NULL. */
static ShaderBuild *find_stand_in(ShaderVariant *shader)
{
    ShaderBuild *last = NULL;
    for (ShaderBuild *build = shader->builds; build < shader->builds + MAX_SHADER_BUILDS; build++)
        if (build->name && has_same_layout(shader, build) && (!last || build->last_drawn > last->last_drawn))
            last = build;
    return last;
}

/* Finds the build for this use, or starts it in place of the one that has been idle longest. */
static ShaderBuild *want_build(ShaderVariant *shader, const char *path, const char *library, bool as_constants,
                               Error *error)
{
    char *defines = write_defines(shader, as_constants, error);
    if (!defines) return NULL;
    ShaderBuild *build = find_build(shader, defines);
    shader->misses = build || find_stand_in(shader) ? 0 : min_int(shader->misses + 1, MOST_MISSES);
    if (build) {
        free(defines);
    } else {
        build = shader->builds;
        for (ShaderBuild *other = build; other < shader->builds + MAX_SHADER_BUILDS; other++)
            if (other->last_wanted < build->last_wanted) build = other;
        release_build(build);
        *build = (ShaderBuild){defines, shader->defines.length, as_constants,
                               .job = shader_job_start(path, library, defines)};
        if (!build->job) {
            release_build(build);
            OUT_OF_MEMORY(error);
            return NULL;
        }
    }
    build->last_wanted = shader->uses;
    return build;
}

static bool take_program(ShaderBuild *build, Error *error)
{
    if (build->job) build->name = shader_job_finish(build->job, error);
    build->job = NULL;
    if (build->name) return true;
    release_build(build);
    return false;
}

/* Constants are seldom wanted again once others have followed them, and a build takes megabytes on llvmpipe. */
static void release_older_constants(ShaderVariant *shader, const ShaderBuild *newest)
{
    for (ShaderBuild *build = shader->builds; build < shader->builds + MAX_SHADER_BUILDS; build++)
        if (build != newest && build->has_constants && build->last_wanted + USES_TO_SETTLE < shader->uses)
            release_build(build);
}

static bool wants_constants(ShaderVariant *shader)
{
    const size_t bytes = (size_t)shader->count * sizeof shader->values[0];
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same bits are what is asked
    const bool changed = shader->uses > 0 && memcmp(shader->values, shader->last_values, bytes) != 0;
    memcpy(shader->last_values, shader->values, bytes);
    shader->unsettled_uses = changed ? USES_TO_SETTLE : max_int(shader->unsettled_uses - 1, 0);
    return shader->unsettled_uses == 0 && !shader_compiler_prefers_uniforms();
}

static bool use_build(ShaderVariant *shader, const char *path, const char *library, Error *error)
{
    if (shader->count > MAX_SHADER_VALUES || shader->uniform_count > MAX_SHADER_UNIFORMS)
        return REFUSE(error, "%s would need more than %d values or %d uniforms; use fewer layers or shorter gradients",
                      path, MAX_SHADER_VALUES, MAX_SHADER_UNIFORMS);
    const bool as_constants = wants_constants(shader);
    shader->uses++;
    ShaderBuild *build = want_build(shader, path, library, as_constants, error);
    if (!build) return false;
    /* A layout that changes in every frame would outrun the compiler, and no picture would ever be shown. */
    const bool waits = !shader_compiler_is_deferring() || shader->misses == MOST_MISSES;
    shader->is_exact = !build->job || waits || shader_job_is_done(build->job);
    if (shader->is_exact) {
        if (build->job && as_constants) release_older_constants(shader, build);
        if (!take_program(build, error)) return false;
    } else {
        build = find_stand_in(shader);
        shader_compiler_note(build ? PICTURE_STALE : PICTURE_INCOMPLETE);
        if (!build) return true;
    }
    build->last_wanted = build->last_drawn = shader->uses;
    glUseProgram(build->name);
    if (!build->has_constants && shader->count) glUniform4fv(uniform("values"), shader->count, shader->values[0]);
    if (shader->uniform_count) glUniform4fv(uniform("uniforms"), shader->uniform_count, shader->uniforms[0]);
    return true;
}

static void start_afresh(ShaderVariant *shader)
{
    free(shader->defines.chars);
    free(shader->options.chars);
    shader->defines = shader->options = (Text){0};
    shader->count = shader->uniform_count = 0;
}

bool shader_variant_use(ShaderVariant *shader, const char *path, const char *library, Error *error)
{
    const bool good = use_build(shader, path, library, error);
    start_afresh(shader);
    return good;
}

void shader_variant_release(ShaderVariant *shader)
{
    for (int i = 0; i < MAX_SHADER_BUILDS; i++) release_build(&shader->builds[i]);
    start_afresh(shader);
    memset(shader, 0, sizeof *shader);
}

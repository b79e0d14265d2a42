/* A shader that is specialized by defines. The caller writes them for each use, and the shader is rebuilt only when
 * they change.
 *
 * On llvmpipe each number that a pixel reads from a uniform costs a tenth of a texture look-up. So values are
 * written into the source as constants while they hold still, and pass as uniforms only while they change. A window on
 * a GPU always passes them as uniforms.
 *
 * A window's picture does not wait for a build (shader_compiler.h). Meanwhile it is drawn with a build that differs
 * only in values and options. If there is none, the picture counts as incomplete. */
#pragma once

#include "core/base/text.h"
#include "render/gl/shader_compiler.h"

enum { MAX_SHADER_VALUES = 200, MAX_SHADER_UNIFORMS = 192, MAX_SHADER_BUILDS = 6 };

typedef struct {
    char *defines;        /* NULL if the place is free */
    size_t layout_length; /* of the defines before the options and values */
    bool has_constants;
    ShaderJob *job; /* until the program has been taken from it */
    GLuint name;
    int64_t last_wanted, last_drawn; /* as counts of uses */
} ShaderBuild;

/* All zeros is a valid start. */
typedef struct {
    ShaderBuild builds[MAX_SHADER_BUILDS];
    int64_t uses;
    bool is_exact; /* false if the last use did without its build; what that drew must not be kept for later frames */
    float values[MAX_SHADER_VALUES][4], last_values[MAX_SHADER_VALUES][4];
    float uniforms[MAX_SHADER_UNIFORMS][4];
    int count, uniform_count; /* past the limits they still count, and shader_variant_use then fails */
    int unsettled_uses;       /* until the values count as holding still */
    int misses;               /* uses in a row that have each asked for a new layout */
    Text defines;             /* being written; print to it freely */
    Text options;
} ShaderVariant;

/* Adds a vec4 expression with this value to the defines. */
void shader_variant_vec4(ShaderVariant *shader, double x, double y, double z, double w);

/* The same for a value that is expected to change, and so is always a uniform. */
void shader_variant_uniform(ShaderVariant *shader, const float value[4]);

/* These add a whole define: of a vec4 that starts with three values, and of a float. */
void shader_variant_colour(ShaderVariant *shader, const char *name, const double values[3]);
void shader_variant_number(ShaderVariant *shader, const char *name, double value);

/* Defines a choice that changes only how pixels are shaded, and not what the shader reads or where it draws. */
void shader_variant_option(ShaderVariant *shader, const char *name, int value);

/* Makes the shader current, and starts the defines afresh. The paths are as for shader_build, and the same in each
 * use. */
bool shader_variant_use(ShaderVariant *shader, const char *path, const char *library, Error *error);
void shader_variant_release(ShaderVariant *shader);

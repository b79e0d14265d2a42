/* A shader whose source is written for each use, and built only when that changes.
 *
 * On llvmpipe each number that a pixel reads from a uniform costs a tenth of a texture look-up. So settings are written
 * into the source as constants while they hold still, and pass as uniforms only while they change. */
#pragma once

#include "core/base/text.h"
#include "render/gl/gl.h"

enum { MAX_SETTINGS = 192, MAX_VARIABLES = 192 };

typedef struct {
    GLuint name;
    char *defines;
} ShaderBuild;

/* All zeros is a valid start. */
typedef struct {
    ShaderBuild with_constants, with_uniforms;
    float settings[MAX_SETTINGS][4], last_settings[MAX_SETTINGS][4];
    float variables[MAX_VARIABLES][4];
    int count, variable_count, unsettled_uses;
    Text defines; /* being written; print to it freely */
} ShaderVariant;

/* Adds a vec4 expression with this value to the defines. */
void shader_variant_setting(ShaderVariant *shader, double x, double y, double z, double w);

/* The same for a value that is expected to change, and so is always a uniform. */
void shader_variant_variable(ShaderVariant *shader, const float value[4]);

/* These add a whole define: of a vec4 that starts with three values, and of a float. */
void shader_variant_colour(ShaderVariant *shader, const char *name, const double values[3]);
void shader_variant_number(ShaderVariant *shader, const char *name, double value);

/* Makes the shader current, and starts the defines afresh. */
bool shader_variant_use(ShaderVariant *shader, const char *path, Error *error);
void shader_variant_release(ShaderVariant *shader);

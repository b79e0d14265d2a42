/* Builds a window's shaders on a thread of its own, in a context that shares its objects with the window's. Like the
 * current context, the compiler belongs to the thread that opened it. Where none is open, shaders are built at once. */
#pragma once

#include <SDL.h>

#include "render/gl/gl.h"

typedef struct ShaderJob ShaderJob;

/* How the picture that was drawn compares with the one that was asked for. */
typedef enum {
    PICTURE_EXACT,
    PICTURE_STALE,     /* it is whole, but shows some setting as it was before */
    PICTURE_INCOMPLETE /* it must not be shown */
} PictureState;

/* The window's context must be current. All jobs must have ended before the compiler is closed. */
bool shader_compiler_open(SDL_Window *window, Error *error);
void shader_compiler_close(void);

/* Between these two calls no draw waits for the compiler. The second gives the worst state that was noted. */
void shader_compiler_begin_picture(void);
PictureState shader_compiler_end_picture(void);
bool shader_compiler_is_deferring(void);
/* Notes that a draw does without its shader. For PICTURE_INCOMPLETE, a shader that draws nothing is made current. */
void shader_compiler_note(PictureState state);

/* True in a window on a GPU, where a uniform costs no more than a constant. */
bool shader_compiler_prefers_uniforms(void);

/* As shader_build. The paths must be string literals. NULL without memory. */
ShaderJob *shader_job_start(const char *path, const char *library, const char *defines);
bool shader_job_is_done(ShaderJob *job);
/* These end the job. The first waits for its program, and gives 0 on failure. The second never waits. */
GLuint shader_job_finish(ShaderJob *job, Error *error);
void shader_job_cancel(ShaderJob *job);

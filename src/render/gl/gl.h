/* Helpers for OpenGL's textures, shaders and draw calls. A context must be current. */
#pragma once

#include <GL/glew.h>

#include "core/base/picture.h"
#include "core/compute/compute.h"

typedef struct {
    GLuint name, framebuffer; /* the framebuffer exists once the texture has been drawn into */
    int width, height;
    GLenum format;
} Texture;

/* Makes the texture, or makes it anew if its size or format differ, and binds it. It filters linearly. */
bool texture_shape(Texture *texture, int width, int height, GLenum format, Error *error);
/* The same for a texture that is read without filtering. */
bool texture_shape_exact(Texture *texture, int width, int height, GLenum format, Error *error);
/* Gives the 3D texture that is bound this many texels. It filters linearly. */
bool volume_texture_shape(const int size[3], GLenum format, Error *error);
/* `pitch` counts texels from row to row. */
void texture_upload(const Texture *texture, GLenum channels, GLenum type, int pitch, const void *texels);
/* Gives the texture the size and the pixels of an sRGB picture. */
bool texture_take_picture(Texture *texture, const Picture *picture, Error *error);
void texture_generate_mipmaps(const Texture *texture);
void texture_draw_into(Texture *texture);
void texture_release(Texture *texture);

/* Builds an embedded file that holds both stages, under VERTEX and FRAGMENT, with `defines` before it. `library` is
 * NULL, or a file that defines functions which the fragment stage only declares. Gives 0 on failure. */
GLuint shader_build(const char *path, const char *library, const char *defines, Error *error);

/* The location of a uniform of the program in use. */
GLint uniform(const char *format, ...) PRINTF_LIKE(1);
void uniform_texture(const char *name, int unit, const Texture *texture);
void uniform_sampler(const char *name, int unit, GLenum target, GLuint texture);

/* Makes the buffer if it is 0, binds it to `target` and fills it for one draw. */
void buffer_stream(GLenum target, GLuint *buffer, size_t bytes, const void *data);
/* Reads a vertex attribute from the buffer that is bound. Bytes are normalized to the range from 0 to 1. */
void vertex_attribute(int index, int count, GLenum type, size_t stride, size_t offset);
void vertex_attributes_off(int count);

/* Draws the triangle of shaders/gl/fullscreen.glsl. */
void draw_fullscreen(void);
/* The same, and lets 1 - `opacity` of what is there show through. */
void draw_fullscreen_over(double opacity);

/* A fence follows all of OpenGL's work so far. The wait also deletes it. */
GLsync fence_place(void);
void fence_wait(GLsync fence);

bool gl_check(Error *error);

/* As compute_stage, for work that OpenGL does too. `undine bench` prints the stages' names, so they must stay as
 * they are. */
void drawing_stage(Compute *compute, const char *name);

/* Whether the name that GL_RENDERER gives is that of a software rasterizer. */
bool is_software_renderer(const char *name);
bool context_is_software(void);

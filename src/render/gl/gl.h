/* The few OpenGL chores that every pass needs. A context must be current. */
#pragma once

#include <GL/glew.h>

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
/* Gives the 3D texture that is bound this many texels of four bytes. It filters linearly. */
bool volume_texture_shape(const int size[3], Error *error);
/* `pitch` counts texels from row to row. */
void texture_upload(const Texture *texture, GLenum channels, GLenum type, int pitch, const void *texels);
void texture_draw_into(Texture *texture);
void texture_release(Texture *texture);

/* Builds an embedded file that holds both stages, under VERTEX and FRAGMENT, with `defines` before it. 0 on failure. */
GLuint shader_build(const char *path, const char *defines, Error *error);

/* The place of a uniform of the program in use. */
GLint uniform(const char *format, ...) PRINTF_LIKE(1);
void uniform_texture(const char *name, int unit, const Texture *texture);
void uniform_sampler(const char *name, int unit, GLenum target, GLuint texture);

/* Reads an input of the vertex shader from the buffer that is bound. Bytes become shares of 255. */
void vertex_attribute(int index, int count, GLenum type, size_t stride, size_t offset);
void vertex_attributes_off(int count);

/* Covers the viewport. */
void draw_viewport(void);
/* The same, and lets 1 - `opacity` of what is there show through. */
void draw_viewport_over(double opacity);

bool gl_check(Error *error);

/* As compute_stage, for work that OpenGL does too. */
void drawing_stage(Compute *compute, const char *name);

/* Judges by GL_RENDERER. */
bool is_software_renderer(const char *name);

#include "render/gl/gl.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/embedded.h"
#include "core/base/numbers.h"

bool texture_shape(Texture *texture, int width, int height, GLenum format, Error *error)
{
    ASSERT(width > 0 && height > 0);
    const bool fits =
        texture->name && texture->width == width && texture->height == height && texture->format == format;
    if (!texture->name) glGenTextures(1, &texture->name);
    glBindTexture(GL_TEXTURE_2D, texture->name);
    if (fits) return true;

    GLint largest = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &largest);
    if (width > largest || height > largest)
        return REFUSE(error, "a picture or grid of %dx%d is too large to draw: OpenGL here allows %d on a side", width,
                      height, largest);
    glTexImage2D(GL_TEXTURE_2D, 0, (GLint)format, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    *texture = (Texture){texture->name, texture->framebuffer, width, height, format};
    return gl_check(error);
}

bool texture_shape_exact(Texture *texture, int width, int height, GLenum format, Error *error)
{
    if (!texture_shape(texture, width, height, format, error)) return false;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    return true;
}

bool volume_texture_shape(const int size[3], GLenum format, Error *error)
{
    static const GLenum wraps[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
    GLint largest = 0;
    glGetIntegerv(GL_MAX_3D_TEXTURE_SIZE, &largest);
    if (max_int(max_int(size[0], size[1]), size[2]) > largest)
        return REFUSE(error, "a grid of %dx%dx%d is too large to draw: OpenGL here allows %d on a side", size[0],
                      size[1], size[2], largest);
    glTexImage3D(GL_TEXTURE_3D, 0, (GLint)format, size[0], size[1], size[2], 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_3D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    for (int axis = 0; axis < 3; axis++) glTexParameteri(GL_TEXTURE_3D, wraps[axis], GL_CLAMP_TO_EDGE);
    return gl_check(error);
}

void texture_upload(const Texture *texture, GLenum channels, GLenum type, int pitch, const void *texels)
{
    ASSERT(texture->name && pitch >= texture->width);
    glBindTexture(GL_TEXTURE_2D, texture->name);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, pitch);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, texture->width, texture->height, channels, type, texels);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
}

bool texture_take_picture(Texture *texture, const Picture *picture, Error *error)
{
    if (!texture_shape(texture, picture->width, picture->height, GL_SRGB8_ALPHA8, error)) return false;
    texture_upload(texture, GL_RGBA, GL_UNSIGNED_BYTE, picture->width, picture->rgba);
    return true;
}

void texture_generate_mipmaps(const Texture *texture)
{
    glBindTexture(GL_TEXTURE_2D, texture->name);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
}

void texture_draw_into(Texture *texture)
{
    ASSERT(texture->name);
    const bool is_new = !texture->framebuffer;
    if (is_new) glGenFramebuffers(1, &texture->framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, texture->framebuffer);
    if (is_new) glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture->name, 0);
    glViewport(0, 0, texture->width, texture->height);
}

void texture_release(Texture *texture)
{
    glDeleteFramebuffers(1, &texture->framebuffer);
    glDeleteTextures(1, &texture->name);
    *texture = (Texture){0};
}

static bool attach_stage(GLuint program, GLenum stage, const char *path, const char *library, const char *defines,
                         Error *error)
{
    Text text = {0};
    text_print(&text, "#version 330 core\n#define %s\n%s\n", stage == GL_VERTEX_SHADER ? "VERTEX" : "FRAGMENT",
               defines);
    embedded_expand(&text, path);
    if (library) embedded_expand(&text, library);
    char *source = text_finish(&text, error);
    if (!source) return false;
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, (const char *const *)&source, NULL);
    glCompileShader(shader);
    free(source);

    GLint compiled = 0;
    char log[1500] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled || FAIL(error, "%s does not compile; update the graphics driver\n%s", path, log);
}

GLuint shader_build(const char *path, const char *library, const char *defines, Error *error)
{
    const GLuint program = glCreateProgram();
    if (attach_stage(program, GL_VERTEX_SHADER, path, NULL, defines, error) &&
        attach_stage(program, GL_FRAGMENT_SHADER, path, library, defines, error)) {
        GLint linked = 0;
        char log[1500] = "";
        glLinkProgram(program);
        glGetProgramiv(program, GL_LINK_STATUS, &linked);
        if (linked) return program;
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        FAIL(error, "%s does not link; update the graphics driver, or use fewer layers\n%s", path, log);
    }
    glDeleteProgram(program);
    return 0;
}

GLint uniform(const char *format, ...)
{
    char name[96];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    return glGetUniformLocation((GLuint)program, name);
}

void uniform_texture(const char *name, int unit, const Texture *texture)
{
    uniform_sampler(name, unit, GL_TEXTURE_2D, texture->name);
}

void uniform_sampler(const char *name, int unit, GLenum target, GLuint texture)
{
    /* Unit 0 is left for uploads. */
    glActiveTexture(GL_TEXTURE1 + (GLenum)unit);
    glBindTexture(target, texture);
    glActiveTexture(GL_TEXTURE0);
    glUniform1i(uniform("%s", name), 1 + unit);
}

void buffer_stream(GLenum target, GLuint *buffer, size_t bytes, const void *data)
{
    if (!*buffer) glGenBuffers(1, buffer);
    glBindBuffer(target, *buffer);
    glBufferData(target, (GLsizeiptr)bytes, data, GL_STREAM_DRAW);
}

void vertex_attribute(int index, int count, GLenum type, size_t stride, size_t offset)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes offsets as pointers
    glVertexAttribPointer(index, count, type, type != GL_FLOAT, (GLsizei)stride, (const void *)offset);
    glEnableVertexAttribArray(index);
}

void vertex_attributes_off(int count)
{
    for (int index = 0; index < count; index++) glDisableVertexAttribArray(index);
}

void draw_fullscreen(void)
{
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void draw_fullscreen_over(double opacity)
{
    glBlendColor(0, 0, 0, (float)opacity);
    glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
    if (opacity < 1) glEnable(GL_BLEND);
    draw_fullscreen();
    glDisable(GL_BLEND);
}

GLsync fence_place(void)
{
    return glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

void fence_wait(GLsync fence)
{
    const GLuint64 second = 1000000000;
    while (glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, second) == GL_TIMEOUT_EXPIRED) continue;
    glDeleteSync(fence);
}

bool gl_check(Error *error)
{
    const GLenum fault = glGetError();
    if (fault == GL_OUT_OF_MEMORY) return FAIL(error, "OpenGL ran out of memory; use a smaller size or fewer cells");
    return fault == GL_NO_ERROR || FAIL(error, "OpenGL error 0x%x; update the graphics driver", fault);
}

void drawing_stage(Compute *compute, const char *name)
{
    if (compute->timing) glFinish();
    compute_stage(compute, name);
}

bool is_software_renderer(const char *name)
{
    static const char *const words[] = {"llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render"};
    for (int i = 0; name && i < COUNT_OF(words); i++)
        if (strcasestr(name, words[i])) return true;
    return false;
}

bool context_is_software(void)
{
    return is_software_renderer((const char *)glGetString(GL_RENDERER));
}

/* Opens a device so that it shares memory with the current OpenGL context, where a check shows that this works. */
#include <CL/cl_gl.h>
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "render/interop/interop.h"

enum { CHECKED_WORDS = 4096, CHECK_ROUNDS = 2 };

static const struct {
    const char *library, *get_display, *get_context;
    cl_context_properties display_key;
} window_systems[] = {
    {"libEGL.so.1", "eglGetCurrentDisplay", "eglGetCurrentContext", CL_EGL_DISPLAY_KHR},
    {"libGL.so.1", "glXGetCurrentDisplay", "glXGetCurrentContext", CL_GLX_DISPLAY_KHR},
};

/* SDL has loaded the library that it uses, so one that is not loaded has no context. */
static cl_context_properties current_handle(const char *library, const char *getter)
{
    void *loaded = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
    if (!loaded) return 0;
    void *(*get)(void) = (void *(*)(void))dlsym(loaded, getter);
    const void *handle = get ? get() : NULL;
    dlclose(loaded);
    return (cl_context_properties)handle;
}

static bool describe_current_context(GlContext *gl)
{
    for (int i = 0; i < COUNT_OF(window_systems); i++) {
        *gl = (GlContext){window_systems[i].display_key,
                          current_handle(window_systems[i].library, window_systems[i].get_display),
                          current_handle(window_systems[i].library, window_systems[i].get_context)};
        if (gl->display && gl->context) return true;
    }
    return false;
}

/* Each round writes other words, which finds out a driver that only copies the buffer when it is first shared. */
static bool sharing_works(Compute *compute)
{
    Error ignored;
    Interop *interop = interop_create(compute, &ignored);
    SharedBuffer shared = {0};
    bool works = interop != NULL;
    for (uint32_t round = 1; works && round <= CHECK_ROUNDS; round++) {
        uint32_t sent[CHECKED_WORDS], seen[CHECKED_WORDS] = {0};
        for (uint32_t i = 0; i < CHECKED_WORDS; i++) sent[i] = round << 16 | i;
        if (shared_buffer_acquire(&shared, interop, sizeof sent, &ignored)) {
            compute_write(compute, shared.buffer, 0, sizeof sent, sent);
            interop_to_buffer(&shared, sizeof sent);
        }
        works = interop_finish(interop, &ignored) && shared.name;
        if (!works) break;
        glBindBuffer(GL_COPY_READ_BUFFER, shared.name);
        glGetBufferSubData(GL_COPY_READ_BUFFER, 0, sizeof seen, seen);
        glBindBuffer(GL_COPY_READ_BUFFER, 0);
        interop_note_use(interop);
        works = gl_check(&ignored) && memcmp(sent, seen, sizeof sent) == 0;
    }
    shared_buffer_release(&shared);
    interop_destroy(interop);
    return works;
}

Compute *interop_open_compute(int device, Error *error)
{
    const char *allowed = getenv("UNDINE_SHARING");
    GlContext gl;
    Error ignored;
    if ((!allowed || strcmp(allowed, "0") != 0) && describe_current_context(&gl)) {
        Compute *compute = compute_open_shared(device, &gl, &ignored);
        if (compute && sharing_works(compute)) return compute;
        compute_close(compute);
    }
    return compute_open(device, 0, error);
}

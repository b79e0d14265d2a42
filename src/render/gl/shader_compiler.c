#include "render/gl/shader_compiler.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "io/system/worker.h"

/* After an incomplete picture there is no swap to wait in, so this pause leaves the processor to the compiler. */
enum { PAUSE_MS = 4 };

struct ShaderJob {
    const char *path, *library;
    /* Under the lock. */
    ShaderJob *next;
    bool is_done, is_cancelled;
    /* The thread's until the job is done. */
    GLuint program;
    Error failure;
    char defines[];
};

typedef struct {
    Worker worker;
    SDL_Window *window;
    SDL_GLContext context;
    void *egl, *egl_display; /* the library and its connection; the second is NULL under GLX */
    ShaderJob *queue;        /* under the lock */

    /* Only the window's thread uses these. */
    GLuint empty_shader;
    bool is_software, is_deferring;
    PictureState state;
} ShaderCompiler;

static _Thread_local ShaderCompiler *current;

/* Returns the next job, or NULL when the compiler closes. */
static ShaderJob *take_job(ShaderCompiler *compiler)
{
    worker_lock(&compiler->worker);
    ShaderJob *job;
    for (;;) {
        while (!compiler->queue && !compiler->worker.stopping) worker_wait(&compiler->worker);
        if ((job = compiler->queue)) compiler->queue = job->next;
        if (!job || !job->is_cancelled) break;
        free(job);
    }
    worker_unlock(&compiler->worker);
    return job;
}

static void free_job(ShaderJob *job)
{
    glDeleteProgram(job->program);
    free(job);
}

static void find_egl(ShaderCompiler *compiler)
{
    void *(*current_display)(void) = NULL;
    compiler->egl = dlopen("libEGL.so.1", RTLD_LAZY | RTLD_NOLOAD);
    if (compiler->egl) *(void **)&current_display = dlsym(compiler->egl, "eglGetCurrentDisplay");
    if (current_display) compiler->egl_display = current_display();
}

/* GLX lets two threads have the same window current. EGL does not, but can do without a surface, which SDL 2 does not
 * pass on to it. */
static bool make_current(const ShaderCompiler *compiler, SDL_GLContext context)
{
    enum { OPENGL_API = 0x30a2 };
    if (!compiler->egl_display) return SDL_GL_MakeCurrent(context ? compiler->window : NULL, context) == 0;
    unsigned (*bind_api)(unsigned), (*egl_make_current)(void *, void *, void *, void *);
    *(void **)&bind_api = dlsym(compiler->egl, "eglBindAPI");
    *(void **)&egl_make_current = dlsym(compiler->egl, "eglMakeCurrent");
    return bind_api && egl_make_current && bind_api(OPENGL_API) &&
           egl_make_current(compiler->egl_display, NULL, NULL, context);
}

static void *run_compiler(void *context)
{
    ShaderCompiler *compiler = context;
    const bool has_context = make_current(compiler, compiler->context);
    for (ShaderJob *job; (job = take_job(compiler));) {
        if (has_context) {
            job->program = shader_build(job->path, job->library, job->defines, &job->failure);
            glFinish(); /* another context may use an object only once its changes are complete */
        } else {
            FAIL(&job->failure, "a second OpenGL context cannot be made current");
        }
        worker_lock(&compiler->worker);
        const bool is_cancelled = job->is_cancelled;
        job->is_done = true;
        worker_wake(&compiler->worker);
        worker_unlock(&compiler->worker);
        if (is_cancelled) free_job(job);
    }
    make_current(compiler, NULL);
    SDL_TLSCleanup(); /* SDL did not start this thread, so it cannot know of its end */
    return NULL;
}

static SDL_GLContext create_shared_context(SDL_Window *window)
{
    SDL_GLContext own = SDL_GL_GetCurrentContext();
    const int swap_interval = SDL_GL_GetSwapInterval(); /* under EGL, SDL forgets it with each new context */
    SDL_GL_SetAttribute(SDL_GL_SHARE_WITH_CURRENT_CONTEXT, 1);
    SDL_GLContext shared = SDL_GL_CreateContext(window);
    SDL_GL_SetAttribute(SDL_GL_SHARE_WITH_CURRENT_CONTEXT, 0);
    SDL_GL_MakeCurrent(window, own);
    SDL_GL_SetSwapInterval(swap_interval);
    return shared;
}

bool shader_compiler_open(SDL_Window *window, Error *error)
{
    ShaderCompiler *compiler = current = calloc(1, sizeof *compiler);
    if (!compiler) return OUT_OF_MEMORY(error);
    compiler->window = window;
    compiler->is_software = context_is_software();
    find_egl(compiler);
    compiler->context = create_shared_context(window);
    if ((compiler->context || FAIL(error, "there is no second OpenGL context: %s", SDL_GetError())) &&
        worker_start(&compiler->worker, run_compiler, compiler, error)) {
        /* This first job also shows that the two contexts do share. */
        ShaderJob *job = shader_job_start("shaders/gl/nothing.glsl", NULL, "");
        if ((job || OUT_OF_MEMORY(error)) && (compiler->empty_shader = shader_job_finish(job, error)) &&
            (glIsProgram(compiler->empty_shader) || FAIL(error, "OpenGL's contexts do not share their shaders")))
            return true;
        compiler->empty_shader = 0;
    }
    shader_compiler_close();
    return false;
}

void shader_compiler_close(void)
{
    if (!current) return;
    worker_stop(&current->worker);
    glDeleteProgram(current->empty_shader);
    if (current->context) SDL_GL_DeleteContext(current->context);
    if (current->egl) dlclose(current->egl);
    free(current);
    current = NULL;
}

void shader_compiler_begin_picture(void)
{
    if (!current) return;
    current->is_deferring = true;
    current->state = PICTURE_EXACT;
}

PictureState shader_compiler_end_picture(void)
{
    if (!shader_compiler_is_deferring()) return PICTURE_EXACT;
    current->is_deferring = false;
    if (current->state == PICTURE_INCOMPLETE) SDL_Delay(PAUSE_MS);
    return current->state;
}

bool shader_compiler_is_deferring(void)
{
    return current && current->is_deferring;
}

void shader_compiler_note(PictureState state)
{
    if (state > current->state) current->state = state;
    if (state == PICTURE_INCOMPLETE) glUseProgram(current->empty_shader);
}

bool shader_compiler_prefers_uniforms(void)
{
    return current && !current->is_software;
}

ShaderJob *shader_job_start(const char *path, const char *library, const char *defines)
{
    const size_t size = strlen(defines) + 1;
    ShaderJob *job = calloc(1, sizeof *job + size);
    if (!job) return NULL;
    job->path = path;
    job->library = library;
    memcpy(job->defines, defines, size);
    if (!current) {
        job->program = shader_build(path, library, defines, &job->failure);
        job->is_done = true;
        return job;
    }
    worker_lock(&current->worker);
    ShaderJob **end = &current->queue;
    while (*end) end = &(*end)->next;
    *end = job;
    worker_wake(&current->worker);
    worker_unlock(&current->worker);
    return job;
}

bool shader_job_is_done(ShaderJob *job)
{
    if (!current) return true;
    worker_lock(&current->worker);
    const bool is_done = job->is_done;
    worker_unlock(&current->worker);
    return is_done;
}

GLuint shader_job_finish(ShaderJob *job, Error *error)
{
    if (current) {
        worker_lock(&current->worker);
        while (!job->is_done) worker_wait(&current->worker);
        worker_unlock(&current->worker);
    }
    const GLuint program = job->program;
    if (!program) *error = job->failure;
    free(job);
    return program;
}

void shader_job_cancel(ShaderJob *job)
{
    bool is_done = true;
    if (current) {
        worker_lock(&current->worker);
        is_done = job->is_done;
        job->is_cancelled = true;
        worker_unlock(&current->worker);
    }
    if (is_done) free_job(job);
}

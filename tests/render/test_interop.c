/* The three ways from OpenCL to OpenGL. Sharing runs on standin_gl_sharing.c, which ends a program that breaks a rule.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "io/video/image.h"
#include "render/interop/interop.h"
#include "render/renderer.h"
#include "support/commands.h"
#include "support/stage.h"

enum { MOST_BYTES = 1 << 16 };

static const char *own_path;

static Compute *open_sharing(void)
{
    Error error;
    open_unseen_display();
    Compute *compute = interop_open_compute(DEVICE_AUTOMATIC, &error);
    assert_ok(compute, error);
    return compute;
}

static int random_int(uint32_t *seed, int low, int high)
{
    return min_int((int)random_between(seed, (float)low, (float)high + 1), high);
}

static void send_random_texels(Interop *interop, Compute *compute, SharedBuffer *shared, uint32_t *seed)
{
    static uint8_t sent[MOST_BYTES], seen[MOST_BYTES], vertices[MOST_BYTES];
    const bool is_volume = random_int(seed, 0, 1);
    const int size[3] = {random_int(seed, 1, 20), random_int(seed, 1, 20), is_volume ? random_int(seed, 1, 9) : 1};
    const TexelLayout layout = {GL_RGBA, GL_UNSIGNED_BYTE, size[0] + random_int(seed, 0, 9),
                                size[1] + random_int(seed, 0, 3), 4 * (size_t)random_int(seed, 0, 99)};
    const size_t bytes = layout.offset + 4 * (size_t)layout.pitch * layout.rows * size[2];
    const size_t vertex_bytes = (size_t)random_int(seed, 1, (int)bytes);
    for (size_t i = 0; i < bytes; i++) sent[i] = (uint8_t)random_int(seed, 0, 255);

    Error error;
    Texture texture = {0};
    uint32_t word = 0;
    cl_mem ordinary = compute_buffer(compute, 8);
    compute_write(compute, ordinary, 4, 4, sent);
    assert_ok(shared_buffer_acquire(shared, interop, bytes, &error), error);
    compute_write(compute, shared->buffer, 0, bytes, sent);
    if (is_volume) {
        glGenTextures(1, &texture.name);
        glBindTexture(GL_TEXTURE_3D, texture.name);
        assert_ok(volume_texture_shape(size, GL_RGBA8, &error), error);
        interop_to_volume(shared, layout, texture.name, size);
    } else {
        assert_ok(texture_shape(&texture, size[0], size[1], GL_RGBA8, &error), error);
        interop_to_texture(shared, layout, &texture);
    }
    interop_to_buffer(shared, vertex_bytes);
    interop_read(interop, ordinary, 4, 4, &word);
    interop_submit(interop);
    compute_clear(compute, ordinary); /* later work must not reach the frame */
    assert_ok(interop_finish(interop, &error), error);

    glGetTexImage(is_volume ? GL_TEXTURE_3D : GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, seen);
    for (size_t row = 0; row < (size_t)size[1] * size[2]; row++)
        assert_memory_equal(seen + 4 * row * size[0],
                            sent + layout.offset + 4 * (row / size[1] * layout.rows + row % size[1]) * layout.pitch,
                            4 * (size_t)size[0]);
    glBindBuffer(GL_COPY_READ_BUFFER, shared->name);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, (GLsizeiptr)vertex_bytes, vertices);
    interop_note_use(interop);
    assert_memory_equal(vertices, sent, vertex_bytes);
    assert_memory_equal(&word, sent, 4);
    texture_release(&texture);
    compute_release(compute, &ordinary);
}

static void each_transport_delivers_any_layout_and_never_drains_the_queue(void **state)
{
    Compute *sharing = open_sharing(), *const computes[] = {sharing, shared_compute(1), shared_compute(8)};
    static const char *const names[] = {"shared", "copied", "in place"};
    for (int i = 0; i < COUNT_OF(computes); i++) {
        Error error;
        Compute *compute = computes[i];
        assert_contains(interop_transport_name(compute), names[i]);
        const int64_t waits = compute->waits;
        const size_t held = compute->held_bytes;
        Interop *interop = interop_create(compute, &error);
        SharedBuffer shared = {0};
        uint32_t seed = 17;
        for (int frame = 0; frame < 60; frame++) send_random_texels(interop, compute, &shared, &seed);
        shared_buffer_release(&shared);
        interop_destroy(interop);
        assert_int_equal(compute->waits, waits);
        assert_int_equal(compute->held_bytes, held);
    }
    compute_close(sharing);
}

static void a_driver_that_refuses_or_fails_the_check_is_not_shared_with(void **state)
{
    static const char *const settings[][2] = {
        {"STANDIN_SHARING", "refuse"}, {"STANDIN_SHARING", "stale"}, {"UNDINE_SHARING", "0"}};
    for (int i = 0; i < COUNT_OF(settings); i++) {
        setenv(settings[i][0], settings[i][1], 1);
        Compute *compute = open_sharing();
        unsetenv(settings[i][0]);
        assert_false(compute->shares_with_gl);
        compute_close(compute);
    }
}

/* Runs in a process of its own, which the layer should end. */
static int break_rule(const char *rule)
{
    Error error;
    Compute *compute = open_sharing();
    Interop *interop = interop_create(compute, &error);
    SharedBuffer shared = {0};
    shared_buffer_acquire(&shared, interop, 64, &error);
    if (strcmp(rule, "acquired") == 0) glBindBuffer(GL_ARRAY_BUFFER, shared.name);
    interop_submit(interop);
    if (strcmp(rule, "released") == 0) glBindBuffer(GL_ARRAY_BUFFER, shared.name);
    interop_finish(interop, &error);
    if (strcmp(rule, "written") == 0) compute_clear(compute, shared.buffer);
    if (strcmp(rule, "deleted") == 0) glDeleteBuffers(1, &shared.name);
    glBindBuffer(GL_ARRAY_BUFFER, shared.name);
    shared_buffer_acquire(&shared, interop, 64, &error);
    return 0;
}

static void the_layer_enforces_each_rule(void **state)
{
    static const char *const rules[][2] = {{"acquired", "OpenGL used a buffer that is acquired"},
                                           {"released", "before its release was waited for"},
                                           {"written", "OpenCL used a buffer that is not acquired"},
                                           {"deleted", "OpenGL deleted a buffer that is shared"},
                                           {"unfenced", "while OpenGL may still use it"}};
    for (int i = 0; i < COUNT_OF(rules); i++) {
        const ShellResult result = shell("ulimit -c 0; '%s' %s", own_path, rules[i][0]);
        assert_int_not_equal(result.status, 0);
        assert_contains(result.output, rules[i][1]);
    }
}

#define FLAT "[domain]\nsize = 1.6 0.9\ncells = 32\n[obstacle]\nsphere = 1.2 0.3 0.15\n"
#define CUBE "[domain]\nsize = 1 1 1\ncells = 16\n[obstacle]\nsphere = 0.7 0.7 0.5 0.15\n"
#define SMOKE "[fill]\nsphere = 0.5 0.6 0.25\ndye = 1.5 0.4 0.1\nvelocity = 2 0\n[layer dye]\n"
#define POINTS "particles.count=200;particles.size=0.03;particles.box=0.2 0.2 1.5 0.8;layer.particles.strength=1"

static const struct {
    const char *scene, *settings;
} scenes[] = {
    {FLAT SMOKE, "layer.pressure.strength=1;layer.tracers.strength=1;" POINTS ";particles.path=opengl"},
    {FLAT SMOKE, "view.bloom=0.5;" POINTS ";particles.path=kernel"},
    {FLAT "[water]\ncolour = on\n[fill]\nsphere = 0.4 0.55 0.3\ndye = 1 0.5 0\nvelocity = 1 0\n",
     "layer.dye.strength=1;layer.velocity.strength=0.5"},
    {CUBE "[fill]\nsphere = 0.3 0.65 0.5 0.2\ndye = 0.5 0.5 0.6\nvelocity = 1 0 0\n", "look.path=fast"},
    {CUBE "[water]\ncolour = on\n[fill]\nsphere = 0.3 0.5 0.5 0.25\nvelocity = 0 -1 0\n", "look.path=fast"},
    {CUBE "[sea]\ndepth = 0.3\nsize = 4 4\nedges = reflect\n", "look.path=fast"},
};

/* The third frame. With `steps_on`, the world takes more steps between the update and the drawing. */
static Picture play(Compute *compute, int index, bool steps_on)
{
    Error error;
    Scene *scene = load_scene(scenes[index].scene, scenes[index].settings);
    World *world = world_create_with(compute, scene, image_read, quality_at(RUNG_MEDIUM), &error);
    Renderer *renderer = world ? renderer_create(world, &error) : NULL;
    assert_ok(renderer, error);
    Picture picture = {96, 54, malloc(4 * (size_t)96 * 54)};
    for (int frame = 0; frame < 3; frame++) {
        run_steps(world, 2);
        assert_ok(renderer_update(renderer, picture.width, picture.height, &error), error);
        if (frame == 2 && steps_on) run_steps(world, 4);
        /* The second update is never drawn, as while a window is minimized. */
        if (frame != 1) assert_ok(renderer_capture(renderer, &picture, false, &error), error);
    }
    assert_ok(renderer_update(renderer, picture.width, picture.height, &error), error);
    renderer_destroy(renderer);
    world_destroy(world);
    free(scene);
    return picture;
}

static void every_pass_draws_the_moment_of_its_update_with_sharing_as_without(void **state)
{
    Compute *sharing = open_sharing();
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        const Picture plain = play(shared_compute(0), i, false), shared = play(sharing, i, true);
        if (memcmp(plain.rgba, shared.rgba, picture_bytes(&plain)) != 0) fail_msg("scene %d differs", i);
        free(plain.rgba);
        free(shared.rgba);
    }
    compute_close(sharing);
}

/* Runs a command that ends in `undine`'s arguments, and gives the bytes that it read from the device. */
static double bytes_read_by(const char *launcher, const char *arguments, const char *window_system, int least_acquires)
{
    const ShellResult result =
        shell("STANDIN_SHARING_LOG=log %s undine %s" SMALL "--size 96x54 --overwrite >out 2>&1 && cat log || cat out",
              launcher, arguments);
    assert_contains(result.output, window_system);
    char *rest;
    assert_between(strtod(result.output + strlen(window_system), &rest), least_acquires, INFINITY);
    return strtod(rest, NULL);
}

static void the_program_shares_under_egl_and_glx_and_reads_no_frame(void **state)
{
    const double shorter = bytes_read_by("", "render ink -o a.mp4 --fps 10 --seconds 1", "EGL", 10);
    const double longer = bytes_read_by("", "render ink -o a.mp4 --fps 10 --seconds 2", "EGL", 20);
    const double dye_bytes = 8 * 96 * 54;
    assert_between((longer - shorter) / 10, 0, dye_bytes / 20);
    bytes_read_by("xvfb-run -a", "ink --seconds 0.3 --record b.mp4", "GLX", 3);
}

int main(int count, char **words)
{
    setenv("OPENCL_LAYERS", STANDIN_DIR "/standin_gl_sharing.so", 1);
    if (count > 1) return break_rule(words[1]);
    own_path = realpath(words[0], NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_transport_delivers_any_layout_and_never_drains_the_queue),
        cmocka_unit_test(a_driver_that_refuses_or_fails_the_check_is_not_shared_with),
        cmocka_unit_test(the_layer_enforces_each_rule),
        cmocka_unit_test(every_pass_draws_the_moment_of_its_update_with_sharing_as_without),
        cmocka_unit_test(the_program_shares_under_egl_and_glx_and_reads_no_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

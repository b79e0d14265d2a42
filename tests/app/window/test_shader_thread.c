/* Changing a setting compiles no shader on the window's thread. The driver's compiler is wrapped, so that it notes who
 * calls it and takes as long as a test likes. */
#include <pthread.h>
#include <stdatomic.h>

#include "render/gl/shader_variant.h"
#include "support/gear.h"

#define BLUE                                                                                                           \
    "ink --quality low --set view.bloom=0 --set view.dither=off --set view.tone_map=on --set view.background=0,0,0.2"

static struct {
    PFNGLCOMPILESHADERPROC compile;
    PFNGLLINKPROGRAMPROC link;
    pthread_t window_thread;
    atomic_int on_window, elsewhere;
    atomic_bool is_held;
} driver;

static const char *renderer_name; /* in place of the driver's, unless NULL */
static int swaps, shown;          /* the second is the brightness of the last frame that was swapped */

const GLubyte *get_string(GLenum name) __asm__("glGetString");
void swap_window(SDL_Window *window) __asm__("SDL_GL_SwapWindow");

const GLubyte *get_string(GLenum name)
{
    if (name == GL_RENDERER && renderer_name) return (const GLubyte *)renderer_name;
    const GLubyte *(*real)(GLenum);
    *(void **)&real = SDL_GL_GetProcAddress("glGetString");
    return real(name);
}

void swap_window(SDL_Window *window)
{
    swaps++;
    shown = shown_at(0.1, 0.1);
}

static void note_call(void)
{
    if (pthread_equal(pthread_self(), driver.window_thread)) {
        driver.on_window++;
        return;
    }
    driver.elsewhere++;
    while (driver.is_held) usleep(1000);
}

static void GLAPIENTRY compile_shader(GLuint shader)
{
    note_call();
    driver.compile(shader);
}

static void GLAPIENTRY link_program(GLuint program)
{
    note_call();
    driver.link(program);
}

static void open_watched(const char *command_line)
{
    alarm(900); /* a window that waited for the held compiler would wait for ever */
    open_player(command_line);
    player.screen.waits_for_shaders = false;
    memset(&driver, 0, sizeof driver);
    driver.window_thread = pthread_self();
    driver.compile = glCompileShader;
    driver.link = glLinkProgram;
    glCompileShader = compile_shader;
    glLinkProgram = link_program;
}

static void close_watched(void)
{
    assert_int_equal(driver.on_window, 0);
    driver.is_held = false;
    close_player();
    renderer_name = NULL;
}

static void set(const char *assignment)
{
    Error error;
    assert_ok(show_apply(&player.show, (Event){.kind = EVENT_SET, .assignment = assignment}, &error), error);
}

/* Returns whether the frame was shown. */
static bool draw(void)
{
    Error error;
    const int before = swaps;
    assert_ok(player_prepare_picture(&player, &error) && player_show_picture(&player, false, &error), error);
    return swaps > before;
}

static void draw_until_exact(void)
{
    driver.is_held = false;
    for (draw(); player.needs_drawing; draw()) usleep(2000);
}

static void the_old_look_is_shown_until_the_new_one_is_compiled(void **state)
{
    static const char *const changes[] = {"view.background=0.9,0.9,0.9", "view.tone_map=off"};
    open_watched(BLUE);
    for (int i = 0; i < COUNT_OF(changes); i++) {
        assert_true(draw());
        const int before = shown;
        driver.is_held = true;
        set(changes[i]);
        for (int frames = 0; frames < 3; frames++) {
            assert_true(draw() && player.needs_drawing);
            assert_int_equal(shown, before);
        }
        draw_until_exact();
        assert_int_not_equal(shown, before);
    }
    assert_true(driver.elsewhere > 0);
    close_watched();
}

static void the_show_goes_on_while_a_new_pass_is_compiled(void **state)
{
    open_watched(BLUE);
    driver.is_held = true;
    set("view.bloom=1");
    assert_false(draw());
    const int64_t steps = player.show.steps;
    for (int i = 0; i < 3; i++) frame();
    assert_int_equal(player.show.steps, steps + 3);
    draw_until_exact();

    /* Both looks are now known, so neither needs the compiler again. */
    driver.is_held = true;
    set("view.bloom=0");
    assert_true(draw());
    set("view.bloom=1");
    assert_true(draw());
    close_watched();
}

static void on_a_gpu_a_value_needs_no_new_shader(void **state)
{
    renderer_name = "Mesa Intel(R) Xe Graphics (TGL GT2)";
    open_watched(BLUE);
    draw();
    const int before = shown;
    set("view.background=0.5,0.5,0.5");
    assert_true(draw() && !player.needs_drawing);
    assert_true(shown > before + 100);
    for (int i = 0; i < 70; i++) draw();
    assert_int_equal(driver.elsewhere, 0);
    close_watched();
}

/* As for a still obstacle whose colour has keyframes. */
static void a_layout_that_never_holds_still_is_drawn_all_the_same(void **state)
{
    open_watched(BLUE);
    ShaderVariant shader = {0};
    for (int use = 0; use < 20; use++) {
        Error error;
        shader_compiler_begin_picture();
        text_print(&shader.defines, "#define USE %d", use);
        assert_ok(shader_variant_use(&shader, "shaders/upscale.glsl", NULL, &error), error);
        assert_true(shader_compiler_end_picture() == PICTURE_EXACT || use < 15);
    }
    shader_variant_release(&shader);
    close_watched();
}

static Picture capture(void)
{
    Error error;
    Picture picture = {96, 54, malloc((size_t)96 * 54 * 4)};
    assert_ok(presenter_update(&player.presenter, picture.width, picture.height, &error) &&
                  presenter_capture(&player.presenter, &picture, false, &error),
              error);
    return picture;
}

/* Settings change faster than they compile. The picture must end as in a window that waited for each shader. */
static void change_at_random(const char *command_line, const char *const *changes, int count)
{
    Picture pictures[2];
    for (int waits = 0; waits < 2; waits++) {
        uint32_t seed = 17;
        open_watched(command_line);
        player.screen.waits_for_shaders = waits;
        for (int i = 0; i < 2 * count; i++) {
            set(changes[i < count ? (int)random_between(&seed, 0, (float)count) : i - count]);
            driver.is_held = !waits && i % 3 != 0;
            if (!waits) draw();
        }
        draw_until_exact();
        pictures[waits] = capture();
        close_watched();
    }
    /* Constants and uniforms may round differently. */
    for (size_t at = 0; at < picture_bytes(pictures); at++) assert_near(pictures[0].rgba[at], pictures[1].rgba[at], 2);
    free(pictures[0].rgba);
    free(pictures[1].rgba);
}

static void flat_settings_may_change_in_any_order(void **state)
{
    static const char *const changes[] = {"view.bloom=0",    "view.bloom=0.7",    "view.shading=0",    "view.shading=1",
                                          "view.exposure=2", "view.tone_map=off", "view.vividness=0.5"};
    change_at_random(BLUE, changes, COUNT_OF(changes));
}

static void settings_of_water_may_change_in_any_order(void **state)
{
    static const char *const changes[] = {"view.bloom=0.5", "look.sun=1,0.5,0.2", "view.bloom=0", "look.tiles=3"};
    change_at_random("tank --quality low --size 96x54", changes, COUNT_OF(changes));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_old_look_is_shown_until_the_new_one_is_compiled),
        cmocka_unit_test(the_show_goes_on_while_a_new_pass_is_compiled),
        cmocka_unit_test(on_a_gpu_a_value_needs_no_new_shader),
        cmocka_unit_test(a_layout_that_never_holds_still_is_drawn_all_the_same),
        cmocka_unit_test(flat_settings_may_change_in_any_order),
        cmocka_unit_test(settings_of_water_may_change_in_any_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

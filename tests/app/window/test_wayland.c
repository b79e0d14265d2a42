/* A window under headless Sway, at scales 1 and 2: opened, stirred, resized and changed in the panel. The pictures are
 * the compositor's own screenshots. */
#include <sys/socket.h>
#include <sys/un.h>

#include "app/window/sdl_leaks.h"
#include "core/base/numbers.h"
#include "io/video/image.h"
#include "support/gear.h"
#include "support/stage.h"

#define SMALL_INK "ink --quality low --set stir.hover=off --set stir.force=0 --set smoke.fade=0 --set view.bloom=0"

enum { DESK_WIDTH = 900, DESK_HEIGHT = 560, LEFT = 60, TOP = 40, PANEL_WIDTH = 372 }; /* logical pixels */
enum { DISPLAY_ID = 1, REGISTRY_ID, CALLBACK_ID, MANAGER_ID, POINTER_ID };

static pid_t compositor;
static int pointer = -1;

static void sway(const char *command)
{
    const ShellResult result = shell("swaymsg -s $XDG_RUNTIME_DIR/sway-ipc.* '%s'", command);
    if (result.status != 0) stop_test(__FILE__, __LINE__, "%s: %s", command, result.output);
}

/* A message on Wayland's wire is an object, a size with an opcode, and arguments in words. */
static void request(uint32_t object, uint32_t opcode, const uint32_t *arguments, size_t count)
{
    uint32_t words[20] = {object, (uint32_t)(8 + 4 * count) << 16 | opcode};
    if (count) memcpy(words + 2, arguments, 4 * count);
    wire_send(pointer, words, 8 + 4 * count);
}

/* A headless seat has no pointer until a client makes a virtual one. */
static void plug_in_pointer(void)
{
    static const char interface[32] = "zwlr_virtual_pointer_manager_v1";
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s/wayland-1", getenv("XDG_RUNTIME_DIR"));
    pointer = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_int_equal(connect(pointer, (struct sockaddr *)&address, sizeof address), 0);
    request(DISPLAY_ID, 1, (uint32_t[]){REGISTRY_ID}, 1);
    request(DISPLAY_ID, 0, (uint32_t[]){CALLBACK_ID}, 1);
    uint32_t header[2], body[64] = {0};
    do {
        assert_int_equal(recv(pointer, header, sizeof header, MSG_WAITALL), sizeof header);
        assert_int_equal(header[0], REGISTRY_ID);
        assert_between(header[1] >> 16, 12, sizeof body);
        recv(pointer, body, (header[1] >> 16) - sizeof header, MSG_WAITALL);
    } while (memcmp(body + 2, interface, sizeof interface) != 0);
    body[10] = 1; /* the version; the global's name and interface stay as they came */
    body[11] = MANAGER_ID;
    request(REGISTRY_ID, 0, body, 12);
    request(MANAGER_ID, 0, (uint32_t[]){0, POINTER_ID}, 2);
}

/* From the window's top left corner, in logical pixels. */
static void move_pointer(double x, double y)
{
    request(POINTER_ID, 1, (uint32_t[]){0, (uint32_t)(LEFT + x), (uint32_t)(TOP + y), DESK_WIDTH, DESK_HEIGHT}, 5);
    request(POINTER_ID, 4, NULL, 0);
    int at[2] = {-9, -9};
    play_until((SDL_GetMouseState(at, at + 1), fabs(at[0] - x) < 2 && fabs(at[1] - y) < 2));
}

static void press_button(bool is_down)
{
    enum { BTN_LEFT = 0x110 };
    request(POINTER_ID, 2, (uint32_t[]){0, BTN_LEFT, is_down}, 3);
    request(POINTER_ID, 4, NULL, 0);
    play_until((SDL_GetMouseState(NULL, NULL) != 0) == is_down);
    frame();
}

/* Sway does not run as root, so there it gets the user `nobody`, and a folder of that user's. */
static void start_sway(int scale)
{
    static char folder[32];
    strcpy(folder, "/tmp/undine-sway-XXXXXX");
    assert_non_null(mkdtemp(folder));
    setenv("XDG_RUNTIME_DIR", folder, 1);
    setenv("WAYLAND_DISPLAY", "wayland-1", 1);
    const bool is_root = getuid() == 0;
    shell("cd %s && printf '%%s\\n' 'output * resolution %dx%d scale %d' 'xwayland disable' 'swaybg_command -' "
          "'for_window [title=Undine] floating enable, border none, move position %d %d' >config && %s",
          folder, DESK_WIDTH * scale, DESK_HEIGHT * scale, scale, LEFT, TOP, is_root ? "chown -R nobody ." : "true");
    compositor = peer_start("%s env WLR_BACKENDS=headless WLR_RENDERER=pixman "
                            "sway --unsupported-gpu -c %s/config >sway.log 2>&1",
                            is_root ? "setpriv --reuid nobody --regid nogroup --clear-groups" : "", folder);
    while (shell("swaymsg -s %s/sway-ipc.* nop", folder).status != 0) {
        if (peer_has_ended(compositor)) stop_test(__FILE__, __LINE__, "%s", shell("cat sway.log").output);
        usleep(50000);
    }
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, "wayland", SDL_HINT_OVERRIDE);
}

static int stop_sway(void **state)
{
    if (pointer >= 0) close(pointer);
    pointer = -1;
    peer_stop(compositor);
    return shell("rm -r \"$XDG_RUNTIME_DIR\"").status;
}

static bool has_size(int width, int height)
{
    int size[2];
    screen_picture_size(&player.screen, size, size + 1);
    return size[0] == width && size[1] == height;
}

/* Of this much of the desktop, from the window's corner. A new size takes a frame to reach the compositor. */
static Picture screenshot(int width, int height)
{
    static int count;
    char name[32];
    Error error;
    Picture picture;
    for (int i = 0; i < 3; i++) frame();
    snprintf(name, sizeof name, "seen%d.png", count++);
    assert_int_equal(shell("grim -l 1 -g '%d,%d %dx%d' %s", LEFT, TOP, width, height, name).status, 0);
    assert_ok(image_read(scratch_path(name), &picture, &error), error);
    return picture;
}

static int brightness(const Picture *picture, double x, double y)
{
    const uint8_t *pixel = pixel_at(picture, x, y);
    return pixel[0] + pixel[1] + pixel[2];
}

static void assert_shows_the_stroke(int width, int height, int scale)
{
    play_until(has_size(width * scale, height * scale));
    const Picture picture = screenshot(width, height);
    assert_int_equal(picture.width, width * scale);
    for (int i = 0; i <= 10; i++) assert_between(brightness(&picture, 0.2 + i * 0.05, 0.25), 150, 765);
    assert_between(brightness(&picture, 0.5, 0.55), 0, 30);
    assert_between(brightness(&picture, 0.9, 0.25), 0, 30);
    assert_between(brightness(&picture, 0.05, 0.25), 0, 30);
    free(picture.rgba);
}

/* Returns the height of a caption beside the panel, in logical pixels. */
static double use_window(int scale)
{
    start_sway(scale);
    plug_in_pointer();
    open_player(SMALL_INK " --size 480x270");
    assert_string_equal(SDL_GetCurrentVideoDriver(), "wayland");
    play_until(has_size(480 * scale, 270 * scale));
    move_pointer(0.15 * 480, 0.25 * 270);
    press_button(true);
    move_pointer(0.75 * 480, 0.25 * 270);
    press_button(false);
    assert_shows_the_stroke(480, 270, scale);
    sway("[title=Undine] resize set 800 450, move position 60 40");
    assert_shows_the_stroke(800, 450, scale);

    send_event(key_event(SDLK_TAB));
    float tab[4];
    play_until(panel_find(player.panel, "/Settings", tab));
    assert_int_equal(panel_width(player.panel), PANEL_WIDTH * scale);
    move_pointer((tab[0] + tab[2] / 2) / (float)scale, (tab[1] + tab[3] / 2) / (float)scale);
    press_button(true);
    press_button(false);
    play_until(panel_find(player.panel, "sections/smoke", tab));
    notices_show(&player.notices, "A caption");
    const Picture picture = screenshot(800, 450);
    int rows = 0;
    for (int y = picture.height / 2; y < picture.height; y++) {
        int brightest = 0;
        for (int x = 0; x < picture.width - PANEL_WIDTH * scale; x++)
            brightest = max_int(brightest, picture.rgba[4 * ((size_t)y * picture.width + x)]);
        rows += brightest > 128;
    }
    free(picture.rgba);
    sway("[title=Undine] kill");
    play_until(player.quitting);
    close_player();
    return (double)rows / scale;
}

static void a_window_looks_and_works_the_same_at_scales_1_and_2(void **state)
{
    const double caption_height = use_window(1);
    stop_sway(state);
    assert_between(caption_height, 8, 30);
    assert_near(use_window(2), caption_height, 1.5); /* at scale 1, hinting rounds both edges */
}

static bool is_shown_on(const char *output)
{
    return shell("swaymsg -s $XDG_RUNTIME_DIR/sway-ipc.* -t get_tree | grep -oE '\"name\": \"(HEADLESS-.|Undine)' | "
                 "grep -B1 Undine | grep %s",
                 output)
               .status == 0;
}

/* Sway can add a headless output, but not remove one. */
static void a_kiosk_moves_to_a_late_projector_and_follows_its_mode(void **state)
{
    start_sway(1);
    open_player(SMALL_INK " --kiosk --display 1");
    play_until(is_shown_on("HEADLESS-1") && has_size(DESK_WIDTH, DESK_HEIGHT));
    sway("create_output");
    play_until(is_shown_on("HEADLESS-2"));
    sway("output HEADLESS-2 resolution 640x400");
    play_until(has_size(640, 400));
    close_player();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(a_window_looks_and_works_the_same_at_scales_1_and_2, stop_sway),
        cmocka_unit_test_teardown(a_kiosk_moves_to_a_late_projector_and_follows_its_mode, stop_sway),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

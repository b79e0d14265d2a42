/* The panel, used by fingers and keys. */
#include "app/panel/command_handlers.h"
#include "app/panel/touches.h"
#include "app/runtime/edits.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"
#include "io/video/image.h"

#define TALL " --size 800x900"

static void open_settings(const char *command_line, const char *section)
{
    open_player(command_line);
    send_event(key_event(SDLK_TAB));
    frame();
    tap("/Settings");
    tap(section);
}

/* The caller frees the scene. */
static Scene *save_and_load(const char *name, const char *file)
{
    Error error;
    tap("/Files");
    type(name);
    Scene *scene = scene_load(scratch_path(file), (Overrides){0}, &error);
    assert_ok(scene, error);
    return scene;
}

static void assert_same_scene(const Scene *a, const Scene *b)
{
    for (Address address = {0}; address_next(a, &address);)
        if (!value_same(address.parameter, address_value(a, address), address_value(b, address)))
            stop_test(__FILE__, __LINE__, "%s.%s differs", address.section->name, address.parameter->name);
}

static void a_finger_moves_a_slider_and_resets_it_and_stirs_nothing(void **state)
{
    open_settings("ink" TALL, "sections/view");
    const World *world = player.show.world;
    slide("view.bloom/value", 0.2F, 0.9F);
    assert_between(playing()->view.bloom, 1, 10);
    tap("view.bloom/↺");
    assert_near(playing()->view.bloom, 0.3, 0);
    assert_ptr_equal(player.show.world, world);
    const Field dye = read_field(player.show.world, FIELD_DYE);
    assert_near(field_sum(&dye, 2), 0, 0);
    free(dye.values);
    close_player();
}

static void an_edited_gradient_and_odd_text_are_saved_as_they_are(void **state)
{
    static const char words[] = "100%s ## \"a\"; it's = é";
    open_settings("ink" TALL " --set particles.count=500", "sections/particles");
    tap("particles.gradient/value");
    tap("particles.gradient/+ stop");
    slide("particles.gradient/hue", 0.1F, 0.6F);
    assert_string_equal(playing()->clouds[0].gradient.name, "");
    tap("particles.text/value");
    type(words);
    assert_string_equal(playing()->clouds[0].home.text, words);

    Scene *saved = save_and_load("50% ##1; \"mine\"", "50% ##1; \"mine\".ini");
    assert_same_scene(playing(), saved);
    free(saved);
    close_player();
}

static void a_wrong_value_changes_nothing_and_a_file_is_replaced_only_on_request(void **state)
{
    open_settings("ink" TALL, "sections/view");
    tap("view.exposure/name");
    tap("view.exposure/text");
    type("-3");
    assert_near(playing()->view.exposure, 1, 0);
    scratch_file("kept.ini", "[view]\nexposure = 7\n");
    Scene *kept = save_and_load("kept", "kept.ini");
    assert_near(kept->view.exposure, 7, 0);
    free(kept);
    tap("Save as scene/Replace it");
    assert_contains(shell("cat kept.ini").output, "advection = cubic");
    close_player();
}

static void every_preset_is_saved_whole(void **state)
{
    int count = 0;
    for (Preset preset; preset_at(count, &preset); count++) {
        Error error;
        Scene *scene = load_scene(preset.name, NULL), *draft = draft_of(scene, &error);
        Scene *again = draft ? draft_resolve(draft, (Overrides){0}, &error) : NULL;
        assert_ok(again, error);
        assert_same_scene(scene, again);
        free(scene), free(draft), free(again);
    }
    assert_between(count, 12, 100);
}

static void the_panel_is_never_recorded(void **state)
{
    open_player("ink --record seen_%04d.png --fps 10 --seconds 0.2" TALL);
    send_event(key_event(SDLK_TAB));
    frame();
    assert_true(panel_width(player.panel) > 300);
    player.recording.start -= 100;
    frame();
    close_player();
    Error error;
    Picture picture;
    assert_ok(image_read(scratch_path("seen_0002.png"), &picture, &error), error);
    for (size_t byte = 1; byte < picture_bytes(&picture); byte += 4) assert_between(picture.rgba[byte], 0, 10);
    free(picture.rgba);
}

static void rewrite(const char *text)
{
    scratch_file("live.ini", text);
    for (int look = 0; look < 2; look++) {
        player.source.next_poll = 0;
        frame();
    }
}

static void a_saved_file_reloads_and_a_broken_one_leaves_the_last_good_one(void **state)
{
    char caption[4096];
    scratch_file("live.ini", "[smoke]\ndrag = 1\n");
    open_player("live.ini");
    const World *world = player.show.world;
    rewrite("[smoke]\ndrag = 2.5\n");
    assert_near(playing()->smoke.drag, 2.5, 0);
    assert_ptr_equal(player.show.world, world);

    rewrite("[smoke]\ndarg = 3\n");
    player_caption(&player, caption, sizeof caption);
    assert_contains(caption, "live.ini:2");
    assert_near(playing()->smoke.drag, 2.5, 0);

    rewrite("[smoke]\n[obstacle]\nsphere = 0.5 0.5 0.1\n");
    player_caption(&player, caption, sizeof caption);
    assert_null(strstr(caption, "live.ini:2"));
    assert_int_equal(playing()->obstacles.count, 1);
    close_player();
}

static void drop(const char *name)
{
    send_event((SDL_Event){.drop = {.type = SDL_DROPFILE, .file = SDL_strdup(scratch_path(name))}});
    // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): the player frees the name
    frame();
}

static void dropped_files_open(void **state)
{
    assert_int_equal(shell("ffmpeg -v error -f lavfi -i testsrc2=160x90:d=0.5 clip.mp4 -frames:v 1 'a; \"b\".png' && "
                           "echo junk > junk.png && echo '[smoke]\ndrag = 4' > scene.ini")
                         .status,
                     0);
    open_player("ink");
    drop("junk.png");
    assert_contains(player.notices.text, "junk.png");
    drop("a; \"b\".png");
    assert_contains(playing()->clouds[0].home.image, "a; \"b\".png");
    drop("scene.ini");
    assert_near(playing()->smoke.drag, 4, 0);
    drop("clip.mp4");
    assert_true(playing()->camera.use && camera_is_file(player.show.camera));
    close_player();
}

static void open_camera_page(const char *more)
{
    /* A grey room with a visitor in its left half, whom the alpha marks. */
    assert_int_equal(shell("ffmpeg -v error -y -f lavfi -i \"color=gray:320x240,format=rgba,"
                           "geq=r=128:g=128:b=128:a='255*lt(X,160)'\" -frames:v 1 visitor.png")
                         .status,
                     0);
    char line[256];
    snprintf(line, sizeof line,
             "ink --camera visitor.png --set domain.shape=written --set camera.blend=0 --set camera.ink=0 %s" TALL,
             more);
    open_player(line);
    play_until(player.show.world->cameras[LOCAL_CAMERA].has_mask);
    send_event(key_event(SDLK_TAB));
    frame();
    tap("/Settings");
    tap("/Camera");
}

/* From a place in the camera's picture to the window's pixels. */
static void in_preview(float x, float y, float pixel[2])
{
    float position[4];
    assert_true(panel_find(player.panel, "Camera/preview", position));
    pixel[0] = position[0] + x * position[2];
    pixel[1] = position[1] + y * position[3];
}

static int previewed_at(float x, float y)
{
    float pixel[2];
    in_preview(x, y, pixel);
    return shown_at(pixel[0] / 800, pixel[1] / 900);
}

static void the_preview_shows_the_mask_the_view_and_the_hands(void **state)
{
    enum { ROOM = 3 * 128 };
    open_camera_page("--set camera.frame=cover --set view.fit=contain");
    assert_true(player.show.wants_mask);
    assert_near(previewed_at(0.75F, 0.5F), ROOM, 3);
    assert_between(previewed_at(0.25F, 0.5F), ROOM + 20, 765);
    /* A 16:9 domain takes three quarters of a 4:3 picture's height. */
    assert_between(previewed_at(0.75F, 0.13F), 600, 765);

    TrackedHand hand = {.id = 1};
    for (int i = 0; i < HAND_LANDMARKS; i++) memcpy(hand.landmarks[i], (const float[2]){0.25F, 0.5F}, sizeof(float[2]));
    hand_pointers_track(&player.show.hands, &(TrackedHands){1, {hand}}, 0);
    send_event(key_event(SDLK_SPACE));
    frame();
    assert_between(previewed_at(0.75F, 0.5F), 600, 765); /* the fluid is flipped, and the preview is not */

    tap("Camera/none");
    float position[4];
    assert_false(panel_find(player.panel, "Camera/preview", position));
    tap("/Scenes");
    assert_false(player.show.wants_mask);
    close_player();
}

static void each_side_of_the_crop_has_its_slider(void **state)
{
    open_camera_page("--set camera.frame=cover");
    tap("camera.crop/value");
    slide("camera.crop/right", 0.9F, 0.7F);
    const double *crop = playing()->camera.crop.at;
    assert_true(crop[0] == 0 && crop[1] == 0 && crop[3] == 1);
    assert_near(crop[2], 0.7, 0.02);
    close_player();
}

static void drag_handle(const float from[2], const float to[2])
{
    float start[2], end[2];
    in_preview(from[0], from[1], start);
    in_preview(to[0], to[1], end);
    swipe(start[0], start[1], end[0], end[1]);
}

/* The points that the handles are dragged to must map to the window's corners. (left, top) is the window's top left
 * corner in the domain. */
static void calibrate(const char *fit, float left, float top)
{
    static const float first[4][2] = {{0.2F, 0.2F}, {0.8F, 0.2F}, {0.8F, 0.8F}, {0.2F, 0.8F}};
    static const float seen[4][2] = {{0.3F, 0.1F}, {0.7F, 0.15F}, {0.8F, 0.95F}, {0.25F, 0.9F}};
    static const float square[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    open_camera_page(fit);
    tap("Floor or wall/Calibrate");
    for (int i = 0; i < 4; i++) {
        drag_handle(first[i], seen[i]);
        assert_int_equal(shown_at(fabs(square[i][0] - 0.005), fabs(square[i][1] - 0.005)), 765);
    }
    tap("Calibration/Done");
    assert_between(shown_at(0.005, 0.005), 0, 700);
    Scene *saved = save_and_load("floor", "floor.ini");
    Framing framing = {0};
    framing_update(&framing, saved, &player.show.world->cameras[LOCAL_CAMERA].whole, false, 0);
    free(saved);
    assert_int_equal(remove(scratch_path("floor.ini")), 0);
    for (int i = 0; i < 4; i++) {
        float position[2] = {seen[i][0], seen[i][1]};
        framing_from_camera(&framing, position);
        assert_near(position[0], square[i][0] > 0 ? 1 - left : left, 0.005);
        assert_near(position[1], square[i][1] > 0 ? 1 - top : top, 0.005);
    }

    /* A shape with a dent is not taken, and Cancel goes back. */
    char before[CORNERS_SIZE];
    memcpy(before, playing()->camera.corners, sizeof before);
    tap("/Camera");
    tap("Floor or wall/Calibrate");
    drag_handle(seen[0], first[0]);
    assert_string_not_equal(playing()->camera.corners, before);
    drag_handle(first[0], (const float[2]){0.7F, 0.7F});
    tap("Calibration/Done");
    tap("Calibration/Cancel");
    assert_string_equal(playing()->camera.corners, before);
    tap("Floor or wall/Clear");
    assert_string_equal(playing()->camera.corners, "");
    close_player();
}

/* The window is 8:9 and the domain 16:9, so one shows half of the other. */
static void four_handles_map_the_camera_onto_the_window(void **state)
{
    calibrate("--set view.fit=contain", 0, -0.5F);
    calibrate("--set view.fit=cover", 0.25F, 0);
}

static void every_command_of_a_frame_runs_in_order(void **state)
{
    static const char *const keys[] = {"smoke.drag", "smoke.fade", "smoke.vorticity",
                                       "stir.force", "view.bloom", "view.exposure"};
    open_player("ink");
    for (int round = 0; round < 2; round++)
        for (int i = 0; i < COUNT_OF(keys); i++)
            panel_queue(player.panel, (PanelCommand){PANEL_SET, .name = keys[i], .text = round ? "0.625" : "0.125"});
    panel_run_commands(player.panel);
    for (int i = 0; i < COUNT_OF(keys); i++) {
        Address address;
        Error error;
        assert_ok(scene_find(playing(), keys[i], &address, &error), error);
        assert_near(*(const double *)address_value(playing(), address), 0.625, 0);
    }
    close_player();
}

static void keys_too_long_to_edit_stay_whole(void **state)
{
    assert_int_equal(shell("printf '[keyframes view.bloom]\\nkeys = 0: 1%%20000s| 1: 2' > long.ini").status, 0);
    open_settings("long.ini" TALL, "sections/keyframes");
    tap("keyframes.view.bloom.keys/name");
    assert_int_equal(strlen(playing()->tracks[0].keys), 20010);
    close_player();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_finger_moves_a_slider_and_resets_it_and_stirs_nothing),
        cmocka_unit_test(an_edited_gradient_and_odd_text_are_saved_as_they_are),
        cmocka_unit_test(a_wrong_value_changes_nothing_and_a_file_is_replaced_only_on_request),
        cmocka_unit_test(every_preset_is_saved_whole),
        cmocka_unit_test(the_panel_is_never_recorded),
        cmocka_unit_test(a_saved_file_reloads_and_a_broken_one_leaves_the_last_good_one),
        cmocka_unit_test(dropped_files_open),
        cmocka_unit_test(the_preview_shows_the_mask_the_view_and_the_hands),
        cmocka_unit_test(each_side_of_the_crop_has_its_slider),
        cmocka_unit_test(four_handles_map_the_camera_onto_the_window),
        cmocka_unit_test(every_command_of_a_frame_runs_in_order),
        cmocka_unit_test(keys_too_long_to_edit_stay_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

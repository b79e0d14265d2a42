/* The window's loop. */
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"
#include "support/driver.h"
#include "support/pool.h"

static double dye_amount(void)
{
    const Field dye = read_field(player.show.world, FIELD_DYE);
    const double sum = field_sum(&dye, 0) + field_sum(&dye, 1) + field_sum(&dye, 2);
    free(dye.values);
    return sum;
}

static void drag_two_fingers(void)
{
    for (int i = 0; i <= 6; i++) {
        const Uint32 type = i == 0 ? SDL_FINGERDOWN : i == 6 ? SDL_FINGERUP : SDL_FINGERMOTION;
        send_event(finger_event(type, 1, 0.3F + 0.03F * (float)i, 0.25F));
        send_event(finger_event(type, 2, 0.7F - 0.03F * (float)i, 0.75F));
        frame();
    }
}

static void two_fingers_stir_two_ways(void **state)
{
    open_player("ink");
    drag_two_fingers();
    const Field velocity = read_field(player.show.world, FIELD_VELOCITY);
    assert_between(field_between(&velocity, 0.43, 0.75, 0), 0.4, 3);
    assert_between(field_between(&velocity, 0.57, 0.25, 0), -3, -0.4);
    free(velocity.values);
    assert_true(dye_amount() > 10);
    close_player();
}

static void input_is_dropped_while_paused_or_stalled(void **state)
{
    open_player("ink");
    send_event(key_event(SDLK_SPACE));
    drag_two_fingers();
    assert_int_equal(player.show.steps, 0);
    send_event(key_event(SDLK_RIGHT));
    frame();
    frame();
    assert_int_equal(player.show.steps, 1);
    send_event(key_event(SDLK_SPACE));
    frame();
    assert_int_equal(player.show.steps, 2);

    send_event(finger_event(SDL_FINGERDOWN, 1, 0.1F, 0.1F));
    send_event(finger_event(SDL_FINGERUP, 1, 0.9F, 0.9F));
    player.last_frame -= 60;
    player.pacer = (FramePacer){0};
    Error error;
    assert_ok(player_frame(&player, &error), error);
    assert_near(dye_amount(), 0, 0);
    close_player();
}

static void a_performance_replays_to_the_same_bits(void **state)
{
    assert_int_equal(shell("ffmpeg -v error -y -f lavfi -i testsrc2=160x90:r=60:d=1 clip.mp4").status, 0);
    open_player("ink --camera clip.mp4 --save-input kept.txt");
    drag_two_fingers();
    send_event(key_event(SDLK_r));
    drag_two_fingers();
    player.source.preset = preset_find("mirror") - 1;
    send_event(key_event(SDLK_n));
    drag_two_fingers();
    Error error;
    assert_ok(show_apply(&player.show, (Event){.kind = EVENT_SET, .assignment = "smoke.drag=3"}, &error), error);
    while (player.show.world->cameras[LOCAL_CAMERA].pictures_seen < 3) frame();
    const Field live = read_field(player.show.world, FIELD_DYE);
    const int64_t steps = player.show.steps;
    close_player();

    open_player("--replay kept.txt");
    while (player.show.steps < steps) {
        send_event(finger_event(SDL_FINGERMOTION, 1, (float)(player.show.steps % 5) / 5, 0.5F)); /* ignored */
        frame();
    }
    assert_null(player.show.replay);
    assert_true(player.show.world->scene->camera.use && player.show.world->scene->smoke.drag == 3);
    assert_true(same_bits(live, read_field(player.show.world, FIELD_DYE)));
    close_player();
}

static void nan_resets_the_fluid(void **state)
{
    open_player("ink");
    drag_two_fingers();
    const MacGrid *mac = mac_of(player.show.world);
    const float poison = NAN;
    compute_write(mac->compute, mac->velocity, sizeof poison * grid_index(&mac->grid, 5, 5, 0), sizeof poison, &poison);
    frame();
    frame(); /* a frame's check is read in the next */
    assert_contains(player.notices.text, "NaN");
    assert_near(dye_amount(), 0, 0);
    drag_two_fingers();
    assert_true(dye_amount() > 10);
    close_player();
}

static void mirror_says_that_it_has_no_camera_and_plays_on(void **state)
{
    open_player("mirror --camera 63");
    drag_two_fingers();
    char caption[4096];
    player_caption(&player, caption, sizeof caption);
    assert_contains(caption, "No camera");
    assert_true(dye_amount() > 10);
    close_player();
}

static void a_recording_keeps_real_time_and_leaves_the_caption_out(void **state)
{
    open_player("ink --record late_%04d.png --fps 10 --seconds 3");
    send_event(key_event(SDLK_h));
    frame();
    player.recording.end -= 100; /* as if the machine had been held up past the end */
    player.recording.start -= 100;
    frame();
    close_player();
    assert_string_equal(shell("ls late_*.png | wc -l").output, "30\n");
    const ShellResult brightest =
        shell("ffmpeg -v error -i late_0030.png -f rawvideo -pix_fmt gray - | od -An -v -tu1 -w1 | sort -n | tail -1");
    assert_between(strtol(brightest.output, NULL, 10), 1, 10);
}

static void memory_stays_flat(void **state)
{
    open_player("ink --camera none");
    static const char *const presets[] = {"words", "fire"};
    size_t held[3];
    for (int round = 0; round < COUNT_OF(held); round++) {
        for (int change = 0; change < COUNT_OF(presets); change++) {
            player.source.preset = preset_find(presets[change]) - 1;
            send_event(key_event(SDLK_n));
            drag_two_fingers();
        }
        held[round] = player.show.compute->held_bytes;
    }
    assert_int_equal(held[0], held[2]);
    close_player();
}

static uint64_t picture_hash_at(double pixel_scale)
{
    static uint8_t rgba[320 * 180 * 4];
    Picture picture = {320, 180, rgba};
    Error error;
    const Event event = {.kind = EVENT_QUALITY, .quality = {1, 1, 1, pixel_scale}};
    assert_ok(show_apply(&player.show, event, &error) &&
                  presenter_update(&player.presenter, picture.width, picture.height, &error) &&
                  presenter_capture(&player.presenter, &picture, false, &error),
              error);
    return hash_bytes(HASH_START, rgba, sizeof rgba);
}

static void a_quality_with_fewer_pixels_changes_only_the_picture(void **state)
{
    open_player("ink");
    drag_two_fingers();
    const uint64_t full = picture_hash_at(1);
    assert_int_not_equal(picture_hash_at(0.25), full);
    assert_int_equal(picture_hash_at(1), full);
    close_player();
}

static double mass_entered(void)
{
    return lbm_totals(lbm_of(player.show.world)).mass_entered;
}

static void a_visitor_drops_pours_orbits_and_tilts_and_it_replays(void **state)
{
    open_player("tank --save-input tank.txt");
    const Scene *scene = player.show.world->scene;
    drag_two_fingers();
    assert_near(mass_entered(), 0, 0);
    send_event(finger_event(SDL_FINGERDOWN, 1, 0.6F, 0.5F));
    send_event(finger_event(SDL_FINGERUP, 1, 0.6F, 0.5F));
    frame();
    const double drop = mass_entered();
    assert_near(drop, 1000 * M_PI / 6, 100); /* a ball 1 m across */

    send_event(finger_event(SDL_FINGERDOWN, 1, 0.4F, 0.5F));
    for (const double end = world_time(player.show.world) + 0.7; world_time(player.show.world) < end;) {
        send_event(finger_event(SDL_FINGERMOTION, 1, 0.4F, 0.5F)); /* a silent finger is let go by the wall clock */
        frame();
    }
    send_event(finger_event(SDL_FINGERUP, 1, 0.4F, 0.5F));
    assert_true(mass_entered() > 2.5 * drop);

    const double yaw = scene->orbit.yaw, zoom = scene->orbit.zoom;
    send_event((SDL_Event){.motion = {.type = SDL_MOUSEMOTION, .state = SDL_BUTTON_RMASK, .xrel = 18}});
    send_event((SDL_Event){.wheel = {.type = SDL_MOUSEWHEEL, .preciseY = 2}});
    send_event(key_event(SDLK_l));
    frame();
    assert_near(scene->orbit.yaw, yaw - 15, 1e-3);
    assert_near(scene->orbit.zoom, 1.21 * zoom, 1e-3);
    assert_near(hypot(scene->domain.gravity.at[0], scene->domain.gravity.at[2]), 9.81 * sin(4 * M_PI / 180), 1e-4);
    assert_true(scene->domain.gravity.at[0] > 0.5);
    send_event(key_event(SDLK_u));
    frame();
    assert_near(scene->domain.gravity.at[1], -9.81, 1e-9);

    const Field live = read_field(player.show.world, FIELD_VELOCITY);
    const int64_t steps = player.show.steps;
    close_player();
    open_player("--replay tank.txt");
    Error error;
    while (player.show.steps < steps) assert_ok(show_step(&player.show, &error), error);
    assert_true(same_bits(live, read_field(player.show.world, FIELD_VELOCITY)));
    close_player();
}

static void at_its_budget_the_window_says_so_and_plays_on(void **state)
{
    open_player("tank --set water.memory=4 --set domain.walls=none --set water.fall_limit=100 --set "
                "fill.pool.box=0,0,0,1,1,1 --set fill.drop.velocity=9,0,9 --set water.drop_radius=2");
    send_event(finger_event(SDL_FINGERDOWN, 1, 0.6F, 0.5F));
    send_event(finger_event(SDL_FINGERUP, 1, 0.6F, 0.5F));
    frame();
    assert_contains(player.notices.text, "memory budget");
    assert_near(mass_entered(), 0, 0);
    frame();
    close_player();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_fingers_stir_two_ways),
        cmocka_unit_test(input_is_dropped_while_paused_or_stalled),
        cmocka_unit_test(a_performance_replays_to_the_same_bits),
        cmocka_unit_test(nan_resets_the_fluid),
        cmocka_unit_test(mirror_says_that_it_has_no_camera_and_plays_on),
        cmocka_unit_test(a_recording_keeps_real_time_and_leaves_the_caption_out),
        cmocka_unit_test(memory_stays_flat),
        cmocka_unit_test(a_quality_with_fewer_pixels_changes_only_the_picture),
        cmocka_unit_test(a_visitor_drops_pours_orbits_and_tilts_and_it_replays),
        cmocka_unit_test(at_its_budget_the_window_says_so_and_plays_on),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* From mouse and touch events to strokes, and from wall time to steps. */
#include <stdlib.h>

#include "app/runtime/pointers.h"
#include "app/window/frame_pacer.h"
#include "core/base/numbers.h"
#include "support/fluid.h"
#include "support/input.h"

static const double time_step = 1.0 / 60;

static Pointers fresh_pointers(void)
{
    return (Pointers){.view = {{1, 1}, {0, 0}}, .window_size = {800, 400}};
}

static void give(Pointers *pointers, SDL_Event event)
{
    pointers_handle_event(pointers, &event, 0);
}

static int play_frame(Pointers *pointers, double now, Stroke strokes[64])
{
    const int count = pointers_strokes(pointers, 0, 1, time_step, strokes, 64);
    pointers_end_frame(pointers, time_step, now);
    return count;
}

static void each_finger_has_its_own_line_and_colour(void **state)
{
    Pointers pointers = fresh_pointers();
    Stroke strokes[64];
    give(&pointers, finger_event(SDL_FINGERDOWN, 7, 0.1F, 0.2F));
    give(&pointers, finger_event(SDL_FINGERDOWN, 8, 0.9F, 0.8F));
    give(&pointers, finger_event(SDL_FINGERMOTION, 7, 0.3F, 0.2F));
    give(&pointers, finger_event(SDL_FINGERUP, 8, 0.9F, 0.5F));
    assert_int_equal(play_frame(&pointers, 0, strokes), 2);
    assert_true(strokes[0].from[0] == 0.1F && strokes[0].to[1] == 0.2F && strokes[1].from[1] == 0.8F);
    assert_near(strokes[0].to[0], 0.3, 1e-6);
    assert_near(strokes[1].to[1], 0.5, 1e-6);
    assert_true(fabsf(strokes[0].shade - strokes[1].shade) > 0.2F);
    assert_int_equal(play_frame(&pointers, 0, strokes), 1);
}

/* The sea's response to a pour is proportional to the stroke's duration, so a duration of 0 would leave it flat. */
static void a_pour_lasts_its_step(void **state)
{
    Pointers pointers = fresh_pointers();
    pointers.pour_delay = time_step / 2;
    Stroke strokes[64];
    give(&pointers, finger_event(SDL_FINGERDOWN, 1, 0.5F, 0.5F));
    assert_int_equal(play_frame(&pointers, 0, strokes), 0);
    assert_int_equal(play_frame(&pointers, 0, strokes), 1);
    assert_true(strokes[0].tool == TOOL_POUR && strokes[0].seconds == (float)time_step);
}

static void no_touch_stays_down_for_ever(void **state)
{
    Pointers pointers = fresh_pointers();
    Stroke strokes[64];
    give(&pointers, finger_event(SDL_FINGERDOWN, 1, 0.5F, 0.5F));
    assert_int_equal(play_frame(&pointers, 4, strokes), 1);
    assert_int_equal(play_frame(&pointers, 6, strokes), 1);
    assert_int_equal(play_frame(&pointers, 6, strokes), 0);

    give(&pointers, finger_event(SDL_FINGERMOTION, 1, 0.5F, 0.5F));
    give(&pointers, mouse_event(10, 10, SDL_BUTTON_LMASK));
    give(&pointers, (SDL_Event){.window = {.type = SDL_WINDOWEVENT, .event = SDL_WINDOWEVENT_FOCUS_LOST}});
    assert_int_equal(play_frame(&pointers, 0, strokes), 2);
    assert_int_equal(play_frame(&pointers, 0, strokes), 0);
}

static void the_mouse_lands_where_the_domain_is_drawn(void **state)
{
    Pointers pointers = fresh_pointers();
    Scene *scene = load_scene("[domain]\nsize = 1 1\n", NULL);
    pointers.view = view_of(scene, 1600, 800); /* twice as many pixels as the mouse has units */
    free(scene);
    Stroke strokes[64];
    give(&pointers, mouse_event(100, 100, 0));
    give(&pointers, mouse_event(200, 100, 0));
    assert_int_equal(play_frame(&pointers, 0, strokes), 0);
    give(&pointers, mouse_event(200, 100, SDL_BUTTON_RMASK));
    give(&pointers, mouse_event(600, 100, SDL_BUTTON_RMASK));
    assert_int_equal(play_frame(&pointers, 0, strokes), 1);
    assert_near(strokes[0].from[0], 0, 0.002);
    assert_near(strokes[0].to[0], 1, 0.002);
    assert_near(strokes[0].to[1], 0.25, 0.002);
    assert_true(strokes[0].ink == 0);
}

/* A finger crosses the window in a second, on a display of this rate. */
static Field stir_at_refresh_rate(int rate)
{
    World *world =
        open_world("[domain]\ncells = 64\n[smoke]\nfade = 1\n[stir]\nradius = 0.15\npalette = 1 1 1\n", NULL, 0);
    Pointers pointers = fresh_pointers();
    FramePacer pacer = {.step_cost = 1e-4};
    give(&pointers, finger_event(SDL_FINGERDOWN, 1, 0.2F, 0.5F));
    for (int frame = 1; frame <= rate; frame++) {
        give(&pointers, finger_event(SDL_FINGERMOTION, 1, 0.2F + 0.5F * (float)frame / (float)rate, 0.5F));
        const int steps = frame_pacer_steps(&pacer, 1.0 / rate, time_step);
        for (int step = 0; step < steps; step++) {
            Stroke strokes[64];
            const int count = pointers_strokes(&pointers, step, steps, time_step, strokes, 64);
            for (int i = 0; i < count; i++) world_stroke(world, strokes[i]);
            run_steps(world, 1);
        }
        if (steps) pointers_end_frame(&pointers, steps * time_step, 0);
    }
    assert_int_equal(world->steps, 60);
    const Field dye = read_field(world, FIELD_DYE);
    world_destroy(world);
    return dye;
}

static void any_refresh_rate_gives_the_same_flow(void **state)
{
    static const int rates[] = {20, 144, 240};
    const Field usual = stir_at_refresh_rate(60);
    for (int i = 0; i < COUNT_OF(rates); i++) {
        const Field other = stir_at_refresh_rate(rates[i]);
        double misplaced = 0;
        for (size_t cell = 0; cell < field_cell_count(&usual); cell++)
            misplaced += fabsf(other.values[3 * cell] - usual.values[3 * cell]);
        assert_between(misplaced / field_sum(&usual, 0), 0, 0.15);
        free(other.values);
    }
    free(usual.values);
}

static void overload_slows_time_and_leaves_no_debt(void **state)
{
    FramePacer pacer = {0};
    frame_pacer_measure(&pacer, 1, 0.03, 0.05);
    assert_int_equal(frame_pacer_steps(&pacer, 10, time_step), 1);
    assert_int_equal(frame_pacer_steps(&pacer, 0, time_step), 0);
    assert_true(frame_pacer_was_stalled(&pacer, 1) && !frame_pacer_was_stalled(&pacer, 0.1));
}

static void full_paths_keep_their_ends_and_a_finger_too_many_is_counted(void **state)
{
    static Stroke strokes[MAX_POINTER_STROKES];
    Pointers pointers = fresh_pointers();
    for (int point = 0; point <= 100; point++)
        for (int finger = 0; finger < MAX_POINTERS; finger++)
            give(&pointers, finger_event(SDL_FINGERMOTION, finger, (float)point / 100, (float)finger / MAX_POINTERS));
    assert_int_equal(pointers.ignored_events, 0);
    give(&pointers, finger_event(SDL_FINGERDOWN, MAX_POINTERS, 0.5F, 0.5F));
    assert_int_equal(pointers.ignored_events, 1);

    const int count = pointers_strokes(&pointers, 0, 1, time_step, strokes, COUNT_OF(strokes));
    double length = 0;
    for (int i = 0; i < count; i++) length += strokes[i].to[0] - strokes[i].from[0];
    assert_int_equal(count, MAX_POINTER_STROKES);
    assert_near(length, MAX_POINTERS, 1e-3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_finger_has_its_own_line_and_colour),
        cmocka_unit_test(a_pour_lasts_its_step),
        cmocka_unit_test(no_touch_stays_down_for_ever),
        cmocka_unit_test(the_mouse_lands_where_the_domain_is_drawn),
        cmocka_unit_test(any_refresh_rate_gives_the_same_flow),
        cmocka_unit_test(overload_slows_time_and_leaves_no_debt),
        cmocka_unit_test(full_paths_keep_their_ends_and_a_finger_too_many_is_counted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

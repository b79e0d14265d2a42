/* `undine render`: exact frames, however long each takes. */
#include "app/cli/commands.h"
#include "app/cli/film.h"
#include "app/cli/film_cues.h"
#include "app/cli/progress.h"
#include "app/runtime/show_check.h"
#include "io/audio/film_sound.h"
#include "io/system/interrupt.h"
#include "io/system/log.h"
#include "io/video/loop.h"
#include "render/screen/display.h"

typedef struct {
    Options options; /* as given, with the playlist's first scene */
    Show show;
    Presenter presenter;
    RecorderSettings settings;
    FilmPlan plan;
    FilmCues cues;
    Film film;
    FilmSound sound;
    FilmLoop *loop; /* NULL without --loop */
} Render;

/* Most frames need not wait for their pixels. */
static bool record_frame(Presenter *presenter, double seconds, int64_t index, Error *error)
{
    Show *show = presenter->show;
    return show_run_to(show, seconds, NULL, error) &&
           (interrupted() || (presenter_update(presenter, presenter->picture.width, presenter->picture.height, error) &&
                              presenter_wait(presenter, error) && /* which the check then shares */
                              show_end_check(show, error) && presenter_record(presenter, index, error)));
}

static bool make_frame(Render *render, int64_t index, Error *error)
{
    Presenter *presenter = &render->presenter;
    const double end = film_plan_time(&render->plan, index + 1);
    double max_speed;
    if (!film_cues_apply(&render->cues, &render->plan, index, error)) return false;
    if (index < -render->plan.blend_frames) return show_run_to(&render->show, end, &max_speed, error);
    if (!render->loop && options_samples(&render->options) == 1) return record_frame(presenter, end, index, error);
    if (!film_draw_frame(&render->film, presenter, end, error)) return false;
    return interrupted() || ((!render->loop || loop_take(render->loop, &presenter->picture, index, error)) &&
                             (index < 0 || recorder_add(presenter->recorder, &presenter->picture, index, error)));
}

static bool make_frames(Render *render, Error *error)
{
    const int64_t first = film_plan_first_frame(&render->plan), count = render->plan.frames;
    Progress progress = progress_begin(count - first);
    bool good = true;
    for (int64_t index = first; good && index < count; index++) {
        good = make_frame(render, index, error) &&
               (!interrupted() || FAIL(error, "interrupted after %lld of %lld frames", index < 0 ? 0 : (long long)index,
                                       (long long)count));
        progress_update(&progress, index + 1 - first);
    }
    progress_end(&progress);
    return good;
}

static bool open_sound_and_loop(Render *render, Error *error)
{
    const Options *options = &render->options;
    const FilmPlan *plan = &render->plan;
    /* A replay's strokes were made to the sound, so there the run-up passes over as much of it. */
    if (options->sound) {
        const FilmSoundSettings sound = {options->replay ? plan->start : 0, (double)plan->frames / plan->fps,
                                         options->loop};
        if (!film_sound_open(&render->sound, options->sound, sound, error)) return false;
        render->settings.sound = film_sound_soundtrack(&render->sound);
    }
    return !options->loop || (render->loop = loop_open(&render->settings, plan->blend_frames, error));
}

/* OpenGL opens before the device and closes after it, since the two may share memory. */
static bool render_show(Render *render, Display *display, Error *error)
{
    Show *show = &render->show;
    if (!display_open_unseen(display, error)) return false;
    presenter_open(&render->presenter, show);
    show_set_screen(show, render->settings.width, render->settings.height);
    bool good = show_build(show, error) && show_check_camera(show, error) && open_sound_and_loop(render, error) &&
                film_cues_begin(&render->cues, show, &render->plan, error);
    if (good) interrupt_catch();
    good = good && presenter_start_recording(&render->presenter, render->settings, error) && show_begin(show, error) &&
           make_frames(render, error);
    return presenter_close(&render->presenter, good, error);
}

/* Does all that can be refused before a device opens. */
static bool prepare(Render *render, Error *error)
{
    Options *options = &render->options;
    const Show *show = &render->show;
    if (options->playlist) {
        if (!playlist_read(&render->cues.playlist, options->playlist, error)) return false;
        options->operands[0] = render->cues.playlist.entries[0].scene;
    }
    if (!show_load(&render->show, options, error)) return false;
    const double length = show->replay ? input_reader_seconds(show->replay) : film_cues_playlist_seconds(&render->cues);
    int size[2];
    options_picture_size(options, show->first_scene, size);
    if (!film_plan_make(options, length, &render->plan, error)) return false;
    render->settings = (RecorderSettings){options->output,
                                          size[0],
                                          size[1],
                                          options->fps,
                                          .overwrite = options->overwrite,
                                          .frames = render->plan.frames};
    return recorder_check(&render->settings, error);
}

static void note_flaws(const Render *render)
{
    const double sound_seconds = film_sound_repeated_after(&render->sound);
    const double seam = render->loop ? loop_seam_ratio(render->loop) : 0;
    if (sound_seconds > 0)
        log_note("%s ends after %.2f s, before the film does, so it starts again there", render->options.sound,
                 sound_seconds);
    if (seam > LOOP_UNSEEN_RATIO)
        log_note("the loop's blend changes the picture %.1f times as fast as the scene does, which may show; try a "
                 "longer --loop-blend, or a --skip by which the scene has settled",
                 seam);
}

bool command_render(const Options *options, Error *error)
{
    Render render = {.options = *options};
    Display display = {0};
    bool good = prepare(&render, error) && render_show(&render, &display, error);
    if (good) note_flaws(&render);
    loop_close(render.loop);
    film_sound_close(&render.sound);
    film_release(&render.film);
    if (render.show.options) good = show_close(&render.show, good, error);
    film_cues_free(&render.cues);
    display_close(&display);
    return good;
}

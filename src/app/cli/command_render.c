/* `undine render`: exact frames, however long each takes. */
#include "app/cli/commands.h"
#include "app/cli/film.h"
#include "app/cli/progress.h"
#include "app/runtime/presenter.h"
#include "app/runtime/show_check.h"
#include "io/system/interrupt.h"
#include "render/screen/display.h"

static bool record_frame(Presenter *presenter, int64_t index, Error *error)
{
    Show *show = presenter->show;
    return show_run_to(show, (double)(index + 1) / show->options->fps, NULL, error) &&
           (interrupted() || (presenter_update(presenter, presenter->picture.width, presenter->picture.height, error) &&
                              presenter_wait(presenter, error) && /* which the check then shares */
                              show_end_check(show, error) && presenter_record(presenter, index, error)));
}

static bool draw_frames(Presenter *presenter, int64_t count, Error *error)
{
    const bool is_sampled = options_samples(presenter->show->options) > 1;
    Film film = {0};
    Progress progress = progress_begin(count);
    bool good = true;
    for (int64_t done = 0; good && done < count; done++) {
        good =
            (is_sampled ? film_record_frame(&film, presenter, done, error) : record_frame(presenter, done, error)) &&
            (!interrupted() || FAIL(error, "interrupted after %lld of %lld frames", (long long)done, (long long)count));
        progress_update(&progress, done + 1);
    }
    progress_end(&progress);
    film_release(&film);
    return good;
}

/* OpenGL opens before the device and closes after it, since the two may share memory. */
static bool render_show(Show *show, Display *display, RecorderSettings settings, Error *error)
{
    const int64_t count = show_frame_count(show);
    if (count < 1) return REFUSE(error, "that makes no frame: give more --seconds or --fps");
    if (!display_open_unseen(display, error)) return false;
    Presenter presenter;
    presenter_open(&presenter, show);
    bool good = show_build(show, error) && show_check_camera(show, error);
    if (good) {
        show_set_screen(show, settings.width, settings.height);
        interrupt_catch();
    }
    good = good && presenter_start_recording(&presenter, settings, error) && show_begin(show, error) &&
           draw_frames(&presenter, count, error);
    return presenter_close(&presenter, good, error);
}

bool command_render(const Options *options, Error *error)
{
    Show show;
    RecorderSettings settings = {.path = options->output, .fps = options->fps, .overwrite = options->overwrite};
    bool good = show_load(&show, options, error);
    if (good) {
        int size[2];
        options_picture_size(options, show.first_scene, size);
        settings.width = size[0];
        settings.height = size[1];
    }
    Display display = {0};
    good = good && recorder_check(&settings, error) && render_show(&show, &display, settings, error);
    good = show_close(&show, good, error);
    display_close(&display);
    return good;
}

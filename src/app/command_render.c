/* `undine render`: exact frames, however long each takes. */
#include "app/commands.h"
#include "app/progress.h"
#include "render/display.h"
#include "service/interrupt.h"
#include "show/film.h"

static bool draw_frames(Film *film, int64_t count, Error *error)
{
    Show *show = film->show;
    Progress progress = progress_begin(count);
    bool good = true;
    for (int64_t done = 0; good && done < count; done++) {
        double speed;
        good = show_run_to(show, (double)(done + 1) / show->options->fps, &speed, error) &&
               (!interrupted() || FAIL(error, "interrupted; %s holds %lld of %lld frames", show->options->output,
                                       (long long)done, (long long)count)) &&
               film_update(film, film->picture.width, film->picture.height, error) && film_record(film, done, error);
        progress_tell(&progress, done + 1);
    }
    progress_end(&progress);
    return good;
}

static bool render_show(Show *show, RecorderSettings settings, Error *error)
{
    const int64_t count = show_frame_count(show);
    if (count < 1) return REFUSE(error, "that makes no frame: give more --seconds or --fps");
    Display display;
    if (!show_check_camera(show, error) || !display_open_unseen(&display, error)) return false;
    Film film;
    film_open(&film, show);
    show_set_screen(show, settings.width, settings.height);
    interrupt_catch();
    bool good =
        film_start_recording(&film, settings, error) && show_begin(show, error) && draw_frames(&film, count, error);
    good = film_close(&film, good, error);
    display_close(&display);
    return good;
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
    good = good && recorder_check(&settings, error) && show_build(&show, error) && render_show(&show, settings, error);
    return show_close(&show, good, error);
}

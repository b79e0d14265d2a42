#include "app/film.h"

#include <stdlib.h>
#include <string.h>

static void drop_renderer(void *context)
{
    Film *film = context;
    renderer_destroy(film->renderer);
    film->renderer = NULL;
}

void film_open(Film *film, Show *show)
{
    *film = (Film){.show = show};
    show->before_world_ends = (Task){drop_renderer, film};
}

bool film_close(Film *film, bool good, Error *error)
{
    Error later;
    drop_renderer(film);
    return film_stop_recording(film, good ? error : &later) && good;
}

bool film_update(Film *film, int width, int height, Error *error)
{
    if (!film->renderer && !(film->renderer = renderer_create(film->show->world, error))) return false;
    return renderer_update(film->renderer, width, height, error);
}

bool film_start_recording(Film *film, RecorderSettings settings, Error *error)
{
    const int wish = film->show->world->scene.view.alpha;
    const char *suffix = strrchr(settings.path, '.');
    settings.alpha =
        recorder_keeps_alpha(settings.path) && (wish < 0 ? suffix && strcasecmp(suffix, ".mov") == 0 : wish);
    film->transparent = settings.alpha;
    film->picture = (Picture){settings.width, settings.height, NULL};
    /* A first picture shows that OpenGL can draw this size before any file is touched. */
    const bool good = recorder_check(&settings, error) &&
                      ((film->picture.rgba = malloc(picture_bytes(&film->picture))) || OUT_OF_MEMORY(error)) &&
                      film_update(film, settings.width, settings.height, error) &&
                      renderer_capture(film->renderer, &film->picture, film->transparent, error) &&
                      (film->recorder = recorder_open(&settings, error));
    if (!good) film_stop_recording(film, error);
    return good;
}

bool film_record(Film *film, int64_t frame, Error *error)
{
    return renderer_capture(film->renderer, &film->picture, film->transparent, error) &&
           recorder_add(film->recorder, &film->picture, frame, error);
}

bool film_stop_recording(Film *film, Error *error)
{
    const bool good = !film->recorder || recorder_close(film->recorder, error);
    free(film->picture.rgba);
    film->recorder = NULL;
    film->picture = (Picture){0};
    return good;
}

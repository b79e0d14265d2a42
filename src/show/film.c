#include "show/film.h"

#include <stdlib.h>
#include <string.h>

static void drop_renderer(void *context)
{
    Film *film = context;
    Renderer **const renderers[] = {&film->renderer, &film->fading};
    for (int i = 0; i < 2; i++) {
        if (!*renderers[i] || renderer_world(*renderers[i]) != film->show->ending) continue;
        renderer_destroy(*renderers[i]);
        *renderers[i] = NULL;
    }
}

void film_open(Film *film, Show *show)
{
    *film = (Film){.show = show};
    show->before_world_ends = (Task){drop_renderer, film};
    show->is_drawn = true;
}

bool film_close(Film *film, bool good, Error *error)
{
    Error later;
    renderer_destroy(film->renderer);
    renderer_destroy(film->fading);
    film->renderer = film->fading = NULL;
    return film_stop_recording(film, good ? error : &later) && good;
}

static bool update(Renderer **renderer, World *world, int width, int height, Error *error)
{
    return (*renderer || (*renderer = renderer_create(world, error))) &&
           renderer_update(*renderer, width, height, error);
}

bool film_update(Film *film, int width, int height, Error *error)
{
    Show *show = film->show;
    if (film->renderer && renderer_world(film->renderer) == show->fade.world) {
        film->fading = film->renderer;
        film->renderer = NULL;
    }
    return update(&film->renderer, show->world, width, height, error) &&
           (!show->fade.world || update(&film->fading, show->fade.world, width, height, error));
}

static bool project(Renderer *renderer, Projector *projector, int width, int height, double opacity, Error *error)
{
    const Texture *picture = renderer_texture(renderer, projector->is_sideways ? height : width,
                                              projector->is_sideways ? width : height, error);
    return picture && projector_show(projector, picture, width, height, opacity, error);
}

bool film_show(Film *film, Projector *projector, int width, int height, Error *error)
{
    const double share = show_fade_share(film->show);
    if (projector->is_active)
        return project(film->renderer, projector, width, height, 1, error) &&
               (!film->fading || project(film->fading, projector, width, height, share, error));
    return renderer_show(film->renderer, width, height, error) &&
           (!film->fading || renderer_show_over(film->fading, width, height, share, error));
}

static void mix_pictures(Picture *picture, const Picture *other, float share)
{
    for (size_t at = 0; at < picture_bytes(picture); at += 4) {
        uint8_t *own = picture->rgba + at;
        const float weight = share * (float)other->rgba[at + 3], alpha = weight + (1 - share) * (float)own[3];
        for (size_t k = 0; k < 3 && alpha > 0; k++)
            own[k] = (uint8_t)((float)own[k] + weight / alpha * (float)(other->rgba[at + k] - own[k]) + 0.5F);
        own[3] = (uint8_t)(alpha + 0.5F);
    }
}

bool film_capture(Film *film, Picture *picture, bool transparent, Error *error)
{
    if (!renderer_capture(film->renderer, picture, transparent, error)) return false;
    if (!film->fading) return true;
    Picture old = {picture->width, picture->height, malloc(picture_bytes(picture))};
    const bool good = (old.rgba || OUT_OF_MEMORY(error)) && renderer_capture(film->fading, &old, transparent, error);
    if (good) mix_pictures(picture, &old, (float)show_fade_share(film->show));
    free(old.rgba);
    return good;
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
                      film_capture(film, &film->picture, film->transparent, error) &&
                      (film->recorder = recorder_open(&settings, error));
    if (!good) film_stop_recording(film, error);
    return good;
}

bool film_record(Film *film, int64_t frame, Error *error)
{
    return film_capture(film, &film->picture, film->transparent, error) &&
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

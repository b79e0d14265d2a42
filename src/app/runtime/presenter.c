#include "app/runtime/presenter.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "render/dimmer.h"

static void drop_renderer(void *context)
{
    Presenter *presenter = context;
    Renderer **const renderers[] = {&presenter->renderer, &presenter->fading, &presenter->standby};
    for (int i = 0; i < COUNT_OF(renderers); i++) {
        if (!*renderers[i] || renderer_world(*renderers[i]) != presenter->show->ending) continue;
        renderer_destroy(*renderers[i]);
        *renderers[i] = NULL;
    }
}

void presenter_open(Presenter *presenter, Show *show)
{
    *presenter = (Presenter){.show = show};
    show->before_world_ends = (Callback){drop_renderer, presenter};
    show->is_drawn = true;
}

bool presenter_close(Presenter *presenter, bool good, Error *error)
{
    renderer_destroy(presenter->renderer);
    renderer_destroy(presenter->fading);
    renderer_destroy(presenter->standby);
    presenter->renderer = presenter->fading = presenter->standby = NULL;
    if (presenter->dimmer) glDeleteProgram(presenter->dimmer);
    presenter->dimmer = 0;
    return presenter_stop_recording(presenter, -1, good, error);
}

/* The fine path is for the top of the ladder and for films, and the fast one for rungs that spare cells. */
static Rendition rendition_at(const Presenter *presenter, Quality quality)
{
    const Show *show = presenter->show;
    Rendition rendition = presenter->sample;
    if (quality.cells < 1) rendition.effort = EFFORT_LOW;
    if (show->quality_mode == QUALITY_ULTRA || options_samples(show->options) > 1) rendition.effort = EFFORT_HIGH;
    return rendition;
}

static bool update(const Presenter *presenter, Renderer **renderer, World *world, double pixel_scale, int width,
                   int height, Error *error)
{
    if (!*renderer && !(*renderer = renderer_create(world, error))) return false;
    renderer_set_pixel_scale(*renderer, pixel_scale);
    renderer_set_rendition(*renderer, rendition_at(presenter, presenter->show->quality));
    return renderer_update(*renderer, width, height, error);
}

static bool choose_moments(const Show *show, Error *error)
{
    const CrossFade *fade = &show->fade;
    if (!world_show_inbetween(show->world, show->lead > 0 ? 1 - show->lead / show->last_step_seconds : 1, error))
        return false;
    if (!fade->world) return true;
    const double lead = fade->start + fade->played - (show->seconds - show->lead);
    const double step_seconds = world_time_step(fade->world) / world_scene(fade->world)->domain.time_scale;
    return world_show_inbetween(fade->world, 1 - lead / step_seconds, error);
}

bool presenter_update(Presenter *presenter, int width, int height, Error *error)
{
    Show *show = presenter->show;
    if (presenter->renderer && renderer_world(presenter->renderer) == show->fade.world) {
        presenter->fading = presenter->renderer;
        presenter->renderer = NULL;
    }
    if (presenter->standby && renderer_world(presenter->standby) == show->world) {
        presenter->renderer = presenter->standby;
        presenter->standby = NULL;
    }
    /* Two cues may have come since the last picture. */
    if (presenter->standby && renderer_world(presenter->standby) == show->fade.world) {
        presenter->fading = presenter->standby;
        presenter->standby = NULL;
    }
    return choose_moments(show, error) &&
           update(presenter, &presenter->renderer, show->world, show->quality.pixels, width, height, error) &&
           (!show->fade.world ||
            update(presenter, &presenter->fading, show->fade.world, show->fade.pixel_scale, width, height, error));
}

bool presenter_wait(Presenter *presenter, Error *error)
{
    if (presenter->renderer) renderer_wait(presenter->renderer);
    if (presenter->fading) renderer_wait(presenter->fading);
    return compute_check(presenter->show->compute, error);
}

bool presenter_needs_rehearsal(const Presenter *presenter)
{
    return standby_world(&presenter->show->standby) && !(presenter->standby && presenter->is_rehearsed);
}

bool presenter_rehearse(Presenter *presenter, int width, int height, Error *error)
{
    const Standby *standby = &presenter->show->standby;
    World *world = standby_world(standby);
    if (!presenter->standby) {
        world_prepare_for_drawing(world);
        if (!(presenter->standby = renderer_create(world, error))) return false;
        renderer_set_pixel_scale(presenter->standby, standby->request.quality.pixels);
        renderer_set_rendition(presenter->standby, rendition_at(presenter, standby->request.quality));
    }
    return renderer_update(presenter->standby, width, height, error) &&
           renderer_show(presenter->standby, width, height, error);
}

bool presenter_dim(Presenter *presenter, int width, int height, Error *error)
{
    return dimmer_draw(&presenter->dimmer, width, height, 1 - presenter->show->dimming, error);
}

/* Cross-fades two pictures with straight alpha. `share` is the weight of `other`. */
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

static bool capture_mixed(Presenter *presenter, Picture *picture, bool transparent, Error *error)
{
    if (!renderer_capture(presenter->renderer, picture, transparent, error)) return false;
    if (!presenter->fading) return true;
    Picture old = {picture->width, picture->height, malloc(picture_bytes(picture))};
    const bool good =
        (old.rgba || OUT_OF_MEMORY(error)) && renderer_capture(presenter->fading, &old, transparent, error);
    if (good) mix_pictures(picture, &old, (float)show_fade_share(presenter->show));
    free(old.rgba);
    return good;
}

bool presenter_capture(Presenter *presenter, Picture *picture, bool transparent, Error *error)
{
    ASSERT(presenter->renderer);
    if (!capture_mixed(presenter, picture, transparent, error)) return false;
    dimmer_apply(picture, 1 - presenter->show->dimming, transparent);
    return true;
}

bool presenter_start_recording(Presenter *presenter, RecorderSettings settings, Error *error)
{
    const int alpha = world_scene(presenter->show->world)->view.alpha;
    const char *suffix = strrchr(settings.path, '.');
    settings.alpha =
        recorder_keeps_alpha(settings.path) && (alpha < 0 ? suffix && strcasecmp(suffix, ".mov") == 0 : alpha);
    presenter->transparent = settings.alpha;
    presenter->picture = (Picture){settings.width, settings.height, NULL};
    /* A first picture shows that OpenGL can draw this size before any file is touched. */
    const bool good =
        recorder_check(&settings, error) &&
        ((presenter->picture.rgba = malloc(picture_bytes(&presenter->picture))) || OUT_OF_MEMORY(error)) &&
        presenter_update(presenter, settings.width, settings.height, error) &&
        presenter_capture(presenter, &presenter->picture, presenter->transparent, error) &&
        (presenter->recorder = recorder_open(&settings, error));
    if (!good) presenter_stop_recording(presenter, -1, false, error);
    return good;
}

static bool hand_to_recorder(Presenter *presenter, RecordedFrame *frame, Error *error)
{
    const bool is_fading = frame->fade_share > 0;
    const Picture *picture = &frame->pixels.picture;
    bool good =
        pixel_readback_map(&frame->pixels, error) && (!is_fading || pixel_readback_map(&frame->fading_pixels, error));
    if (good && (is_fading || frame->level < 1)) {
        memcpy(presenter->picture.rgba, picture->rgba, picture_bytes(picture));
        if (is_fading) mix_pictures(&presenter->picture, &frame->fading_pixels.picture, frame->fade_share);
        dimmer_apply(&presenter->picture, frame->level, presenter->transparent);
        picture = &presenter->picture;
    }
    good = good && recorder_add(presenter->recorder, picture, frame->index, error);
    pixel_readback_unmap(&frame->pixels);
    pixel_readback_unmap(&frame->fading_pixels);
    return good;
}

bool presenter_record(Presenter *presenter, int64_t index, Error *error)
{
    ASSERT(presenter->recorder && presenter->renderer);
    const int width = presenter->picture.width, height = presenter->picture.height;
    const int64_t number = presenter->frames_started;
    RecordedFrame *frame = &presenter->frames[number % 2];
    frame->index = index;
    frame->level = 1 - presenter->show->dimming;
    frame->fade_share = presenter->fading ? (float)show_fade_share(presenter->show) : 0;
    if (!renderer_start_capture(presenter->renderer, &frame->pixels, width, height, presenter->transparent, error) ||
        (frame->fade_share > 0 && !renderer_start_capture(presenter->fading, &frame->fading_pixels, width, height,
                                                          presenter->transparent, error)))
        return false;
    presenter->frames_started++;
    return number == 0 || hand_to_recorder(presenter, &presenter->frames[(number - 1) % 2], error);
}

static bool hand_over_last(Presenter *presenter, int64_t last_index, Error *error)
{
    if (presenter->frames_started == 0)
        return last_index < 0 || recorder_add(presenter->recorder, &presenter->picture, last_index, error);
    RecordedFrame *frame = &presenter->frames[(presenter->frames_started - 1) % 2];
    if (!hand_to_recorder(presenter, frame, error)) return false;
    if (last_index <= frame->index) return true;
    frame->index = last_index;
    return hand_to_recorder(presenter, frame, error);
}

bool presenter_stop_recording(Presenter *presenter, int64_t last_index, bool good, Error *error)
{
    if (presenter->recorder) {
        Error later;
        good = hand_over_last(presenter, last_index, good ? error : &later) && good;
        if (good)
            good = recorder_close(presenter->recorder, error);
        else
            recorder_abandon(presenter->recorder, error);
    }
    for (int i = 0; i < COUNT_OF(presenter->frames); i++) {
        pixel_readback_release(&presenter->frames[i].pixels);
        pixel_readback_release(&presenter->frames[i].fading_pixels);
    }
    free(presenter->picture.rgba);
    presenter->recorder = NULL;
    presenter->picture = (Picture){0};
    presenter->frames_started = 0;
    return good;
}

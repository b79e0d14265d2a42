#include "app/cli/film_cues.h"

#include <math.h>

double film_cues_playlist_seconds(const FilmCues *cues)
{
    double seconds = 0;
    for (int i = 0; i < cues->playlist.count; i++) seconds += cues->playlist.entries[i].seconds;
    return seconds;
}

/* A loop's run-up hears the film's last seconds. So the two pictures that are blended move to the same music. */
bool film_cues_begin(FilmCues *cues, Show *show, const FilmPlan *plan, Error *error)
{
    const double length = (double)plan->frames / plan->fps;
    const double heard = plan->blend_frames > 0 ? fmin(plan->start, length) : 0;
    return source_begin(&cues->source, show, error) &&
           (!show->sound || show->replay ||
            sound_cue(show->sound, heard > 0 ? length - heard : 0, plan->start - heard, error));
}

/* A scene begins with the frame that is nearest to its time. After the last, the list starts again. */
static bool follow_playlist(FilmCues *cues, const FilmPlan *plan, int64_t frame, Error *error)
{
    const Playlist *playlist = &cues->playlist;
    const int64_t before = cues->changes;
    const PlaylistEntry *entry = &playlist->entries[before % playlist->count];
    while (cues->scene_start + entry->seconds < film_plan_time(plan, frame) + 0.5 / plan->fps) {
        cues->scene_start += entry->seconds;
        entry = &playlist->entries[++cues->changes % playlist->count];
    }
    const double fade = isnan(entry->fade_seconds) ? cues->source.show->options->fade : entry->fade_seconds;
    return cues->changes == before || source_play(&cues->source, entry->scene, fade, error);
}

bool film_cues_apply(FilmCues *cues, const FilmPlan *plan, int64_t frame, Error *error)
{
    const Show *show = cues->source.show;
    Sound *sound = show->options->replay ? NULL : show->sound;
    if (sound && frame == 0 && plan->blend_frames > 0 && !sound_cue(sound, 0, plan->start, error)) return false;
    return cues->playlist.count == 0 || follow_playlist(cues, plan, frame, error);
}

void film_cues_free(FilmCues *cues)
{
    source_end(&cues->source);
    playlist_free(&cues->playlist);
}

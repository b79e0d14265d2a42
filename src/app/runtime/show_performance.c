#include "app/runtime/show_performance.h"

#include "app/runtime/show_events.h"
#include "app/runtime/show_snapshots.h"

bool show_perform(Show *show, double seconds, Error *error)
{
    /* Only a change is applied, so that a replay's own fader stands until the performer moves this one. */
    const double level = performance_level(&show->performance);
    const bool has_moved = 1 - level != show->performed_dimming;
    show->performed_dimming = 1 - level;
    return (!has_moved || show_apply(show, (Event){.kind = EVENT_MASTER, .level = level}, error)) &&
           show_advance_morph(show, seconds, error);
}

bool show_follow_tempo(Show *show, Error *error)
{
    Tempo *tempo = &show->performance.tempo;
    const double now = show->performance.now;
    if (tempo->source == TEMPO_NONE && show->options->tempo > 0)
        tempo_give(tempo, show->options->command == COMMAND_PLAY ? now : 0, show->options->tempo);
    double beats, beats_a_minute;
    if (show->sound && sound_beat(show->sound, &beats, &beats_a_minute)) tempo_hear(tempo, now, beats, beats_a_minute);
    beats = tempo_beats(tempo, now);
    return (show->replay && !show->sound) || isnan(beats) || !drives_follow_tempo(world_scene(show->world)) ||
           show_apply(show, (Event){.kind = EVENT_BEAT, .level = fmod(beats, LONGEST_BEAT_COUNT)}, error);
}

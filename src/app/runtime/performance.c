#include "app/runtime/performance.h"

#include "core/base/numbers.h"

/* A MIDI fader has 128 steps, which would show without this slew. */
static const double fader_slew = 0.08; /* s for the whole way */

bool performance_begin(Performance *performance, const Options *options, Error *error)
{
    *performance = (Performance){.now = NAN, .fade_seconds = options->fade, .master = 1, .fader = 1};
    return !options->snapshots || snapshots_read(performance->snapshots, options->snapshots, error);
}

void morph_free(Morph *morph)
{
    snapshot_free(&morph->from);
    snapshot_free(&morph->to);
    snapshot_free(&morph->last);
}

void performance_free(Performance *performance)
{
    for (int slot = 0; slot < MAX_SNAPSHOTS; slot++) snapshot_free(&performance->snapshots[slot]);
    morph_free(&performance->morph);
}

static void move_master(Performance *performance, double level, double seconds)
{
    performance->master = level;
    performance->master_rate = seconds > 0 ? fabs(level - performance->fader) / seconds : 1 / fader_slew;
    if (seconds == 0) performance->fader = level;
}

static bool switched(bool state, const Cue *cue)
{
    return cue->toggles ? !state : cue->value != 0;
}

bool performance_cue(Performance *performance, Cue cue, Error *error)
{
    if (cue_lacks_value(&cue) || cue_lacks_number(&cue)) return REFUSE(error, "this cue lacks its last value");
    switch (cue.kind) {
    case CUE_MASTER: move_master(performance, cue.value, cue.seconds); return true;
    case CUE_BLACKOUT: performance->is_blacked_out = switched(performance->is_blacked_out, &cue); return true;
    case CUE_PAUSE: performance->is_paused = switched(performance->is_paused, &cue); return true;
    case CUE_TAP: tempo_tap(&performance->tempo, performance->now); return true;
    case CUE_TEMPO: tempo_give(&performance->tempo, performance->now, cue.value); return true;
    default: return cue_queue_add(&performance->cues, cue, error);
    }
}

void performance_advance(Performance *performance, double now)
{
    const double reach = now > performance->now ? performance->master_rate * (now - performance->now) : 0;
    performance->fader = clamp(performance->master, performance->fader - reach, performance->fader + reach);
    performance->now = now;
}

double performance_level(const Performance *performance)
{
    return performance->is_blacked_out ? 0 : performance->fader;
}

double performance_fade_seconds(const Performance *performance, double seconds)
{
    return performance->is_paused ? 0 : isnan(seconds) ? performance->fade_seconds : seconds;
}

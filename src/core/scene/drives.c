#include "core/scene/drives.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "core/scene/blend.h"

// clang-format off
const Parameter drive_keys[] = {
    {KEY("parameter", Drive, parameter), TYPE_TEXT, "", 0, ADDRESS_SIZE, "", LIVE,
     "A live parameter, named as after `--set`. The default is this section's name.", NULL},
    {KEY("from", Drive, from), TYPE_CHOICE, "level", 0, 0, "", LIVE,
     "The sound's level, that of one of its four bands, or its onsets; a MIDI control or note; or whether somebody "
     "is before the camera, how near they are, and how much they move; or a wave, in step with the tempo or free.",
     WORDS("level", "bass", "low", "high", "treble", "onset", "control", "note", "presence", "nearness", "motion",
           "tempo", "oscillator")},
    {KEY("number", Drive, number), TYPE_INTEGER, "1", 0, 127, "", LIVE, "The number of the MIDI control or note.", NULL},
    {KEY("channel", Drive, channel), TYPE_INTEGER, "none", 1, 16, "", LIVE, "None takes any MIDI channel.", NULL},
    {KEY("wave", Drive, wave), TYPE_CHOICE, "auto", 0, 0, "", LIVE,
     "The shape of a wave. Auto is a pulse for the tempo, and a sine for an oscillator.",
     WORDS("pulse", "sine", "triangle", "saw", "square", "noise")},
    {KEY("beats", Drive, beats), TYPE_NUMBER, "1", 0.0625, 1024, "", LIVE, "The beats in one wave of the tempo.", NULL},
    {KEY("period", Drive, period), TYPE_NUMBER, "10", 0.01, 1e7, "s", LIVE, "The simulated time of one wave of an oscillator.", NULL},
    {KEY("phase", Drive, phase), TYPE_NUMBER, "0", 0, 1, "", LIVE, "Delays a wave by this share of its length.", NULL},
    {KEY("range", Drive, range), TYPE_RANGE, "0 1", 0, 1, "", LIVE,
     "The part of the signal that is used. For sound, 0 is 60 dB below full scale.", NULL},
    {KEY("low", Drive, low), TYPE_TEXT, "", 0, TEXT_SIZE, "", LIVE, "The parameter's value at the start of the range.", NULL},
    {KEY("high", Drive, high), TYPE_TEXT, "", 0, TEXT_SIZE, "", LIVE, "The parameter's value at the end of the range.", NULL},
    {0},
};
// clang-format on

void signals_receive(Signals *signals, int signal, double value)
{
    ASSERT(signal >= 0 && signal < SIGNALS);
    const int on_any_channel =
        signal < SOUND_SIGNALS ? signal : SOUND_SIGNALS + (signal - SOUND_SIGNALS) % (2 * MIDI_NUMBERS);
    signals->values[signal] = signals->values[on_any_channel] = (float)value;
    signals->is_heard[signal] = signals->is_heard[on_any_channel] = true;
}

static bool check_drive(const Scene *scene, const Drive *drive, const char **key, Error *error)
{
    Address address;
    *key = "parameter";
    if (!blend_find(scene, drive->parameter, "be driven", &address, error)) return false;
    if (!drive->low[0] || !drive->high[0])
        return REFUSE(error, "give the values between which it moves, as `low` and `high`");
    *key = "low";
    if (!blend_fits(address.parameter, drive->low, scene->dimensions, error)) return false;
    *key = "high";
    return blend_fits(address.parameter, drive->high, scene->dimensions, error);
}

bool drive_check(const Scene *scene, const Drive *drive, Error *error)
{
    const char *key;
    return check_drive(scene, drive, &key, error);
}

bool drives_resolve(Scene *scene, const Entries *entries, Error *error)
{
    const char *key;
    for (Drive *drive = scene->drives; drive < scene->drives + scene->drive_count; drive++) {
        if (!drive->parameter[0] && strchr(drive->name, '.')) memcpy(drive->parameter, drive->name, NAME_SIZE);
        if (!check_drive(scene, drive, &key, error))
            return entries_blame_key(entries, "drive", drive->name, key, error);
    }
    return true;
}

/* Value noise: a random level at each whole cycle, and a smooth step from one to the next. */
static double noise_at(const Drive *drive, double cycles)
{
    const uint32_t seed = (uint32_t)hash_bytes(HASH_START, drive->parameter, strlen(drive->parameter));
    const uint32_t cycle = (uint32_t)(int64_t)floor(cycles);
    const double share = cycles - floor(cycles);
    const double first = hash_unit(hash_pair(seed, cycle)), second = hash_unit(hash_pair(seed, cycle + 1));
    return first + share * share * (3 - 2 * share) * (second - first);
}

/* A pulse and a square are high as a cycle starts, and the others low. */
static double wave_at(const Drive *drive, double cycles)
{
    cycles -= drive->phase;
    const double share = cycles - floor(cycles);
    switch (drive->wave >= 0 ? drive->wave : drive->from == FROM_TEMPO ? WAVE_PULSE : WAVE_SINE) {
    case WAVE_PULSE: return pow(1 - share, 4);
    case WAVE_SINE: return 0.5 - 0.5 * cos(2 * M_PI * share);
    case WAVE_TRIANGLE: return 1 - fabs(2 * share - 1);
    case WAVE_SAW: return share;
    case WAVE_SQUARE: return share < 0.5;
    default: return noise_at(drive, cycles);
    }
}

/* The value of the drive's signal, or NaN if none has arrived yet. */
static double level_of(const Drive *drive, const Signals *signals)
{
    if (drive->from == FROM_OSCILLATOR) return wave_at(drive, signals->time / drive->period);
    if (drive->from == FROM_TEMPO) return signals->has_tempo ? wave_at(drive, signals->beats / drive->beats) : NAN;
    if (drive->from >= FROM_PRESENCE) {
        const float measures[] = {signals->presence, signals->nearness, signals->motion};
        return signals->has_camera ? measures[drive->from - FROM_PRESENCE] : NAN;
    }
    const int signal = signal_of((SignalSource)drive->from, drive->number, max_int(drive->channel, 0));
    return signals->is_heard[signal] ? signals->values[signal] : NAN;
}

void drives_apply(Scene *scene, const Signals *signals)
{
    for (const Drive *drive = scene->drives; drive < scene->drives + scene->drive_count; drive++) {
        Error never;
        Address address;
        const double level = level_of(drive, signals);
        if (isnan(level) || !scene_find(scene, drive->parameter, &address, &never)) continue;
        const double *range = drive->range.at;
        const double share = clamp((level - range[0]) / (range[1] - range[0]), 0, 1);
        const bool is_high = share == 1 || (share >= 0.5 && !type_blends(address.parameter->type));
        blend_set(scene, address, is_high ? drive->high : drive->low, drive->high, is_high ? 0 : share);
    }
}

bool drive_acts(const Drive *drive, const Signals *signals)
{
    return !isnan(level_of(drive, signals));
}

bool drives_follow_tempo(const Scene *scene)
{
    for (int i = 0; i < scene->drive_count; i++)
        if (scene->drives[i].from == FROM_TEMPO) return true;
    return false;
}

const Drive *drives_driver(const Scene *scene, const void *value)
{
    for (int i = 0; i < scene->drive_count; i++)
        if (blend_names(scene, scene->drives[i].parameter, value)) return &scene->drives[i];
    return NULL;
}

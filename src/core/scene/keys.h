/* The tables of keys that have files of their own, and the macros that every table is written with. */
#pragma once

#include "core/base/parameter.h"

/* Upper limits that keys share: of a distance, a speed and a temperature. */
#define FAR 1e6  /* m */
#define FAST 1e4 /* m/s */
#define HOT 1e5  /* K */

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
/* A key's name is part of the file format, so it is spelt out: the C field may be renamed, and the key may not. */
#define KEY(name, Owner, field) name, offsetof(Owner, field)
#define LIVE true
#define FIXED false

extern const Parameter camera_keys[], control_keys[], drive_keys[], knob_keys[], look_keys[], particle_keys[],
    sea_keys[], track_keys[];
extern const Parameter fill_keys[], emitter_keys[], sink_keys[], pump_keys[], obstacle_keys[];

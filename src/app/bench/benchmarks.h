/* Each benchmark adds its figures to a report. The yardsticks come first, for the others are stated against them. */
#pragma once

#include "app/bench/bench_data.h"
#include "app/bench/yardsticks.h"

bool bench_presets(Report *report, const char *preset, Error *error);
bool bench_outline(Report *report, Error *error);

/* bench_mirrors.c. These three are skipped if the reference data has no BENCH_CLIP. */
bool bench_mask(Report *report, Error *error);
bool bench_shadow(Report *report, Error *error);
bool bench_water_mirror(Report *report, Error *error);

bool bench_networks(Report *report, Error *error);
bool bench_hands(Report *report, Error *error);
bool bench_plume(Report *report, Error *error);
bool bench_particles(Report *report, Error *error);
bool bench_obstacles(Report *report, Error *error);
bool bench_splash(Report *report, Error *error);
bool bench_quality(Report *report, Error *error);
bool bench_scaling(Report *report, Error *error);

bool bench_osc(Report *report, Error *error);
bool bench_cues(Report *report, Error *error);
bool bench_link(Report *report, Error *error);

bool bench_dam(Report *report, Error *error);
bool bench_large_dam(Report *report, Error *error);
bool bench_exports(Report *report, Error *error);
bool bench_levels(Report *report, Error *error);
bool bench_drops(Report *report, Error *error);
bool bench_meetings(Report *report, Error *error);
bool bench_settling(Report *report, Error *error);

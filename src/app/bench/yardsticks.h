/* Reference workloads. Every speed is stated against one of them, so that machines can be compared. */
#pragma once

#include "app/bench/race.h"
#include "app/bench/report.h"

/* Measures this machine's memory bandwidth, its rate of dense lattice Boltzmann updates, and the time of an advect. */
bool bench_yardsticks(Report *report, Error *error);

/* Races the work against an advect, and adds NAME_ms and NAME_advects. */
bool report_cost(Report *report, const char *name, Runner runner, Error *error);

/* An "advect" is one bilinear look-up for each cell of a 1280x720 RGBA field. */
typedef struct {
    Compute *compute;
    cl_mem buffers[2];
} Advect;

Advect advect_open(Compute *compute);
void advect_close(Advect *advect);

/* Runs one advect and waits for it; this is a Runner's function. */
bool advect_run(void *advect, Error *error);

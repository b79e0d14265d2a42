#include "app/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/bench/bench_motion.h"
#include "app/bench/benchmarks.h"
#include "app/runtime/open_device.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"

static bool run_motion(Report *report, Error *error)
{
    MotionResult results[4];
    const int count = bench_motion(report->compute, bench_data_folder(), results, error);
    for (int i = 0; i < count; i++) {
        char name[64];
        snprintf(name, sizeof name, "motion_%s", results[i].name);
        report_time(report, name, results[i].seconds);
        report_add(report, results[i].error_px, "%s_error_px", name);
    }
    return count > 0 && bench_outline(report, error);
}

static const struct {
    const char *name;
    bool (*run)(Report *report, Error *error); /* NULL for the step and the frame of the preset of that name */
} benchmarks[] = {
    {"yardsticks", bench_yardsticks},
    {"ink", NULL},
    {"fire", NULL},
    {"watercolour", NULL},
    {"oil-paint", NULL},
    {"sumi", NULL},
    {"marbling", NULL},
    {"particles", bench_particles},
    {"quality", bench_quality},
    {"scaling", bench_scaling},
    {"plume", bench_plume},
    {"campfire", NULL},
    {"pour", NULL},
    {"motion", run_motion},
    {"networks", bench_networks},
    {"hands", bench_hands},
    {"osc", bench_osc},
    {"cues", bench_cues},
    {"link", bench_link},
    {"dam", bench_dam},
    {"large-dam", bench_large_dam},
    {"exports", bench_exports},
    {"levels", bench_levels},
    {"drops", bench_drops},
    {"settle", bench_settling},
    {"tank", NULL},
    {"obstacles", bench_obstacles},
    {"splash", bench_splash},
    {"meetings", bench_meetings},
    {"mask", bench_mask},
    {"shadow", bench_shadow},
    {"water-mirror", bench_water_mirror},
    {"boat", NULL},
    {"pond", NULL},
    {"open-sea", NULL},
};

static bool check_name(const char *name, Error *error)
{
    Spelling spelling = {.typed = name};
    char known[512] = "";
    for (int i = 0; i < COUNT_OF(benchmarks); i++) {
        spelling_offer(&spelling, benchmarks[i].name);
        snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", i ? ", " : "", benchmarks[i].name);
    }
    return spelling.distance == 0 || REFUSE(error, "there is no benchmark \"%s\"; did you mean \"%s\"? They are: %s",
                                            name, spelling.nearest, known);
}

bool bench_run(const char *name, int device, bool json, Error *error)
{
    Report report = {.json = json};
    if (name && strncasecmp(name, "quality:", strlen("quality:")) == 0) {
        report.variant = name + strlen("quality:");
        name = "quality";
    }
    if (name && strcasecmp(name, "plume:64") == 0) {
        report.variant = "64";
        name = "plume";
    }
    if (name && !check_name(name, error)) return false;
    if (!(report.compute = open_device((DeviceRequest){.number = device}, error))) return false;
    report.device = report.compute->device.number;
    if (!json) printf("%s, %d lanes\n", report.compute->device.name, report.compute->lanes);
    bool good = true;
    for (int i = 0; good && i < COUNT_OF(benchmarks); i++)
        if (i == 0 || !name || same_word(name, benchmarks[i].name))
            good = benchmarks[i].run ? benchmarks[i].run(&report, error)
                                     : bench_presets(&report, benchmarks[i].name, error);
    good = good && (!report.failed || OUT_OF_MEMORY(error));
    if (good && json) report_print_json(&report);
    report_free(&report);
    compute_close(report.compute);
    return good;
}

/* All that runs on a device runs in a child process, so a crash becomes a line of the report. The file is written anew
 * after each part, so that Ctrl-C or a frozen machine leaves what was found till then. */
#include "app/cli/doctor_report.h"

#include <libavutil/base64.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/cli/redact.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "io/devices/child.h"
#include "io/devices/trial.h"
#include "io/system/interrupt.h"
#include "io/video/growing_file.h"

static const double longest_part = 600; /* s */

/* One for each way of drawing that most scenes take: a gas and a liquid in 2D, and the same in 3D. */
static const char *const pictured[] = {"ink", "pool2d", "campfire", "tank"};
static const char *const benchmarked[] = {"ink", "campfire", "tank"};

typedef struct {
    const char *path;
    Text page;
    char folder[PATH_MAX]; /* temporary, for the pictures */
    Error *error;
} ReportPage;

/* Any text that is not a constant of this file goes through here. */
static void add_text(ReportPage *report, const char *tag, const char *text)
{
    Text clean = {0};
    redact(&clean, text);
    text_print(&report->page, "<%s>", tag);
    for (const char *at = clean.chars; at && *at; at++) {
        if (*at == '<' || *at == '>' || *at == '&')
            text_print(&report->page, "&#%d;", *at);
        else if ((unsigned char)*at >= ' ' || *at == '\n')
            text_add(&report->page, at, 1);
    }
    text_print(&report->page, "</%s>\n", tag);
    report->page.failed |= clean.failed;
    free(clean.chars);
}

static bool save(ReportPage *report)
{
    return (!report->page.failed || OUT_OF_MEMORY(report->error)) &&
           file_write(report->path, report->page.chars, report->page.length, NULL, 0, report->error) &&
           (!interrupted() || FAIL(report->error, "interrupted; %s holds what was found so far", report->path));
}

/* Adds what the child prints, and how it has failed if it has. Returns whether it has succeeded. */
static bool add_run(ReportPage *report, const char *const *words)
{
    ChildResult child;
    Error error;
    if (!child_run(words, longest_part, &child, &error)) {
        add_text(report, "p", error.message);
        return false;
    }
    if (child.output[0]) add_text(report, "pre", child.output);
    if (child.status != 0) {
        text_print(&report->page, "<b>This has failed:</b>\n");
        add_text(report, "p", child.cause);
        if (child.errors[0]) add_text(report, "pre", child.errors);
    }
    child_result_free(&child);
    return child.status == 0;
}

static void embed_picture(ReportPage *report, const char *scene, const char *path)
{
    size_t size = 0;
    Error error;
    char *bytes = file_read(path, 1 << 24, &size, &error), *encoded = bytes ? malloc(AV_BASE64_SIZE(size)) : NULL;
    if (encoded && av_base64_encode(encoded, (int)AV_BASE64_SIZE(size), (const uint8_t *)bytes, (int)size)) {
        text_print(&report->page, "<img alt=\"%s\" title=\"%s\" src=\"data:image/png;base64,", scene, scene);
        text_add(&report->page, encoded, strlen(encoded));
        text_print(&report->page, "\">\n");
    } else {
        add_text(report, "p", bytes ? "out of memory" : error.message);
    }
    free(encoded);
    free(bytes);
}

/* One frame, two seconds into the preset. No camera is opened. */
static bool add_picture(ReportPage *report, const char *number, const char *scene)
{
    char pattern[PATH_MAX + 32], path[PATH_MAX + 32];
    snprintf(pattern, sizeof pattern, "%s/%%d.png", report->folder);
    snprintf(path, sizeof path, "%s/1.png", report->folder);
    printf("  a picture of %s\n", scene);
    fflush(stdout);
    if (add_run(report, (const char *[]){"render", scene, "--device", number, "--camera", "none", "--seconds", "2",
                                         "--fps", "0.5", "--size", "320x180", "-o", pattern, NULL}))
        embed_picture(report, scene, path);
    remove(path);
    return save(report);
}

static bool add_benchmark(ReportPage *report, const char *number, const char *name)
{
    printf("  the benchmark %s\n", name);
    fflush(stdout);
    text_print(&report->page, "<h3>undine bench %s</h3>\n", name);
    add_run(report, (const char *[]){"bench", name, "--device", number, NULL});
    return save(report);
}

static bool add_measurements(ReportPage *report, const Device *device)
{
    char number[16];
    snprintf(number, sizeof number, "%d", device->number);
    add_run(report, (const char *[]){HELPER_FLAG, "transport", number, NULL});
    bool good = true;
    for (int i = 0; good && i < COUNT_OF(pictured); i++) good = add_picture(report, number, pictured[i]);
    for (int i = 0; good && i < COUNT_OF(benchmarked); i++) good = add_benchmark(report, number, benchmarked[i]);
    return good;
}

/* Returns whether the device has passed. */
static bool add_self_check(ReportPage *report, const Device *device)
{
    char heading[512], number[16];
    snprintf(heading, sizeof heading, "Device %d: %s (%s)", device->number, device->name, device->platform);
    snprintf(number, sizeof number, "%d", device->number);
    printf("%s\n", heading);
    fflush(stdout);
    add_text(report, "h2", heading);
    const Verdict earlier = trial_recall(device);
    if (earlier.outcome == TRIAL_FAILED) {
        text_print(&report->page, "<b>Starts pass it over:</b>\n");
        add_text(report, "p", earlier.cause);
    }
    return add_run(report, (const char *[]){HELPER_FLAG, "check-all", number, NULL});
}

/* Every GPU is measured. A processor takes minutes, so it is measured only if nothing else was. */
static bool add_devices(ReportPage *report, int requested)
{
    Device devices[MAX_DEVICES];
    Error ignored; /* the survey has said why there is no device */
    const int count = device_list(devices, &ignored);
    int order[MAX_DEVICES] = {requested};
    if (requested >= count) return REFUSE(report->error, "there is no OpenCL device %d", requested);
    const int fit = requested == DEVICE_AUTOMATIC ? device_rank(devices, count, &(DrawingGpu){0}, order) : 1;
    bool good = true, has_measured = false;
    for (int i = 0; good && i < fit; i++) {
        const Device *device = &devices[order[i]];
        const bool measures = add_self_check(report, device) && (device->is_gpu || !has_measured);
        good = save(report) && (!measures || add_measurements(report, device));
        has_measured |= measures;
    }
    return good;
}

bool doctor_write_report(const Options *options, Error *error)
{
    ReportPage report = {.path = options->output ? options->output : "undine-report.html", .error = error};
    const char *path = report.path;
    if (!growing_file_check(path, options->overwrite, error)) return false;
    const char *temporary = getenv("TMPDIR");
    snprintf(report.folder, sizeof report.folder, "%s/undine-XXXXXX", temporary && *temporary ? temporary : P_tmpdir);
    if (!mkdtemp(report.folder)) return FAIL(error, "cannot make a temporary folder; check TMPDIR");
    interrupt_catch();
    /* The page is saved again after each part, under the growing file's name. */
    GrowingFile file;
    if (!growing_file_open(&file, path, options->overwrite, error)) {
        rmdir(report.folder);
        return false;
    }
    report.path = file.path;
    printf("Writing %s. This takes some minutes; leave the computer idle meanwhile.\n", path);
    text_print(&report.page, "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>Undine's report</title>\n"
                             "<h1>Undine's report</h1>\n");
    /* A driver that has crashed while the devices were listed would do so here too. */
    const bool can_list = add_run(&report, (const char *[]){HELPER_FLAG, "survey", NULL});
    bool good = save(&report) && (!can_list || add_devices(&report, options->device));
    struct stat status;
    file.good_bytes = stat(file.path, &status) == 0 ? status.st_size : 0;
    good = growing_file_close(&file, good, error);
    if (good) printf("%s is ready. A browser shows all that it holds.\n", path);
    rmdir(report.folder);
    free(report.page.chars);
    return good;
}

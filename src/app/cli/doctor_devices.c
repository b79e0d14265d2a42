#include "app/cli/doctor_devices.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "app/runtime/open_device.h"
#include "io/devices/child.h"
#include "io/devices/graphics_cards.h"
#include "io/devices/trial.h"
#include "render/interop/interop.h"
#include "render/screen/display.h"

static const double longest_transport_check = 60; /* s */

typedef struct {
    Device devices[MAX_DEVICES];
    int count;
    DrawingGpu drawing;
} Survey;

/* On a laptop with two GPUs a context without a window may lie on the other one, so a real window is tried first. */
static bool open_as_a_window_would(Display *display)
{
    Error ignored;
    if (display_open_window(display, 16, 16, false, 0, &ignored)) return true;
    display_close(display);
    return display_open_unseen(display, &ignored);
}

static void take_survey(Survey *survey, Error *error)
{
    Display display;
    survey->drawing = open_as_a_window_would(&display) ? current_drawing_gpu() : (DrawingGpu){0};
    display_close(&display);
    survey->count = device_list(survey->devices, error);
}

static void print_devices(const Survey *survey, int chosen)
{
    for (const Device *device = survey->devices; device < survey->devices + survey->count; device++) {
        const char *kind = device->is_discrete ? "discrete GPU" : device->is_gpu ? "integrated GPU" : "processor";
        printf("  %d  %s: %s, %d units, %d lanes, %.1f GB (%s %s)%s%s\n", device->number, device->name, kind,
               device->units, device->lanes, (double)device->memory_bytes / 1e9, device->platform, device->driver,
               device_draws(survey->devices, survey->count, device->number, &survey->drawing) ? ", draws" : "",
               device->number == chosen ? ", chosen" : "");
        if (device->unfit) printf("     It cannot serve: %s.\n", device->unfit);
    }
}

static void print_advice(const GraphicsCard *card)
{
    Text advice = {0};
    card_advise(card, &advice);
    printf("%s\n", advice.chars ? advice.chars : "");
    free(advice.chars);
}

static void print_cards(const Survey *survey)
{
    puts("GPUs");
    GraphicsCard cards[MAX_CARDS];
    const int count = cards_list(cards);
    for (const GraphicsCard *card = cards; card < cards + count; card++) {
        const bool is_served = card_is_served(card, survey->devices, survey->count);
        printf("  %s %04x:%04x, kernel driver %s: %s", card->maker, card->vendor, card->model,
               card->kernel_driver[0] ? card->kernel_driver : "none",
               is_served ? "OpenCL has a device of this maker.\n" : "no OpenCL device serves it.\n     ");
        if (!is_served) print_advice(card);
    }
    if (count == 0) puts("  None of AMD, Intel or NVIDIA is on the PCI bus.");
}

void doctor_print_missing_drivers(void)
{
    GraphicsCard cards[MAX_CARDS];
    Device devices[MAX_DEVICES];
    Error ignored;
    const int count = cards_list(cards), device_count = count ? device_list(devices, &ignored) : 0;
    for (const GraphicsCard *card = cards; card < cards + count; card++) {
        if (card_is_served(card, devices, device_count)) continue;
        printf("The %s GPU has no OpenCL driver that Undine can use. ", card->maker);
        print_advice(card);
    }
}

/* A hybrid laptop draws with its weaker GPU unless it is told otherwise. */
static void print_offload_advice(const Survey *survey, int chosen)
{
    const Device *best = &survey->devices[device_preferred(survey->devices, survey->count)];
    if (!best->is_discrete || survey->devices[chosen].is_discrete || trial_recall(best).outcome == TRIAL_FAILED) return;
    printf("  %s is likely faster, and `undine bake` takes it. To both compute and draw on it, run:\n    %s undine\n"
           "  With `--device %d` it only computes, and each frame is copied to the GPU that draws.\n",
           best->name,
           best->vendor == VENDOR_NVIDIA ? "__NV_PRIME_RENDER_OFFLOAD=1 __GLX_VENDOR_LIBRARY_NAME=nvidia"
                                         : "DRI_PRIME=1",
           best->number);
}

typedef struct {
    const Device *device;
    Text lines;
    Verdict verdict;
} Check;

static void run_check(void *context)
{
    Check *check = context;
    check->verdict = trial_self_check(check->device, &check->lines);
}

static bool try_device(const Device *device, Text *findings, Error *error)
{
    const Verdict earlier = trial_recall(device);
    Check check = {.device = device};
    background_compile((Callback){run_check, &check}, NULL, (ProgressListener){0});
    const bool works = check.verdict.outcome == TRIAL_PASSED;
    /* What the driver has printed is left to the report. */
    for (char *rest = check.lines.chars, *line; (line = strsep(&rest, "\n"));)
        if (strstr(line, "theory gives")) text_print(findings, "%s\n", line);
    free(check.lines.chars);
    if (!works) text_print(findings, "  Device %d has failed: %s\n", device->number, check.verdict.cause);
    if (works && earlier.outcome == TRIAL_FAILED)
        text_print(findings, "  Device %d gets another chance. It was passed over for this: %s\n", device->number,
                   earlier.cause);
    return works || FAIL(error, "%s does not work: %s", device->name, check.verdict.cause);
}

/* Returns how many devices there are to try. If none, `error` says why. */
static int list_candidates(const Survey *survey, int requested, int order[MAX_DEVICES], Error *error)
{
    if (survey->count == 0) return 0;
    if (requested == DEVICE_AUTOMATIC) {
        const int count = device_rank(survey->devices, survey->count, &survey->drawing, order);
        if (count == 0) FAIL(error, "no OpenCL device can serve. Install pocl-opencl-icd to compute on the processor");
        return count;
    }
    Compute *compute = compute_open(order[0] = requested, 0, error);
    const int count = compute != NULL;
    compute_close(compute);
    return count;
}

static void print_transport_from_child(int device)
{
    char number[16];
    snprintf(number, sizeof number, "%d", device);
    ChildResult child;
    Error error;
    if (!child_run((const char *[]){HELPER_FLAG, "transport", number, NULL}, longest_transport_check, &child, &error))
        return;
    fputs(child.output, stdout);
    if (child.status != 0) printf("  Passing frames to OpenGL has failed: %s. Try UNDINE_SHARING=0.\n", child.cause);
    child_result_free(&child);
}

bool doctor_check_devices(int requested, int *chosen, Error *error)
{
    Survey survey;
    take_survey(&survey, error);
    print_cards(&survey);
    puts("OpenCL devices (--device N)");
    fflush(stdout);
    int order[MAX_DEVICES], at = 0;
    const int count = list_candidates(&survey, requested, order, error);
    Text findings = {0};
    while (at < count && !try_device(&survey.devices[order[at]], &findings, error)) at++;
    const bool works = at < count;
    *chosen = works ? order[at] : -1;
    print_devices(&survey, *chosen);
    printf("%s  %s\n", findings.chars ? findings.chars : "",
           works ? "The chosen device computes the fluid rightly." : error->message);
    free(findings.chars);
    if (works) print_transport_from_child(*chosen);
    if (works && requested == DEVICE_AUTOMATIC) print_offload_advice(&survey, *chosen);
    return works;
}

static void print_system(void)
{
    static const char *const variables[] = {"XDG_SESSION_TYPE",
                                            "SDL_VIDEODRIVER",
                                            "RUSTICL_ENABLE",
                                            "DRI_PRIME",
                                            "UNDINE_LANES",
                                            "UNDINE_SHARING",
                                            "__NV_PRIME_RENDER_OFFLOAD",
                                            NULL};
    char name[128];
    struct utsname kernel;
    system_name(name);
    uname(&kernel);
    printf("System\n  Undine " UNDINE_VERSION " on %s, Linux %s, %s, %ld threads, %.0f GB\n", name, kernel.release,
           kernel.machine, sysconf(_SC_NPROCESSORS_ONLN),
           (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / 1e9);
    for (const char *const *variable = variables; *variable; variable++) {
        const char *value = getenv(*variable);
        if (value) printf("  %s=%s\n", *variable, value);
    }
}

static void print_window(void)
{
    puts("OpenGL");
    Display display;
    if (open_as_a_window_would(&display)) {
        printf("  %s, %s, %s (%s)\n", glGetString(GL_VENDOR), glGetString(GL_RENDERER), glGetString(GL_VERSION),
               SDL_GetCurrentVideoDriver());
        SDL_DisplayMode mode;
        for (int i = 0; SDL_GetDesktopDisplayMode(i, &mode) == 0; i++)
            printf("  Display %d: %dx%d at %d Hz\n", i, mode.w, mode.h, mode.refresh_rate);
    } else {
        puts("  OpenGL 3.3 is not available.");
    }
    display_close(&display);
}

void doctor_print_survey(void)
{
    print_system();
    print_window();
    Survey survey;
    Error error;
    take_survey(&survey, &error);
    print_cards(&survey);
    puts("OpenCL devices");
    print_devices(&survey, -1);
    if (survey.count == 0) printf("  %s\n", error.message);
}

void doctor_print_transport(int device)
{
    Display display;
    Error error;
    Compute *compute = open_as_a_window_would(&display) ? interop_open_compute(device, &error) : NULL;
    if (compute) printf("  Frames are %s.\n", interop_transport_name(compute));
    compute_close(compute);
    display_close(&display);
}

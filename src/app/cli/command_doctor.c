/* `undine doctor`: what this computer offers, and how to get what it lacks. */
#include <stdio.h>
#include <stdlib.h>

#include "app/cli/commands.h"
#include "app/cli/doctor_devices.h"
#include "app/cli/doctor_report.h"
#include "core/base/numbers.h"
#include "core/compute/pocl_cache.h"
#include "io/audio/midi.h"
#include "io/audio/sound.h"
#include "io/camera/camera.h"
#include "io/camera/v4l2.h"
#include "io/finder/finder.h"
#include "io/hands/tracker.h"
#include "io/video/recorder.h"
#include "render/gl/gl.h"
#include "render/screen/display.h"

static void report_displays(void)
{
    puts("Displays (--display N)");
    Error error;
    Display display = {0};
    const bool connected = display_connect(&error);
    if (!connected) printf("  %s\n", error.message);
    for (int i = 0; connected && i < SDL_GetNumVideoDisplays(); i++) {
        SDL_DisplayMode mode = {0};
        SDL_GetDesktopDisplayMode(i, &mode);
        const char *name = SDL_GetDisplayName(i);
        printf("  %d  %s: %dx%d at %d Hz (%s)\n", i, name ? name : "unnamed", mode.w, mode.h, mode.refresh_rate,
               SDL_GetCurrentVideoDriver());
    }
    display_close(&display);

    puts("OpenGL");
    if (display_open_unseen(&display, &error))
        printf("  %s, %s\n", glGetString(GL_RENDERER), glGetString(GL_VERSION));
    else
        printf("  %s\n", error.message);
    display_close(&display);
}

static void report_cameras(void)
{
    puts("Cameras (--camera SOURCE)");
    CameraInfo cameras[V4L2_DEVICE_NUMBERS];
    const int count = camera_list(cameras, COUNT_OF(cameras));
    for (int i = 0; i < count; i++)
        printf("  %s  %s: %s\n", cameras[i].path, cameras[i].name,
               cameras[i].trouble[0] ? cameras[i].trouble : cameras[i].mode);
    if (count == 0) puts("  None. Plug one in and join the group `video`, or give --camera a video file.");
}

static void report_models(const Options *options, int device)
{
    puts("Models (--models FOLDER)");
    Error error;
    Compute *compute = device >= 0 ? compute_open(device, 0, &error) : NULL;
    if (!compute) {
        puts("  They need an OpenCL device.");
        return;
    }
    Network *network = person_network_load(compute, options->models, &error);
    printf("  people: %s%s\n", network ? "ready" : error.message,
           network ? "" : ". Until then a model of the empty room finds them");
    network_destroy(network);
    HandTracker *tracker = hand_tracker_create(compute, options->models, &error);
    printf("  hands: %s\n", tracker ? "ready" : error.message);
    hand_tracker_destroy(tracker);
    compute_close(compute);
}

static void report_list(const char *heading, void (*list)(Text *lines))
{
    Text lines = {0};
    list(&lines);
    printf("%s\n%s", heading, lines.chars ? lines.chars : "  None. Plug one in and join the group `audio`.\n");
    free(lines.chars);
}

static void report_encoders(void)
{
    static const char *const names[] = {"video.mp4", "video.webm", "video.mov",
                                        "video.gif", "video.webp", "frame_%04d.png"};
    puts("Recording");
    for (int i = 0; i < COUNT_OF(names); i++) {
        Error error;
        const RecorderSettings settings = {
            .path = names[i], .width = 1280, .height = 720, .fps = 30, .overwrite = true};
        printf("  %s: %s\n", strrchr(names[i], '.'), recorder_check(&settings, &error) ? "ready" : error.message);
    }
}

/* Only OpenCL is needed by every command, so only its lack is a failure. */
bool command_doctor(const Options *options, Error *error)
{
    pocl_cache_mend(true);
    if (options->report) return doctor_write_report(options, error);
    int chosen;
    const bool computes = doctor_check_devices(options->device, &chosen, error);
    report_displays();
    report_cameras();
    report_models(options, chosen);
    report_list("Sound inputs (--sound SOURCE)", sound_list);
    report_list("MIDI ports (--midi PORT)", midi_list);
    report_encoders();
    return computes;
}

/* Runs the program on a made-up computer: the GPUs of standin_devices.c, and a /sys and /etc of its own. */
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "core/compute/device.h"
#include "support/commands.h"

/* Mesa lets these rename its software renderer. */
#define DRAWN_BY_IRIS "force_gl_vendor=Intel force_gl_renderer='Mesa Intel(R) Xe Graphics (TGL GT2)' "

/* The stand-ins take the processor's lanes, so they find their kernels in PoCL's cache. The test's own process
 * keeps the devices that are set here. */
static inline int prepare_machine(void **state)
{
    setenv("OPENCL_LAYERS", STANDIN_DIR "/standin_devices.so", 1);
    setenv("STANDIN_DEVICES", "iris,rtx,rtx", 1);
    Device devices[MAX_DEVICES];
    Error error;
    if (device_list(devices, &error) != 4) return 1;
    char lanes[16];
    snprintf(lanes, sizeof lanes, "%d", devices[3].lanes);
    setenv("UNDINE_LANES", lanes, 1);
    setenv("STANDIN_LOG", scratch_path("opened"), 1);
    setenv("UNDINE_CACHE", scratch_path("cache"), 1);
    setenv("UNDINE_SYSTEM_ROOT", scratch_path("root"), 1);
    setenv("SDL_VIDEODRIVER", "offscreen", 1);
    unsetenv("RUSTICL_ENABLE");
    return 0;
}

/* A new computer, with an empty cache and nothing on its bus. */
static inline void install_devices(const char *devices)
{
    setenv("STANDIN_DEVICES", devices, 1);
    expect_run(0, "", "rm -rf cache opened out root && mkdir -p root/etc");
}

/* `id` is as in "8086:9A49", and `class` is 30000 for a display's controller and 30200 for a GPU without outputs. */
static inline void plug_in(const char *id, const char *class, const char *driver)
{
    expect_run(0, "",
               "mkdir -p root/sys/bus/pci/devices/%s && printf 'DRIVER=%s\\nPCI_CLASS=%s\\nPCI_ID=%s\\n"
               "PCI_SUBSYS_ID=1028:0A5C\\n' >root/sys/bus/pci/devices/%s/uevent",
               id, driver, class, id, id);
}

/* Checks which devices have been opened since the last call, with repeats left out. */
#define expect_opened(wanted) assert_string_equal(shell("uniq opened | paste -s -d,; rm opened").output, wanted "\n")

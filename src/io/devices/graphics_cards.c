#include "io/devices/graphics_cards.h"

#include <errno.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/base/numbers.h"

enum { PCI_CLASS_DISPLAY = 3, VALUE_SIZE = 128 };

typedef enum { DEBIAN_12, DEBIAN_LATER, UBUNTU, OTHER_SYSTEM, SYSTEMS } System;

#define INSTALL_MESA "run `sudo apt install mesa-opencl-icd`"

/* Mesa's package holds two drivers. Clover stops at OpenCL C 1.1, and the Rusticl of Debian 12's Mesa 22.3 crashes. */
static const struct {
    unsigned vendor;
    const char *name, *advice[SYSTEMS];
} makers[] = {
    {VENDOR_AMD,
     "AMD",
     {"add bookworm-backports to apt's sources, and run `sudo apt install -t bookworm-backports mesa-opencl-icd`",
      INSTALL_MESA, INSTALL_MESA, "install Mesa's Rusticl or ROCm's OpenCL runtime"}},
    {VENDOR_INTEL,
     "Intel",
     {"run `sudo apt install intel-opencl-icd`", INSTALL_MESA, "run `sudo apt install intel-opencl-icd`",
      "install Intel's compute runtime or Mesa's Rusticl"}},
    {VENDOR_NVIDIA,
     "NVIDIA",
     {"add contrib and non-free to apt's sources, and run `sudo apt install nvidia-driver nvidia-opencl-icd`",
      "add contrib and non-free to apt's sources, and run `sudo apt install nvidia-driver nvidia-opencl-icd`",
      "run `sudo ubuntu-drivers install`, which brings the libnvidia-compute that suits the card",
      "install NVIDIA's own driver, with its OpenCL library"}},
};

static const char *system_root(void)
{
    const char *root = getenv("UNDINE_SYSTEM_ROOT");
    return root ? root : "";
}

/* The caller frees the text, which is NULL if the file cannot be read. */
static char *read_in(const char *folder, const char *name)
{
    char path[PATH_MAX];
    size_t size;
    Error ignored;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return file_read(path, 1 << 20, &size, &ignored);
}

/* Finds the line KEY=VALUE or KEY="VALUE". The value is empty if there is none. */
static void find_value(const char *text, const char *key, char value[VALUE_SIZE])
{
    const size_t length = strlen(key);
    value[0] = 0;
    for (const char *line = text; line; line = strchr(line, '\n'), line += line != NULL) {
        if (strncmp(line, key, length) != 0 || line[length] != '=') continue;
        const char *start = line + length + 1 + strspn(line + length + 1, "\"'");
        snprintf(value, VALUE_SIZE, "%.*s", (int)strcspn(start, "\"'\n"), start);
    }
}

static char *read_os_release(void)
{
    char *text = read_in(system_root(), "etc/os-release");
    return text ? text : read_in(system_root(), "usr/lib/os-release");
}

void system_name(char name[VALUE_SIZE])
{
    char *text = read_os_release();
    find_value(text, "PRETTY_NAME", name);
    free(text);
}

/* A derivative, such as Linux Mint, names its base in ID_LIKE and the base's release in one of its codenames. */
static System which_system(void)
{
    char *text = read_os_release(), id[VALUE_SIZE], like[VALUE_SIZE];
    find_value(text, "ID", id);
    find_value(text, "ID_LIKE", like);
    const bool is_bookworm = text && strstr(text, "bookworm");
    free(text);
    if (strcmp(id, "ubuntu") == 0 || strstr(like, "ubuntu")) return UBUNTU;
    if (strcmp(id, "debian") == 0 || strstr(like, "debian")) return is_bookworm ? DEBIAN_12 : DEBIAN_LATER;
    return OTHER_SYSTEM;
}

static bool render_node_is_forbidden(const char *folder)
{
    char path[PATH_MAX];
    glob_t nodes;
    snprintf(path, sizeof path, "%s/drm/renderD*", folder);
    if (glob(path, 0, NULL, &nodes) != 0) return false;
    snprintf(path, sizeof path, "%s/dev/dri%s", system_root(), strrchr(nodes.gl_pathv[0], '/'));
    globfree(&nodes);
    return access(path, R_OK | W_OK) != 0 && errno == EACCES;
}

/* The kernel answers `uevent` from memory, whereas a read of `config` would wake a sleeping GPU. */
static bool describe_card(const char *folder, GraphicsCard *card)
{
    char *text = read_in(folder, "uevent"), class[VALUE_SIZE], id[VALUE_SIZE], driver[VALUE_SIZE], *model;
    find_value(text, "PCI_CLASS", class);
    find_value(text, "PCI_ID", id);
    find_value(text, "DRIVER", driver);
    free(text);
    *card = (GraphicsCard){.vendor = (unsigned)strtoul(id, &model, 16)};
    for (int i = 0; i < COUNT_OF(makers); i++)
        if (makers[i].vendor == card->vendor) card->maker = makers[i].name;
    if (strtoul(class, NULL, 16) >> 16 != PCI_CLASS_DISPLAY || !card->maker || *model != ':') return false;
    card->model = (unsigned)strtoul(model + 1, NULL, 16);
    snprintf(card->kernel_driver, sizeof card->kernel_driver, "%s", driver);
    card->is_forbidden = render_node_is_forbidden(folder);
    return true;
}

int cards_list(GraphicsCard cards[MAX_CARDS])
{
    char pattern[PATH_MAX];
    glob_t found;
    snprintf(pattern, sizeof pattern, "%s/sys/bus/pci/devices/*", system_root());
    if (glob(pattern, 0, NULL, &found) != 0) return 0;
    int count = 0;
    for (size_t i = 0; i < found.gl_pathc && count < MAX_CARDS; i++)
        count += describe_card(found.gl_pathv[i], &cards[count]);
    globfree(&found);
    return count;
}

void cards_enable_rusticl(void)
{
    static const char *const kernel_drivers[] = {"amdgpu", "i915", "xe"};
    GraphicsCard cards[MAX_CARDS];
    for (int i = 0, count = cards_list(cards); i < count; i++)
        for (int k = 0; k < COUNT_OF(kernel_drivers); k++)
            if (strcmp(cards[i].kernel_driver, kernel_drivers[k]) == 0)
                setenv("RUSTICL_ENABLE", DEVICE_RUSTICL_DRIVERS, false);
}

bool card_is_served(const GraphicsCard *card, const Device *devices, int count)
{
    for (int i = 0; i < count; i++)
        if (devices[i].is_gpu && !devices[i].unfit && devices[i].vendor == card->vendor) return true;
    return false;
}

void card_advise(const GraphicsCard *card, Text *advice)
{
    for (int i = 0; i < COUNT_OF(makers); i++)
        if (makers[i].vendor == card->vendor)
            text_print(advice, "To compute on it, %s.", makers[i].advice[which_system()]);
    if (card->is_forbidden)
        text_print(advice, " You may not open it yet: run `sudo usermod -aG render $USER`, and log in again.");
    const char *enabled = getenv("RUSTICL_ENABLE"), *needed = card->vendor == VENDOR_AMD ? "radeonsi" : "iris";
    if (enabled && card->vendor != VENDOR_NVIDIA && !strstr(enabled, needed))
        text_print(advice, " Mesa offers it only if RUSTICL_ENABLE, which you have set, holds %s.", needed);
}

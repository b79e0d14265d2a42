/* The order in which devices are preferred. */
#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/device.h"

static cl_uint vendor_of(const DrawingGpu *drawing)
{
    /* Some of Mesa's drivers call their vendor "Mesa" or "X.Org", and name the maker in the renderer. */
    static const struct {
        const char *word;
        cl_uint vendor;
    } makers[] = {{"NVIDIA", VENDOR_NVIDIA},
                  {"nouveau", VENDOR_NVIDIA},
                  {"Intel", VENDOR_INTEL},
                  {"AMD", VENDOR_AMD},
                  {"Radeon", VENDOR_AMD}};
    for (int i = 0; i < COUNT_OF(makers); i++)
        if (strstr(drawing->vendor, makers[i].word) || strstr(drawing->renderer, makers[i].word))
            return makers[i].vendor;
    return 0;
}

/* How surely this is the GPU that draws: 3 by its UUID, 2 by its name, 1 by its maker alone, and else 0. */
static int likeness(const Device *device, const DrawingGpu *drawing)
{
    static const cl_uchar none[DEVICE_UUID_SIZE];
    if (!device->is_gpu || !drawing->renderer[0]) return 0;
    if (memcmp(drawing->uuid, none, sizeof none) != 0 && memcmp(drawing->uuid, device->uuid, sizeof none) == 0)
        return 3;
    /* Rusticl's name is OpenGL's, and NVIDIA's OpenGL adds "/PCIe/SSE2". */
    const size_t length = strcspn(drawing->renderer, "/");
    if (strcmp(drawing->renderer, device->name) == 0 ||
        (strlen(device->name) == length && strncmp(drawing->renderer, device->name, length) == 0))
        return 2;
    return device->vendor && device->vendor == vendor_of(drawing);
}

/* Two drivers may offer the same GPU under other names, so a device competes only with those of its own platform. */
bool device_draws(const Device *devices, int count, int number, const DrawingGpu *drawing)
{
    const int own = likeness(&devices[number], drawing);
    for (int i = 0; i < count; i++)
        if (devices[i].platform_id == devices[number].platform_id && likeness(&devices[i], drawing) > own) return false;
    return own > 0;
}

typedef enum { CLASS_OTHER, CLASS_PROCESSOR, CLASS_INTEGRATED, CLASS_DISCRETE } DeviceClass;

static DeviceClass class_of(const Device *device)
{
    if (device->is_gpu) return device->is_discrete ? CLASS_DISCRETE : CLASS_INTEGRATED;
    return device->is_cpu ? CLASS_PROCESSOR : CLASS_OTHER;
}

static bool is_better(const Device *a, bool a_draws, const Device *b, bool b_draws)
{
    if (a_draws != b_draws) return a_draws;
    if (class_of(a) != class_of(b)) return class_of(a) > class_of(b);
    if (device_is_rusticl(a) != device_is_rusticl(b)) return device_is_rusticl(b); /* the maker's own driver leads */
    if (!a->is_gpu) return false;
    /* A compute unit has 8 lanes at Intel and 128 at NVIDIA, so units compare only within a maker. */
    return a->vendor == b->vendor ? a->units > b->units : a->memory_bytes > b->memory_bytes;
}

int device_rank(const Device *devices, int count, const DrawingGpu *drawing, int order[MAX_DEVICES])
{
    bool draws[MAX_DEVICES];
    int ranked = 0;
    for (int i = 0; i < count; i++) {
        if (devices[i].unfit) continue;
        draws[i] = device_draws(devices, count, i, drawing);
        int at = ranked++;
        for (; at > 0 && is_better(&devices[i], draws[i], &devices[order[at - 1]], draws[order[at - 1]]); at--)
            order[at] = order[at - 1];
        order[at] = i;
    }
    return ranked;
}

int device_preferred(const Device *devices, int count)
{
    int order[MAX_DEVICES];
    return device_rank(devices, count, &(DrawingGpu){0}, order) ? order[0] : 0;
}

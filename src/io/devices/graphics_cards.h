/* The GPUs on the PCI bus, whether or not OpenCL knows them, and the driver that each needs. For tests,
 * UNDINE_SYSTEM_ROOT names a folder that stands for / in the paths of /sys, /dev and /etc/os-release. */
#pragma once

#include "core/base/text.h"
#include "core/compute/device.h"

enum { MAX_CARDS = 16 };

typedef struct {
    unsigned vendor, model; /* PCI's numbers */
    const char *maker;
    char kernel_driver[32]; /* empty if none is bound */
    bool is_forbidden;      /* this user may not open its render node */
} GraphicsCard;

/* Finds those of AMD, Intel and NVIDIA, without waking any, and returns how many. */
int cards_list(GraphicsCard cards[MAX_CARDS]);

/* Has Rusticl offer the GPUs that it can drive, unless the user has set RUSTICL_ENABLE. Call it before any thread
 * starts. */
void cards_enable_rusticl(void);

/* Whether a fit device is of the card's maker. */
bool card_is_served(const GraphicsCard *card, const Device *devices, int count);

/* Adds a sentence or two on what to install for this card, on this release of this system. */
void card_advise(const GraphicsCard *card, Text *advice);

/* PRETTY_NAME of os-release, such as "Debian GNU/Linux 12 (bookworm)". */
void system_name(char name[128]);

/* Asks an X server about its monitors. SDL 2 reads a monitor's mode and place only when it first sees it, and keeps
 * listing an output that has been switched off. */
#pragma once

#include "render/screen/monitors.h"

typedef struct Randr Randr;

/* NULL unless the window is on an X server that has RandR 1.3 and a single screen. */
Randr *randr_open(SDL_Window *window);
void randr_close(Randr *randr);

/* The outputs that are connected and on, the primary one first, as SDL orders them at its start. It asks the server
 * only after that has reported a change. */
const MonitorList *randr_monitors(Randr *randr);

/* On going full screen, SDL takes the window to have the size of the mode that it first saw. This tells it the true
 * size, by its next events. It asks the server only when SDL's size has changed. */
void randr_correct_size(Randr *randr, SDL_Window *window);

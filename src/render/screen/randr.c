#include "render/screen/randr.h"

#include <SDL_syswm.h>
#include <X11/extensions/Xrandr.h>
#include <stdio.h>
#include <stdlib.h>

struct Randr {
    Display *server; /* a connection of its own, since SDL takes all events from the window's */
    Window window;
    MonitorList monitors;
    SDL_Point checked_size;
};

static double refresh_rate(const XRRScreenResources *resources, RRMode id)
{
    for (const XRRModeInfo *mode = resources->modes; mode < resources->modes + resources->nmode; mode++) {
        if (mode->id != id || !mode->hTotal || !mode->vTotal) continue;
        const double scans = mode->modeFlags & RR_DoubleScan ? 2 : 1, fields = mode->modeFlags & RR_Interlace ? 2 : 1;
        return (double)mode->dotClock * fields / (scans * mode->hTotal * mode->vTotal);
    }
    return 0;
}

static void add_output(Randr *randr, XRRScreenResources *resources, RROutput id)
{
    XRROutputInfo *output = XRRGetOutputInfo(randr->server, resources, id);
    const bool is_on = output && output->crtc && output->connection != RR_Disconnected;
    XRRCrtcInfo *crtc = is_on ? XRRGetCrtcInfo(randr->server, resources, output->crtc) : NULL;
    if (crtc && crtc->mode && randr->monitors.count < MAX_MONITORS) {
        Monitor *monitor = &randr->monitors.at[randr->monitors.count++];
        snprintf(monitor->name, sizeof monitor->name, "%s", output->name);
        monitor->bounds = (SDL_Rect){crtc->x, crtc->y, (int)crtc->width, (int)crtc->height};
        monitor->refresh_rate = refresh_rate(resources, crtc->mode);
    }
    if (crtc) XRRFreeCrtcInfo(crtc);
    if (output) XRRFreeOutputInfo(output);
}

static int ignore_error(Display *server, XErrorEvent *error)
{
    (void)server, (void)error;
    return 0;
}

/* A dock's outputs may vanish between two requests, and Xlib's usual answer to an error is to exit. */
static void read_monitors(Randr *randr)
{
    const XErrorHandler usual = XSetErrorHandler(ignore_error);
    const Window root = DefaultRootWindow(randr->server);
    const RROutput primary = XRRGetOutputPrimary(randr->server, root);
    XRRScreenResources *resources = XRRGetScreenResourcesCurrent(randr->server, root);
    randr->monitors = (MonitorList){0};
    if (resources) {
        if (primary) add_output(randr, resources, primary);
        for (int i = 0; i < resources->noutput; i++)
            if (resources->outputs[i] != primary) add_output(randr, resources, resources->outputs[i]);
        XRRFreeScreenResources(resources);
    }
    XSetErrorHandler(usual);
}

Randr *randr_open(SDL_Window *window)
{
    SDL_SysWMinfo system;
    SDL_VERSION(&system.version);
    if (!SDL_GetWindowWMInfo(window, &system) || system.subsystem != SDL_SYSWM_X11) return NULL;
    Randr *randr = calloc(1, sizeof *randr);
    if (!randr) return NULL;
    randr->window = system.info.x11.window;
    Display *server = randr->server = XOpenDisplay(DisplayString(system.info.x11.display));
    int events, errors, major, minor;
    if (server && ScreenCount(server) == 1 && XRRQueryExtension(server, &events, &errors) &&
        XRRQueryVersion(server, &major, &minor) && (major > 1 || minor >= 3)) {
        XRRSelectInput(server, DefaultRootWindow(server),
                       RRScreenChangeNotifyMask | RRCrtcChangeNotifyMask | RROutputChangeNotifyMask);
        read_monitors(randr);
        if (randr->monitors.count) return randr;
    }
    randr_close(randr);
    return NULL;
}

void randr_close(Randr *randr)
{
    if (randr && randr->server) XCloseDisplay(randr->server);
    free(randr);
}

const MonitorList *randr_monitors(Randr *randr)
{
    bool has_changed = false;
    for (XEvent event; XPending(randr->server); has_changed = true) XNextEvent(randr->server, &event);
    if (has_changed) read_monitors(randr);
    return &randr->monitors;
}

/* A synthetic ConfigureNotify gives a place on the desktop (ICCCM 4.1.5). */
static void announce_size(Randr *randr, SDL_Point place, int width, int height)
{
    XEvent event = {.xconfigure = {.type = ConfigureNotify,
                                   .event = randr->window,
                                   .window = randr->window,
                                   .x = place.x,
                                   .y = place.y,
                                   .width = width,
                                   .height = height}};
    XSendEvent(randr->server, randr->window, False, StructureNotifyMask, &event);
}

void randr_correct_size(Randr *randr, SDL_Window *window)
{
    SDL_Point believed, place;
    SDL_GetWindowSize(window, &believed.x, &believed.y);
    if (!(SDL_GetWindowFlags(window) & SDL_WINDOW_FULLSCREEN)) randr->checked_size = believed;
    if (believed.x == randr->checked_size.x && believed.y == randr->checked_size.y) return;
    XWindowAttributes real;
    Window child;
    if (!XGetWindowAttributes(randr->server, randr->window, &real)) return;
    if (real.width == believed.x && real.height == believed.y) {
        randr->checked_size = believed;
        return;
    }
    /* SDL ignores a size that equals that of the event before, so the wrong one goes first. */
    XTranslateCoordinates(randr->server, randr->window, real.root, 0, 0, &place.x, &place.y, &child);
    announce_size(randr, place, believed.x, believed.y);
    announce_size(randr, place, real.width, real.height);
    XFlush(randr->server);
}

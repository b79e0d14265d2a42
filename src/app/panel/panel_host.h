/* The parts of a player that the panel works on. They must outlive it. */
#pragma once

#include <SDL.h>

#include "app/kiosk/supervisor.h"
#include "app/runtime/presenter.h"

typedef struct {
    SceneSource *source;
    Supervisor *supervisor;
    Presenter *presenter;
    SDL_Window *window;
} PanelHost;

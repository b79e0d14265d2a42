/* Brings a presenter's picture into the window, straight or through the projectors' mapping. */
#pragma once

#include "app/runtime/presenter.h"
#include "render/screen/projector.h"

/* Draws into the window's back buffer. */
bool presenter_show(Presenter *presenter, Projector *projector, int width, int height, Error *error);

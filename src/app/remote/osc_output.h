/* Answers and measures that go out as OSC. All go to --osc-out, wherever the question came from. */
#pragma once

#include "app/remote/remote_state.h"

/* Answers a query: a parameter's name, a cue's word, "scenes" or "status". */
void osc_output_answer(Remote *remote, const char *name);

/* Logs why a request has no effect, and sends that as /undine/error. */
void osc_output_complain(const Remote *remote, const char *why);
/* The same, and counts it as dropped. */
void osc_output_refuse(Remote *remote, const char *why);

/* Sends the measures of the flow, the camera's motion, the visitors and the fingers. */
void osc_output_measures(Remote *remote);

/* `undine doctor --report`: one page of HTML with the devices, their self-checks, benchmarks and pictures. */
#pragma once

#include "app/runtime/options.h"

bool doctor_write_report(const Options *options, Error *error);

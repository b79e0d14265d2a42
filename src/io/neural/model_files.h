/* Where the trained models lie. */
#pragma once

#include "core/base/error.h"
#include "core/base/parameter.h"

#define SELFIE_MODEL "selfie_segmentation.tflite"
#define PALM_MODEL "palm_detection_lite.tflite"
#define HAND_MODEL "hand_landmark_lite.tflite"

/* Gives the path of a model's file in `folder`. With a NULL folder that is UNDINE_MODELS, or else the one that was
 * built or installed with the program. Refuses a file that is not there, and says how to get it. */
bool model_file_find(const char *folder, const char *name, char path[PATH_SIZE], Error *error);

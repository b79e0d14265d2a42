/* Larger pictures and videos than this are refused before they are decoded. */
#pragma once

#define IMAGE_MOST_PIXELS (1 << 26)
#define IMAGE_LIMIT_TEXT "67 million pixels (8192x8192)"

/* SDL 2.26 loses a little memory with each start under X11 and Wayland. Only the programs that include this overlook
 * it, so the others still find our own leaks of SDL's objects. */
#pragma once

const char *leak_suppressions(void) __asm__("__lsan_default_suppressions");

const char *leak_suppressions(void)
{
    return "leak:libSDL2\nleak:libwayland-client";
}

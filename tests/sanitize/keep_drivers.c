/* Linked into every sanitized program. A driver that has been unloaded cannot be named in driver_leaks.txt, so all
 * stay loaded. */
#include <dlfcn.h>

int dlclose(void *handle)
{
    (void)handle;
    return 0;
}

#include "io/cluster/cluster.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/numbers.h"
#include "core/compute/device.h"
#include "io/cluster/carrier.h"

static const double patience = 5; /* s that a failed rank waits to learn whether all have failed alike */

static const Carrier *carrier;
static Communicator own_communicator;
static int own_messages = -1;

static long number_in(const char *name, const char *other_name, long otherwise)
{
    const char *text = getenv(name);
    if (!text) text = getenv(other_name);
    return text ? strtol(text, NULL, 10) : otherwise;
}

/* Beside the program, as it is built; or where it is installed. */
static bool load_carrier(Error *error)
{
    char folder[PATH_MAX] = "", path[2 * PATH_MAX];
    char *slash = readlink("/proc/self/exe", folder, sizeof folder - 1) > 0 ? strrchr(folder, '/') : NULL;
    if (slash) *slash = '\0';
    for (int i = 0; i < 2 && !carrier; i++) {
        snprintf(path, sizeof path, "%s/%sundine-mpi.so", folder, i ? "../lib/undine/" : "");
        if (access(path, F_OK) != 0) continue;
        void *module = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
        if (!module || !(carrier = dlsym(module, CARRIER_SYMBOL))) return FAIL(error, "cannot load MPI: %s", dlerror());
    }
    return carrier || REFUSE(error, "this Undine was built without MPI; install libopenmpi-dev and build it again");
}

static bool take_wishes(Communicator *communicator, Error *error)
{
    static const char *const words[] = {"timed", "counted", "fixed", "restless"};
    const char *wish = getenv("UNDINE_BALANCE");
    communicator->overlaps = number_in("UNDINE_OVERLAP", "UNDINE_OVERLAP", 1);
    while (wish && communicator->balancing < COUNT_OF(words) && strcmp(wish, words[communicator->balancing]) != 0)
        communicator->balancing++;
    return (communicator->balancing < COUNT_OF(words) ||
            REFUSE(error, "UNDINE_BALANCE is timed, counted, fixed or restless")) &&
           (communicator->size <= MOST_RANKS ||
            REFUSE(error, "there are %d ranks, and the limit is %d", communicator->size, MOST_RANKS));
}

/* PoCL would start a thread for each of the host's cores, whichever are this rank's. */
static void share_cores(const Communicator *communicator)
{
    cpu_set_t own;
    char count[16];
    const int share = (int)sysconf(_SC_NPROCESSORS_ONLN) / communicator->local_size;
    const int bound = sched_getaffinity(0, sizeof own, &own) == 0 ? CPU_COUNT(&own) : share;
    snprintf(count, sizeof count, "%d", max_int(min_int(bound, share), 1));
    setenv("POCL_MAX_PTHREAD_COUNT", count, false);
}

bool cluster_join(Communicator **communicator, Error *error)
{
    *communicator = NULL;
    /* Under Slurm's PMIx only the rank is told. */
    if (number_in("OMPI_COMM_WORLD_SIZE", "PMI_SIZE",
                  getenv("PMIX_RANK") ? number_in("SLURM_STEP_NUM_TASKS", "SLURM_NTASKS", 1) : 1) < 2)
        return true;
    if (!load_carrier(error)) return false;
    const bool takes_threads = carrier->start(*communicator = &own_communicator);
    share_cores(*communicator);
    const int nowhere = own_communicator.rank ? open("/dev/null", O_WRONLY | O_CLOEXEC) : -1;
    if (nowhere >= 0) {
        own_messages = dup(STDERR_FILENO);
        dup2(nowhere, STDERR_FILENO);
        dup2(nowhere, STDOUT_FILENO);
        close(nowhere);
    }
    return (takes_threads || FAIL(error, "this MPI was built without MPI_THREAD_SERIALIZED; use another")) &&
           take_wishes(*communicator, error);
}

int cluster_device(const Communicator *communicator)
{
    Device devices[MAX_DEVICES];
    Error ignored;
    int gpus[MAX_DEVICES], count = 0;
    for (int i = 0, all = device_list(devices, &ignored); i < all; i++)
        if (devices[i].is_gpu) gpus[count++] = i;
    return count > 1 ? gpus[communicator->local_rank % count] : DEVICE_AUTOMATIC;
}

bool cluster_leave(const Error *error)
{
    if (!carrier) return true;
    if (own_messages >= 0) dup2(own_messages, STDERR_FILENO);
    const int first = carrier->finish((int)error->status, error->status ? patience : INFINITY);
    if (first >= 0) return first == own_communicator.rank;
    fprintf(stderr, "undine: rank %d: %s\n", own_communicator.rank, error->message);
    carrier->abort((int)error->status);
    return false;
}

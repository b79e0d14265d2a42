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
#include "io/cluster/mpi_module.h"

static const double failure_timeout = 5; /* s that a failed rank waits to learn whether all have failed alike */

static const MpiModule *mpi;
static Communicator own_communicator;
static int saved_stderr = -1;

static long number_in(const char *name, const char *other_name, long otherwise)
{
    const char *text = getenv(name);
    if (!text) text = getenv(other_name);
    return text ? strtol(text, NULL, 10) : otherwise;
}

/* Looks for the module beside the program, as in a build tree, and then where it is installed. */
static bool load_module(Error *error)
{
    char folder[PATH_MAX] = "", path[2 * PATH_MAX];
    char *slash = readlink("/proc/self/exe", folder, sizeof folder - 1) > 0 ? strrchr(folder, '/') : NULL;
    if (slash) *slash = '\0';
    for (int i = 0; i < 2 && !mpi; i++) {
        snprintf(path, sizeof path, "%s/%sundine-mpi.so", folder, i ? "../lib/undine/" : "");
        if (access(path, F_OK) != 0) continue;
        void *module = dlopen(path, RTLD_NOW | RTLD_GLOBAL);
        if (!module || !(mpi = dlsym(module, MPI_MODULE_SYMBOL))) return FAIL(error, "cannot load MPI: %s", dlerror());
    }
    return mpi || REFUSE(error, "this Undine was built without MPI; install libopenmpi-dev and build it again");
}

static bool read_environment(Communicator *communicator, Error *error)
{
    static const char *const words[] = {"timed", "counted", "fixed", "restless"};
    const char *requested = getenv("UNDINE_BALANCE");
    communicator->overlaps = number_in("UNDINE_OVERLAP", "UNDINE_OVERLAP", 1);
    while (requested && communicator->balancing < COUNT_OF(words) &&
           strcmp(requested, words[communicator->balancing]) != 0)
        communicator->balancing++;
    return (communicator->balancing < COUNT_OF(words) ||
            REFUSE(error, "UNDINE_BALANCE is timed, counted, fixed or restless")) &&
           (communicator->size <= MOST_RANKS ||
            REFUSE(error, "there are %d ranks, and the limit is %d", communicator->size, MOST_RANKS));
}

/* Limits PoCL to this rank's share of the cores. It would otherwise start a thread for each core of the host. */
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
    /* Slurm's PMIx sets the rank but not the size. */
    if (number_in("OMPI_COMM_WORLD_SIZE", "PMI_SIZE",
                  getenv("PMIX_RANK") ? number_in("SLURM_STEP_NUM_TASKS", "SLURM_NTASKS", 1) : 1) < 2)
        return true;
    if (!load_module(error)) return false;
    const bool takes_threads = mpi->start(*communicator = &own_communicator);
    share_cores(*communicator);
    const int nowhere = own_communicator.rank ? open("/dev/null", O_WRONLY | O_CLOEXEC) : -1;
    if (nowhere >= 0) {
        saved_stderr = dup(STDERR_FILENO);
        dup2(nowhere, STDERR_FILENO);
        dup2(nowhere, STDOUT_FILENO);
        close(nowhere);
    }
    return (takes_threads || FAIL(error, "this MPI was built without MPI_THREAD_SERIALIZED; use another")) &&
           read_environment(*communicator, error);
}

bool cluster_leave(const Error *error)
{
    if (!mpi) return true;
    if (saved_stderr >= 0) dup2(saved_stderr, STDERR_FILENO);
    const int first = mpi->finish((int)error->status, error->status ? failure_timeout : INFINITY);
    if (first >= 0) return first == own_communicator.rank;
    fprintf(stderr, "undine: rank %d: %s\n", own_communicator.rank, error->message);
    mpi->abort((int)error->status);
    return false;
}

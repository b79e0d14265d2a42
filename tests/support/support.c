#include "support/support.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/hash.h"

static char scratch_folder[] = "/tmp/undine-test-XXXXXX";
static pid_t scratch_owner;

_Noreturn void stop_test(const char *file, int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

static void log_bounds(double value, double low, double high, const char *name, const char *file, int line)
{
    const char *path = getenv("UNDINE_BOUNDS_LOG");
    if (!path) return;
    static FILE *log_file;
    if (!log_file) log_file = fopen(path, "ae");
    if (!log_file) stop_test(__FILE__, __LINE__, "cannot write %s", path);
    fprintf(log_file, "%s:%d\t%.9g\t%.9g\t%.9g\t%s\n", file, line, value, low, high, name);
    fflush(log_file); /* in whole lines, since several tests may share the file */
}

void check_between(double value, double low, double high, const char *name, const char *file, int line)
{
    log_bounds(value, low, high, name, file, line);
    if (!(value >= low && value <= high)) stop_test(file, line, "%s is %.7g, not %.7g to %.7g", name, value, low, high);
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (!strstr(text, part)) stop_test(file, line, "no \"%s\" in: %s", part, text);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch(void)
{
    if (getpid() == scratch_owner) nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

static const char *lasting_path(const char *folder, const char *name)
{
    static char store[1 << 20];
    static size_t used;
    char *path = store + used;
    used += (size_t)snprintf(path, sizeof store - used, "%s/%s", folder, name) + 1;
    assert_true(used < sizeof store);
    return path;
}

const char *scratch_path(const char *name)
{
    if (!scratch_owner) {
        assert_non_null(mkdtemp(scratch_folder));
        scratch_owner = getpid();
        atexit(remove_scratch);
        setenv("XDG_STATE_HOME", lasting_path(scratch_folder, ".state"), 1); /* where windows remember their quality */
        setenv("XDG_DATA_HOME", lasting_path(scratch_folder, ".data"), 1);   /* and keep the user's own scenes */
    }
    return lasting_path(scratch_folder, name);
}

const char *scratch_file(const char *name, const char *text)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "w");
    if (!file) stop_test(__FILE__, __LINE__, "cannot write %s", path);
    fputs(text, file);
    fclose(file);
    return path;
}

const char *data_path(const char *name)
{
    const char *folder = getenv("UNDINE_DATA");
    if (!folder) folder = SOURCE_DIR "/../shared/data";
    /* Commands run in the scratch folder, and messages name files by their real paths. */
    char real[PATH_MAX];
    const char *path = lasting_path(realpath(folder, real) ? real : folder, name);
    if (access(path, R_OK) != 0) {
        print_message("skipped: %s is absent\n", path);
        skip();
    }
    return path;
}

ShellResult shell(const char *format, ...)
{
    char command[8192], line[sizeof command + 2 * (size_t)PATH_MAX];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    assert_true(length < (int)sizeof command);
    snprintf(line, sizeof line, "cd '%s' && PATH=\"$(dirname '%s'):$PATH\" && { %s\n} 2>&1", scratch_path(""),
             UNDINE_PROGRAM, command);

    ShellResult result = {0};
    FILE *pipe = popen(line, "r");
    if (!pipe) stop_test(__FILE__, __LINE__, "cannot start a shell");
    result.output[fread(result.output, 1, sizeof result.output - 1, pipe)] = 0;
    while (fgetc(pipe) != EOF) continue;
    const int status = pclose(pipe);
    result.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return result;
}

float random_between(uint32_t *seed, float low, float high)
{
    return low + (high - low) * hash_unit(hash_mix(++*seed));
}

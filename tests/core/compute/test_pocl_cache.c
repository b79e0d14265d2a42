/* PoCL's cache as a power cut leaves it. PoCL keeps what it has loaded, so each start is a process of its own. */
#include <glob.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/file.h"
#include "core/compute/compute.h"
#include "core/compute/pocl_cache.h"
#include "support/commands.h"

enum { ANSWER = 42, NOT_POCL = 77 };

static int run_small_kernel(void)
{
    const char *source = "kernel void answer(global int *to) { *to = 42; }";
    Error error;
    Compute *compute = compute_open(DEVICE_AUTOMATIC, 1, &error);
    if (!compute) return 1;
    if (!device_is_pocl(&compute->device)) return NOT_POCL;
    cl_program program = clCreateProgramWithSource(compute->context, 1, &source, NULL, NULL);
    clBuildProgram(program, 1, &compute->device.id, "", NULL, NULL);
    cl_kernel kernel = clCreateKernel(program, "answer", NULL);
    int found = 0;
    cl_mem buffer = compute_buffer(compute, sizeof found);
    const size_t one = 1;
    clSetKernelArg(kernel, 0, sizeof(cl_mem), &buffer);
    clEnqueueNDRangeKernel(compute->queue, kernel, 1, NULL, &one, &one, 0, NULL, NULL);
    compute_read(compute, buffer, 0, sizeof found, &found);
    return found;
}

static void expect_start(void)
{
    const pid_t child = fork();
    if (child == 0) _exit(run_small_kernel());
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status));
    if (WEXITSTATUS(status) == NOT_POCL) skip();
    assert_int_equal(WEXITSTATUS(status), ANSWER);
}

static void a_start_survives_emptied_and_shortened_files(void **state)
{
    expect_start();
    expect_run(0, "", "find cache -type f -exec truncate -s 0 {} +");
    expect_start();
    expect_run(0, "", "find cache -type f -size +0 -exec truncate -s 1000 {} +");
    expect_start();
}

static void expect_every_damage_found(const char *pattern)
{
    glob_t found;
    assert_int_equal(glob(scratch_path(pattern), 0, NULL, &found), 0);
    const char *path = found.gl_pathv[0];
    size_t size;
    Error error;
    char *whole = file_read(path, 1 << 24, &size, &error), *zeros = calloc(1 << 24, 1);
    assert_ok(whole && zeros, error);
    uint32_t seed = 1;
    for (int round = 0; round < 200; round++) {
        const size_t kept = round < 40 ? (size_t)round : (size_t)random_between(&seed, 0, (float)size - 1);
        assert_ok(file_write(path, whole, round == 199 ? size - 1 : kept, NULL, 0, &error), error);
        pocl_cache_mend(false);
        assert_false(file_exists(path));
    }
    /* Some file systems keep the size, and lose the bytes. */
    assert_ok(file_write(path, zeros, size, NULL, 0, &error), error);
    pocl_cache_mend(false);
    assert_false(file_exists(path));
    assert_ok(file_write(path, whole, size / 2, zeros, size - size / 2, &error), error);
    pocl_cache_mend(false);
    assert_false(file_exists(path));

    assert_ok(file_write(path, whole, size, NULL, 0, &error), error);
    pocl_cache_mend(false);
    assert_true(file_exists(path));
    free(whole);
    free(zeros);
    globfree(&found);
}

static void a_file_goes_wherever_it_was_cut_and_stays_if_whole(void **state)
{
    expect_start();
    expect_every_damage_found("cache/pocl/kcache/*/*/program.bc");
    expect_every_damage_found("cache/pocl/kcache/*/*/answer/*/answer.so");
}

#define PROGRAM "AB/CDEFGHIJKLMNOPABCDEFGHIJKLMNOPABCDEFG"

static void other_files_and_those_being_written_stay(void **state)
{
    setenv("POCL_CACHE_DIR", scratch_path("shared"), 1);
    expect_run(0, "",
               "mkdir -p shared/" PROGRAM " shared/my/own/a/b outside/b && cd shared && ln -s ../../../outside " PROGRAM
               "/link && touch tempfile_x.so my/own/program.bc my/own/a/b/c.so ../outside/b/c.so " PROGRAM
               "/last_accessed " PROGRAM "/program.bc_x.temp");
    pocl_cache_mend(false);
    expect_run(0, "6\n", "find shared outside -type f | wc -l");
}

static void a_large_cache_is_checked_once_after_each_boot(void **state)
{
    setenv("POCL_CACHE_DIR", scratch_path("large"), 1);
    expect_run(0, "", "mkdir -p large/" PROGRAM "/k/1 && cd large/" PROGRAM "/k/1 && seq -f %%g.so 401 | xargs touch");
    pocl_cache_mend(false);
    const char *program = scratch_file("large/" PROGRAM "/program.bc", "");
    pocl_cache_mend(false);
    assert_true(file_exists(program));
    pocl_cache_mend(true);
    assert_false(file_exists(program));
    scratch_file("large/" PROGRAM "/program.bc", "");
    scratch_file("large/undine-checked", "00000000-0000-4000-8000-000000000000");
    pocl_cache_mend(false);
    assert_false(file_exists(program));
}

int main(void)
{
    unsetenv("POCL_CACHE_DIR");
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_start_survives_emptied_and_shortened_files),
        cmocka_unit_test(a_file_goes_wherever_it_was_cut_and_stays_if_whole),
        cmocka_unit_test(other_files_and_those_being_written_stay),
        cmocka_unit_test(a_large_cache_is_checked_once_after_each_boot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

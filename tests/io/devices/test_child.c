/* How a child's end is told. The child is this test program, which does what its argument says. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "io/devices/child.h"
#include "support/support.h"

static int act(const char *what)
{
    if (strcmp(what, "hang") == 0) pause();
    if (strcmp(what, "stop") == 0) raise(SIGTERM);
    for (int line = 0; line < 10000; line++) fputs("a warning of the compiler\n", stderr);
    fputs("undine: the cause\nand its details\n", stderr);
    puts("a result");
    return 3;
}

static ChildResult run(const char *what, double seconds)
{
    ChildResult child;
    Error error;
    assert_ok(child_run((const char *[]){what, NULL}, seconds, &child, &error), error);
    return child;
}

static void the_message_is_found_after_any_amount_of_noise(void **state)
{
    ChildResult child = run("fail", 600);
    assert_int_equal(child.status, 3);
    assert_string_equal(child.cause, "the cause");
    assert_string_equal(child.output, "a result\n");
    child_result_free(&child);
}

static void a_hang_is_a_failure_and_a_stop_from_outside_is_none(void **state)
{
    ChildResult child = run("hang", 0.05);
    assert_false(child.was_stopped);
    assert_contains(child.cause, "had not finished");
    child_result_free(&child);
    child = run("stop", 600);
    assert_true(child.was_stopped);
    child_result_free(&child);
}

int main(int count, char **words)
{
    if (count > 1) return act(words[1]);
    child_allow();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_message_is_found_after_any_amount_of_noise),
        cmocka_unit_test(a_hang_is_a_failure_and_a_stop_from_outside_is_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The whole of `undine doctor --report` on this computer's own devices, which takes minutes. */
#include "support/commands.h"

static void the_report_holds_checks_figures_and_pictures(void **state)
{
    expect_run(0, "is ready", "undine doctor --report -o page.html && ! grep 'has failed' page.html");
    expect_run(0, "right  a broken dam keeps its water", "grep theory page.html");
    expect_run(0, "", "for name in ink campfire tank; do grep -q \"^$name.*_ms \" page.html || exit 1; done");
    expect_run(0, "320,180\n320,180\n320,180\n320,180\n",
               "sed -n 's/.*base64,\\(.*\\)\">/\\1/p' page.html | while read -r picture; do "
               "echo $picture | base64 -d >picture.png && " PROBE "width,height picture.png; done");
    expect_run(1, "", "grep -v base64 page.html | grep -wF -e \"$HOME\" -e \"$(id -un)\" -e \"$(uname -n)\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_report_holds_checks_figures_and_pictures)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

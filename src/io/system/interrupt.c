#include "io/system/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <time.h>

#include "core/base/numbers.h"

/* Wrappers such as `timeout` pass one Ctrl-C on twice, so a second one counts only after this long. */
enum { REPEAT_SECONDS = 2 };

static atomic_long first_signal_time;

static void note_signal(int number)
{
    const long now = (long)time(NULL);
    long first = 0;
    if (atomic_compare_exchange_strong(&first_signal_time, &first, now) || now - first < REPEAT_SECONDS) return;
    signal(number, SIG_DFL);
    raise(number);
}

void interrupt_catch(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    for (int i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction before;
        sigaction(numbers[i], &action, &before);
        if (numbers[i] == SIGHUP && before.sa_handler == SIG_IGN) sigaction(SIGHUP, &before, NULL); /* under nohup */
    }
}

bool interrupted(void)
{
    return first_signal_time != 0;
}

void interrupt_ignore_write_signals(void)
{
    signal(SIGXFSZ, SIG_IGN);
}

static sigset_t request_signal(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGUSR1);
    return set;
}

/* A handler would not last: LLVM, inside the OpenCL driver, puts its own in its place. */
void interrupt_hold_requests(void)
{
    const sigset_t set = request_signal();
    pthread_sigmask(SIG_BLOCK, &set, NULL);
}

bool interrupt_take_request(void)
{
    const sigset_t set = request_signal();
    return sigtimedwait(&set, NULL, &(struct timespec){0}) == SIGUSR1;
}

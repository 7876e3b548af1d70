/* Stepping a child through its system calls. */
#include "support/killing.h"

#include <signal.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CANNOT_TRACE = 77
};

size_t work_until(size_t fatal_point, bool (*work)(void *context), void *context)
{
    pid_t child = fork();
    if (child == 0) {
        if (ptrace(PTRACE_TRACEME, 0, NULL, NULL) != 0) {
            _exit(CANNOT_TRACE);
        }
        raise(SIGSTOP);
        _exit(work(context) ? 0 : 1);
    }
    size_t points = 0;
    int status = 0;
    while (waitpid(child, &status, 0) == child && WIFSTOPPED(status)) {
        if (points++ == fatal_point) {
            kill(child, SIGKILL);
        } else {
            ptrace(PTRACE_SYSCALL, child, NULL, NULL);
        }
    }
    if (WIFEXITED(status) && WEXITSTATUS(status) == CANNOT_TRACE) {
        cr_skip_test("processes may not be traced here");
    }
    cr_assert(WIFSIGNALED(status) ? WTERMSIG(status) == SIGKILL : WEXITSTATUS(status) == 0);
    return points;
}

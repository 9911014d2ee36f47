/* Standard output becomes a pipe that only a timer's handler empties. */
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

static int ends[2], real;

static void drain(int number) {
    static char bytes[1 << 16];
    for (ssize_t count; (count = read(ends[0], bytes, sizeof bytes)) > 0;) write(real, bytes, count);
}

void arm(bool blocks) {
    real = dup(1);
    pipe(ends);
    dup2(ends[1], 1);
    fcntl(ends[0], F_SETFL, O_NONBLOCK);
    fcntl(1, F_SETFL, blocks ? 0 : O_NONBLOCK);
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = drain}, NULL);
    ualarm(20000, 20000);
    puts("from C");
}

void disarm(void) {
    signal(SIGALRM, SIG_IGN);
    drain(0);
}

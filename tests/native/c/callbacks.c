#include <pthread.h>
#include <stdio.h>

long fold(long from, long to, long (*step)(long, long)) {
    long sum = 0;
    for (long i = from; i < to; i++) sum = step(sum, i);
    return sum;
}

static void (*kept)(void);
void keep(void (*handler)(void)) { kept = handler; }
void fire(void) { kept(); }

static void *start(void *nothing) { return fire(), nothing; }
void fire_on_thread(void) {
    pthread_t thread;
    pthread_create(&thread, NULL, start, NULL);
    pthread_join(thread, NULL);
}

/* It reads the text that it was lent only after the callback has collected. */
const char *relay(const char *word, const char *(*format)(const char *, float, int, int, int, int, int,
                                                          int, signed char, double, char *, int)) {
    static char line[100];
    char bytes[] = "bytes";
    const char *answer = format("given", 0.5f, 1, 2, 3, 4, 5, 6, -100, 2.0, bytes, 5);
    snprintf(line, sizeof line, "%s %s %s", word, answer, bytes);
    return line;
}

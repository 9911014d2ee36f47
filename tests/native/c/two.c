#include <pthread.h>
#include "left.h"
#include "right.h"

struct job {
    long (*function)(long);
    long sum;
    const char *exception;
};

static pthread_barrier_t both;

/* Each thread asks for its exception only once the other has raised one too. */
static void *work(void *given) {
    struct job *job = given;
    for (int round = 0; round < 20; round++) job->sum += job->function(10000);
    job->function(0);
    pthread_barrier_wait(&both);
    job->exception = sheer_exception();
    return NULL;
}

int main(void) {
    struct job jobs[] = {{left}, {right}};
    pthread_t threads[2];
    pthread_barrier_init(&both, NULL, 2);
    for (int i = 0; i < 2; i++) pthread_create(&threads[i], NULL, work, &jobs[i]);
    for (int i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        printf("%ld %s\n", jobs[i].sum, jobs[i].exception);
    }
    left(0);
    right(1);
    printf("%d\n", sheer_exception() == NULL);
}

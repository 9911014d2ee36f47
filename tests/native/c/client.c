#include <stdio.h>
#include <stdlib.h>
#include "store.h"

void call_back(void) {
    long sum = churn(100);
    get(-6);
    printf("inside %ld %s\n", sum, sheer_exception());
}

int main(int argc, char **argv) {
    long size = atol(argv[1]), sum = 0;
    double kept = argc + 0.5;
    for (long key = 1; key <= size / 100; key++) {
        char name[32];
        sprintf(name, "name %ld", key);
        put(key, name);
        sum += key;
    }
    put(-1, get(2));
    printf("%d %ld %.1f\n", count(), sum, kept);
    printf("%ld\n", churn(size));
    printf("%s\n", get(-1));
    const char *missing = get(-5);
    printf("%s %s\n", missing ? missing : "null", sheer_exception());
    char text[] = "quiet please";
    bool done = shout(text, 5);
    printf("%s %d %.2f %d\n", text, done, scale(1.25f, -2), sheer_exception() == NULL);
    again();
    printf("%d\n", sheer_exception() == NULL);
    return 0;
}

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

int negative(void) { return -7; }
uint8_t low_byte(long n) { return n; }
short narrow(short n) { return n; }
bool odd(int n) { return n & 1; }
int choose(bool first, int a, int b) { return first ? a : b; }
float halve(float x) { return x / 2; }
const char *nothing(void) { return NULL; }
void greet(const char *name) { printf("hello, %s (%zu)\n", name, strlen(name)); }

void reverse(unsigned char *bytes, size_t count) {
    for (size_t i = 0; i < count / 2; i++) {
        unsigned char first = bytes[i];
        bytes[i] = bytes[count - 1 - i];
        bytes[count - 1 - i] = first;
    }
}

/* More of each sort than there are registers for. */
double many(int a, long b, short c, int d, int e, int f, int g, int h, signed char i, long j,
            double k, float l, double m, double n, double o, double p, double q, double r, float s, double t) {
    return a + b + c + d + e + f + g + h + 100 * i + 1000 * j + k + l + m + n + o + p + q + r + 100 * s + 1000 * t;
}

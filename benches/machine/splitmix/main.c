#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t scramble(uint64_t z, int shift) { return z ^ (z >> shift); }

static uint64_t mix(uint64_t z) {
  z = scramble(z, 30) * 0xBF58476D1CE4E5B9;
  z = scramble(z, 27) * 0x94D049BB133111EB;
  return scramble(z, 31);
}

int main(int count, char **arguments) {
  long size = atol(arguments[1]);
  uint64_t state = 0, sum = 0;
  for (long i = 0; i != size; i++) {
    state += 0x9E3779B97F4A7C15;
    sum += mix(state);
  }
  printf("%" PRIu64 "\n", sum);
}

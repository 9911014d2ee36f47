#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* The arithmetic is unsigned so that it wraps. */
int main(int count, char **arguments) {
  long size = atol(arguments[1]), cells = size * size;
  uint32_t *a = calloc(cells, 4), *b = calloc(cells, 4), *product = calloc(cells, 4), hash = 0;
  for (long i = 0; i != cells; i++) a[i] = i * 1103515245;
  for (long i = 0; i != cells; i++) b[i] = 12345 - i * i;
  for (long i = 0; i != cells; i++) {
    long row = i / size * size, column = i % size;
    uint32_t sum = 0;
    for (long k = 0; k != size; k++) sum += a[row + k] * b[k * size + column];
    product[i] = sum;
  }
  for (long i = 0; i != cells; i++) hash = hash * 31 + product[i];
  printf("%" PRId32 "\n", (int32_t)hash);
}

/* Included by many-modules.lhs. */
#define SIDE 3
#define TWICE(n) \
  (2 * (n))

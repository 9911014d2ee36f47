/* Prints a greeting. */
#include <stdio.h>
#define greet(name) printf("Hi, %s\n", name)
typedef const char *name;

#include "lib/greet.h"

int main(void) {
    // TODO: take the name from the arguments
    greet("world"); /* and then
    nothing more */
}

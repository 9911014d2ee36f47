#include <execinfo.h>

int count_frames(void) {
    static void *frames[1000];
    return backtrace(frames, 1000);
}

int through(int (*callback)(void)) { return 1 + callback(); }

/* WORD_SIZE_IN_BITS is always defined. */
#define SIZEOF_HSCHAR 4
#define SIZEOF_HSINT 8
#define SIZEOF_HSWORD 8
#define SIZEOF_HSFLOAT 4
#define SIZEOF_HSDOUBLE 8
#define SIZEOF_HSPTR 8

#pragma once

#include <cstdlib>

// Compiles a function once for each width of vector, and picks one when the module is loaded.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define STACKROUTE_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#define STACKROUTE_INLINED inline __attribute__((always_inline))
#else
#define STACKROUTE_VECTORISED
#define STACKROUTE_INLINED inline
#endif

#pragma once
#ifdef CFM_TUNE
#include <cstdio>
#include <cstdlib>
inline double g_work = 0, g_pass = 0;
#define TUNE(name, value)                                                                 \
  ([] {                                                                                   \
    static const double v = std::getenv(#name) ? std::atof(std::getenv(#name)) : (value); \
    return v;                                                                             \
  }())
#define TRACE(...) (TUNE(V, 0) > 0 ? std::fprintf(stderr, __VA_ARGS__) : 0)
#else
#define TUNE(name, value) (static_cast<double>(value))
#define TRACE(...)
#endif

#pragma once

/// \cond
// Keeps a function from being inlined. It is for those that are called from many places and are
// not hot: in a header-only library, each inlined copy is paid for in the user's compile time.
#if defined(__GNUC__)
#define CFM_OUT_OF_LINE [[gnu::noinline]]
#else
#define CFM_OUT_OF_LINE
#endif
/// \endcond

//go:build cgo && (cadical || ipasir)

package leaktest

// #include <malloc.h>
//
// static size_t in_use(void) {
// #if __GLIBC__ > 2 || __GLIBC__ == 2 && __GLIBC_MINOR__ >= 33
//   struct mallinfo2 info = mallinfo2();
//   return info.uordblks + info.hblkhd;
// #else
//   return 0;
// #endif
// }
import "C"

func cBytes() int { return int(C.in_use()) }

/* Stands in for Windows 10's bcryptprimitives.dll, which Wine 8 lacks. Rust's standard library may import this
 * function, but Shopfront must never ask the system for random numbers. */
#include <stdlib.h>

__declspec(dllexport) int ProcessPrng(void) { abort(); }

package atomicfile

// WebAssembly has no such flag.
const nonBlocking = 0

// Allocation that reports failure to TypeScript. Include it in one source file of each module.
#pragma once

#include <cstdlib>

#include "export.h"

#ifdef __EMSCRIPTEN__
// Throws a JavaScript exception, which unwinds the whole call.
extern "C" [[noreturn]] __attribute__((import_module("host"), import_name("outOfMemory"))) void outOfMemory();
#else
[[noreturn]] inline void outOfMemory() { std::abort(); }
#endif

void* reallocate(void* block, size_t bytes) {
  void* moved = std::realloc(block, bytes ? bytes : 1);
  if (!moved) outOfMemory();
  return moved;
}

EXPORT void* allocate(size_t bytes) { return reallocate(nullptr, bytes); }
EXPORT void release(void* block) { std::free(block); }

#ifdef __EMSCRIPTEN__
void* operator new(size_t bytes) { return allocate(bytes); }
void operator delete(void* block) noexcept { release(block); }
#endif

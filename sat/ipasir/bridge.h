// Calls through the function pointers of a loaded library, which Go cannot
// make, on many literals a call.

#include <dlfcn.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
  const char *(*signature)(void);
  void *(*init)(void);
  void (*release)(void *);
  void (*add)(void *, int32_t);
  void (*assume)(void *, int32_t);
  int (*solve)(void *);
  int32_t (*val)(void *, int32_t);
  int (*failed)(void *, int32_t);
  void (*set_terminate)(void *, void *, int (*)(void *));
} library;

typedef struct {
  library api;
  void *solver;
  int stop;
} instance;

// The message of dlerror belongs to the thread, so it is copied in the same call.
static bool library_open(library *api, const char *path, char *message, size_t size) {
  void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!handle) {
    snprintf(message, size, "%s", dlerror());
    return false;
  }
#define FIND(name)                                                  \
  if (!(*(void **)&api->name = dlsym(handle, "ipasir_" #name))) {   \
    snprintf(message, size, "%s has no function ipasir_" #name, path); \
    dlclose(handle);                                                \
    return false;                                                   \
  }
  FIND(init) FIND(signature) FIND(release) FIND(add) FIND(assume)
  FIND(solve) FIND(val) FIND(failed) FIND(set_terminate)
#undef FIND
  return true;
}

static const char *library_signature(const library *api) { return api->signature(); }

static int instance_stopped(void *s) { return __atomic_load_n(&((instance *)s)->stop, __ATOMIC_RELAXED); }

static void instance_set_stop(instance *s, int stop) { __atomic_store_n(&s->stop, stop, __ATOMIC_RELAXED); }

static instance *instance_new(const library *api) {
  instance *s = calloc(1, sizeof *s);
  if (!s || !(s->solver = api->init())) {
    free(s);
    return NULL;
  }
  s->api = *api;
  api->set_terminate(s->solver, s, instance_stopped);
  return s;
}

static void instance_delete(instance *s) {
  s->api.release(s->solver);
  free(s);
}

static void instance_add(instance *s, const int32_t *lits, size_t count) {
  for (size_t i = 0; i < count; i++) s->api.add(s->solver, lits[i]);
}

static int instance_solve(instance *s, const int32_t *assumptions, size_t count) {
  for (size_t i = 0; i < count; i++) s->api.assume(s->solver, assumptions[i]);
  return s->api.solve(s->solver);
}

static void instance_values(instance *s, const int32_t *variables, size_t count, bool *model) {
  for (size_t i = 0; i < count; i++) model[variables[i] - 1] = s->api.val(s->solver, variables[i]) > 0;
}

static void instance_failed(instance *s, const int32_t *assumptions, size_t count, bool *failed) {
  for (size_t i = 0; i < count; i++) failed[i] = s->api.failed(s->solver, assumptions[i]) != 0;
}

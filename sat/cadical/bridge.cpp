//go:build cadical && cgo

#include "bridge.h"

#include <atomic>
#include <cadical.hpp>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <new>

struct strata_cadical final : CaDiCaL::Terminator, CaDiCaL::Learner {
  std::atomic<bool> stop{false};
  int64_t learned = 0;
  FILE *proof = nullptr;
  CaDiCaL::Solver solver;

  bool terminate() override { return stop.load(std::memory_order_relaxed); }

  // CaDiCaL does not tell its conflicts, but offers each learned clause.
  bool learning(int) override {
    learned++;
    return false;
  }
  void learn(int) override {}
};

strata_cadical *strata_cadical_new(const char *proof_path) try {
  std::unique_ptr<strata_cadical> s(new strata_cadical);
  s->solver.set("quiet", 1);
  if (proof_path) {
    // Given a path, CaDiCaL would pipe some names through a shell command.
    s->proof = fopen(proof_path, "wb");
    if (!s->proof) return nullptr;
    s->solver.trace_proof(s->proof, "proof");
  }
  s->solver.connect_terminator(s.get());
  s->solver.connect_learner(s.get());
  return s.release();
} catch (const std::bad_alloc &) {
  errno = ENOMEM;
  return nullptr;
}

int strata_cadical_add(strata_cadical *s, const int32_t *lits, size_t count) try {
  for (size_t i = 0; i < count; i++) s->solver.add(lits[i]);
  return 0;
} catch (const std::bad_alloc &) {
  return STRATA_CADICAL_NO_MEMORY;
}

int strata_cadical_solve(strata_cadical *s, const int32_t *assumptions, size_t count, int conflicts) try {
  for (size_t i = 0; i < count; i++) s->solver.assume(assumptions[i]);
  s->solver.limit("conflicts", conflicts);
  int code = s->solver.solve();
  if (s->proof && (fflush(s->proof) != 0 || ferror(s->proof))) return STRATA_CADICAL_PROOF_LOST;
  // The model is completed on first use, which allocates.
  if (code == 10 && s->solver.vars() > 0) s->solver.val(1);
  return code;
} catch (const std::bad_alloc &) {
  return STRATA_CADICAL_NO_MEMORY;
}

int strata_cadical_delete(strata_cadical *s) {
  FILE *proof = s->proof;
  // A solver that an exception left in mid-search aborts when it is deleted.
  if (s->solver.state() & CaDiCaL::VALID) delete s;
  return proof && fclose(proof) != 0 ? STRATA_CADICAL_PROOF_LOST : 0;
}

void strata_cadical_set_stop(strata_cadical *s, bool stop) { s->stop = stop; }

void strata_cadical_values(strata_cadical *s, const int32_t *variables, size_t count, bool *model) {
  for (size_t i = 0; i < count; i++) model[variables[i] - 1] = s->solver.val(variables[i]) > 0;
}

void strata_cadical_failed(strata_cadical *s, const int32_t *assumptions, size_t count, bool *failed) {
  for (size_t i = 0; i < count; i++) failed[i] = s->solver.failed(assumptions[i]);
}

int64_t strata_cadical_learned(strata_cadical *s) { return s->learned; }

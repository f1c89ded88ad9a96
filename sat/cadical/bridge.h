// A C interface to CaDiCaL that works on many literals a call. CaDiCaL's own
// has no proofs. No exception crosses it.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct strata_cadical strata_cadical;

enum { STRATA_CADICAL_NO_MEMORY = -1, STRATA_CADICAL_PROOF_LOST = -2 };

// Returns null, with errno set, on failure. The path may be null.
strata_cadical *strata_cadical_new(const char *proof_path);
// These three return a negative code on failure.
int strata_cadical_add(strata_cadical *, const int32_t *lits, size_t count);
int strata_cadical_solve(strata_cadical *, const int32_t *assumptions, size_t count, int conflicts);
int strata_cadical_delete(strata_cadical *);

// The one function that may be called while another runs.
void strata_cadical_set_stop(strata_cadical *, bool stop);
void strata_cadical_values(strata_cadical *, const int32_t *variables, size_t count, bool *model);
void strata_cadical_failed(strata_cadical *, const int32_t *assumptions, size_t count, bool *failed);
int64_t strata_cadical_learned(strata_cadical *);

#ifdef __cplusplus
}
#endif

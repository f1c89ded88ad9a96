package cdcl

// Lemmas returns how many learned clauses the solver holds, units aside, and their bytes.
func (s *Solver) Lemmas() (count, bytes int) {
	const bytesPerWord = 4
	for a, ref := &s.clauses, clauseRef(0); ref < a.end(); ref = a.after(ref) {
		if a.glue(ref) > 0 && !a.deleted(ref) {
			count, bytes = count+1, bytes+bytesPerWord*int(a.after(ref)-ref)
		}
	}
	return count, bytes
}

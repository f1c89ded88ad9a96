// Package strata is a classical planner with an incremental SAT solver at its core, and
// forward search beside it.
//
// [Load] reads a task from PDDL or from Fast Downward's SAS format, and
// [Task.Plan] solves it under a context. Every plan has been replayed on the
// task as it was read before it is returned. [Task.Explain] says why there is no plan,
// and a [Replanner] follows a state and a goal that change. Nothing here prints or exits.
package strata

// Package strata is a classical planner that finds plans with SAT.
//
// [Load] reads a task from PDDL or from Fast Downward's SAS format, and
// [Task.Plan] solves it under a context. Every plan has been replayed on the
// task as it was read before it is returned. Nothing here prints or exits.
package strata

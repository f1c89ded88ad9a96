// Package bench holds the tests of "strata bench" as a whole. Its parts are
// the packages below it:
//
//	suite    finds the tasks
//	runner   turns a configuration and a task into a checked result
//	process  limits and measures one command
//	store    keeps results in a folder
//	slurm    hands runs to a cluster
//	score    computes coverage, scores, ratios and contradictions
//	plot     draws SVG
//	report   writes the summary, the CSV file and the HTML page
package bench

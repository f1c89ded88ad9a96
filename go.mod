module github.com/strata-planner/strata

go 1.26.0

require (
	github.com/agnivade/levenshtein v1.2.2
	github.com/klauspost/compress v1.20.5
	github.com/mattn/go-shellwords v1.0.17
	golang.org/x/sys v0.50.0
	golang.org/x/text v0.44.0
)

module github.com/strata-planner/strata

go 1.26

package main

// This file holds what --timeline adds to the plan command.

import (
	"fmt"

	"github.com/strata-planner/strata"
	"github.com/strata-planner/strata/internal/atomicfile"
	"github.com/strata-planner/strata/internal/taskfile"
	"github.com/strata-planner/strata/internal/timeline"
)

func (f *planFlags) checkTimelineFile(inputs []string) error {
	switch {
	case f.timeline == "":
		return nil
	case !isFile(f.timeline):
		return usageErrorf("the timeline needs a file: standard output is for the plan")
	case samePath(f.timeline, f.planFile), samePath(f.timeline, f.certificate):
		return usageErrorf("the timeline and another output cannot both go to %s", f.timeline)
	case taskfile.KindOf(f.timeline) != taskfile.Unknown:
		return usageErrorf("the timeline would overwrite %s, which is part of a task", f.timeline)
	}
	return checkOutput(f.timeline, inputs)
}

func (f *planFlags) writeTimeline(result strata.Result) error {
	if f.timeline == "" {
		return nil
	}
	title := fmt.Sprintf("%s in %s, cost %d", count(len(result.Plan), "action"), count(len(result.Steps), "step"), result.Cost)
	return atomicfile.WriteBytes(f.timeline, timeline.SVG(title, result.Steps))
}

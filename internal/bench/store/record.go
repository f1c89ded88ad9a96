package store

import (
	"strconv"
	"strings"
	"time"

	"github.com/strata-planner/strata/internal/bench/suite"
)

// An Experiment says what the runs of a result folder are runs of.
type Experiment struct {
	Format  int          `json:"format"`
	Limits  Limits       `json:"limits"`
	Configs []Config     `json:"configs"`
	Tasks   []suite.Task `json:"tasks"`
	// Commands lists each distinct command line that added to the folder.
	Commands [][]string `json:"commands"`
}

// Limits apply to each run.
type Limits struct {
	Seconds float64 `json:"seconds"`
	// MemoryBytes is zero for no limit.
	MemoryBytes int64 `json:"memory_bytes"`
}

// Time returns the time limit.
func (l Limits) Time() time.Duration { return time.Duration(l.Seconds * float64(time.Second)) }

func (l Limits) String() string {
	seconds := strconv.FormatFloat(l.Seconds, 'f', -1, 64) + " s"
	if l.MemoryBytes == 0 {
		return seconds + " and no memory limit"
	}
	return seconds + " and " + strconv.FormatInt(l.MemoryBytes>>20, 10) + " MB"
}

// A Config is one of the planners under comparison.
type Config struct {
	Name string `json:"name"`
	// Peer says that Args is another program's command, not flags of "strata plan".
	Peer bool     `json:"peer,omitempty"`
	Args []string `json:"args"`
	// SAS says that Strata reads a task's SAS file even if it has PDDL.
	SAS bool `json:"sas,omitempty"`
}

// Flag returns the last value that the arguments give a flag such as "--threads".
func (c Config) Flag(name string) (value string, ok bool) {
	for i, arg := range c.Args {
		if rest, found := strings.CutPrefix(arg, name+"="); found {
			value, ok = rest, true
		} else if arg == name {
			value, ok = "", true
			if i+1 < len(c.Args) {
				value = c.Args[i+1]
			}
		}
	}
	return value, ok
}

// Threads returns the number of cores that a run takes.
func (c Config) Threads() int {
	value, _ := c.Flag("--threads")
	threads, _ := strconv.Atoi(value)
	return max(threads, 1)
}

// String returns the configuration's command.
func (c Config) String() string {
	if c.Peer {
		return ShellLine(c.Args)
	}
	line := ShellLine(append([]string{"strata", "plan"}, c.Args...))
	if c.SAS {
		line += " (from SAS)"
	}
	return line
}

// AnyHorizon is the horizon of a run that chooses its own.
const AnyHorizon = -1

// A Key identifies a run.
type Key struct {
	Config  string `json:"config"`
	Task    string `json:"task"`
	Seed    int    `json:"seed"`
	Horizon int    `json:"horizon"`
}

func (k Key) String() string {
	text := k.Config + " on " + k.Task
	if k.Horizon != AnyHorizon {
		text += ", horizon " + strconv.Itoa(k.Horizon)
	}
	if k.Seed != 0 {
		text += ", seed " + strconv.Itoa(k.Seed)
	}
	return text
}

// A Status says how a run ended.
type Status string

// The statuses.
const (
	Solved     Status = "solved"
	Unsolvable Status = "unsolvable"
	// Refuted means that there is no plan within the horizon asked for.
	Refuted Status = "no-plan-within-horizon"
	// GaveUp means that a peer ended in good order, without a plan or a claim.
	GaveUp      Status = "gave-up"
	Timeout     Status = "timeout"
	OutOfMemory Status = "out-of-memory"
	Unsupported Status = "unsupported"
	// Invalid means that a plan failed when it was replayed.
	Invalid Status = "invalid-plan"
	Failed  Status = "error"
)

// Statuses lists every status.
func Statuses() []Status {
	return []Status{Solved, Unsolvable, Refuted, GaveUp, Timeout, OutOfMemory, Unsupported, Invalid, Failed}
}

// A Run is the result of one configuration on one task.
type Run struct {
	Format int `json:"format"`
	Key
	Status Status `json:"status"`
	// Message explains an error or an invalid plan.
	Message     string  `json:"message,omitempty"`
	ExitCode    int     `json:"exit_code"`
	WallSeconds float64 `json:"wall_seconds"`
	CPUSeconds  float64 `json:"cpu_seconds"`
	// PeakBytes is zero if it is unknown.
	PeakBytes int64 `json:"peak_bytes"`
	// Plans holds the valid plans, each cheaper than the one before.
	Plans []Plan `json:"plans,omitempty"`
	// Optimal is what the planner claims to have minimised: steps, actions or cost.
	Optimal  string   `json:"optimal,omitempty"`
	Steps    *int     `json:"steps,omitempty"`
	Stages   []Stage  `json:"stages,omitempty"`
	Horizons []Effort `json:"horizons,omitempty"`

	Command []string `json:"command"`
	// Version identifies the planner's program.
	Version string    `json:"version"`
	Machine Machine   `json:"machine"`
	Started time.Time `json:"started"`
}

// Seconds returns the time to the run's first plan, or else to its end.
func (r *Run) Seconds() float64 {
	if len(r.Plans) > 0 {
		return r.Plans[0].Seconds
	}
	return r.WallSeconds
}

// Best returns the cheapest plan, and false unless the run solved its task.
func (r *Run) Best() (Plan, bool) {
	if r.Status != Solved || len(r.Plans) == 0 {
		return Plan{}, false
	}
	return r.Plans[len(r.Plans)-1], true
}

// A Plan is a point of a run's cost against time.
type Plan struct {
	Seconds float64 `json:"seconds"`
	Actions int     `json:"actions"`
	Cost    float64 `json:"cost"` // a fraction only if the task has such costs
	// File is relative to the result folder, with forward slashes.
	File string `json:"file"`
}

// A Stage is a timed part of a run of Strata.
type Stage struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

// An Effort is what Strata spent on one horizon.
type Effort struct {
	Horizon   int     `json:"horizon"`
	Outcome   string  `json:"outcome"`
	Conflicts int64   `json:"conflicts"`
	Seconds   float64 `json:"seconds"`
}

// A Machine is where a run took place.
type Machine struct {
	Host      string `json:"host"`
	System    string `json:"system"`
	Processor string `json:"processor,omitempty"`
	Cores     int    `json:"cores"`
	// MemoryBytes is zero if it is unknown.
	MemoryBytes int64 `json:"memory_bytes"`
}

// FormatCost writes a cost in full, without an exponent.
func FormatCost(cost float64) string { return strconv.FormatFloat(cost, 'f', -1, 64) }

package runner

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/strata-planner/strata/internal/bench/store"
)

func placeholders() []string {
	return []string{"{domain}", "{problem}", "{sas}", "{plan}", "{seed}", "{horizon}", "{time-limit}", "{memory-limit}", "{cwd}"}
}

func uses(config store.Config, placeholder string) bool {
	return slices.ContainsFunc(config.Args, func(arg string) bool { return strings.Contains(arg, placeholder) })
}

func anytime(config store.Config) bool {
	value, ok := config.Flag("--anytime")
	return !config.Peer && ok && value != "false"
}

// inputs returns the files from which the job's planner reads its task, or
// nil if the task does not come in the form that it needs.
func (j Job) inputs() []string {
	fromSAS := j.Config.SAS || j.Task.ProblemFile == ""
	if j.Config.Peer {
		fromSAS = !uses(j.Config, "{problem}") && (uses(j.Config, "{sas}") || fromSAS)
	}
	switch {
	case j.Task.SASFile == "" && (fromSAS || uses(j.Config, "{sas}")), j.Task.ProblemFile == "" && !fromSAS:
		return nil
	case fromSAS:
		return []string{j.Task.SASFile}
	case j.Task.DomainFile == "" && uses(j.Config, "{domain}"):
		return nil
	case j.Task.DomainFile == "":
		return []string{j.Task.ProblemFile}
	}
	return []string{j.Task.DomainFile, j.Task.ProblemFile}
}

// commandLine returns the job's command. Placeholders are replaced after the
// words were split, so that a file's name stays one word and plain text.
func (r *Runner) commandLine(job Job, planFile string) []string {
	seconds := strconv.FormatFloat(r.Limits.Seconds, 'f', -1, 64)
	megabytes := strconv.FormatInt(r.Limits.MemoryBytes>>20, 10)
	seed, horizon := strconv.Itoa(job.Seed), strconv.Itoa(job.Horizon)
	var pairs []string
	for i, value := range []string{
		job.Task.DomainFile, job.Task.ProblemFile, job.Task.SASFile, planFile, seed, horizon, seconds, megabytes, r.Directory,
	} {
		pairs = append(pairs, placeholders()[i], value)
	}
	replacer := strings.NewReplacer(pairs...)
	args := slices.Clone(job.Config.Args)
	for i := range args {
		args[i] = replacer.Replace(args[i])
	}
	if job.Config.Peer {
		args[0] = cmp.Or(r.Programs[job.Config.Name], args[0])
		return args
	}
	line := slices.Concat([]string{r.Strata, "plan"}, job.inputs(), []string{"--json", "--quiet", "--time-limit", seconds})
	if r.Limits.MemoryBytes > 0 {
		line = append(line, "--memory-limit", megabytes)
	}
	if job.Seed != 0 {
		line = append(line, "--seed", seed)
	}
	if job.Horizon != store.AnyHorizon {
		line = append(line, "--horizon", horizon)
	}
	// Otherwise the plan comes with the JSON, and no write to disk is timed.
	if anytime(job.Config) {
		line = append(line, "--plan-file", planFile)
	}
	return append(line, args...)
}

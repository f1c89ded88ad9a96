package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/strata-planner/strata/horizon"
	"github.com/strata-planner/strata/internal/bench/runner"
	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/solver/backend"
)

// readConfigs returns the configurations and then the peers, once it is clear
// that they can run. It tells the runner where the peers' programs are.
func (f *benchFlags) readConfigs(ctx context.Context, r *runner.Runner) (configs []store.Config, err error) {
	specs := f.configs
	if len(specs) == 0 {
		specs = defaultConfigs(len(f.horizons) > 0)
	}
	named := func(name string) bool {
		return slices.ContainsFunc(configs, func(c store.Config) bool { return c.Name == name })
	}
	for i, spec := range slices.Concat(specs, f.peers) {
		flag, parse := "--config", runner.ParseConfig
		if i >= len(specs) {
			flag, parse = "--peer", runner.ParsePeer
		}
		config, err := parse(spec)
		if err == nil {
			err = cmp.Or(runner.CheckHorizons(config, len(f.horizons) > 0), runner.CheckSeeds(config, f.seeds))
		}
		if err == nil && config.Peer {
			r.Programs[config.Name], err = runner.FindProgram(config, r.Directory)
		}
		if err != nil {
			return nil, usageErrorf("%s %q: %w", flag, spec, err)
		}
		if named(config.Name) {
			return nil, usageErrorf("two configurations are named %q", config.Name)
		}
		if !config.Peer {
			config.SAS = f.sas
			if err := r.CheckFlags(ctx, config, f.horizons); err != nil {
				return nil, err
			}
		}
		configs = append(configs, config)
	}
	for _, name := range f.rerun {
		if !named(name) {
			return nil, usageErrorf("--rerun %q: this command has no such configuration", name)
		}
	}
	return configs, nil
}

// defaultConfigs are the built-in schedules or, for fixed horizons, each
// encoding with each solver that is built in.
func defaultConfigs(fixedHorizons bool) (specs []string) {
	if !fixedHorizons {
		for _, schedule := range horizon.Builtin() {
			specs = append(specs, schedule+"=--schedule "+schedule)
		}
		return specs
	}
	for _, solver := range []string{"builtin", "cadical"} {
		if _, err := backend.Parse(solver); err != nil {
			continue
		}
		for _, encoding := range []string{"reference", "sequential", "forall", "exists"} {
			specs = append(specs, encoding+" "+solver+"=--encoding "+encoding+" --solver "+solver)
		}
	}
	return specs
}

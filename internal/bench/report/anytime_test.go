package report

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/bench/plot"
	"github.com/strata-planner/strata/internal/bench/store"
)

func TestQualityGainsAddUpToTheScore(t *testing.T) {
	plans := []store.Plan{{Seconds: 1, Cost: 40}, {Seconds: 2, Cost: 20}, {Seconds: 4, Cost: 10}}
	want := []plot.Step{{Seconds: 1, Tasks: 0.125}, {Seconds: 2, Tasks: 0.125}, {Seconds: 4, Tasks: 0.25}}
	if got := qualityGains(plans, 10, 0.5); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	want = []plot.Step{{Seconds: 1}, {Seconds: 2, Tasks: 1}}
	if got := qualityGains([]store.Plan{{Seconds: 1, Cost: 3}, {Seconds: 2}}, 0, 1); !slices.Equal(got, want) {
		t.Errorf("with a free plan, got %v, want %v", got, want)
	}
}

func TestCostIsPlottedOnlyWherePlansImprove(t *testing.T) {
	results := randomResults(0, 3)
	for i := range results.Runs {
		results.Runs[i].Plans = results.Runs[i].Plans[:min(1, len(results.Runs[i].Plans))]
	}
	plots := func() (costs []string, page string) {
		folder := write(t, results)
		costs, _ = filepath.Glob(folder.Path("plots/cost/*.svg"))
		text, err := os.ReadFile(folder.Path(HTMLFile))
		if err != nil {
			t.Fatal(err)
		}
		return costs, string(text)
	}
	if costs, page := plots(); len(costs) > 0 || strings.Contains(page, "plots/quality.svg") {
		t.Errorf("without a second plan there are plots of cost %v, or of quality", costs)
	}
	results.Runs[0].Status, results.Runs[0].Plans = store.Solved, []store.Plan{{Seconds: 0.1, Cost: 7000}, {Seconds: 2, Cost: 3000}}
	if costs, page := plots(); len(costs) != 1 || !strings.Contains(page, "plots/quality.svg") || !strings.Contains(page, ">7000</text>") {
		t.Errorf("the plots of cost are %v; want one that reaches 7000, and one of quality", costs)
	}
}

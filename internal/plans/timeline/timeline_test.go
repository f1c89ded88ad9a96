package timeline_test

import (
	"encoding/xml"
	"fmt"
	"image"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/plans/timeline"
)

type picture struct {
	Width  int    `xml:"width,attr"`
	Height int    `xml:"height,attr"`
	Title  string `xml:"title"`
	Steps  []struct {
		Texts []string `xml:"text"`
		Rects []rect   `xml:"rect"`
	} `xml:"g"`
	Lines []struct{} `xml:"path"`
}

type rect struct {
	X      int    `xml:"x,attr"`
	Y      int    `xml:"y,attr"`
	Width  string `xml:"width,attr"`
	Height int    `xml:"height,attr"`
	Fill   string `xml:"fill,attr"`
}

func draw(t *testing.T, title string, steps [][]string) (p picture) {
	t.Helper()
	// Each action depends on the last of the step before.
	var plan []string
	var before [][2]int
	for _, step := range steps {
		for i := 0; i < len(step) && len(plan) > 0; i++ {
			before = append(before, [2]int{len(plan) - 1, len(plan) + i})
		}
		plan = append(plan, step...)
	}
	if err := xml.Unmarshal(timeline.SVG(title, plan, before), &p); err != nil || len(p.Lines) != len(before) {
		t.Fatalf("%d lines for %d dependencies, error %v", len(p.Lines), len(before), err)
	}
	return p
}

func TestEveryActionHasItsOwnPlaceBelowTheStepBefore(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		steps := make([][]string, seed%6)
		for i := range steps {
			for range 1 + random.IntN(15) {
				steps[i] = append(steps[i], fmt.Sprintf("(a%d %s)", random.IntN(3), strings.Repeat("x", 1<<random.IntN(9))))
			}
		}
		p := draw(t, "plan", steps)
		if len(p.Steps) != len(steps) {
			t.Fatalf("seed %d: %d steps, want %d", seed, len(p.Steps), len(steps))
		}
		free := image.Rect(0, 0, p.Width, p.Height)
		for i, step := range p.Steps {
			if want := append([]string{strconv.Itoa(i + 1)}, steps[i]...); !slices.Equal(step.Texts, want) || len(step.Rects) != len(steps[i]) {
				t.Fatalf("seed %d: got %q in %d boxes, want %q", seed, step.Texts, len(step.Rects), want)
			}
			var boxes []image.Rectangle
			for _, r := range step.Rects {
				width, _ := strconv.Atoi(r.Width)
				box := image.Rect(r.X, r.Y, r.X+width, r.Y+r.Height)
				if box.Empty() || !box.In(free) || slices.ContainsFunc(boxes, box.Overlaps) {
					t.Fatalf("seed %d: %v is outside %v or overlaps one of %v", seed, box, free, boxes)
				}
				boxes = append(boxes, box)
			}
			for _, box := range boxes {
				free.Min.Y = max(free.Min.Y, box.Max.Y)
			}
		}
	}
}

func TestColoursFollowNames(t *testing.T) {
	boxes := draw(t, "plan", [][]string{{"(go a)", "(wait)", "(go b)"}}).Steps[0].Rects
	if boxes[0].Fill != boxes[2].Fill || boxes[0].Fill == boxes[1].Fill {
		t.Errorf("got %v", boxes)
	}
}

func TestNamesStayText(t *testing.T) {
	const markup = `(</text><script>&amp; "%d" ]]> 移動)`
	p := draw(t, markup, [][]string{{markup, "(a\x00\x1b\xff\uffff)"}})
	if want := []string{"1", markup, "(a\ufffd\ufffd\ufffd\ufffd)"}; p.Title != markup || !slices.Equal(p.Steps[0].Texts, want) {
		t.Errorf("got %+v", p)
	}
}

package report

import (
	"context"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/strata-planner/strata/internal/bench/store"
	"github.com/strata-planner/strata/internal/testkit"
)

// inspect gathers what a reader would notice.
const inspect = `(() => {
	document.querySelectorAll("details").forEach(d => d.open = true);
	const all = selector => [...document.querySelectorAll(selector)];
	const outside = (inner, outer) => inner.left < outer.left - 1 || inner.right > outer.right + 1 ||
		inner.top < outer.top - 1 || inner.bottom > outer.bottom + 1;
	// The plots' own choice of font, and then wide ones. Each list ends in a family that every browser has.
	const fonts = ["", "'DejaVu Sans', Verdana, sans-serif", "'DejaVu Serif', Georgia, serif", "'DejaVu Sans Mono', monospace"];
	const clippedIn = font => {
		all("svg").forEach(svg => svg.style.fontFamily = font);
		return all("svg text, svg circle, svg path").filter(e => outside(e.getBoundingClientRect(), e.ownerSVGElement.getBoundingClientRect())).map(e => font + ": " + e.outerHTML);
	};
	return {
		Configs: all("#summary .scroll:first-of-type td:first-child").map(td => td.textContent),
		Legend: all("#summary svg text").map(text => text.textContent),
		Sections: all("section").map(section => section.id),
		Links: all("a").map(a => a.getAttribute("href")),
		Foreign: all("img, script, link, iframe").length + performance.getEntriesByType("resource").length,
		Plots: all("figure svg").filter(svg => svg.getBoundingClientRect().height > 50).length,
		Clipped: fonts.flatMap(clippedIn),
		AlarmTop: document.querySelector("[role=alert]").getBoundingClientRect().top,
		Overflows: document.documentElement.scrollWidth > innerWidth,
	};
})()`

func TestReportInABrowser(t *testing.T) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testkit.Peer(t, "chromium")),
		chromedp.WindowSize(1100, 800), chromedp.WSURLReadTimeout(time.Minute), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stop := context.WithTimeout(t.Context(), 2*time.Minute)
	defer stop()
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	defer stopBrowser()
	ctx, closeTab := chromedp.NewContext(ctx)
	defer closeTab()

	results := randomResults(3, 12)
	results.Runs[0].Status = store.Invalid
	folder := write(t, results)
	type view struct {
		Configs, Legend, Sections, Links, Clipped []string
		Foreign, Plots                            int
		AlarmTop                                  float64
		Overflows                                 bool
	}
	address := url.URL{Scheme: "file", Path: folder.Path(HTMLFile)}
	if _, err := chromedp.Run(ctx, chromedp.Navigate(address.String())); err != nil {
		t.Fatal(err)
	}
	seen, err := chromedp.Run(ctx, chromedp.Evaluate[view](inspect))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(seen.Configs, []string{"plain", markupName, formulaName}) || !slices.Contains(seen.Legend, markupName) {
		t.Errorf("the names read %q in the table and %q in the plot", seen.Configs, seen.Legend)
	}
	if got, want := strings.Join(seen.Sections, " "), "summary coverage pairs tasks formulas stages failures method"; got != want {
		t.Errorf("the sections are %q", got)
	}
	if seen.Foreign > 0 || seen.Plots < 15 || len(seen.Clipped) > 0 || seen.AlarmTop > 200 || seen.Overflows {
		t.Errorf("got %+v", seen)
	}
	for _, link := range seen.Links {
		if _, err := os.Stat(folder.Path(link)); err != nil && !slices.Contains(seen.Sections, strings.TrimPrefix(link, "#")) {
			t.Errorf("the link %q leads nowhere", link)
		}
	}
}

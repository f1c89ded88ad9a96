package taskfile

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
)

// FindDomain returns the path of the domain that lies beside a problem. It
// knows how the competitions name their files. For p01-big.pddl it tries
// p01-big-domain, domain_p01-big, domain-p01-big, then the same for p01, then
// domain; for prob01.pddl also dom01. Last it tries domain in the folder above.
func FindDomain(problem string) (string, error) {
	dir, name := filepath.Split(problem)
	name = strings.TrimSuffix(name, ".gz")
	extensions := slices.Compact([]string{filepath.Ext(name), ".pddl"})
	for _, stem := range domainStems(strings.TrimSuffix(name, filepath.Ext(name))) {
		for _, extension := range extensions {
			for _, packing := range []string{"", ".gz"} {
				path := filepath.Join(dir, stem+extension+packing)
				if path != filepath.Clean(problem) && isRegular(path) {
					return path, nil
				}
			}
		}
	}
	return "", &source.Error{File: problem, Err: fmt.Errorf("found no domain beside this problem, such as %s; name the domain file too", filepath.Join(dir, "domain.pddl"))}
}

// domainStems lists the most specific name first, so that a problem's own
// domain wins over a shared one.
func domainStems(problem string) (stems []string) {
	for prefix := problem; prefix != ""; prefix = prefix[:max(0, strings.LastIndexAny(prefix, "-_"))] {
		stems = append(stems, prefix+"-domain", "domain_"+prefix, "domain-"+prefix, prefix+"_domain")
	}
	for _, rename := range [][2]string{{"problem", "domain"}, {"instance", "domain"}, {"satprob", "satdom"}, {"satprob", "dom"}, {"prob", "dom"}} {
		if strings.Contains(problem, rename[0]) {
			stems = append(stems, strings.Replace(problem, rename[0], rename[1], 1))
		}
	}
	return append(stems, "domain", "DOMAIN", filepath.Join("..", "domain"))
}

package syntax

// The parser sorts the sections of both definitions by kind, and reads the
// kinds in a fixed order, so that their order in the files does not matter.

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
)

// A File is UTF-8 text, with the name that messages give it.
type File struct {
	Name string
	Text []byte
}

// A place is a node in its file.
type place struct {
	file *file
	node node
}

type parser struct {
	ctx   context.Context
	polls int
	task  *Task
	file  *file // the one being read

	words     []word
	wordIndex map[string]int32

	mistakes, refusals, warnings []*source.Diagnostic
	unknowns                     map[unknownName]bool

	domain, problem place // the names in their headers
	sections        map[string][]place

	typeTable
	signatures [][]*Type // of each predicate
	scope      scope
	rulePlaces []place
	costs      costTable
	goalSeen   bool
	metricSeen bool
	denied     []deniedAtom

	terms      slab[Term]
	atoms      slab[Atom]
	conditions slab[Condition]
	pending    []Condition // the parts of the connectives being read
}

// A slab carves small slices out of larger ones.
type slab[T any] struct {
	free  []T
	chunk int
}

func (s *slab[T]) take(n int) []T {
	if n > len(s.free) {
		s.chunk = min(max(2*s.chunk, 32), 2048)
		s.free = make([]T, max(n, s.chunk))
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

// Parse reads one domain and one problem from the files, of which there must
// be at least one. The task is nil if there are errors or the context ended.
func Parse(ctx context.Context, files ...File) (*Task, Report) {
	return parse(ctx, &Task{files: keptFiles(files)}, func(p *parser) {
		if p.findDefinitions(files) {
			p.readSections()
			p.keepTypes()
		}
	})
}

func parse(ctx context.Context, into *Task, read func(*parser)) (task *Task, report Report) {
	p := &parser{
		ctx:       ctx,
		task:      into,
		words:     make([]word, 1, 128),
		wordIndex: make(map[string]int32, 128),
		unknowns:  map[unknownName]bool{},
		sections:  map[string][]place{},
	}
	defer func() {
		if r := recover(); r != nil && r != (stop{}) {
			panic(r)
		}
		report = p.report()
	}()
	if read(p); len(p.mistakes)+len(p.refusals) > 0 {
		return nil, report
	}
	return p.task, report
}

func (p *parser) findDefinitions(files []File) bool {
	for _, f := range files {
		p.file = &file{File: f}
		if !p.scan() {
			continue
		}
		if len(p.file.top) == 0 {
			p.fail(node{}, "the file is empty; expected (define ...)")
		}
		for _, n := range p.file.top {
			if p.head(n) == "define" {
				p.definition(n)
			} else if p.head(n) != "in-package" {
				p.expect(n, "(define ...)")
				break
			}
		}
	}
	switch {
	case len(p.mistakes) > 0:
	case p.domain.file == nil:
		p.fail(node{}, "no domain is defined; expected (define (domain NAME) ...)")
	case p.problem.file == nil:
		p.fail(node{}, "no problem is defined; expected (define (problem NAME) ...)")
	}
	return len(p.mistakes) == 0
}

func (p *parser) definition(n node) {
	items := p.items(n)
	if len(items) < 2 || p.head(items[1]) != "domain" && p.head(items[1]) != "problem" {
		p.fail(items[0], `expected (domain NAME) or (problem NAME) after "define"`)
		return
	}
	header, seen := p.items(items[1]), &p.domain
	if p.head(items[1]) == "problem" {
		seen = &p.problem
	}
	if seen.file != nil {
		p.fail(header[0], "a second %s, after the one in %s; a task is one domain and one problem", p.text(header[0]), seen.file.Name)
		return
	}
	*seen = place{p.file, header[len(header)-1]}
	for _, section := range items[2:] {
		if section.isList() && section.size == 0 {
			continue
		}
		if keyword := p.head(section); strings.HasPrefix(keyword, ":") {
			p.sections[keyword] = append(p.sections[keyword], place{p.file, section})
		} else {
			p.expect(section, "a section, such as (:action ...) or (:init ...)")
		}
	}
}

func (p *parser) readSections() {
	var keywords []string
	each := func(keyword string, read func(section node)) {
		keywords = append(keywords, keyword)
		for _, section := range p.sections[keyword] {
			p.file = section.file
			read(section.node)
		}
		delete(p.sections, keyword)
	}
	refuse := func(keyword, feature string) {
		each(keyword, func(section node) { p.refuse(p.items(section)[0], feature) })
	}
	refuse(":durative-action", "durative actions")
	refuse(":process", "processes and events")
	refuse(":event", "processes and events")
	refuse(":task", "task hierarchies")
	refuse(":method", "task hierarchies")
	refuse(":htn", "task hierarchies")
	refuse(":axiom", "PDDL 1.2 axioms (write :derived)")
	refuse(":timeless", "timeless facts (list them in :init)")
	refuse(":extends", "domain extensions")
	each(":constraints", p.constraints)
	each(":length", func(node) {})
	each(":domain", p.domainName)
	each(":requirements", p.requirements)
	p.declareType(p.intern([]byte("object")))
	each(":types", p.types)
	p.checkTypeCycles()
	each(":constants", p.objects)
	p.constants = len(p.task.Objects)
	each(":objects", p.objects)
	p.declareEquality()
	each(":predicates", p.predicates)
	each(":functions", p.functions)
	for _, section := range p.sections[":derived"] {
		p.file = section.file
		p.declareDerived(section.node)
	}
	p.scope.inDomain = true
	each(":derived", p.rule)
	p.task.Actions = make([]Action, 0, len(p.sections[":action"]))
	each(":action", p.action)
	p.scope.inDomain = false
	each(":init", p.init)
	each(":goal", p.goal)
	each(":metric", p.metric)
	for _, keyword := range slices.Sorted(maps.Keys(p.sections)) {
		section := p.sections[keyword][0]
		p.file = section.file
		p.fail(p.items(section.node)[0], "unknown section %q", keyword)
		p.hint(source.DidYouMean(keyword, slices.Values(keywords)))
	}
	p.stratify()
	p.finishProblem()
}

func (p *parser) constraints(section node) {
	for _, n := range p.items(section)[1:] {
		if !n.isList() || n.size > 1 {
			p.refuse(p.items(section)[0], "trajectory constraints")
		}
	}
}

func (p *parser) domainName(section node) {
	for _, name := range p.items(section)[1:] {
		if name.word != p.domain.node.word {
			p.warn(name, "the problem is for domain %q, but the domain is called %q", p.text(name), p.text(p.domain.node))
		}
	}
}

const knownRequirements = " :strips :typing :negative-preconditions :disjunctive-preconditions :equality" +
	" :existential-preconditions :universal-preconditions :quantified-preconditions :conditional-effects" +
	" :adl :derived-predicates :action-costs :fluents :numeric-fluents :object-fluents :durative-actions" +
	" :duration-inequalities :continuous-effects :timed-initial-literals :preferences :constraints" +
	" :domain-axioms :non-deterministic :probabilistic-effects :time :hierarchy "

// requirements only looks for typing slips: what counts is what a task uses.
func (p *parser) requirements(section node) {
	for _, flag := range p.items(section)[1:] {
		if flag.isList() {
			p.expect(flag, "a requirement, such as :typing")
		} else if !strings.Contains(knownRequirements, " "+p.text(flag)+" ") {
			p.warn(flag, "unknown requirement %q", p.text(flag))
		}
	}
}

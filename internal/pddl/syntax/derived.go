package syntax

// Derived predicates and their strata.

import "slices"

// declareDerived marks a rule's head as derived, and declares it if :predicates does not.
func (p *parser) declareDerived(section node) {
	items, ok := p.operands(section, 2)
	if !ok || !p.isRuleHead(items[0]) {
		return
	}
	name, types, ok := p.signature(items[0], "a predicate")
	if !ok {
		return
	}
	if p.words[name.word].predicate == 0 {
		p.declarePredicate(name, types)
	}
	switch symbol := p.words[name.word].predicate - 1; {
	case symbol == Equality:
		p.fail(name, "equality cannot be derived")
	case len(types) != len(p.signatures[symbol]):
		p.fail(name, "predicate %q takes %s, not %d", p.text(name), Arguments(len(p.signatures[symbol])), len(types))
	default:
		p.task.Predicates[symbol].Derived = true
	}
}

// isRuleHead checks that a head is no formula.
func (p *parser) isRuleHead(n node) bool {
	switch {
	case !p.isFormula(n):
		return true
	case p.head(n) == "not":
		p.fail(p.items(n)[0], "the head of a rule cannot be negated; a derived atom is false wherever no rule makes it true")
		p.hint(`derive the opposite under another name, or put the "not" around the body`)
	default:
		p.fail(p.items(n)[0], "the head of a rule is one atom, without %q; write a rule for each", p.head(n))
	}
	return false
}

func (p *parser) isFormula(n node) bool {
	return n.size > 1 && slices.Contains(keywords, p.head(n)) && p.items(n)[1].isList()
}

func (p *parser) rule(section node) {
	items := p.items(section)[1:]
	if len(items) != 2 || p.head(items[0]) == "" || p.isFormula(items[0]) {
		return // declareDerived has said why
	}
	head := p.items(items[0])
	parameters := p.bind(head[1:])
	rule := Rule{Head: Atom{Symbol: int(p.words[head[0].word].predicate) - 1}, Body: p.condition(items[1], false)}
	for slot := range parameters.To {
		rule.Head.Args = append(rule.Head.Args, VariableTerm(slot))
	}
	rule.Variables = p.closeScope(parameters)
	if rule.Head.Symbol >= 0 {
		p.task.Rules = append(p.task.Rules, rule)
		p.rulePlaces = append(p.rulePlaces, place{p.file, head[0]})
	}
}

// A dependency says that a rule reads a derived predicate.
type dependency struct {
	rule, predicate int
	negated         bool
}

func (p *parser) appendDependencies(all []dependency, rule int, c *Condition) []dependency {
	if c.Kind == Literal && p.task.Predicates[c.Atom.Symbol].Derived {
		all = append(all, dependency{rule, c.Atom.Symbol, c.Negated})
	}
	for i := range c.Parts {
		all = p.appendDependencies(all, rule, &c.Parts[i])
	}
	return all
}

// A stratifier finds the recursions with Tarjan's algorithm, which finishes
// each after all that it reads.
type stratifier struct {
	*parser
	reads   [][]dependency
	order   []int // from 1, in the order of visits
	visits  int
	stack   []int
	onStack []bool
}

func (p *parser) stratify() {
	if len(p.task.Rules) == 0 {
		return
	}
	count := len(p.task.Predicates)
	s := stratifier{parser: p, reads: make([][]dependency, count), order: make([]int, count), onStack: make([]bool, count)}
	for i := range p.task.Rules {
		rule := &p.task.Rules[i]
		s.reads[rule.Head.Symbol] = p.appendDependencies(s.reads[rule.Head.Symbol], i, &rule.Body)
	}
	for predicate := range count {
		if s.order[predicate] == 0 {
			s.search(predicate)
		}
	}
}

// A visit is a predicate on the path of the search.
type visit struct {
	predicate int
	next      int // the first of its reads that is yet to be followed
	earliest  int // the order of the earliest unfinished predicate that it reaches
	from      int // its place in the stack
}

// search keeps its own path, as a chain of rules may be as long as the file.
func (s *stratifier) search(root int) {
	for path := []visit{s.enter(root)}; len(path) > 0; {
		s.poll()
		v := &path[len(path)-1]
		if reads := s.reads[v.predicate]; v.next < len(reads) {
			read := reads[v.next].predicate
			if v.next++; s.order[read] == 0 {
				path = append(path, s.enter(read))
			} else if s.onStack[read] {
				v.earliest = min(v.earliest, s.order[read])
			}
			continue
		}
		if path = path[:len(path)-1]; v.earliest == s.order[v.predicate] {
			s.finish(s.stack[v.from:])
			s.stack = s.stack[:v.from]
		} else {
			reader := &path[len(path)-1]
			reader.earliest = min(reader.earliest, v.earliest)
		}
	}
}

func (s *stratifier) enter(predicate int) visit {
	s.visits++
	s.order[predicate], s.onStack[predicate] = s.visits, true
	s.stack = append(s.stack, predicate)
	return visit{predicate: predicate, earliest: s.visits, from: len(s.stack) - 1}
}

func (s *stratifier) finish(recursion []int) {
	predicates, stratum := s.task.Predicates, 0
	for _, member := range recursion {
		for _, read := range s.reads[member] {
			switch {
			case !read.negated:
				stratum = max(stratum, predicates[read.predicate].Stratum)
			case !s.onStack[read.predicate]:
				stratum = max(stratum, predicates[read.predicate].Stratum+1)
				if stratum > maxStrata {
					s.failAt(s.rulePlaces[read.rule], "derived predicates negate each other in a chain longer than the limit of %d", maxStrata)
					panic(stop{})
				}
			default:
				s.failAt(s.rulePlaces[read.rule], "negation inside a recursion: %q depends on itself through the negation of %q",
					predicates[member].Name, predicates[read.predicate].Name)
			}
		}
	}
	for _, member := range recursion {
		predicates[member].Stratum, s.onStack[member] = stratum, false
	}
}

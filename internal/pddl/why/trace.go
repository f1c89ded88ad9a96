package why

// This file puts findings into words, for a reader who knows only the files.

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/strata-planner/strata/internal/input/source"
	"github.com/strata-planner/strata/internal/pddl/prop"
	"github.com/strata-planner/strata/internal/pddl/syntax"
)

// A trace shows at most shownLinks actions at each end, and shownRoots edits.
const shownLinks, shownRoots = 2, 3

// Trace follows a goal that is out of reach back to its roots, in a few lines.
func (d *Doctor) Trace(ctx context.Context, goal int, roots []Edit) (lines []string) {
	r := d.allowing(ctx, roots...)
	if len(roots) == 0 || r == nil || !r.attains(goal) {
		return nil
	}
	lacking, subject := d.lacking(r, r.In(r.goals[goal].Precondition)), "it"
	if d.Goals()[goal].Kind != syntax.Literal && len(lacking) > 0 {
		lines, subject = append(lines, "it needs "+d.literal(r, lacking[0])), "that"
	}
	var links []string
	for ; len(lacking) > 0; subject = "that" {
		s := r.first[lacking[0]]
		if s == given {
			break
		}
		opening, needs := ":derived ("+d.task.Predicates[r.Atoms[s.Lit.Atom()].Predicate].Name, r.In(s.Condition)
		text := "a rule would derive " + subject
		if o := s.operator; o != nil {
			table := &r.Actions[o.Action]
			opening, needs = ":action "+table.Name, slices.Concat(r.In(o.Precondition), needs)
			text = d.list(table.Name, groundAtom(0, table.At(int(o.Row))).Args, nil) + " would achieve " + subject
		}
		if lacking = d.lacking(r, needs); len(lacking) > 0 {
			var names []string
			for _, l := range lacking[:min(len(lacking), shownRoots)] {
				names = append(names, d.literal(r, l))
			}
			predicate := d.task.Predicates[r.Atoms[lacking[0].Atom()].Predicate].Name
			links = append(links, d.at(ctx, text+", but needs "+strings.Join(names, " and "), opening, ":precondition", "("+predicate))
		} else if s.operator != nil && int(s.operator.Action) < len(d.task.Actions) && roots[0].Kind != AddEffect {
			links = append(links, d.at(ctx, text+", but cannot be used", opening))
		}
	}
	if hidden := len(links) - 2*shownLinks; hidden > 1 {
		links = slices.Replace(links, shownLinks, shownLinks+hidden, fmt.Sprintf("and so on, through %d more actions", hidden))
	}
	lines = append(lines, links...)
	for i, e := range roots {
		if i == shownRoots && len(roots) > i+1 {
			return append(lines, fmt.Sprintf("and %d more of the kind", len(roots)-i))
		}
		lines = append(lines, d.place(ctx, e, d.fault(e)))
	}
	return lines
}

// lacking returns those of some literals that the task itself cannot reach. A disjunction stands
// for the literals of its first support.
func (d *Doctor) lacking(r *reach, literals []prop.Lit) (lacking []prop.Lit) {
	for _, l := range literals {
		if symbol := r.Atoms[l.Atom()].Predicate; symbol == prop.Disjunction {
			lacking = append(lacking, d.lacking(r, r.In(r.first[l].Condition))...)
		} else if !d.base.holds(int(symbol), r.Args(l.Atom()), l.Negative()) && !slices.Contains(lacking, l) {
			lacking = append(lacking, l)
		}
	}
	return lacking
}

func (d *Doctor) literal(r *reach, l prop.Lit) string {
	atom := groundAtom(int(r.Atoms[l.Atom()].Predicate), r.Args(l.Atom()))
	return d.asWritten(&syntax.Condition{Kind: syntax.Literal, Negated: l.Negative(), Atom: atom}, nil)
}

// at starts a text with a file and a line, if there are such; see [syntax.Locator.Find].
func (d *Doctor) at(ctx context.Context, text, opening string, phrases ...string) string {
	if d.locator == nil {
		d.locator = syntax.NewLocator(ctx, d.task)
	}
	return source.Printable(strings.TrimPrefix(d.locator.Find(opening, phrases...)+": "+text, ": "))
}

// place starts a text with where an edit would be made.
func (d *Doctor) place(ctx context.Context, e Edit, text string) string {
	switch e.Kind {
	case AddAtom:
		return d.at(ctx, text, ":init", cmp.Or(d.twinOf(e), "("+d.task.Predicates[e.atom.Symbol].Name))
	case RemoveAtom, GiveValue:
		return d.at(ctx, text, ":init", d.Subject(e))
	case Retype:
		return d.at(ctx, text, ":objects", d.Subject(e))
	case AddEffect:
		return d.at(ctx, text, ":action "+d.task.Actions[e.action].Name, ":effect")
	default:
		return d.at(ctx, text, ":action "+d.task.Actions[e.action].Name, ":precondition", d.Subject(e))
	}
}

func (d *Doctor) twinOf(e Edit) string {
	if twin := d.twin(e.atom.Symbol, objects(e.atom)); twin != nil && e.Kind == AddAtom {
		return d.Subject(Edit{atom: groundAtom(e.atom.Symbol, twin)})
	}
	return ""
}

// fault says what is wrong if the edit is right.
func (d *Doctor) fault(e Edit) string {
	subject, action := d.Subject(e), ""
	if e.Kind >= AddEffect {
		action = d.task.Actions[e.action].Name
	}
	switch e.Kind {
	case AddAtom:
		return subject + " is not in :init" + d.neighbours(e)
	case RemoveAtom:
		if !d.achievable(e) {
			return fmt.Sprintf("%s is in :init, and no action deletes %q", subject, d.task.Predicates[e.atom.Symbol].Name)
		}
		return subject + " is in :init, and no action that deletes it can be used"
	case GiveValue:
		return subject + " has no value in :init, and an action whose cost has no value never applies"
	case Retype:
		names := d.task.TypeNames()
		return fmt.Sprintf("%s is of type %s; should it be of type %s?", subject, names[d.declared[e.atom.Args[0]]], names[e.index])
	case AddEffect:
		text := fmt.Sprintf("is %s missing from the effect of %s?", subject, action)
		if use := d.uses[e.atom.Symbol]; e.deletes && !use.deleted || !e.deletes && !use.added {
			text = fmt.Sprintf("no action %s %q; %s", [...]string{"adds", "deletes"}[bit(e.deletes)], d.task.Predicates[e.atom.Symbol].Name, text)
		}
		return text
	default:
		return fmt.Sprintf("%s needs %s, which never holds there", action, subject)
	}
}

// neighbours says what is near an atom that is missing.
func (d *Doctor) neighbours(e Edit) (text string) {
	predicate := &d.task.Predicates[e.atom.Symbol]
	if !d.achievable(e) {
		text = fmt.Sprintf(", and no action adds %q", predicate.Name)
	}
	if twin := d.twinOf(e); twin != "" {
		return fmt.Sprintf("%s; %s is there, with the arguments swapped", text, twin)
	}
	if args := objects(e.atom); len(args) > 1 && d.achievable(e) {
		stands := false
		for row := range predicate.Init.Count {
			stands = stands || predicate.Init.At(row)[0] == args[0]
		}
		if !stands {
			return fmt.Sprintf(", nor is any other %q of %s", predicate.Name, d.task.Objects[args[0]])
		}
	}
	unread := source.DidYouMean(predicate.Name, func(yield func(string) bool) {
		for symbol, use := range d.uses {
			if other := &d.task.Predicates[symbol]; use.needed == [2]bool{} && (use.added || other.Init.Count > 0) && !yield(other.Name) {
				return
			}
		}
	})
	if unread != "" && text != "" {
		return text + "; " + unread
	}
	return cmp.Or(text, ", and no action that adds it can be used")
}

// Advice tells a reader to make some edits, of which only those of atoms may be several.
func (d *Doctor) Advice(ctx context.Context, edits []Edit) string {
	var parts []string
	for _, e := range edits {
		switch subject := d.Subject(e); e.Kind {
		case AddAtom:
			if parts = append(parts, "add "+subject+" to :init"); d.twinOf(e) != "" && len(edits) == 1 {
				parts[0] += ", which has " + d.twinOf(e) + " with the arguments swapped"
			}
		case RemoveAtom:
			parts = append(parts, "remove "+subject+" from :init")
		case GiveValue:
			parts = append(parts, "give "+subject+" a value in :init, as in (= "+subject+" 1)")
		case Retype:
			parts = append(parts, fmt.Sprintf("declare %s with the type %s", subject, d.task.TypeNames()[e.index]))
		case AddEffect:
			parts = append(parts, fmt.Sprintf("add %s to the effect of %s", subject, d.task.Actions[e.action].Name))
		case DropPrecondition:
			parts = append(parts, fmt.Sprintf("drop %s from the precondition of %s", subject, d.task.Actions[e.action].Name))
		}
	}
	return d.place(ctx, edits[0], strings.Join(parts, ", and "))
}

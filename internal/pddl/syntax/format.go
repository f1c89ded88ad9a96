package syntax

import "strings"

// Format writes a condition as PDDL, with objects in place of its free variables.
func (t *Task) Format(c *Condition, variables []Variable, binding []Object) string {
	f := formatter{task: t, variables: variables, binding: binding, quantified: make([]bool, len(variables))}
	f.condition(c)
	return f.String()
}

type formatter struct {
	strings.Builder
	task       *Task
	variables  []Variable
	binding    []Object
	quantified []bool
}

func (f *formatter) condition(c *Condition) {
	if c.Kind == Literal {
		f.literal(c)
		return
	}
	f.WriteString([...]string{And: "(and", Or: "(or", Exists: "(exists (", Forall: "(forall ("}[c.Kind])
	if c.Kind == Exists || c.Kind == Forall {
		var declared []string
		for slot := c.Bound.From; slot < c.Bound.To; slot++ {
			f.quantified[slot] = true
			declared = append(declared, f.variables[slot].Name+" - "+f.variables[slot].Type.Name)
		}
		f.WriteString(strings.Join(declared, " ") + ")")
	}
	for i := range c.Parts {
		f.WriteByte(' ')
		f.condition(&c.Parts[i])
	}
	f.WriteByte(')')
}

func (f *formatter) literal(c *Condition) {
	if c.Negated {
		f.WriteString("(not ")
	}
	f.WriteString("(" + f.task.Predicates[c.Atom.Symbol].Name)
	for _, arg := range c.Atom.Args {
		if arg.IsVariable() && f.quantified[arg.Slot()] {
			f.WriteString(" " + f.variables[arg.Slot()].Name)
		} else {
			f.WriteString(" " + f.task.Objects[arg.Value(f.binding)])
		}
	}
	f.WriteByte(')')
	if c.Negated {
		f.WriteByte(')')
	}
}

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
	if c.Kind == Compare {
		f.WriteString(c.Comparison.Relation.Format(f.expression(&c.Comparison.Left), f.expression(&c.Comparison.Right)))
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
	f.WriteString(f.call(f.task.Predicates[c.Atom.Symbol].Name, c.Atom.Args))
	if c.Negated {
		f.WriteByte(')')
	}
}

func (f *formatter) term(t Term) string {
	if t.IsVariable() && f.quantified[t.Slot()] {
		return f.variables[t.Slot()].Name
	}
	return f.task.Objects[t.Value(f.binding)]
}

func (f *formatter) call(name string, args []Term) string {
	words := []string{name}
	for _, arg := range args {
		words = append(words, f.term(arg))
	}
	return "(" + strings.Join(words, " ") + ")"
}

func (f *formatter) expression(e *Expression) string {
	switch e.Operation {
	case Constant:
		return e.Number.String()
	case Fluent:
		return f.call(f.task.Functions[e.Atom.Symbol].Name, e.Atom.Args)
	case Name:
		return f.term(e.Atom.Args[0])
	default:
		words := []string{e.Operation.String()}
		for i := range e.Operands {
			words = append(words, f.expression(&e.Operands[i]))
		}
		return "(" + strings.Join(words, " ") + ")"
	}
}
